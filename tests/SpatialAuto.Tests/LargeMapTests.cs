namespace SpatialAuto.Tests;

/// <summary>The routes for large maps and many variables, against the plain ones.</summary>
public class LargeMapTests
{
    [Theory]
    [InlineData(0, 1.2, false), InlineData(0.1, 1.2, true), InlineData(-0.3, 2, false), InlineData(0.4, 0, false), InlineData(3, 1, false)]
    public void TheIncompleteRouteIsAsAccurateAsItSays(double smoothing, double logDeviation, bool withCovariate)
    {
        const int N = 4_000;
        var random = new Random(1);
        double[] Draw(Func<int, double> value) => [.. Enumerable.Range(0, N).Select(value)];
        double Gauss() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
        double[] east = Draw(_ => random.NextDouble());
        SpatialWeights weights = DistanceWeights
            .NearestNeighbors(PointSpace.FromCoordinates(east, Draw(_ => random.NextDouble())), 6)
            .RowStandardized();
        double[] people = Draw(_ => Math.Exp(logDeviation * Gauss()));
        double[] noise = Draw(area => Gauss() / Math.Sqrt(people[area]));
        double[] x = [.. noise.Zip(weights.Lag(noise), (own, lag) => own + smoothing * lag)];
        GlobalTests tests = withCovariate ? new(RegressionFit.Fit(x, [new("east", east)]), weights, null) : new(x, weights, null);
        foreach (GlobalDefinition statistic in new GlobalDefinition[] { MoranDefinition.Instance, GearyDefinition.Instance })
        {
            TestResult full = tests.Exact(statistic, ErrorVariances.FromPopulation(people), ExactRoute.Sparse);
            TestResult quick = tests.Exact(statistic, ErrorVariances.FromPopulation(people), ExactRoute.Incomplete);
            Assert.Null(full.Accuracy);
            Assert.InRange(quick.Accuracy.Value, 0, 1e-4);
            Check.Close(full.P > 0 ? full.P : full.Z.Value, full.P > 0 ? quick.P : quick.Z, quick.Accuracy.Value + 1e-8);
        }
    }

    [Fact]
    public void PastTwentyThousandAreasFullPrecisionIsAChoice()
    {
        SpatialWeights grid = Contiguity.RookGrid(1050, 20);
        double[] x = [.. Enumerable.Range(0, grid.Count).Select(cell => Math.Sin(cell * (double)cell))];
        TestResult full = Moran.ExactTest(x, grid, options: new() { FullPrecision = true });
        TestResult quick = Moran.ExactTest(x, grid, options: new() { Threads = 1 });
        Assert.Null(full.Accuracy);
        Check.Close(full.P, quick.P, quick.Accuracy.Value + 1e-8);
        Assert.Equal(quick.P, Moran.ExactTest(x, grid, options: new() { Threads = 3 }).P);
    }

    [Theory]
    [InlineData(0.1), InlineData(1.5)]
    public void LoshByNeighborhoodsHoldsItsLevelAndAgreesWithWholeMaps(double logDeviation)
    {
        var random = new Random(2);
        SpatialWeights grid = Contiguity.QueenGrid(110, 110).RowStandardized();
        double[] x =
        [
            .. Enumerable.Range(0, grid.Count).Select(_ => MathNet.Numerics.Distributions.LogNormal.Sample(random, 0, logDeviation)),
        ];
        var options = new LocalOptions { Permutations = 1999, Alternative = Alternative.Greater };
        double[] p = [.. Losh.PermutationTest(x, grid, options).Select(row => row.P.Value)];
        Assert.Equal(p, Losh.PermutationTest(x, grid, options with { Threads = 1 }).Select(row => row.P.Value));
        TailCounts whole = WholeMapTally.Count(
            LoshDefinition.Instance.Bind(new(new(x), grid), LocalNull.Total),
            new ShuffleSource(new CenteredValues(x).Z),
            options
        );
        double[] ratios = [.. p.Select((own, area) => Math.Log(own / whole.Of(area, 1999).Greater))];
        Assert.InRange(ratios.Average(), -0.02, 0.02);
        Assert.InRange(Math.Sqrt(ratios.Average(ratio => ratio * ratio)), 0, 0.15);
        Assert.InRange(p.Average(own => own < 0.05 ? 1.0 : 0), 0.04, 0.06);
    }

    [Theory]
    [InlineData(1, false), InlineData(3, false), InlineData(2, true), InlineData(40, true)]
    public void ManyVariablesShareShufflesAndThreadsWithoutChangingAResult(int threads, bool withRanksAndG)
    {
        string[] ids = [.. Enumerable.Range(0, 63).Select(cell => $"{cell}")];
        StudyRegion Region() => new(ids, Contiguity.QueenGrid(9, 7));

        // One variable is constant, and every eleventh has a gap, and so weights of its own.
        static double ValueOf(int seed, int cell) =>
            seed == 5 ? 1
            : seed % 11 == 0 && cell == seed % 63 ? double.NaN
            : Math.Round(3 + 3 * Math.Sin(cell * cell * (seed + 1.0)));
        Variable Column(int seed) => new($"v{seed}", ids.Select((_, cell) => ValueOf(seed, cell)).ToArray());
        var options = new GlobalAnalysisOptions { Permutations = 99, Tests = [TestMethod.Permutation, TestMethod.Normal] };
        if (withRanksAndG)
        {
            options = options with
            {
                Statistics = [GlobalStatistic.GetisOrd, GlobalStatistic.Moran],
                Tests = [.. options.Tests.Take(1), TestMethod.Randomization, TestMethod.Rank],
            };
        }
        int[] seeds = [.. Enumerable.Range(0, 200)];
        List<Notice> expectedNotices = [];
        TestResult[] alone =
        [
            .. seeds
                .Except([5])
                .SelectMany(seed => GlobalAnalysis.Run(Region().Select(Column(seed)), options with { OnNotice = expectedNotices.Add })),
        ];
        StudyRegion shared = Region();
        List<Notice> notices = [];
        var outcomes = ManyVariables
            .Analyze(
                seeds,
                seed => shared.Select(Column(seed)),
                (_, sample, run) => GlobalAnalysis.Run(sample, run.ApplyTo(options)),
                new() { Threads = threads, OnNotice = notices.Add }
            )
            .ToList();
        Assert.Equal([5], outcomes.Where(outcome => outcome.Error is not null).Select(outcome => outcome.Variable));
        Assert.Equal(
            alone.Select(result => (result.P, result.Variance)),
            outcomes.SelectMany(outcome => outcome.Result ?? []).Select(result => (result.P, result.Variance))
        );
        Assert.NotEmpty(notices);
        Assert.Equal(expectedNotices.Select(notice => notice.Message), notices.Select(notice => notice.Message));
    }
}
