namespace SpatialAuto.Cli;

/// <summary>What a command line means that starts with no command: a map for <c>report</c>, or another tool's name for a command.</summary>
internal static class Shorthand
{
    private static readonly (string[] Words, string Meant)[] OtherNames =
    [
        (["moran", "morans-i", "moran-i", "autocorrelation"], "global"),
        (["geary", "gearys-c"], "global --stat geary"),
        (["join-count", "joincount"], "global --stat join-count"),
        (["lisa", "local-moran", "localmoran", "cluster", "clusters"], "local"),
        (["getis-ord", "getis", "gi", "gi*", "g-star", "gistar"], "local --stat g-star"),
        (["satscan", "kulldorff"], "scan"),
        (["hotspot", "hot-spot", "hot-spots", "coldspots"], "hotspots"),
        (["smr", "sir", "rate", "funnel", "outliers"], "rates"),
        (["map", "plot", "html"], "report"),
    ];

    /// <summary>The command that a word stands for elsewhere, if any.</summary>
    public static string? Meant(string word) =>
        Array.Find(OtherNames, names => names.Words.Contains(word, StringComparer.OrdinalIgnoreCase)).Meant;

    /// <summary><c>MAP [TABLE] ...</c> as the arguments of <c>report</c>; null if the line does not start with a file.</summary>
    public static string[]? AsReport(string[] args, IEnumerable<Verb> verbs)
    {
        if (args.Length == 0 || !IsPositional(args[0]) || verbs.Any(verb => verb.Name == args[0]))
            return null;
        if (!File.Exists(args[0]) && !Path.HasExtension(args[0]))
            return null;
        bool hasTable = args.Length > 1 && IsPositional(args[1]);
        return hasTable ? ["report", args[0], InputFlags.Data.Name, .. args[1..]] : ["report", .. args];
    }

    private static bool IsPositional(string argument) => !argument.StartsWith('-') && !argument.StartsWith('@');
}
