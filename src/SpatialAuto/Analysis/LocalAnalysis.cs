namespace SpatialAuto;

/// <summary>Options of <see cref="LocalAnalysis"/>.</summary>
public sealed record LocalAnalysisOptions : LocalOptions
{
    /// <summary>Creates the defaults.</summary>
    public LocalAnalysisOptions() { }

    /// <summary>Starts from the settings that all tests share.</summary>
    public LocalAnalysisOptions(TestOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not LocalAnalysisOptions same)
            return;
        Statistic = same.Statistic;
        Test = same.Test;
        VarianceModel = same.VarianceModel;
    }

    /// <summary>The statistic.</summary>
    public LocalStatistic Statistic
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>The test. When null: exact for Moran with reliability, a variance model or covariates; otherwise permutation.</summary>
    public TestMethod? Test
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    internal override IReadOnlyList<TestMethod> RequestedTests => Test is { } test ? [test] : [];

    /// <summary>The exact test's model. When null: sampling if reliability is given, otherwise equal.</summary>
    public VarianceModel? VarianceModel
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }
}

/// <summary>The <c>local</c> command: picks the test that suits a sample, runs it, and checks its assumptions.</summary>
public static class LocalAnalysis
{
    // An automatic choice draws more whole maps than the default only within this budget, in areas shuffled. It decides p-values, so it is fixed.
    private const double WholeMapBudget = 1e10 / 6;

    // What else counts against the budget: an area's random count, and the tally of a link.
    private const double CostOfCount = 50.0 / 6;
    private const double CostOfLink = 0.25;

    /// <summary>Returns a result for every area of the region; dropped ones are labeled missing or isolated.</summary>
    /// <param name="sample">The variable, from <see cref="StudyRegion.Select"/>.</param>
    /// <param name="options">The statistic and test.</param>
    /// <returns>The results in the order of <see cref="StudySample.Ids"/>.</returns>
    /// <example><code>int found = LocalAnalysis.Run(sample, new() { Test = TestMethod.Auto }).Significant;</code></example>
    /// <exception cref="InvalidOptionException">The test does not apply to the statistic or the sample.</exception>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static LocalResults Run(StudySample sample, LocalAnalysisOptions? options = null) =>
        Require.NotNull(sample).WithNames(() => RunPlan(sample, options ?? new()));

    /// <summary>The fewest draws, one short of a multiple of 10,000, whose smallest p-value passes the adjustment on its own.</summary>
    internal static int DrawsForALoneArea(int areas, TestOptions options)
    {
        const double Round = TestOptions.DefaultPermutations + 1;
        double tests = options.Adjustment == Adjustment.None ? 1 : areas;

        // A quotient that should be whole must not be rounded down.
        const double Slack = 1 + 1e-9;
        double rounds = Math.Floor(options.Sides * tests / options.StrictestLevel / Round * Slack) + 1;
        return (int)Math.Min(Limits.Permutations, rounds * Round) - 1;
    }

    private static LocalResults RunPlan(StudySample sample, LocalAnalysisOptions options)
    {
        LocalDefinition statistic = LocalRegistry.Of(options.Statistic, sample.Input);
        bool isModeled = sample.SamplingVariances is not null || sample.Regression is not null || options.VarianceModel is not null;
        TestMethod byDefault =
            isModeled && statistic.Tests.Contains(TestMethod.Exact) ? TestMethod.Exact : statistic.OwnTest ?? TestMethod.Permutation;
        sample.Weights.Derived.RequireTestable(sample.Centered.Count);
        LocalNull moved = statistic.NullFor(options.Null);
        var plan = new TestPlan<LocalDefinition>(
            sample,
            [statistic],
            _ => [statistic.Resolve(options.Test ?? byDefault)],
            options.VarianceModel,
            () => true
        );
        plan.Announce(options);

        PlannedTest<LocalDefinition> planned = plan.Pairs[0];
        LocalResults results = RunTest(sample, planned, moved, options with { Comparisons = 1 });
        if (CouldPassWithMoreDraws(results, options))
            results = RunTest(sample, planned, moved, options);
        NoteCoarsePValues(results, options);
        IReadOnlyList<ModelCheck> failed = plan.FailedChecks(planned);
        string? trendIn = planned.Test.IsRanked() ? sample.TrendIn : null;
        Deferred<LocalResults> By(LocalAnalysisOptions instead) => new(token => Run(sample, RunOptions.Afterward(instead, token)));
        int draws = results.Options.AutomaticPermutations;
        return results.InStudy(
            sample.Ids.Count,
            sample.RowsOfRegion(results),
            new(
                sample.KindOfNumbers,
                planned.Choice,
                failed,
                trendIn,
                trendIn is null ? null : By(options with { Test = planned.Test.OtherRankTest(), AutomaticPermutations = draws }),
                failed.Count == 0 ? null : By(options with { Test = TestMethod.Auto }),
                [.. sample.Variable.With.Select(partner => partner.Name)]
            )
        );
    }

