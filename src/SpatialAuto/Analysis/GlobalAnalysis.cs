namespace SpatialAuto;

/// <summary>Options of <see cref="GlobalAnalysis"/>.</summary>
public sealed record GlobalAnalysisOptions : TestOptions
{
    /// <summary>Creates the defaults.</summary>
    public GlobalAnalysisOptions() { }

    /// <summary>Starts from the settings that all tests share.</summary>
    public GlobalAnalysisOptions(TestOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not GlobalAnalysisOptions same)
            return;
        GivenStatistics = same.GivenStatistics;
        Tests = same.Tests;
        VarianceModel = same.VarianceModel;
    }

    /// <summary>The statistics. Unless they are set, two variables get Pearson, bivariate Moran and Lee, and categories join counts.</summary>
    public IReadOnlyList<GlobalStatistic> Statistics
    {
        get => GivenStatistics ?? [GlobalStatistic.Moran, GlobalStatistic.Geary];
        init => GivenStatistics = Require.Frozen(Require.NotNull(value).Select(InvalidOptionException.RequireDefined));
    }

    internal IReadOnlyList<GlobalStatistic>? GivenStatistics { get; init; }

    /// <summary>
    /// The tests. When empty: randomization and permutation, plus exact if reliability or a variance model is given;
    /// for residuals, normal and exact.
    /// </summary>
    public IReadOnlyList<TestMethod> Tests
    {
        get;
        init => field = Require.Frozen(Require.NotNull(value).Select(InvalidOptionException.RequireDefined));
    } = Require.Frozen<TestMethod>([]);

    internal override IReadOnlyList<TestMethod> RequestedTests => Tests;

    /// <summary>The exact test's model. When null: sampling if reliability is given, otherwise equal.</summary>
    public VarianceModel? VarianceModel
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }
}

/// <summary>The <c>global</c> command: picks the tests that suit a sample, runs them, and checks their assumptions.</summary>
public static class GlobalAnalysis
{
    /// <summary>Returns one result for each statistic and test, in that order.</summary>
    /// <param name="sample">The variable, from <see cref="StudyRegion.Select"/>.</param>
    /// <param name="options">The statistics and tests.</param>
    /// <returns>The results. <see cref="Preferred"/> picks the one to go by.</returns>
    /// <example><code>double p = GlobalAnalysis.Preferred(GlobalAnalysis.Run(sample, new() { Tests = [TestMethod.Auto] })).P;</code></example>
    /// <exception cref="InvalidOptionException">A test does not apply to the statistics or the sample.</exception>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static IReadOnlyList<TestResult> Run(StudySample sample, GlobalAnalysisOptions? options = null) =>
        Require.NotNull(sample).WithNames(() => RunPlan(sample, options ?? new()));

    /// <summary>The result to go by: that of the first statistic (of two variables, Pearson's; of categories, unlike joins; of Rao's
    /// five, the stronger of error and lag), from the chosen test or else the one that assumes least.</summary>
    /// <exception cref="ArgumentException">There are no results.</exception>
    public static TestResult Preferred(IReadOnlyList<TestResult> results)
    {
        if (Require.NotNull(results).Count == 0)
            throw new ArgumentException("There are no results.", nameof(results));
        TestMethod[] preference =
        [
            TestMethod.RankTrend,
            TestMethod.Rank,
            TestMethod.Binomial,
            TestMethod.Poisson,
            TestMethod.Exact,
            TestMethod.Permutation,
            TestMethod.Randomization,
            TestMethod.Normal,
            TestMethod.Dutilleul,
        ];
        TestResult first = results.FirstOrDefault(result => GlobalRegistry.Of(result.Statistic).Concludes) ?? results[0];
        first = GlobalRegistry.Of(first.Statistic).Deciding(results) ?? first;
        return results
            .Where(result => result.Statistic == first.Statistic)
            .OrderBy(result => result.Pair is not (null or JoinCountDefinition.Unlike))
            .ThenBy(result => result.Choice is null)
            .ThenBy(result => Array.IndexOf(preference, result.Test))
            .First();
    }

    /// <summary>
    /// Adjusts the p-values of many variables, each among the results of the same statistic and test. Tests that were chosen
    /// automatically count as one test.
    /// </summary>
    /// <returns>The adjusted p-values, in the given order.</returns>
    public static double[] AdjustAcrossVariables(IReadOnlyList<TestResult> results, Adjustment adjustment = Adjustment.Fdr)
    {
        InvalidOptionException.RequireDefined(adjustment);
        double[] adjusted = new double[Require.NotNull(results).Count];
        Family FamilyOf(int row) =>
            new(
                results[row].Statistic,
                results[row].Pair == JoinCountDefinition.Unlike,
                results[row].Choice is null ? results[row].Test : TestMethod.Auto
            );
        foreach (IGrouping<Family, int> family in Vectors.Range(results.Count).GroupBy(FamilyOf))
        {
            int[] rows = family.ToArray();
            double[] p = MultipleTesting.Adjust(Array.ConvertAll(rows, row => results[row].P), adjustment);
            for (int i = 0; i < rows.Length; i++)
                adjusted[rows[i]] = p[i];
        }
        return adjusted;
    }

