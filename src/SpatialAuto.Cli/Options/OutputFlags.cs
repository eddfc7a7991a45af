using System.CommandLine;

namespace SpatialAuto.Cli;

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
