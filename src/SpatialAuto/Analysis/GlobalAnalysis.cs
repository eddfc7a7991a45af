namespace SpatialAuto;

/// <summary>Options of <see cref="GlobalAnalysis"/>.</summary>
public sealed record GlobalAnalysisOptions : TestOptions
{
    /// <summary>Creates the defaults.</summary>
    public GlobalAnalysisOptions() { }

    /// <summary>Starts from the settings that all tests share.</summary>
    public GlobalAnalysisOptions(TestOptions common)
        : base(common) { }

    /// <summary>The statistics.</summary>
    public IReadOnlyList<GlobalStatistic> Statistics { get; init; } = [GlobalStatistic.Moran, GlobalStatistic.Geary];

    /// <summary>
    /// The tests. When empty: randomization and permutation, plus exact if reliability or a variance model is given;
    /// for residuals, normal and exact.
    /// </summary>
    public IReadOnlyList<TestMethod> Tests { get; init; } = [];

    /// <summary>The exact test's model. When null: sampling if reliability is given, otherwise equal.</summary>
    public VarianceModel? VarianceModel { get; init; }
}

/// <summary>The <c>global</c> command: picks the tests that suit a sample, runs them, and checks their assumptions.</summary>
public static class GlobalAnalysis
{
    /// <summary>Returns one result for each statistic and test, in that order.</summary>
    /// <exception cref="InvalidOptionException">A test does not apply to the statistics or the sample.</exception>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static IReadOnlyList<TestResult> Run(StudySample sample, GlobalAnalysisOptions? options = null) =>
        sample.WithNames(() =>
        {
            options ??= new();
            GlobalStatistic[] statistics = [.. options.Statistics.Distinct()];
            var engine = new GlobalTests(sample.Centered, sample.Weights, options);
            TestMethod[] tests = options.Tests.Count > 0 ? [.. options.Tests.Distinct()] : DefaultTests(sample, options);
            Validate(sample, statistics, tests, explicitly: options.Tests.Count > 0);

            List<TestResult> results = [];
            foreach (TestMethod test in tests)
            {
                GlobalStatistic[] served = Array.FindAll(statistics, statistic => Applies(test, statistic));
                if (served.Length > 0)
                    results.AddRange(RunTest(engine, sample, test, served, options));
            }
            if (!tests.Any(test => test is TestMethod.Exact or TestMethod.Poisson or TestMethod.Binomial))
                ModelChecks.NoteUnusedReliability(sample, options);
            foreach (string caveat in results.Select(result => result.Caveat).OfType<string>())
                options.Warn(Code.InexactP, $"'{sample.Variable.Name:@variable}': {caveat}");
            NoteDisagreement(sample, results, options);
            return results.OrderBy(result => Array.IndexOf(statistics, result.Statistic)).ToArray();
        });

    /// <summary>The result to go by: that of the first statistic, from the test whose assumptions are weakest for the data.</summary>
    public static TestResult Preferred(IReadOnlyList<TestResult> results)
    {
        TestMethod[] preference =
        [
            TestMethod.Binomial,
            TestMethod.Poisson,
            TestMethod.Exact,
            TestMethod.Permutation,
            TestMethod.Randomization,
            TestMethod.Normal,
        ];
        return results
            .Where(result => result.Statistic == results[0].Statistic)
            .OrderBy(result => Array.IndexOf(preference, result.Test))
            .First();
    }

    /// <summary>Adjusts each p-value among the results of the same statistic and test.</summary>
    internal static double[] AdjustAcrossVariables(TestResult[] results, Adjustment adjustment)
    {
        double[] adjusted = new double[results.Length];
        foreach (
            IGrouping<string, int> family in Vectors.Range(results.Length).GroupBy(row => $"{results[row].Statistic} {results[row].Test}")
        )
        {
            int[] rows = family.ToArray();
            double[] p = MultipleTesting.Adjust(Array.ConvertAll(rows, row => results[row].P), adjustment);
            for (int i = 0; i < rows.Length; i++)
                adjusted[rows[i]] = p[i];
        }
        return adjusted;
    }

