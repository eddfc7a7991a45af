using MathNet.Numerics.Distributions;

namespace SpatialAuto.Benchmarks;

/// <summary>Tables of uniform points with no pattern: per-capita values, and small counts the size of a gene expression study.</summary>
internal static class PointTables
{
    private const int Spots = 2_688;

    public static void Save(string folder)
    {
        var random = new Random(1);
        string Place() => FormattableString.Invariant($"{1e6 * random.NextDouble():F1},{1e6 * random.NextDouble():F1}");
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
