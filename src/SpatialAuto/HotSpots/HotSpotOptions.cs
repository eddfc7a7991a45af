namespace SpatialAuto;

/// <summary>Options of <see cref="HotSpotAnalysis"/>. Its tests are always chosen by the data.</summary>
public sealed record HotSpotOptions : TestOptions
{
    /// <summary>Creates the defaults.</summary>
    public HotSpotOptions() { }

    /// <summary>Starts from the settings that all tests share.</summary>
    public HotSpotOptions(TestOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not HotSpotOptions same)
            return;
        Direction = same.Direction;
        MaxShare = same.MaxShare;
    }

    /// <summary>Whether to look for hot spots, cold spots or both.</summary>
    public ScanDirection Direction
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    } = ScanDirection.Both;

    /// <summary>The scan's <see cref="ScanOptions.MaxShare"/>. An outline also keeps to about this share of the most extreme values.</summary>
    public double MaxShare
    {
        get;
        init => field = new ScanOptions { MaxShare = value }.MaxShare;
    } = new ScanOptions().MaxShare;
}
