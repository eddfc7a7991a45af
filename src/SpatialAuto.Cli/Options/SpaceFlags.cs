using System.CommandLine;

namespace SpatialAuto.Cli;

/// <summary>The options that measure distance by something other than geography.</summary>
internal static class SpaceFlags
{
    public static readonly Option<string[]> Space = Flag.Many(
        "--space",
        "TABLE[:DISTANCE]",
        "Measure distance between the areas' rows of TABLE, by l2 (default), l1, js or wasserstein; or geography. FILE:matrix holds the distances themselves."
    );

    public static readonly Option<string> Normalize = Flag.One(
        "--normalize",
        "shares|none|zscore",
        "What is done to profiles first. Default: each row becomes shares."
    );
    public static readonly Option<string> ClassWidth = Flag.One(
        "--class-width",
        "W",
        "The Wasserstein cost between consecutive columns. Default: 1."
    );
    public static readonly Option<string> Cost = Flag.One("--cost", "FILE", "A square table of Wasserstein costs between the columns.");

    public static Option[] Profile => [Normalize, ClassWidth, Cost];

    public static Option[] All => [Space, .. Profile];
}
