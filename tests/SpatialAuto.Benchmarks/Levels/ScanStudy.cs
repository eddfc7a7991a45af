using MathNet.Numerics.Distributions;

namespace SpatialAuto.Levels;

/// <summary>Measures the false alarms and the power of the scan and of the outliers, at the seed that users keep.</summary>
internal static class ScanStudy
{
    private static readonly ScanOptions Quick = new() { Permutations = 999, Threads = 1 };

    /// <summary>The share of maps with a region, when a real variable's rows go to random areas.</summary>
    public static double Scattered(StudyRegion region, Variable variable, int maps, TestMethod test = TestMethod.Auto, int firstSeed = 0) =>
        Share(maps, replicate => Finds(region.Select(Scatter(variable, new Random(firstSeed + replicate))), test));

    public static double Level(StudyMap map, string truth, int maps) =>
        Share(maps, replicate => Finds(Truths.Draw(truth, map, replicate), TestMethod.Auto));

    /// <summary>How often a significant high region, or an adjusted high-high area, touches a circle of 2.5 times the risk.</summary>
    public static (double Scan, double Local) Power(StudyMap map, int size, int maps)
    {
        bool[][] circles = [.. Enumerable.Range(0, maps).Select(replicate => Circle(map, replicate, size))];
        StudySample Planted(int replicate) => Truths.Draw("overdispersed", map, replicate, circles[replicate]);
        bool ByScan(int replicate) =>
            ScanAnalysis
                .Run(Planted(replicate), Quick)
                .Regions.Any(region => region.P < 0.05 && region.Areas.Any(area => circles[replicate][area]));
        bool ByLocal(int replicate) =>
            Contender.Auto.Local(Planted(replicate), 1).Zip(circles[replicate]).Any(area => area is ({ Cluster: Cluster.HighHigh }, true));
        return (Share(maps, ByScan), Share(maps, ByLocal));
    }

    /// <summary>The share of maps with an outlier, when the risks are gamma or lognormal with a coefficient of variation of a half.</summary>
    public static double Outliers(StudyMap map, double medianEvents, bool lognormal, int maps)
    {
        bool HasOutlier(int replicate)
        {
            var random = new Random(replicate);
            double Risk() => lognormal ? LogNormal.Sample(random, 0, Math.Sqrt(Math.Log(1.25))) : Gamma.Sample(random, 4, 4);
            double[] events = Array.ConvertAll(
                map.Populations,
                people => (double)Poisson.Sample(random, Risk() * medianEvents * people / map.MedianPopulation)
            );
            return RateAnalysis.Run(map.OfCounts(events), new() { Threads = 1 }).Outliers.Count > 0;
        }
        return Share(maps, HasOutlier);
    }

    public static bool[] Circle(StudyMap map, int replicate, int size)
    {
        // A stride that is prime to every map's size spreads few maps over many areas.
        int center = (int)(replicate * 7919L % map.Count);
        HashSet<int> inside = [.. Enumerable.Range(0, map.Count).OrderBy(area => map.Places.Distance(center, area)).Take(size)];
        return [.. Enumerable.Range(0, map.Count).Select(inside.Contains)];
    }

    public static Variable Scatter(Variable variable, Random random)
    {
        int[] sources = [.. Enumerable.Range(0, variable.Values.Length)];
        random.Shuffle(sources);
        double[] Moved(ReadOnlyMemory<double> values) => Array.ConvertAll(sources, source => values.Span[source]);
        Column MovedColumn(Column column) => column is null ? null : column with { Values = Moved(column.Values) };
        return variable with
        {
            Values = Moved(variable.Values),
            Per = MovedColumn(variable.Per),
            Populations = MovedColumn(variable.Populations),
            StandardErrors = MovedColumn(variable.StandardErrors),
        };
    }

    private static bool Finds(StudySample sample, TestMethod test) => ScanAnalysis.Run(sample, Quick with { Test = test }).Significant > 0;

    private static double Share(int maps, Func<int, bool> happens) => Enumerable.Range(0, maps).AsParallel().Count(happens) / (double)maps;
}
