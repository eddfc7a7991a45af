namespace SpatialAuto;

/// <summary>Whether an area's value, then its neighbors', is high or low.</summary>
public enum Quadrant
{
    /// <summary>High among high.</summary>
    HighHigh,

    /// <summary>Low among low.</summary>
    LowLow,

    /// <summary>High among low.</summary>
    HighLow,

    /// <summary>Low among high.</summary>
    LowHigh,
}

/// <summary>The conclusion about an area, which follows its adjusted p-value.</summary>
public enum Cluster
{
    /// <summary>No departure from the null hypothesis was found.</summary>
    NotSignificant,

    /// <summary>A high value among high ones.</summary>
    HighHigh,

    /// <summary>A low value among low ones.</summary>
    LowLow,

    /// <summary>A high value among low ones.</summary>
    HighLow,

    /// <summary>A low value among high ones.</summary>
    LowHigh,

    /// <summary>Local Geary: like its neighbors, across the mean.</summary>
    OtherPositive,

    /// <summary>Local Geary and join counts: unlike its neighbors.</summary>
    Negative,

    /// <summary>G: a concentration of high values.</summary>
    Hot,

    /// <summary>G: a concentration of low values.</summary>
    Cold,

    /// <summary>LOSH: the neighborhood varies more than others.</summary>
    Heterogeneous,

    /// <summary>LOSH: the neighborhood varies less than others.</summary>
    Homogeneous,

    /// <summary>Not tested: the area has no neighbor.</summary>
    Isolated,

    /// <summary>Not tested: the area has no value.</summary>
    Missing,

    /// <summary>Multivariate Geary and join counts: like its neighbors.</summary>
    Positive,
}

/// <summary>One area's statistic and test. A figure that does not apply is null.</summary>
public readonly record struct LocalResult
{
    /// <summary>The area's id; null in a test of plain arrays.</summary>
    public string? Id { get; internal init; }

    /// <summary>The tested value: the area's own, or its residual, standardized rate or rank score.</summary>
    public double? X { get; internal init; }

    /// <summary>The weighted sum of the neighbors' tested values.</summary>
    public double? Lag { get; internal init; }

    /// <summary>The number of neighbors.</summary>
    public int Neighbors { get; internal init; }

    /// <summary>The local statistic.</summary>
    public double? Value { get; internal init; }

    /// <summary>Its analytic mean under the null hypothesis. Null for exact and count tests.</summary>
    public double? Expected { get; internal init; }

    /// <summary>Its analytic variance, likewise.</summary>
    public double? Variance { get; internal init; }

    /// <summary>The z-score, positive for positive association, for Geary too. For the exact test, the tail's normal quantile.</summary>
    public double? Z { get; internal init; }

    /// <summary>The p-value of this area alone.</summary>
    public double? P { get; internal init; }

    /// <summary>The p-value adjusted for testing every area.</summary>
    public double? AdjustedP { get; internal init; }

    /// <summary>The area's quadrant of the Moran scatter plot.</summary>
    public Quadrant? Quadrant { get; internal init; }

    /// <summary>The conclusion.</summary>
    public Cluster Cluster { get; internal init; }

    /// <summary>The value before it was ranked. In other tests it equals <see cref="X"/>.</summary>
    public double? Raw { get; internal init; }

    /// <summary>The area's category, in a join count.</summary>
    public string? Category { get; internal init; }

    /// <summary>For a significant area, the number that it shares with the connected areas of its class. The largest group is 1.</summary>
    public int? ClusterId { get; internal init; }
}
