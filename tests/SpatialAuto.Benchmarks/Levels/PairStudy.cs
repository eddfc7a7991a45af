using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace SpatialAuto.Levels;

/// <summary>Shares of pairs of maps on which each 5% test rejects.</summary>
internal sealed record PairRejections(double Concluding, double Dutilleul, double PlainPearson, double BivariateMoran, double Lee);

/// <summary>
/// Two maps, each a simultaneous autoregression plus sampling noise whose variance falls with population. At the median population
/// the noise is as large as the innovations.
/// </summary>
internal static class PairStudy
{
    private const double PopulationLogDeviation = 1.4;

    public static Dataset Grid() => Dataset.FromMap(AreaMap.Grid(15, 15));

    public static Dataset Tokyo(string data) =>
        Dataset.Open($"{data}/tokyo/municipalities.shp", new() { Id = "code", OnNotice = _ => { } });

    /// <summary>The correlation is that of the two maps' innovations, and 0 for unrelated maps.</summary>
    public static PairRejections Measure(Dataset map, double rho, bool unequal, double correlation, int pairs)
    {
        StudyRegion region = map.Region();
        (SpatialWeights weights, IReadOnlyList<int> areas) = region.SelectAll();
        Matrix<double> filter = Matrix<double>.Build.DenseIdentity(map.Ids.Count);
        foreach (Link link in weights.Links)
            filter[areas[link.From], areas[link.To]] -= rho * link.Weight;
        Matrix<double> smoother = filter.Inverse();
        double[][] p =
        [
            .. Enumerable.Range(0, pairs).AsParallel().Select(seed => PValues(Draw(region, smoother, unequal, correlation, seed), seed)),
        ];
        double Share(int test) => p.Average(each => each[test] < 0.05 ? 1.0 : 0);
        return new(Share(0), Share(1), Share(2), Share(3), Share(4));
    }

    private static StudySample Draw(StudyRegion region, Matrix<double> smoother, bool unequal, double correlation, int seed)
    {
        var random = new Random(seed);
        Vector<double> Noise() => Vector<double>.Build.Dense(smoother.RowCount, _ => Normal.Sample(random, 0, 1));
        Vector<double> people = (Noise() * (unequal ? PopulationLogDeviation : 0)).PointwiseExp();
        double[] Observed(Vector<double> innovations) => [.. smoother * innovations + Noise().PointwiseDivide(people.PointwiseSqrt())];
        Vector<double> first = Noise();
        Vector<double> second = correlation * first + Math.Sqrt(1 - correlation * correlation) * Noise();
        return region.Select(
            new("x", Observed(first))
            {
                With = [new("y", Observed(second))],
                Populations = unequal ? new("people", people.ToArray()) : null,
            }
        );
    }

    private static double[] PValues(StudySample sample, int seed)
    {
        IReadOnlyList<TestResult> results = GlobalAnalysis.Run(
            sample,
            new()
            {
                Seed = seed,
                Permutations = 999,
                Threads = 1,
            }
        );
        TestResult Of(GlobalStatistic statistic, TestMethod test) =>
            results.Single(result => (result.Statistic, result.Test) == (statistic, test));
        TestResult dutilleul = Of(GlobalStatistic.Pearson, TestMethod.Dutilleul);
        double degrees = dutilleul.Count - 2;
        double t = Math.Abs(dutilleul.Value) * Math.Sqrt(degrees / (1 - dutilleul.Value * dutilleul.Value));
        return
        [
            GlobalAnalysis.Preferred(results).P,
            dutilleul.P,
            2 * StudentT.CDF(0, 1, degrees, -t),
            Of(GlobalStatistic.BivariateMoran, TestMethod.Permutation).P,
            Of(GlobalStatistic.Lee, TestMethod.Permutation).P,
        ];
    }
}
