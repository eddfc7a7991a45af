namespace SpatialAuto;

/// <summary>Chooses the variances of an exact test, and warns when the data do not bear out a test's assumptions.</summary>
internal static class ModelChecks
{
    private const double FewExpected = 5,
        ManyAreas = 0.2;

    public static ErrorVariances ChooseVariances(StudySample sample, VarianceModel? requested, RunOptions options)
    {
        WarnOfRareEvents(sample, options);
        if (sample.SamplingVariances is not { } sampling || sample.VarianceFit is not { } fit)
        {
            InvalidOptionException.ThrowUnless(
                requested is null or VarianceModel.Equal,
                "--variance sampling and fitted need --population, --se or --per, and plain rates."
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
                Invariant($"'{sample.Variable.Name}': the data reject the {Labels.Of(model)} variance model ")
                    + Invariant(
                        $"(p {(p < 1e-300 ? "<" : "=")} {Math.Max(p, 1e-300):g2}, fitted floor {fit.Floor:0.###}). {risk}. Use --variance fitted."
                    )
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
            options.Note($"'{sample.Variable.Name}': small areas are noisier than large ones, which this test can mistake for clusters.");
    }

    public static EventCounts RequireCounts(StudySample sample, TestOptions options)
    {
        InvalidOptionException.ThrowUnless(
            sample.Variable is { Per: not null, EmpiricalBayes: false, Covariates.Count: 0, Logarithms.Count: 0 },
            "A count test needs events as the value and --per for their population, without --rate, --log or --covariate."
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
                Invariant($"'{sample.Variable.Name}': {few:N0} of {counts.Events.Length:N0} areas expect fewer than 5 events, ")
                    + "too few for the exact test's normal model. Use --test poisson or --test binomial."
            );
        }
    }
}
