namespace SpatialAuto;

/// <summary>Runs a plan of global tests on one set of weights, and says beforehand if that will take long.</summary>
internal static class GlobalRunner
{
    // Seconds on one core for one random map, fitted to the benchmarks.
    private const double ShufflePerArea = 2e-9;
    private const double ShufflePerLink = 2e-10;
    private const double CountPerArea = 5e-8;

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
                        MatchesSizes = sample.MatchesSizes(first.Test),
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
                (ExactRoute route, double seconds) = QuadraticRatio.Plan(weights, options.FullPrecision);
                options.Forecast("The exact test", statistics.Length * seconds);

                // The sparse route has threads of its own; the dense one leaves room for another statistic.
                var results = new TestResult[statistics.Length];
                RunOptions outer = options with { Threads = route == ExactRoute.Dense ? options.Threads : 1, Progress = null };
                Work.For(results.Length, outer, i => results[i] = engine.Exact(statistics[i], variances));
                return results;
            case TestMethod.Permutation
            or TestMethod.Rank:
                options.Forecast(
                    $"The {Labels.Of(test)} test",
                    (ShufflePerArea * weights.Count + ShufflePerLink * weights.LinkCount) * options.Permutations
                );
                return [.. statistics.SelectMany(statistic => engine.Rows(statistic, test))];
            case TestMethod.Poisson
            or TestMethod.Binomial:
                options.Forecast("The count test", CountPerArea * weights.Count * options.Permutations);
                return Array.ConvertAll(statistics, statistic => engine.Counts(statistic, sample.Models.Counts(), test));
            default:
                return [.. statistics.SelectMany(statistic => engine.Rows(statistic, test))];
        }
    }
}
