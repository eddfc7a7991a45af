using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class TestFlags
{
    public static readonly Option<string> Variance = Flag.One(
        "--variance",
        "sampling|equal|fitted",
        "The exact test's model. Default: sampling with a population or standard errors, else equal."
    );
    public static readonly Option<string> Alternative = Flag.One(
        "--alternative",
        "two-sided|greater|less|folded",
        "greater is positive autocorrelation, for Geary too. Default: two-sided."
    );
    public static readonly Option<string> Permutations = Flag.One(
        "--permutations",
        "N",
        "The number of random draws. Default: 9999; local auto enough for the adjustment; large scans and simulate 999; critical-values 100000."
    );
    public static readonly Option<string> Seed = Flag.One("--seed", "N", "The seed. Default: 1, so that a rerun gives the same bytes.");
    public static readonly Option<string> Alpha = Flag.One("--alpha", "A", "The significance level. Default: 0.05.");
    public static readonly Option<string> Adjust = Flag.One(
        "--adjust",
        "fdr|bonferroni|holm|none",
        "The correction for many tests. Default: fdr."
    );

    public static readonly Option<bool> FailIfSignificant = Flag.Switch(
        "--fail-if-significant",
        "Exit with 3 if the result is significant."
    );

    public static readonly Option<string> Gate = Flag.One(
        "--gate",
        "each|adjusted",
        "What is significant among many variables or groups: any on its own, or any after adjusting across them all. Default: each; in hotspots, adjusted."
    );

    public static readonly Option<string> Baseline = Flag.One(
        "--baseline",
        "FILE",
        "An earlier result of --rows areas. Spots are marked new or ongoing, and only new ones fire the gate."
    );

    public static readonly Option<bool> FullPrecision = Flag.Switch(
        "--full-precision",
        "On large maps, take the global exact test to 1e-8 and Dutilleul's over all pairs. It can take minutes."
    );

    public static Option[] Random => [Alternative, Permutations, Seed, Alpha];

    public static Option[] All => [Variance, FullPrecision, .. Random, Adjust, .. Gating];

    public static Option[] Gating => [FailIfSignificant, Gate];

    /// <summary>The options given on the command line, over a command's own defaults.</summary>
    public static TestOptions Read(Invocation call, TestOptions? defaults = null)
    {
        int? ownPermutations = defaults?.Permutations;
        defaults ??= new();
        var options = new TestOptions(call.Run)
        {
            Alternative = call.Choice<Alternative>(Alternative) ?? defaults.Alternative,

            Alpha = call.Number(Alpha) ?? defaults.Alpha,
            Adjustment = call.Choice<Adjustment>(Adjust) ?? defaults.Adjustment,
            FullPrecision = call.Has(FullPrecision),
        };

        if (call.Integer(Seed) is { } seed)
            options = options with { Seed = seed };

        // Left unset, the number lets an automatic test draw as many as it needs.
        return (call.Count(Permutations) ?? ownPermutations) is { } permutations ? options with { Permutations = permutations } : options;
    }
}