    private static LocalResults RunTest(StudySample sample, PlannedTest<LocalDefinition> planned, LocalNull moved, LocalOptions options)
    {
        TestMethod test = planned.Test;
        bool drawsAsNeeded =
            (planned.Choice is not null || options.Comparisons > 1) && options.GivenPermutations is null && test.IsRandom();
        if (drawsAsNeeded)
        {
            // Whole maps cost the same however few areas still need them.
            double cost = planned.Statistic.RedrawsNeighborhoods(sample.Weights) ? 0 : CostOfWholeMap(sample.Weights, test, moved);
            double affordable = Math.Max(TestOptions.DefaultPermutations, Math.Floor(WholeMapBudget / cost / 1e4) * 1e4 - 1);
            options = options with
            {
                AutomaticPermutations = (int)Math.Min(affordable, DrawsForALoneArea(sample.Weights.Derived.LinkedCount, options)),
            };
        }

        var engine = new LocalTests(planned.Statistic, sample.InputOf(test, options), options);
        return test switch
        {
            TestMethod.Exact => engine.Exact(sample.Models.Variances(planned.VarianceModel)),
            TestMethod.Permutation or TestMethod.Rank or TestMethod.RankTrend => engine.Permutation(),
            TestMethod.Poisson or TestMethod.Binomial => engine.Counts(sample.Models.Counts(), test),
            _ => engine.Analytic(test),
        };
    }

    /// <summary>Among many variables, most are far from significant, and only the others are worth the draws that a further adjustment needs.</summary>
    private static bool CouldPassWithMoreDraws(LocalResults first, LocalOptions options)
    {
        // So few draws in the tail say little of how small p is.
        const int FewInTail = 3;
        if (options.Comparisons == 1 || options.GivenPermutations is not null || first.Permutations is not { } draws)
            return false;
        return first.SmallestAdjustedP < options.Alpha || first.SmallestP <= options.Sides * (FewInTail + 1.0) / (draws + 1);
    }

    /// <summary>In areas shuffled; 0 for a test that draws no whole maps.</summary>
    private static double CostOfWholeMap(SpatialWeights weights, TestMethod test, LocalNull moved)
    {
        if (test.IsCountTest())
            return NeighborhoodCounts.Suits(weights) ? 0 : CostOfCount * weights.Count + CostOfLink * weights.LinkCount;
        return test.IsRandom() && moved == LocalNull.Total ? weights.Count + CostOfLink * weights.LinkCount : 0;
    }

    /// <summary>Says so when the number of draws, rather than the data, may be why nothing survives the adjustment.</summary>
    private static void NoteCoarsePValues(LocalResults results, LocalOptions options)
    {
        if (results.Permutations is not { } draws || results.Significant > 0 || options.Adjustment == Adjustment.None)
            return;
        double least = (options.Alternative == Alternative.TwoSided ? 2.0 : 1) / (draws + 1);
        if (least * results.Tested >= options.Alpha && results.SmallestP <= least)
        {
            options.Note(
                Code.CoarsePValues,
                $"With {draws:N0} draws no p-value can fall below {least:G2}, too coarse to survive the adjustment. Use {Setting.Permutations.To(DrawsForALoneArea(results.Tested, options))}."
            );
        }
    }
}
