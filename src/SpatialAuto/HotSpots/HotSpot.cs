namespace SpatialAuto;

/// <summary>The test that points to a place.</summary>
public enum FindingKind
{
    /// <summary>A region of the scan.</summary>
    Scan,

    /// <summary>Connected high-high or low-low areas of the local test.</summary>
    Local,

    /// <summary>A single area whose count is an outlier. That says nothing of geography.</summary>
    Outlier,
}

/// <summary>A significant result of one test, from which a spot is outlined.</summary>
public sealed record SpotFinding
{
    internal SpotFinding(FindingKind kind, IEnumerable<int> areas, double p)
    {
        Kind = kind;
        Areas = Require.Frozen(areas);
        P = p;
    }

    /// <summary>The test that found it.</summary>
    public FindingKind Kind { get; }

    /// <summary>Its areas, as positions among <see cref="StudySample.Ids"/>. A region's center comes first.</summary>
    public IReadOnlyList<int> Areas { get; }

    /// <summary>Its p-value, adjusted for the search or for testing every area.</summary>
    public double P { get; }
}

/// <summary>Connected areas that are high, or low, where a test says that something is there. The outline is an estimate.</summary>
public sealed record HotSpot
{
    internal HotSpot() { }

    /// <summary>High for a hot spot, and low for a cold one.</summary>
    public ScanDirection Direction { get; internal init; }

    /// <summary>Its areas as positions among <see cref="StudySample.Ids"/>, from the greatest excess over the map's level to the least.</summary>
    public IReadOnlyList<int> Areas { get; internal init; } = [];

    /// <summary>The ids of those areas, in the same order. The first names the spot.</summary>
    public IReadOnlyList<string> Ids { get; internal init; } = [];

    /// <inheritdoc cref="ScanRegion.Observed"/>
    public double? Observed { get; internal init; }

    /// <inheritdoc cref="ScanRegion.Expected"/>
    public double? Expected { get; internal init; }

    /// <inheritdoc cref="ScanRegion.Mean"/>
    public double Value { get; internal init; }

    /// <summary>Its value over the map's; null where values can be negative. It runs high, since the areas were chosen by their values.</summary>
    public double? Ratio { get; internal init; }

    /// <summary>The findings that it overlaps, the least p-value first.</summary>
    public IReadOnlyList<SpotFinding> Findings { get; internal init; } = [];

    /// <summary>The kinds of those findings.</summary>
    public IReadOnlyList<FindingKind> FoundBy => Require.Frozen(Findings.Select(finding => finding.Kind).Distinct().Order());

    /// <summary>The least p-value among them. It belongs to that finding, and not to the outline.</summary>
    public double P => Findings[0].P;

    /// <summary>Whether only outliers point to it, so that it is no evidence of geography.</summary>
    public bool RestsOnOutliers => Findings.All(finding => finding.Kind == FindingKind.Outlier);

    /// <summary>Whether it is new; null unless it comes from <see cref="HotSpotResults.Since"/>.</summary>
    public SpotStatus? Status { get; internal init; }

    /// <summary>The x or longitude of its first area's center; null without coordinates.</summary>
    public double? X { get; internal init; }

    /// <summary>The y or latitude.</summary>
    public double? Y { get; internal init; }
}
