namespace SpatialAuto.Cli;

internal static class ReportCommand
{
    private const string DefaultPath = "report.html";

    public static Verb Verb =>
        new(
            "report",
            $"The finding, maps and plots in one HTML file ({DefaultPath} unless --out names another).",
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
        Dataset dataset = InputFlags.Open(call);
        if (ValueFlags.Names(call, dataset).Count > 1)
            throw new InvalidOptionException("A report is about one variable. Give one --value.");
        Basemap basemap = LocalCommand.Basemap(dataset);
        IReadOnlyList<string>? labels = ValueFlags.AreaLabels(call, dataset);
        ValueShape shape = LocalCommand.Shape(options);
        if (!shape.Together && ValueFlags.Columns(call, ValueFlags.With, dataset).Length > 1)
            throw new InvalidOptionException("A report is about one pair. Give one --with, or --stat geary for all together.");
        (StudySample sample, Report report) = ValueFlags.Analyze(
            call,
            dataset,
            (each, run) => (each, Report.Analyze(each, run.ApplyTo(options))),
            shape
        )[0];

        string subject = Findings.Subject(sample);
        call.Output.Deliver(
            () => [.. report.GlobalFindings(), Findings.Local(subject, report.Local)],
            () =>
                call.Output.WriteText(
                    path,
                    report.ToHtml(basemap, labels, call.Messages.Notices, $"{call.CommandLine}\nSpatialAuto {Invocation.Version}")
                )
        );
        call.Messages.Note("written", $"Wrote {path}.");
        call.Output.Plot(() => Figures.ClusterMap(subject, basemap, report.Local));
        call.FoundSignificant = report.Local.Significant > 0;
    }
}
