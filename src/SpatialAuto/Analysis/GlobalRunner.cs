namespace SpatialAuto;

/// <summary>Runs a plan of global tests on one set of weights.</summary>
internal static class GlobalRunner
{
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
                        Kind = sample.KindOfNumbers,
                        PlainValue =
                            first.Test.IsRanked() && result.Statistic == GlobalStatistic.Moran
                                ? Moran.Statistic(sample.Centered.Z, weights)
                                : null,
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
                ExactRoute route = QuadraticRatio.RouteFor(weights, options.FullPrecision);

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
