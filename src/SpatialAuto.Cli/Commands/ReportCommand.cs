namespace SpatialAuto.Cli;

internal static class ReportCommand
{
    private const string DefaultPath = "report.html";

    // Each adds its figures and a row for every area to the page.
    private const int MostPanels = 200;

    public static Verb Verb =>
        new(
            "report",
            $"Is it clustered, and where? The answer, maps and plots in one HTML file ({DefaultPath} unless --out names another).",
            [.. LocalCommand.Analysis, OutputFlags.Out, OutputFlags.Plot, .. OutputFlags.Batch],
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
                panels.AddRange(Analyze(call, dataset, options));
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
        call.Output.Plot(() => Figures.ClusterMap(Findings.Subject(panels[0].Report.Sample), panels[0].Map, panels[0].Report.Local));
    }

    private static List<ReportPanel> Analyze(Invocation call, Dataset dataset, LocalAnalysisOptions options)
    {
        Basemap basemap = LocalCommand.Basemap(dataset);
        IReadOnlyList<string>? labels = ValueFlags.AreaLabels(call, dataset);
        string? group = call.Group is var (name, _) ? $"{call.Text(InputFlags.By)} {name}" : null;
        return ValueFlags.Analyze(
            call,
            dataset,
            (sample, run) => new ReportPanel(Report.Analyze(sample, run.ApplyTo(options)), basemap) { Labels = labels, Group = group },
            LocalCommand.Shape(options) with
            {
                IsForReaders = true,
            }
        );
    }

    /// <summary>Gives each panel the notices that are not about another variable or group.</summary>
    private static ReportPanel[] WithNotices(Invocation call, List<ReportPanel> panels)
    {
        bool IsAbout(Notice notice, ReportPanel panel) =>
            (notice.Facts.GetValueOrDefault("variable") is not string variable || variable == panel.Report.Sample.Variable.Name)
            && !panels.Exists(other =>
                other.Group != panel.Group && notice.Message.StartsWith($"{other.Group}: ", StringComparison.Ordinal)
            );
        Notice[] notices = [.. call.Messages.Notices];
        return [.. panels.Select(panel => panel with { Notices = Array.FindAll(notices, notice => IsAbout(notice, panel)) })];
    }
}
