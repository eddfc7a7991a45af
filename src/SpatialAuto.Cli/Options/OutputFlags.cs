using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class OutputFlags
{
    public static readonly Option<string> Format = Flag.One(
        "--format",
        "table|csv|json|parquet|markdown",
        "The form of the results. Default: by --out's extension, or a readable table."
    );
    public static readonly Option<string> Out = Flag.One("--out", "FILE", "Write to a file, which is replaced only once it is complete.");
    public static readonly Option<string> Plot = Flag.One("--plot", "FILE.svg", "Also draw the main figure, of the first variable.");
    public static readonly Option<string> Notices = Flag.One(
        "--notices",
        "FILE.json",
        "Also write the notes, warnings and errors, with their codes and facts."
    );
    public static readonly Option<string> Threads = Flag.One("--threads", "N", "The most threads to use. It never changes a result.");

    public static readonly Option<bool> Excel = Flag.Switch(
        "--excel",
        "Write CSV with a byte-order mark, so that Excel reads non-ASCII names."
    );
    public static readonly Option<bool> Strict = Flag.Switch("--strict", "Fail on any warning, and write nothing.");
    public static readonly Option<bool> Quiet = Flag.Switch("--quiet", "Show no notes or progress.");

    public static Option[] Batch => [Strict, Quiet, Notices, Threads];

    public static Option[] All => [Format, Out, Excel, .. Batch];
}