    private static TestResult[] RunPlan(StudySample sample, GlobalAnalysisOptions options)
    {
        InvalidOptionException.ThrowUnless(options.Statistics.Count > 0, Code.InvalidOption, $"Give at least one statistic.");
        GlobalDefinition[] statistics = Statistics(sample, options);
        sample.Weights.Derived.RequireTestable(sample.Centered.Count);
        TestMethod[] tests = options.Tests.Count > 0 ? [.. options.Tests.Distinct()] : DefaultTests(sample, statistics, options);

        // Dutilleul's test fails where both variables are noisy in the same small areas, so by default the rank test follows it.
        IEnumerable<TestMethod> TestsOf(GlobalDefinition statistic) =>
            options.Tests.Count > 0 || statistic.OwnTest is not { } own ? tests
            : statistic.TestsOf(sample.Regression is not null).Contains(TestMethod.Rank) ? [own, TestMethod.Rank]
            : [own];

        // Statistics that were not named give way to tests that were.
        if (options.GivenStatistics is null && sample.Input == InputKind.SeveralColumns && !tests.Contains(TestMethod.Auto))
        {
            statistics =
            [
                .. statistics.Where(statistic => TestsOf(statistic).Intersect(statistic.Tests).Any()).DefaultIfEmpty(statistics[0]),
            ];
        }
        var plan = new TestPlan<GlobalDefinition>(
            sample,
            statistics,
            TestsOf,
            options.VarianceModel,
            () => QuadraticRatio.IsFeasible(sample.Weights)
        );
        plan.RequireAllRun(options.Tests);
        plan.Announce(options);
        List<TestResult> results = GlobalRunner.Run(sample, sample.Weights, plan, options);
        for (int i = 0; i < results.Count; i++)
        {
            GlobalStatistic statistic = results[i].Statistic;
            if (results[i].FailedChecks.Count > 0)
                results[i] = results[i] with { AutoResult = Instead(sample, statistic, TestMethod.Auto, options) };
            TestMethod other = results[i].Test.OtherRankTest();
            if (results[i].TrendIn is not null)
                results[i] = results[i] with { OtherRankResult = Instead(sample, statistic, other, options) };
            if (results[i].Caveat is { } caveat)
                options.Warn(Code.InexactP, $"'{sample.Variable.Name:@variable}': {caveat}");
        }
        NoteDisagreement(sample, results, options);
        return [.. results.OrderBy(result => Array.FindIndex(statistics, statistic => statistic.Statistic == result.Statistic))];
    }

    private static GlobalDefinition[] Statistics(StudySample sample, GlobalAnalysisOptions options)
    {
        if (options.GivenStatistics is not null || sample.Input == InputKind.OneColumn)
            return [.. options.Statistics.Distinct().Select(GlobalRegistry.Of)];
        GlobalDefinition[] all = [.. GlobalRegistry.All.Where(statistic => statistic.Input == sample.Input)];
        if (sample.Places is not null || !all.Any(statistic => statistic.Concludes))
            return all;
        options.Warn(
            Code.NoDistances,
            $"Whether the two variables are related was not tested, since that needs distances: a map, or {Setting.X} and {Setting.Y}."
        );
        return Array.FindAll(all, statistic => !statistic.Concludes);
    }

    private static Deferred<TestResult> Instead(
        StudySample sample,
        GlobalStatistic statistic,
        TestMethod test,
        GlobalAnalysisOptions options
    ) => new(token => Run(sample, RunOptions.Afterward(options, token) with { Statistics = [statistic], Tests = [test] })[0]);

    private static TestMethod[] DefaultTests(StudySample sample, GlobalDefinition[] statistics, GlobalAnalysisOptions options)
    {
        TestMethod[] tests = sample.Regression is null ? [TestMethod.Randomization, TestMethod.Permutation] : [TestMethod.Normal];
        bool isModeled = sample.SamplingVariances is not null || sample.Regression is not null || options.VarianceModel is not null;
        if (!isModeled || !statistics.Any(statistic => statistic.Tests.Contains(TestMethod.Exact)))
            return tests;
        if (QuadraticRatio.IsFeasible(sample.Weights))
            return [.. tests, TestMethod.Exact];
        options.Warn(Code.ExactTestSkipped, $"The exact test was not made. {QuadraticRatio.TooDense(sample.Weights)}");
        return tests;
    }

    private static void NoteDisagreement(StudySample sample, List<TestResult> results, TestOptions options)
    {
        bool IsSignificant(TestResult result) => result.P < options.Alpha;
        foreach (TestResult permutation in results.Where(result => result.Test == TestMethod.Permutation))
        {
            TestResult? theory = results.Find(result =>
                result.Statistic == permutation.Statistic
                && result.Pair == permutation.Pair
                && result.Test is TestMethod.Normal or TestMethod.Randomization
                && IsSignificant(result) != IsSignificant(permutation)
            );
            if (theory is null)
                continue;
            options.Note(
                Code.TestsDisagree,
                $"'{sample.Variable.Name:@variable}': for {theory.Pair ?? Labels.Of(theory.Statistic)}, the permutation test (p = {permutation.P:g3}) and normal theory "
                    + $"({Labels.Of(theory.Test)}, p = {theory.P:g3}) fall on different sides of alpha = {options.Alpha}. "
                    + $"Of the two, go by the permutation test, given enough permutations."
            );
        }
    }

    private sealed record Family(GlobalStatistic Statistic, bool IsOfUnlikeJoins, TestMethod Test);
}
