namespace SpatialAuto;

/// <summary>Whether an area's count lies beyond the variation between areas.</summary>
public enum Outlier
{
    /// <summary>It does not.</summary>
    None,

    /// <summary>It is too high.</summary>
    High,

    /// <summary>It is too low.</summary>
    Low,
}

/// <summary>One area's observed and expected counts.</summary>
public sealed record AreaRate
{
    internal AreaRate() { }

    /// <summary>Its id.</summary>
    public string Id { get; internal init; } = "";

    /// <summary>Its count.</summary>
    public double Observed { get; internal init; }

    /// <summary>Its population; null if only expected counts were given.</summary>
    public double? Population { get; internal init; }

    /// <summary>Its expected count: as given, from strata or a regression, or at the map's overall rate.</summary>
    public double Expected { get; internal init; }

    /// <summary>The crude rate, observed over population.</summary>
    public double? Rate => Observed / Population;

    /// <summary>Observed over expected.</summary>
    public double Ratio => Observed / Expected;

    /// <summary>The ratio's exact lower limit under Poisson noise, or for a proportion binomial noise, with a confidence of 1 − alpha.</summary>
    public double RatioLow { get; internal init; }

    /// <summary>Its upper limit.</summary>
    public double RatioHigh { get; internal init; }

    /// <summary>Marshall's empirical Bayes estimate, which draws the ratios of small areas toward the map's.</summary>
    public double SmoothedRatio { get; internal init; }

    /// <summary>The same estimate, drawn toward the area and its neighbors. An island keeps its own ratio. Null if the sample has no links.</summary>
    public double? LocalSmoothedRatio { get; internal init; }

    /// <summary>The p-value of the count, given how much the other areas vary.</summary>
    public double P { get; internal init; }

    /// <summary>That p-value adjusted for testing every area.</summary>
    public double AdjustedP { get; internal init; }

    /// <summary>The conclusion, which follows the adjusted p-value.</summary>
    public Outlier Outlier { get; internal init; }
}

/// <summary>The rates of one variable.</summary>
public sealed class RateResults
{
    internal RateResults(StudySample sample, AreaRate?[] areas, RiskModel model, double alpha)
    {
        Sample = sample;
        Areas = Array.AsReadOnly(areas);
        Model = model;
        Alpha = alpha;
    }

    /// <summary>The variable.</summary>
    public StudySample Sample { get; }

    /// <summary>A result for each of the sample's ids, or null for an area without one.</summary>
    public IReadOnlyList<AreaRate?> Areas { get; }

    /// <summary>The coefficient of variation of the true risks of the areas that are not outliers.</summary>
    public double RiskVariation => Model.Variation;

    /// <summary>The positions of the outliers, the most extreme first.</summary>
    public IReadOnlyList<int> Outliers =>
        field ??= Require.Frozen(
            Vectors.Where(Areas.Count, area => Areas[area] is { Outlier: not Outlier.None }).OrderBy(area => Areas[area]?.P)
        );

    internal RiskModel Model { get; }
    internal double Alpha { get; }

    /// <summary>For an area, given as a position among the ids, the factor that raises its p-value to allow for the spread being an estimate.</summary>
    internal Func<int, double> Inflation { get; init; } = _ => 1;

    /// <summary>
    /// The least adjusted p-value, raised to allow for the variation between areas being an estimate. Take this one when many variables
    /// are screened, since that reaches far into the tail.
    /// </summary>
    public double GetCautiousP()
    {
        int extreme = Sample.Areas.ToArray().MinBy(area => Areas[area]?.P);
        return Math.Min(1, (Areas[extreme]?.AdjustedP ?? 1) * Inflation(extreme));
    }

    /// <summary>Whether any area is an outlier.</summary>
    public Conclusion Conclude() =>
        new(
            Model is BetaRisks ? TestMethod.BetaBinomial : TestMethod.NegativeBinomial,
            Outliers.Count > 0 ? Verdict.StandsOut : Verdict.NoPattern,
            Areas.Min(area => area?.AdjustedP) ?? 1,
            choice: null
        );
}
