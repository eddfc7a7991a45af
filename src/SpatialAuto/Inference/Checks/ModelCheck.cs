namespace SpatialAuto;

/// <summary>Something that the model of an exact or count test takes for granted.</summary>
public enum Assumption
{
    /// <summary>The variances follow the variance model.</summary>
    Variances,

    /// <summary>The values are normal, or the counts have no outlier.</summary>
    Shape,

    /// <summary>The counts vary as much as one common risk would make them.</summary>
    Dispersion,

    /// <summary>The mean, or the risk, is the same for small and large areas.</summary>
    ConstantMean,

    /// <summary>Most areas expect enough events for their rates to be near normal.</summary>
    EnoughEvents,
}

/// <summary>
/// A check of one assumption. It looks at the values and their sizes, never at where they lie, so it cannot favor a test for
/// finding clusters.
/// </summary>
public sealed record ModelCheck
{
    // With three or four checks, data that fit the model draw a warning about once in a hundred times.
    internal const double FailureLevel = 0.002;

    // A model is chosen only if no check comes near rejecting it, since the rank test loses little when the model is true.
    private const double DoubtLevel = 0.05;

    internal ModelCheck(TestMethod test, Assumption assumption, double? p, string problem, bool? failed = null)
    {
        Test = test;
        Assumption = assumption;
        P = p;
        Problem = problem;
        Failed = failed ?? p < FailureLevel;
    }

    /// <summary>The test whose model was checked.</summary>
    public TestMethod Test { get; }

    /// <summary>What was checked.</summary>
    public Assumption Assumption { get; }

    /// <summary>The check's p-value; null for a rule of thumb.</summary>
    public double? P { get; }

    /// <summary>Whether the data reject the assumption clearly enough for a warning.</summary>
    public bool Failed { get; }

    /// <summary>What is wrong if the check fails, in words.</summary>
    public string Problem { get; }

    /// <summary>Whether it is of the counts' dispersion, and they vary too much rather than too little.</summary>
    internal bool IsOverdispersion { get; init; }

    internal bool IsDoubtful => Failed || P < DoubtLevel;

    /// <summary>The problem, with its p-value.</summary>
    public override string ToString() =>
        P switch
        {
            null => Problem,
            < Limits.SmallestShownP => $"{Problem} (p < 1e-300)",
            _ => Invariant($"{Problem} (p = {P:g2})"),
        };

    /// <summary>Bonferroni's p-value for the smallest of several.</summary>
    internal static double Smallest(params ReadOnlySpan<double> pValues)
    {
        double smallest = 1;
        foreach (double p in pValues)
            smallest = Math.Min(smallest, p * pValues.Length);
        return smallest;
    }
}

/// <summary>The test that <see cref="TestMethod.Auto"/> picks for a variable, and why.</summary>
public sealed record TestChoice
{
    internal TestChoice(TestMethod test, string reason, IEnumerable<ModelCheck> checks, VarianceModel? varianceModel = null)
    {
        Test = test;
        Reason = reason;
        Checks = Require.Frozen(checks);
        VarianceModel = varianceModel;
    }

    /// <summary>The test: Poisson, binomial, exact, permutation or rank.</summary>
    public TestMethod Test { get; }

    /// <summary>The variance model, if the test is the exact one.</summary>
    public VarianceModel? VarianceModel { get; }

    /// <summary>Why, as a clause that can follow "because".</summary>
    public string Reason { get; }

    /// <summary>Every check that was made, of every model that was considered.</summary>
    public IReadOnlyList<ModelCheck> Checks { get; }
}
