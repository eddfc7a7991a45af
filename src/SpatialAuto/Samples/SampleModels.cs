namespace SpatialAuto;

/// <summary>The models of the exact and count tests for one sample, and their checks, each made once.</summary>
internal sealed class SampleModels(StudySample sample)
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<(TestMethod, VarianceModel?), List<ModelCheck>> checks = [];

    /// <summary>When no model is asked for: sampling if reliability is given, and otherwise equal.</summary>
    public ErrorVariances Variances(VarianceModel? requested)
    {
        if (requested == VarianceModel.Equal || (requested is null && sample.SamplingVariances is null))
            return ErrorVariances.Equal(sample.Weights.Count);
        if (sample is not { SamplingVariances: { } sampling, VarianceFit: { } fit })
        {
            throw new InvalidOptionException(
                Code.ConflictingOptions,
                $"{Setting.VarianceModel} sampling and fitted need {Setting.Populations}, {Setting.StandardErrors} or {Setting.Per}, and plain rates."
            );
        }
        return requested == VarianceModel.Fitted ? fit.Variances : sampling;
    }

    public EventCounts Counts()
    {
        InvalidOptionException.ThrowUnless(
            sample.Variable is { Per: not null, EmpiricalBayes: false, HasResiduals: false, IsLogged: false },
            Code.TestNotApplicable,
            $"A count test needs events as the value and {Setting.Per} for their population, "
                + $"without {Setting.EmpiricalBayes}, {Setting.Logarithms} or least-squares {Setting.Covariates}."
        );

        // A sample without counts has a negative one, which the constructor then names.
        return sample.Counts ?? new(sample.Take(sample.Variable.Values), sample.Take(sample.Variable.Per.Values));
    }

    public IReadOnlyList<ModelCheck> Checks(TestMethod test, VarianceModel? model) =>
        test.HasModel() ? checks.GetOrAdd((test, test == TestMethod.Exact ? model : null), _ => Check(test, model)) : [];

    private List<ModelCheck> Check(TestMethod test, VarianceModel? model)
    {
        if (test.IsCountTest())
            return CountModelChecks.Run(Counts(), test);
        List<ModelCheck> normal = NormalModelChecks.Run(sample.Centered, Variances(model), sample.SamplingVariances, sample.VarianceFit);
        return sample.Counts is { AreWhole: true } counts && sample.Variable.GivenKind != VariableKind.Amount
            ? [CountModelChecks.EnoughEvents(counts), .. normal]
            : normal;
    }
}
