using System.CommandLine;

namespace SpatialAuto.Cli;

/// <summary>Offers a shell the commands, options and choices that can follow. When it offers nothing, the shell offers files.</summary>
internal static class Completion
{
    public static readonly Option<bool> Request = Flag.Switch(
        "--complete",
        "For tab completion in bash: complete -o default -C 'spatialauto --complete' spatialauto"
    );

    private static readonly string[] Rules =
    [
        "queen",
        "rook",
        "knn:",
        "band:",
        "inverse:",
        "exponential:",
        "gaussian:",
        "bisquare:",
        "delaunay",
        "gabriel",
        "relative",
        "block:",
    ];

    /// <summary>The line up to the cursor, which the shell hands over in two variables.</summary>
    public static string LineFromShell()
    {
        string line = Environment.GetEnvironmentVariable("COMP_LINE") ?? "spatialauto ";
        return int.TryParse(Environment.GetEnvironmentVariable("COMP_POINT"), out int cursor)
            ? line[..Math.Clamp(cursor, 0, line.Length)]
            : line;
    }

    public static IEnumerable<string> For(string line, IReadOnlyList<Verb> verbs)
    {
        string[] words = [.. line.Split(' ')[..^1].Where(word => word.Length > 0)];
        string begun = line.Split(' ')[^1];
        Verb? verb = verbs.FirstOrDefault(known => known.Name == words.ElementAtOrDefault(1));
        IEnumerable<string> candidates =
            verb is null ? verbs.Select(known => known.Name)
            : begun.StartsWith('-') ? verb.Options.Select(option => option.Name).Append("--help")
            : Choices(verb, Array.Find(verb.Options, option => option.Name == words[^1]));

        // An option that takes a list is completed after its last comma.
        string listed = begun[..(begun.LastIndexOf(',') + 1)];
        return candidates.Select(candidate => listed + candidate).Where(candidate => candidate.StartsWith(begun, StringComparison.Ordinal));
    }

    public static IEnumerable<string> Choices(Verb verb, Option? option)
    {
        IEnumerable<StatisticInfo> statistics = verb.Name switch
        {
            "local" or "report" => StatisticCatalog.Local,
            "global" => StatisticCatalog.Global,
            _ => StatisticCatalog.Global.Take(1),
        };
        return option switch
        {
            { HelpName: { } choices } when choices.Contains('|') => choices.Split('|'),
            { Name: "--stat" } => statistics.Select(statistic => statistic.Label).Concat(verb.Name == "global" ? ["rao"] : []),
            { Name: "--test" } when verb.Name == "scan" => ScanOptions.Tests.Select(Labels.Of),
            { Name: "--test" } => statistics.SelectMany(statistic => statistic.Tests).Prepend(TestMethod.Auto).Distinct().Select(Labels.Of),
            { Name: "--weights" } => Rules,
            _ => [],
        };
    }
}
