using MathNet.Numerics.Distributions;

namespace SpatialAuto.Benchmarks;

/// <summary>Tables of uniform points with no pattern: per-capita values, and small counts the size of a gene expression study. And a raster.</summary>
internal static class PointTables
{
    private const int Spots = 2_688;

    // That of the map of 100,000 areas, so that the records lie on it.
    private const double Side = 316_227;

    /// <summary>Overdispersed counts, of which `rare` is zero in four areas of five, and skewed values without ties.</summary>
    public static void SaveRareCounts(string folder)
    {
        var random = new Random(2);
        string Row()
        {
            double people = Math.Ceiling(LogNormal.Sample(random, 7, 1.2));
            int Count(double perEvent) => Poisson.Sample(random, Gamma.Sample(random, 2, 2) * people / perEvent);
            return FormattableString.Invariant(
                $"{Side * random.NextDouble():F1},{Side * random.NextDouble():F1},{people},{Count(7_500)},{Count(200)},{LogNormal.Sample(random, 0, 1):G9}"
            );
        }
        foreach (int count in new[] { 20_000, 100_000, 1_000_000 })
        {
            File.WriteAllLines(
                Path.Combine(folder, $"rare-{count}.csv"),
                Enumerable.Range(0, count).Select(_ => Row()).Prepend("x,y,pop,rare,events,skewed")
            );
        }
    }

    /// <summary>A million rows: 50,000 areas by 20 ages.</summary>
    public static void SaveStrata(string folder)
    {
        const int Ages = 20;
        var random = new Random(3);
        string Row(int row)
        {
            int age = 1 + row % Ages;
            int people = random.Next(50, 550);
            return $"{row / Ages},{age},{Poisson.Sample(random, people * age / 3000.0)},{people}";
        }
        File.WriteAllLines(Path.Combine(folder, "strata.csv"), Enumerable.Range(0, 1_000_000).Select(Row).Prepend("id,age,cases,pop"));
    }

    public static void Save(string folder)
    {
        var random = new Random(1);
        string Place() => FormattableString.Invariant($"{Side * random.NextDouble():F1},{Side * random.NextDouble():F1}");
        void Write(string name, string header, int rows, Func<string> cells) =>
            File.WriteAllLines(
                Path.Combine(folder, name),
                Enumerable.Range(0, rows).Select(_ => $"{Place()},{cells()}").Prepend($"x,y,{header}")
            );
        string PerCapita()
        {
            double people = Math.Ceiling(LogNormal.Sample(random, 7, 1.2));
            return FormattableString.Invariant(
                $"{people},{Normal.Sample(random, 0, 1 / Math.Sqrt(people)):G6},{Poisson.Sample(random, people / 500)}"
            );
        }
        foreach (int count in new[] { 10_000, 100_000, 1_000_000 })
            Write($"points-{count}.csv", "pop,value,events", count, PerCapita);
        SaveRareCounts(folder);
        SaveStrata(folder);
        Write("records.csv", "value", 5_000_000, () => $"{random.Next(1000)}");
        IEnumerable<string> raster = Enumerable
            .Range(0, 2000)
            .Select(row =>
                string.Join(
                    ' ',
                    Enumerable
                        .Range(0, 2000)
                        .Select(column => random.Next(1000) + (int)(200 * Math.Sin(row / 50.0) * Math.Sin(column / 50.0)))
                )
            );
        File.WriteAllLines(
            Path.Combine(folder, "raster-2000.asc"),
            raster.Prepend("ncols 2000\nnrows 2000\nxllcorner 0\nyllcorner 0\ncellsize 30")
        );
        foreach (int genes in new[] { 1_808, 18_078 })
        {
            IEnumerable<int> all = Enumerable.Range(1, genes);
            Write(
                $"counts-{genes}.csv",
                string.Join(',', all.Select(gene => $"g{gene}")),
                Spots,
                () => string.Join(',', all.Select(_ => Poisson.Sample(random, 0.5)))
            );
        }
    }
}
