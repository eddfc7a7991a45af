using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class ReportCommand
{
    private const string DefaultPath = "report.html";

    // Each adds its figures and a row for every area to the page.
    private const int MostPanels = 200;

    private static readonly Option<string> Title = Flag.One(
        "--title",
        "TEXT",
        "The page's heading. Default: a question about the variable."
    );

    public static Verb Verb =>
        new(
            "report",
            $"Is it clustered, and where? The answer, maps and plots in one HTML file ({DefaultPath} unless --out names another).",
            [
                .. LocalCommand.Analysis,
                HotSpotsCommand.Direction,
                HotSpotsCommand.MaxShare,
                Title,
                OutputFlags.Out,
                OutputFlags.Plot,
                .. OutputFlags.Batch,
            ],
            Run,
            "report towns.shp --id code --data tax.csv --value tax_per_capita --population population --label name --out tax.html"
        );

    private static void Run(Invocation call)
    {
        string path = call.Output.Path ?? DefaultPath;
        if (Path.GetExtension(path).ToLowerInvariant() is not (".html" or ".htm"))
            throw new InvalidOptionException("A report is written to a file that ends in .html.");
        SafeOutput.CheckDestination(path, call.InputPaths);
        LocalAnalysisOptions options = LocalCommand.ReadOptions(call);
        HotSpotOptions spots = ReadSpotOptions(call, options);
        ValueFlags.Require(call);
        List<ReportPanel> panels = [];

        Groups.ForEach(
            call,
            () =>
            {
                Dataset dataset = InputFlags.Open(call);
                if (panels.Count + ValueFlags.Names(call, dataset).Count > MostPanels)
                {
                    throw new InvalidOptionException(
                        $"A report holds up to {MostPanels} variables or groups. Screen them with global first."
                    );
                }
                panels.AddRange(Analyze(call, dataset, options, spots));
            }
        );
        // Every group failed, and has said why.
        if (panels.Count == 0)
            return;
        panels.ForEach(panel => call.Gate.Add(new(panel.Report.Sample.Variable.Name, Conclusion.Of(panel.Report.Local))));
        string provenance = $"{call.CommandLineWithoutFolders}\nSpatialAuto {Invocation.Version}";
        call.Output.Deliver(
            () =>
                panels.SelectMany(panel =>
                    panel
                        .Report.GlobalFindings()
                        .Append(panel.Report.LocalFinding())
                        .Append(string.Join(' ', panel.Report.Summary(panel.Labels)))
                        .Select(sentence => panel.Group is null ? sentence : $"{panel.Group}: {sentence}")
                ),
            () => call.Output.WriteText(path, Report.Combine(WithNotices(call, panels), notices: [], provenance))
        );
        call.Messages.Note("written", $"Wrote {path}.");
        call.Output.Plot(() => Plot(panels[0]));
    }

    private static HotSpotOptions ReadSpotOptions(Invocation call, LocalAnalysisOptions options)
    {
        if (call.Has(ValueFlags.With) || options.Statistic == LocalStatistic.JoinCount)
            call.Refuse("is for hot spots, which --with and join counts do not have", HotSpotsCommand.Direction, HotSpotsCommand.MaxShare);
        return HotSpotsCommand.ReadOptions(call);
    }

    private static string Plot(ReportPanel panel) =>
        panel.Report.HotSpots is { Spots.Count: > 0 } spots
            ? Figures.HotSpotMap(panel.Map, spots, panel.Labels)
            : Figures.ClusterMap(Findings.Subject(panel.Report.Sample), panel.Map, panel.Report.Local);

    private static List<ReportPanel> Analyze(Invocation call, Dataset dataset, LocalAnalysisOptions options, HotSpotOptions spots)
    {
        Basemap basemap = LocalCommand.Basemap(dataset);
        IReadOnlyList<string>? labels = ValueFlags.AreaLabels(call, dataset);
        string? group = call.Group is var (name, _) ? $"{call.Text(InputFlags.By)} {name}" : null;
        NeighborOptions neighbors = WeightsFlags.Read(call, dataset);
        ReportPanel PanelOf(StudySample sample, RunOptions run) =>
            new(Report.AnalyzeFor(sample, spots, run.ApplyTo(options)), basemap)
            {
                Labels = labels,
                Group = group,
                Title = call.Text(Title),
                Weights = Describe(neighbors),
            };
        ValueShape shape = LocalCommand.Shape(options) with { IsForReaders = true };
        List<ReportPanel> panels = ValueFlags.Analyze(call, dataset, PanelOf, shape, () => dataset.Region(neighbors));
        if (call.Output.NoticesPath is not null)
            panels.ForEach(panel => call.Messages.Record(Methods.OfReport(panel.Report, panel.Weights)));
        return panels;
    }

    /// <summary>The neighbors as a methods paragraph names them, such as "queen" or "knn:8 (made symmetric)".</summary>
    private static string Describe(NeighborOptions neighbors)
    {
        WeightsSpec? rule = neighbors.Rule;
        string?[] details =
        [
            rule?.Order > 1 ? FormattableString.Invariant($"up to order {rule.Order}") : null,
            rule?.Snap > 0 ? FormattableString.Invariant($"across gaps of up to {rule.Snap}") : null,
            rule?.Cutoff is not null ? FormattableString.Invariant($"cut off at {rule.Cutoff}") : null,
            neighbors.Space is not null ? $"in the space {neighbors.Space.Label}" : null,
            neighbors.Symmetric ? "made symmetric" : null,
            neighbors.Islands == IslandPolicy.Nearest ? "islands linked to their nearest" : null,
        ];
        string source = rule?.ToString() ?? $"from {Path.GetFileName(neighbors.File)}";
        string given = string.Join(", ", details.OfType<string>());
        return given.Length == 0 ? source : $"{source} ({given})";
    }

    /// <summary>Gives each panel the notices that are not about another variable or group.</summary>
    private static ReportPanel[] WithNotices(Invocation call, List<ReportPanel> panels)
    {
        // The rows of "status=case" are read as "status".
        bool IsOf(string read, string tested) => tested == read || tested == $"{read}={call.Text(ValueFlags.Category)}";
        bool IsAbout(Notice notice, ReportPanel panel) =>
            (notice.Facts.GetValueOrDefault("variable") is not string variable || IsOf(variable, panel.Report.Sample.Variable.Name))
            && !panels.Exists(other =>
                other.Group != panel.Group && notice.Message.StartsWith($"{other.Group}: ", StringComparison.Ordinal)
            );
        Notice[] notices = [.. call.Messages.Notices];
        return [.. panels.Select(panel => panel with { Notices = Array.FindAll(notices, notice => IsAbout(notice, panel)) })];
    }
}
