namespace SpatialAuto;

/// <summary>Options of <see cref="LocalAnalysis"/>.</summary>
public sealed record LocalAnalysisOptions : LocalOptions
{
    /// <summary>Creates the defaults.</summary>
    public LocalAnalysisOptions() { }

    /// <summary>Starts from the settings that all tests share.</summary>
    public LocalAnalysisOptions(TestOptions common)
        : base(common) { }

    /// <summary>The statistic.</summary>
    public LocalStatistic Statistic { get; init; }

    /// <summary>The test. When null: exact for Moran with reliability, a variance model or covariates; otherwise permutation.</summary>
    public TestMethod? Test { get; init; }

    /// <summary>The exact test's model. When null: sampling if reliability is given, otherwise equal.</summary>
    public VarianceModel? VarianceModel { get; init; }
}

/// <summary>The <c>local</c> command: picks the test that suits a sample, runs it, and checks its assumptions.</summary>
public static class LocalAnalysis
{
    /// <summary>Returns a result for every area of the region; dropped ones are labeled missing or isolated.</summary>
    /// <exception cref="InvalidOptionException">The test does not apply to the statistic or the sample.</exception>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static LocalResults Run(StudySample sample, LocalAnalysisOptions? options = null) =>
        sample.WithNames(() =>
        {
            options ??= new();
            LocalStatistic statistic = options.Statistic;
            bool modeled = sample.SamplingVariances is not null || sample.Regression is not null || options.VarianceModel is not null;
            TestMethod test = options.Test ?? (statistic == LocalStatistic.Moran && modeled ? TestMethod.Exact : TestMethod.Permutation);
            Validate(sample, statistic, test);

            var engine = new LocalTests(statistic, sample.Centered, sample.Weights, options);
            if (test is not (TestMethod.Exact or TestMethod.Poisson or TestMethod.Binomial))
                ModelChecks.NoteUnusedReliability(sample, options);
            if (test == TestMethod.Permutation && (statistic == LocalStatistic.Losh || options.Null == LocalNull.Total))
            {
                options.Forecast(
                    "The permutation test",
                    (6e-9 * sample.Weights.Count + 1.5e-9 * sample.Weights.LinkCount) * options.Permutations
                );
            }

            LocalResults results = test switch
            {
                TestMethod.Exact => engine.Exact(ModelChecks.ChooseVariances(sample, options.VarianceModel, options)),
                TestMethod.Permutation => engine.Permutation(),
                TestMethod.Poisson or TestMethod.Binomial => engine.Counts(ModelChecks.RequireCounts(sample, options), test),
                _ => engine.Analytic(statistic == LocalStatistic.Losh ? TestMethod.ChiSquare : test),
            };
            NoteCoarsePValues(results, options);
            return sample.Expand(results);
        });

    private static void Validate(StudySample sample, LocalStatistic statistic, TestMethod test)
    {
        InvalidOptionException.ThrowUnless(
            sample.Regression is null || statistic == LocalStatistic.Moran,
            Code.TestNotApplicable,
            $"Residuals are tested locally with {Setting.Statistic.To(LocalStatistic.Moran)} only."
        );
        InvalidOptionException.ThrowUnless(
            sample.Regression is null || test is TestMethod.Exact or TestMethod.Normal,
            Code.TestNotApplicable,
            $"{GlobalTests.ResidualsAreNotExchangeable}"
        );
        (bool applies, string statistics) = test switch
        {
            TestMethod.Exact => (statistic == LocalStatistic.Moran, "moran"),
            TestMethod.Poisson or TestMethod.Binomial => (statistic is LocalStatistic.Moran or LocalStatistic.Geary, "moran and geary"),
            TestMethod.ChiSquare => (statistic == LocalStatistic.Losh, "losh"),
            _ => (true, ""),
        };
        InvalidOptionException.ThrowUnless(
            applies,
            Code.TestNotApplicable,
            $"The local {Labels.Of(test)} test is for {statistics} only. For {Labels.Of(statistic)}, use {Setting.Test.To(TestMethod.Permutation)}."
        );
    }

    /// <summary>Says so when the number of draws, rather than the data, may be why nothing survives the adjustment.</summary>
    private static void NoteCoarsePValues(LocalResults results, LocalOptions options)
    {
        if (results.Permutations is not { } draws || results.Significant > 0 || options.Adjustment == Adjustment.None)
            return;
        double least = (options.Alternative == Alternative.TwoSided ? 2.0 : 1) / (draws + 1);
        if (least * results.Tested >= options.Alpha && results.Any(result => result.P <= least))
        {
            options.Note(
                Code.CoarsePValues,
                $"With {draws:N0} draws no p-value can fall below {least:G2}, too coarse to survive the adjustment. Raise {Setting.Permutations}."
            );
        }
    }
}
