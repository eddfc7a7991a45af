namespace SpatialAuto;

/// <summary>Chooses the variances of an exact test, and warns when the data do not bear out a test's assumptions.</summary>
internal static class ModelChecks
{
    private const double FewExpected = 5;
    private const double ManyAreas = 0.2;

    public static ErrorVariances ChooseVariances(StudySample sample, VarianceModel? requested, RunOptions options)
    {
        WarnOfRareEvents(sample, options);
        if (sample.SamplingVariances is not { } sampling || sample.VarianceFit is not { } fit)
        {
            InvalidOptionException.ThrowUnless(
                requested is null or VarianceModel.Equal,
                Code.ConflictingOptions,
                $"{Setting.VarianceModel} sampling and fitted need {Setting.Populations}, {Setting.StandardErrors} or {Setting.Per}, and plain rates."
            );
            return ErrorVariances.Equal(sample.Weights.Count);
        }
        VarianceModel model = requested ?? VarianceModel.Sampling;
        if (fit.Rejects(model))
        {
            (string risk, double p) =
                model == VarianceModel.Sampling
                    ? ("Areas differ by more than sampling noise, so populous ones can show false clusters", fit.SamplingP)
                    : ("Small areas are noisier than large ones, so they can show false clusters", fit.EqualP);
            options.Warn(
                Code.VarianceModelRejected,
                $"'{sample.Variable.Name:@variable}': the data reject the {Labels.Of(model)} variance model "
                    + $"(p {(p < 1e-300 ? "<" : "=")} {Math.Max(p, 1e-300):g2}, fitted floor {fit.Floor:0.###}). {risk}. Use {Setting.VarianceModel.To(VarianceModel.Fitted)}."
            );
        }
        return model == VarianceModel.Sampling ? sampling
            : model == VarianceModel.Fitted ? fit.Variances
            : ErrorVariances.Equal(sample.Weights.Count);
    }

    /// <summary>For tests that treat all areas as equally reliable.</summary>
    public static void NoteUnusedReliability(StudySample sample, RunOptions options)
    {
        if (sample.VarianceFit?.Rejects(VarianceModel.Equal) == true)
        {
            options.Note(
                Code.UnequalReliability,
                $"'{sample.Variable.Name:@variable}': small areas are noisier than large ones, which this test can mistake for clusters."
            );
        }
    }

    public static EventCounts RequireCounts(StudySample sample, TestOptions options)
    {
        InvalidOptionException.ThrowUnless(
            sample.Variable is { Per: not null, EmpiricalBayes: false, Covariates.Count: 0, Logarithms.Count: 0 },
            Code.TestNotApplicable,
            $"A count test needs events as the value and {Setting.Per} for their population, without {Setting.EmpiricalBayes}, {Setting.Logarithms} or {Setting.Covariates}."
        );
        EventCounts counts = sample.Counts ?? new(sample.Take(sample.Variable.Values), sample.Take(sample.Variable.Per.Values));
        options.Forecast("The count test", 5e-8 * sample.Weights.Count * options.Permutations);
        return counts;
    }

    public static void ForecastShuffles(StudySample sample, TestOptions options) =>
        options.Forecast("The permutation test", (2e-9 * sample.Weights.Count + 2e-10 * sample.Weights.LinkCount) * options.Permutations);

    private static void WarnOfRareEvents(StudySample sample, RunOptions options)
    {
        if (sample.Counts is not { } counts || !Array.TrueForAll(counts.Events, double.IsInteger))
            return;
        int few = counts.Populations.Count(population => population * counts.OverallRate < FewExpected);
        if (few > ManyAreas * counts.Events.Length)
        {
            options.Warn(
                Code.RareEvents,
                $"'{sample.Variable.Name:@variable}': {few:@count:N0} of {counts.Events.Length:N0} areas expect fewer than 5 events, "
                    + $"too few for the exact test's normal model. Use {Setting.Test.To(TestMethod.Poisson)} or {Setting.Test.To(TestMethod.Binomial)}."
            );
        }
    }
}
