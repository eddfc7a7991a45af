using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class ReportCommand
{
    private const string DefaultPath = "report.html";

    // Each adds its figures and a row for every area to the page.
    private const int MostPanels = 200;

    // Up to this many panels, the terminal gets the tests' figures as well as the answers.
    private const int MostToldInFull = 3;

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
                OutputFlags.Format,
                OutputFlags.Out,
                OutputFlags.Plot,
                .. OutputFlags.Batch,
            ],
            Run,
            "report towns.shp --id code --data tax.csv --value tax_per_capita --population population --label name --out tax.html"
        );

    private static void Run(Invocation call)
    {
        string? pagePath = PagePath(call);
        LocalAnalysisOptions options = LocalCommand.ReadOptions(call);
        HotSpotOptions spots = ReadSpotOptions(call, options);
        ValueFlags.Require(call);
        call.Messages.AwaitNames();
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
                List<ReportPanel> own = Analyze(call, dataset, ValueFlags.ForGate(call, dataset, options), spots);
                own.ForEach(panel => AddToGate(call, panel));
                if (pagePath is null)
                    WriteMarkdown(call, own);
                panels.AddRange(own);
            }
        );
        // Every group failed, and has said why.
        if (panels.Count == 0)
            return;
        if (pagePath is null)
            call.Output.WriteGroups();
        else
            WritePage(call, panels, pagePath);
        call.Output.Plot(() => Plot(panels[0]));
    }

    /// <summary>Where the page goes; null if Markdown is wanted instead.</summary>
    private static string? PagePath(Invocation call)
    {
        string path = call.Output.Path ?? DefaultPath;
        bool isPage = Path.GetExtension(path).ToLowerInvariant() is ".html" or ".htm";
        if (call.Output.IsMarkdown)
        {
            if (isPage && call.Output.Path is not null)
                throw new InvalidOptionException("--format markdown does not go with a file that ends in .html.");
            call.Refuse("is the heading of a page, and does not go with Markdown", Title);
            return null;
        }
        call.Refuse("takes only markdown here. For tables, use hotspots or local", OutputFlags.Format);
        if (!isPage)
            throw new InvalidOptionException("A report is written to a file that ends in .html, or in .md for Markdown.");
        SafeOutput.CheckDestination(path, call.InputPaths);
        return path;
    }

    /// <summary>Only the exit code of <c>--gate each</c> goes by the local test, unless there are no spots to go by.</summary>
    private static void AddToGate(Invocation call, ReportPanel panel)
    {
        Report report = panel.Report;
        var entry = new GateEntry(report.Sample.Variable.Name, Conclusion.Of(report.Local)) { Sentence = () => Answer(panel) };
        bool goesByLocal = call.Gate.Kind == GateKind.Each && call.Has(TestFlags.FailIfSignificant);
        if (report.HotSpots?.Conclude() is { } spots)
        {
            entry = entry with { Conclusion = goesByLocal ? entry.Conclusion : spots, GateP = () => spots.P };
            call.Gate.Finding = goesByLocal ? "a significant neighborhood" : "a hot or cold spot";
        }
        call.Gate.Add(entry);
    }

    private static string Answer(ReportPanel panel) => string.Join(' ', panel.Report.Summary(panel.Labels));

    /// <summary>The answers, over a table of the spots or else of the neighborhoods that stand out.</summary>
    private static void WriteMarkdown(Invocation call, List<ReportPanel> panels)
    {
        HotSpotResults[] spots = [.. panels.Select(panel => panel.Report.HotSpots).OfType<HotSpotResults>()];
        IReadOnlyList<string>? labels = panels[0].Labels;
        var local = new LocalView(
            panels[0].Report.Sample.Ids,
            labels,
            panels.ConvertAll(panel => (panel.Report.Sample, panel.Report.Local))
        );
        ResultTable table = spots.Length > 0 ? HotSpotsCommand.Brief(spots, labels) : local.Brief();
        call.Output.Write(table, table.WriteText, () => panels.Select(Answer));
    }

    private static void WritePage(Invocation call, List<ReportPanel> panels, string path)
    {
        IEnumerable<string> SentencesOf(ReportPanel panel)
        {
            string[] tests = panels.Count > MostToldInFull ? [] : [.. panel.Report.GlobalFindings(), panel.Report.LocalFinding()];
            return tests.Append(Answer(panel)).Select(sentence => panel.Group is null ? sentence : $"{panel.Group}: {sentence}");
        }
        IEnumerable<string> Closing() => call.Gate.Summary() ?? panels.SelectMany(SentencesOf);
        string provenance = $"{call.CommandLineWithoutFolders}\nSpatialAuto {Invocation.Version}";
        call.Output.Deliver(Closing, () => call.Output.WriteText(path, Report.Combine(WithNotices(call, panels), notices: [], provenance)));

        // Without --out, Deliver takes the results to be on the screen already.
        if (call.Output.Path is null && !call.Has(OutputFlags.Quiet))
        {
            foreach (string sentence in Closing())
                call.Messages.Note("finding", sentence);
        }
        call.Messages.Note("written", $"Wrote {path}.");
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
        IReadOnlyList<string>? labels = ValueFlags.AreaLabels(call, dataset, FoundNames(call, dataset));
        string? group = call.Messages.Group;
        NeighborOptions neighbors = WeightsFlags.Read(call, dataset);
        ReportPanel PanelOf(StudySample sample, RunOptions run) =>
            new(Report.AnalyzeFor(sample, spots, run.ApplyTo(options)), basemap)
            {
                Labels = labels,
                Group = group,
                Title = call.Text(Title),
                Weights = call.Weights,
            };
        ValueShape shape = LocalCommand.Shape(options) with { IsForReaders = true };
        List<ReportPanel> panels = ValueFlags.Analyze(call, dataset, PanelOf, shape, () => dataset.Region(neighbors));
        call.RecordMethods(panels, panel => Methods.OfReport(panel.Report, panel.Weights));
        return panels;
    }

    /// <summary>A column of names, where none was given and the ids are not those names already.</summary>
    private static string? FoundNames(Invocation call, Dataset dataset)
    {
        if (call.Has(ValueFlags.Label) || dataset.FindNameColumn() is not { } column || dataset.Texts(column).SequenceEqual(dataset.Ids))
            return null;
        call.Messages.Note("names-found", $"Areas are named as with --label {SettingFlags.Quote(column)}.");
        return column;
    }

    /// <summary>Gives each panel the notices that are not about another variable or group.</summary>
    private static ReportPanel[] WithNotices(Invocation call, List<ReportPanel> panels)
    {
        // The rows of "status=case" are read as "status".
        bool IsOf(string read, string tested) => tested == read || tested == $"{read}={call.Text(ValueFlags.Category)}";
        bool IsAbout(Said said, ReportPanel panel) =>
            (said.Variable is null || IsOf(said.Variable, panel.Report.Sample.Variable.Name))
            && (said.Group is null || said.Group == panel.Group);
        Said[] shown = [.. call.Messages.Shown];
        Notice[] NoticesOf(ReportPanel panel) => [.. shown.Where(said => IsAbout(said, panel)).Select(said => said.Notice)];
        return [.. panels.Select(panel => panel with { Notices = NoticesOf(panel) })];
    }
}
