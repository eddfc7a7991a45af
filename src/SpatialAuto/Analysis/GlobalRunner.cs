namespace SpatialAuto;

/// <summary>Runs a plan of global tests on one set of weights, and estimates how long that will take.</summary>
internal static class GlobalRunner
{
    // Seconds on one core for one area of a random map of counts, fitted to the benchmarks.
    private const double CountPerArea = 5e-8;

    // Variables that share their shuffles are left with the pass over the links and a copy.
    private const double ShareWhenShuffledTogether = 0.5;

    // The reduction of a larger dense matrix waits for memory, and takes so many times as long.
    private const int DenseAreasInCache = 3_000;
    private const double DenseOutOfCache = 2;

    /// <summary>Says so if the whole plan will take long.</summary>
    public static void Forecast(SpatialWeights weights, TestPlan<GlobalDefinition> plan, TestOptions options)
    {
        bool isOneTest = plan.Pairs.All(pair => pair.Test == plan.Pairs[0].Test);
        options.Forecast(
            isOneTest ? plan.Pairs[0].Test.InSentence() : "The global tests",
            Seconds(weights, plan, options, weights.LinkCount)
        );
    }

    /// <summary>The plan's rough cost on one core, on these weights or ones like them with so many links.</summary>
    public static double Seconds(SpatialWeights weights, TestPlan<GlobalDefinition> plan, TestOptions options, double links)
    {
        double areas = weights.Count;
        bool sharesShuffles = ManyVariables.GoInBatches(options.Repeats, weights.Count);
        double perShuffle = ShuffleCost.Seconds(areas, links) * (sharesShuffles ? ShareWhenShuffledTogether : 1);

        // The statistics of one test share its random maps, but each has its own exact test.
        double Cost(TestMethod test, int statistics) =>
            test switch
            {
                TestMethod.Exact => ExactSeconds(weights, statistics, options),
                TestMethod.Permutation or TestMethod.Rank or TestMethod.RankTrend => statistics > 0 ? perShuffle * options.Permutations : 0,
                TestMethod.Poisson or TestMethod.Binomial => CountPerArea * areas * options.Permutations,
                _ => 0,
            };
        double shared = plan
            .Pairs.GroupBy(pair => pair.Test)
            .Sum(same => Cost(same.Key, same.Count(pair => pair.Statistic.OwnTest is null)));
        return shared + plan.Pairs.Sum(pair => pair.Statistic.SecondsOfOwnTest(areas));
    }

    private static double ExactSeconds(SpatialWeights weights, int statistics, TestOptions options)
    {
        (ExactRoute route, double seconds) = QuadraticRatio.Plan(weights, options.FullPrecision);
        if (route != ExactRoute.Dense)
            return statistics * seconds;

        // A dense matrix has one thread, and the others stand idle unless there are more matrices.
        double busyShare = Math.Min(1, (double)statistics * Math.Max(1, options.Repeats) / options.Cores);
        return statistics * seconds * (weights.Count > DenseAreasInCache ? DenseOutOfCache : 1) / busyShare;
    }

    public static List<TestResult> Run(StudySample sample, SpatialWeights weights, TestPlan<GlobalDefinition> plan, TestOptions options)
    {
        List<TestResult> results = [];
        foreach (var group in plan.Pairs.GroupBy(pair => (pair.Test, pair.Choice)))
        {
            PlannedTest<GlobalDefinition> first = group.First();
            IReadOnlyList<ModelCheck> failed = plan.FailedChecks(first);
            TestResult[] tested = RunTest(sample, weights, first, [.. group.Select(pair => pair.Statistic)], options);
            results.AddRange(
                tested.Select(result =>
                    result with
                    {
                        With = sample.Variable.With is [var partner] ? partner.Name : null,
                        Choice = first.Choice,
                        FailedChecks = failed,
                        TrendIn = first.Test.IsRanked() ? sample.TrendIn : null,
                    }
                )
            );
        }
        return results;
    }

    private static TestResult[] RunTest(
        StudySample sample,
        SpatialWeights weights,
        PlannedTest<GlobalDefinition> planned,
        GlobalDefinition[] statistics,
        TestOptions options
    )
    {
        TestMethod test = planned.Test;
        SampleGroup? group = weights == sample.Weights ? sample.Group : null;
        var engine = new GlobalTests(sample.InputOf(test, options, weights), options)
        {
            Planned = statistics,
            SharedSums = (statistic, shuffles, pass) =>
                group?.Sums(sample, shuffles.Values, pass, other => statistic.Bind(other.InputOf(test, options)), options),
        };
        switch (test)
        {
            case TestMethod.Exact:
                ErrorVariances variances = sample.Models.Variances(planned.VarianceModel);
                ExactRoute route = QuadraticRatio.Plan(weights, options.FullPrecision).Route;

                // The sparse route has threads of its own; the dense one leaves room for another statistic.
                var results = new TestResult[statistics.Length];
                RunOptions outer = options with { Threads = route == ExactRoute.Dense ? options.Threads : 1, Progress = null };
                Work.For(results.Length, outer, i => results[i] = engine.Exact(statistics[i], variances));
                return results;
            case TestMethod.Poisson
            or TestMethod.Binomial:
                return Array.ConvertAll(statistics, statistic => engine.Counts(statistic, sample.Models.Counts(), test));
            default:
                return [.. statistics.SelectMany(statistic => engine.Rows(statistic, test))];
        }
    }
}