    internal static TestResult[] RunTest(
        GlobalTests engine,
        StudySample sample,
        TestMethod test,
        GlobalStatistic[] statistics,
        GlobalAnalysisOptions options
    )
    {
        switch (test)
        {
            case TestMethod.Exact:
                ErrorVariances variances = ModelChecks.ChooseVariances(sample, options.VarianceModel, options);
                (ExactRoute route, double seconds) = QuadraticRatio.Plan(engine.Weights);
                options.Forecast("The exact test", statistics.Length * seconds);

                // The sparse route has threads of its own; the dense one leaves room for another statistic.
                var results = new TestResult[statistics.Length];
                RunOptions outer = options with { Threads = route == ExactRoute.Dense ? options.Threads : 1, Progress = null };
                Work.For(results.Length, outer, i => results[i] = engine.Exact(statistics[i], variances));
                return results;
            case TestMethod.Permutation:
                ModelChecks.ForecastShuffles(sample, options);
                return engine.Permutation(statistics);
            case TestMethod.Poisson
            or TestMethod.Binomial:
                return engine.Counts(ModelChecks.RequireCounts(sample, options), test, statistics);
            default:
                return Array.ConvertAll(statistics, statistic => engine.Analytic(statistic, test));
        }
    }

    private static bool Applies(TestMethod test, GlobalStatistic statistic) =>
        statistic == GlobalStatistic.GetisOrd ? test is TestMethod.Randomization or TestMethod.Permutation : test != TestMethod.ChiSquare;

    private static void Validate(StudySample sample, GlobalStatistic[] statistics, TestMethod[] tests, bool explicitly)
    {
        InvalidOptionException.ThrowUnless(statistics.Length > 0, Code.InvalidOption, $"Give at least one statistic.");
        InvalidOptionException.ThrowUnless(
            !tests.Contains(TestMethod.ChiSquare),
            Code.TestNotApplicable,
            $"The chi-square test is for local LOSH only."
        );
        InvalidOptionException.ThrowUnless(
            sample.Regression is null || !statistics.Contains(GlobalStatistic.GetisOrd),
            Code.TestNotApplicable,
            $"Getis-Ord G needs non-negative values, so it cannot test residuals."
        );
        InvalidOptionException.ThrowUnless(
            statistics.All(statistic => tests.Any(test => Applies(test, statistic)))
                && (!explicitly || tests.All(test => statistics.Any(statistic => Applies(test, statistic)))),
            Code.TestNotApplicable,
            $"Getis-Ord G has the randomization and permutation tests only."
        );
    }

    private static TestMethod[] DefaultTests(StudySample sample, GlobalAnalysisOptions options)
    {
        TestMethod[] tests = sample.Regression is null ? [TestMethod.Randomization, TestMethod.Permutation] : [TestMethod.Normal];
        if (sample is { SamplingVariances: null, Regression: null } && options.VarianceModel is null)
            return tests;
        try
        {
            QuadraticRatio.Plan(sample.Weights);
            return [.. tests, TestMethod.Exact];
        }
        catch (SpatialDataException tooDense)
        {
            options.Warn(Code.ExactTestSkipped, $"The exact test was not made. {tooDense.Text}");
            return tests;
        }
    }

    private static void NoteDisagreement(StudySample sample, List<TestResult> results, TestOptions options)
    {
        foreach (TestResult permutation in results.Where(result => result.Test == TestMethod.Permutation))
        {
            TestResult? theory = results.Find(result =>
                result.Statistic == permutation.Statistic
                && result.Test is TestMethod.Normal or TestMethod.Randomization
                && result.P < options.Alpha != permutation.P < options.Alpha
            );
            if (theory is null)
                continue;
            options.Note(
                Code.TestsDisagree,
                $"'{sample.Variable.Name:@variable}': for {Labels.Of(theory.Statistic)}, the permutation test (p = {permutation.P:g3}) and normal theory "
                    + $"({Labels.Of(theory.Test)}, p = {theory.P:g3}) fall on different sides of alpha = {options.Alpha}. "
                    + $"Of the two, go by the permutation test, given enough permutations."
            );
        }
    }
}
