using System.CommandLine;

namespace SpatialAuto.Cli;

/// <summary>Declares options. All values are taken as text and read by <see cref="Invocation"/>, so that 1,5 is never 15.</summary>
internal static class Flag
{
    public static Option<string> One(string name, string value, string help) => new(name) { HelpName = value, Description = help };

    public static Option<string[]> Many(string name, string value, string help) => new(name) { HelpName = value, Description = help };

    public static Option<bool> Switch(string name, string help) => new(name) { Description = help, Arity = ArgumentArity.Zero };
}

internal static class OutputFlags
{
    public static readonly Option<string> Format = Flag.One(
            "--format",
            "table|csv|json",
            "The form of the results. Default: by --out's extension, or a readable table."
        ),
        Out = Flag.One("--out", "FILE", "Write to a file, which is replaced only once it is complete."),
        Plot = Flag.One("--plot", "FILE.svg", "Also draw the main figure, of the first variable."),
        Threads = Flag.One("--threads", "N", "The most threads to use. It never changes a result.");

    public static readonly Option<bool> Excel = Flag.Switch(
            "--excel",
            "Write CSV with a byte-order mark, so that Excel reads non-ASCII names."
        ),
        Strict = Flag.Switch("--strict", "Fail on any warning, and write nothing."),
        Quiet = Flag.Switch("--quiet", "Show no notes or progress.");

    public static Option[] Batch => [Strict, Quiet, Threads];

    public static Option[] All => [Format, Out, Excel, .. Batch];
}

internal static class TestFlags
{
    public static readonly Option<string> Variance = Flag.One(
            "--variance",
            "sampling|equal|fitted",
            "The exact test's model. Default: sampling with a population or standard errors, else equal."
        ),
        Alternative = Flag.One(
            "--alternative",
            "two-sided|greater|less|folded",
            "greater is positive autocorrelation, for Geary too. Default: two-sided."
        ),
        Permutations = Flag.One("--permutations", "N", "The number of random draws. Default: 9999; simulate 999; critical-values 100000."),
        Seed = Flag.One("--seed", "N", "The seed. Default: 1, so that a rerun gives the same bytes."),
        Alpha = Flag.One("--alpha", "A", "The significance level. Default: 0.05."),
        Adjust = Flag.One("--adjust", "fdr|bonferroni|holm|none", "The correction for many tests. Default: fdr.");

    public static readonly Option<bool> FailIfSignificant = Flag.Switch(
        "--fail-if-significant",
        "Exit with 3 if the result is significant."
    );

    public static Option[] Random => [Alternative, Permutations, Seed, Alpha];

    public static Option[] All => [Variance, .. Random, Adjust, FailIfSignificant];

    /// <summary>The options given on the command line, over a command's own defaults.</summary>
    public static TestOptions Read(Invocation call, TestOptions? defaults = null)
    {
        defaults ??= new();
        return new(call.Run)
        {
            Alternative = call.Choice<Alternative>(Alternative) ?? defaults.Alternative,
            Permutations = call.Count(Permutations) ?? defaults.Permutations,
            Seed = call.Integer(Seed) ?? defaults.Seed,
            Alpha = call.Number(Alpha) ?? defaults.Alpha,
            Adjustment = call.Choice<Adjustment>(Adjust) ?? defaults.Adjustment,
        };
    }
}
