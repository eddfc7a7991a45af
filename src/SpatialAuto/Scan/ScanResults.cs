namespace SpatialAuto;

/// <summary>A region that a scan found.</summary>
public sealed record ScanRegion
{
    internal ScanRegion() { }

    /// <summary>Whether it is high or low.</summary>
    public ScanDirection Direction { get; internal init; }

    /// <summary>Its areas from the center outward, as positions among <see cref="StudySample.Ids"/>.</summary>
    public IReadOnlyList<int> Areas { get; internal init; } = [];

    /// <summary>The ids of those areas, in the same order.</summary>
    public IReadOnlyList<string> Ids { get; internal init; } = [];

    /// <summary>The first of its areas.</summary>
    public int Center => Areas[0];

    /// <summary>For rates, the sum of their numerators.</summary>
    public double? Observed { get; internal init; }

    /// <summary>For rates, what the whole map's rate would give.</summary>
    public double? Expected { get; internal init; }

    /// <summary>Observed over expected, or else its mean over the map's. Null where values can be negative.</summary>
    public double? Ratio { get; internal init; }

    /// <summary>Its pooled rate, or the mean of its values weighted by their reliability.</summary>
    public double Mean { get; internal init; }

    /// <summary>The log likelihood ratio in a count test, and otherwise the size of its z-score.</summary>
    public double Statistic { get; internal init; }

    /// <summary>The share of random maps whose best region is at least as strong, so it allows for the whole search.</summary>
    public double P { get; internal init; }

    /// <summary>Set where its pooled value lies on the other side of the map's.</summary>
    internal RegionDissent? Dissent { get; init; }
}

/// <summary>Why a region that ranks high is not high as a whole, or the reverse.</summary>
/// <param name="Agreeing">How many of its areas lie on its own side of the map's level.</param>
/// <param name="Opponent">The area that pulls most the other way, as a position among the ids.</param>
internal sealed record RegionDissent(int Agreeing, int Opponent);

/// <summary>The regions of one variable, and how they were tested.</summary>
public sealed record ScanResults
{
    internal ScanResults(StudySample sample, ScanOptions options)
    {
        Sample = sample;
        Options = options;
    }

    /// <summary>What was scanned.</summary>
    public StudySample Sample { get; }

    /// <summary>The options, with the direction and the number of draws that were used.</summary>
    public ScanOptions Options { get; }

    /// <summary>The test that ran.</summary>
    public TestMethod Test { get; internal init; }

    /// <summary>The best region even if it is not significant, then the significant ones that share no area with a better one.</summary>
    public IReadOnlyList<ScanRegion> Regions { get; internal init; } = [];

    /// <summary>The number of regions whose p-value is below alpha.</summary>
    public int Significant => Regions.Count(region => region.P < Options.Alpha);

    /// <summary>Why this test ran, if <see cref="TestMethod.Auto"/> chose it.</summary>
    public TestChoice? Choice { get; internal init; }

    /// <summary>The checks of a count test's model that the data failed.</summary>
    public IReadOnlyList<ModelCheck> FailedChecks { get; internal init; } = [];

    /// <summary>Whether the random maps allowed for noise that differs by region.</summary>
    internal bool FlipsSigns { get; init; }

    /// <summary>The same scan by another test.</summary>
    internal Deferred<ScanResults>? AutoResults { get; init; }
    internal Deferred<ScanResults>? OtherRankResults { get; init; }

    /// <summary>Set where a rank test was chosen because the counts vary too much for this one.</summary>
    internal Deferred<ScanResults>? PoissonResults { get; init; }

    /// <summary>If a check failed, what <see cref="TestMethod.Auto"/> finds instead. It is computed on first use.</summary>
    public ScanResults? GetAutoResults() => AutoResults?.Get();

    /// <summary>Whether any region stands out.</summary>
    public Conclusion Conclude() =>
        new(
            Test,
            Significant > 0 ? Verdict.StandsOut : Verdict.NoPattern,
            Regions.Count > 0 ? Regions[0].P : 1,
            Choice,
            AutoResults?.Then(auto => auto.Conclude()),
            OtherRankResults?.Then(other => other.Conclude())
        )
        {
            RunComparison = Significant == 0 && Regions.Count > 0 ? token => PoissonResults?.Get(token) : null,
        };

    /// <summary>For each of the sample's ids, its region's position in <see cref="Regions"/>, or null.</summary>
    public int?[] RegionOfEachArea()
    {
        int?[] regions = new int?[Sample.Ids.Count];
        foreach ((int index, ScanRegion region) in Regions.Index())
        {
            foreach (int area in region.Areas)
                regions[area] = index;
        }
        return regions;
    }
}
