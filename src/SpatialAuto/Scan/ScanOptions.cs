namespace SpatialAuto;

/// <summary>Which regions a scan looks for, or which kind it found.</summary>
public enum ScanDirection
{
    /// <summary>Those with high values.</summary>
    High,

    /// <summary>Those with low values.</summary>
    Low,

    /// <summary>Either.</summary>
    Both,
}

/// <summary>Options of <see cref="ScanAnalysis"/>. Unless permutations are set, it draws 9,999 maps where that is quick, and otherwise 999, or more if alpha needs them.</summary>
public sealed record ScanOptions : TestOptions
{
    /// <summary>Creates the defaults.</summary>
    public ScanOptions() { }

    /// <summary>Starts from the settings that all tests share.</summary>
    public ScanOptions(TestOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not ScanOptions same)
            return;
        Test = same.Test;
        Direction = same.Direction;
        MaxShare = same.MaxShare;
        MaxAreas = same.MaxAreas;
        ByLinks = same.ByLinks;
        StopsEarly = same.StopsEarly;
        FollowsAuto = same.FollowsAuto;
    }

    /// <summary>The tests that a scan has.</summary>
    public static IReadOnlyList<TestMethod> Tests { get; } =
        Require.Frozen(
            [TestMethod.Auto, TestMethod.Poisson, TestMethod.Binomial, TestMethod.Rank, TestMethod.RankTrend, TestMethod.Permutation]
        );

    /// <summary>The test.</summary>
    public TestMethod Test
    {
        get;
        init =>
            field = Tests.Contains(InvalidOptionException.RequireDefined(value))
                ? value
                : throw new InvalidOptionException(
                    Code.TestNotApplicable,
                    $"A scan has these tests only: {string.Join(", ", Tests.Select(Labels.Of))}."
                );
    } = TestMethod.Auto;

    /// <summary>What to look for. When null: both for an amount, and otherwise high regions.</summary>
    public ScanDirection? Direction
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>The largest region: in a count test as a share of the expected cases, and otherwise of the areas. At most a half.</summary>
    public double MaxShare
    {
        get;
        init =>
            field = value is > 0 and <= 0.5
                ? value
                : throw new InvalidOptionException(
                    Code.InvalidOption,
                    $"{Setting.MaxShare} must be over 0 and at most 0.5, since a larger region is the rest of a smaller one."
                );
    } = 0.25;

    /// <summary>The most areas in a region.</summary>
    public int MaxAreas
    {
        get;
        init =>
            field = value >= 2 ? value : throw new InvalidOptionException(Code.InvalidOption, $"{Setting.MaxAreas} must be at least 2.");
    } = 2_000;

    /// <summary>Whether windows grow by the links of the weights even though there are distances.</summary>
    public bool ByLinks { get; init; }

    /// <summary>Whether an automatic number of draws stops at 999 when more could not change the conclusion.</summary>
    internal bool StopsEarly { get; init; }

    /// <summary>Whether this test only puts an automatic one in perspective.</summary>
    internal bool FollowsAuto { get; init; }

    /// <summary>Whether the scan allows for a part of the map that is only noisier. A test that was named keeps its own numbers.</summary>
    internal bool GuardsNoise => Test == TestMethod.Auto || FollowsAuto;
}
