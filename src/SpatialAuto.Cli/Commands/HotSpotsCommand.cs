using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class HotSpotsCommand
{
    private const int RowsShown = 20;
    private const int ChangesShown = 5;

    public static readonly Option<string> Direction = Flag.One(
        "--direction",
        "high|low|both",
        "Look for hot spots, cold spots or both (default)."
    );
    public static readonly Option<string> MaxShare = Flag.One(
        "--max-share",
        "S",
        "The largest region of the scan, and about the share of the most extreme areas that an outline keeps to. Default: 0.25."
    );
    private static readonly Option<string> Rows = Flag.One(
        "--rows",
        "spots|areas",
        "A row for each spot (default), or for each area with its spot."
    );

    private enum RowKind
    {
        Spots,
        Areas,
    }

    public static Verb Verb =>
        new(
            "hotspots",
            "Where is it high, and where low? Outlines the hot and cold spots that the tests point to.",
            [
                .. ValueFlags.All,
                ValueFlags.Category,
                ValueFlags.Label,
                Direction,
                MaxShare,
                Rows,
                TestFlags.Permutations,
                TestFlags.Seed,
                TestFlags.Alpha,
                TestFlags.Adjust,
                .. TestFlags.Gating,
                TestFlags.Baseline,
                .. WeightsFlags.All,
                .. SpaceFlags.All,
                InputFlags.By,
                .. InputFlags.All,
                OutputFlags.Plot,
                .. OutputFlags.All,
            ],
            RunGroups,
            "hotspots counties.shp --id fips --data cases.csv --value cases --per population --label name --out spots.gpkg",
            "hotspots addresses.csv --x x --y y --value status --category case --plot spots.svg"
        );

    public static HotSpotOptions ReadOptions(Invocation call)
    {
        var defaults = new HotSpotOptions(TestFlags.Read(call));
        return defaults with
        {
            Direction = call.Choice<ScanDirection>(Direction) ?? defaults.Direction,
            MaxShare = call.Number(MaxShare) ?? defaults.MaxShare,
        };
    }

    private static void RunGroups(Invocation call)
    {
        call.Output.Accept(Output.MapFormats);
        SpotBaseline? baseline = call.Text(TestFlags.Baseline) is { } path ? SpotBaseline.Read(path, call.Run) : null;
        call.Gate.Default = GateKind.Adjusted;
        call.Gate.Finding = baseline is null ? "a hot or cold spot" : "a new spot";
        List<string> changes = [];
        call.Output.AfterSummary = () =>
            changes.Count <= ChangesShown
                ? changes
                : [.. changes.Take(ChangesShown), $"Spots are gone in {changes.Count - ChangesShown} more."];
        Groups.Repeating(_ => Run(call, baseline, changes))(call);
    }

    private static void Run(Invocation call, SpotBaseline? baseline, List<string> changes)
    {
        HotSpotOptions options = ReadOptions(call);
        bool byArea = (call.Choice<RowKind>(Rows) ?? (call.Output.WritesRaster ? RowKind.Areas : RowKind.Spots)) == RowKind.Areas;
        if (!byArea && call.Output.WritesRaster)
            throw new InvalidOptionException("--rows spots does not go with a GeoTIFF, which has a row for each cell.");
        ValueFlags.Require(call);
        Dataset dataset = InputFlags.Open(call);
        options = ValueFlags.ForGate(call, dataset, options);
        Basemap? basemap = call.Has(OutputFlags.Plot) ? LocalCommand.Basemap(dataset) : null;
        IReadOnlyList<string>? labels = ValueFlags.AreaLabels(call, dataset);
        List<HotSpotResults> results = ValueFlags.Analyze(
            call,
            dataset,
            (sample, run) => HotSpotAnalysis.Run(sample, run.ApplyTo(options)),
            default,
            () => Region(call, dataset)
        );
        call.RecordMethods(results, each => Methods.OfHotSpots(each, call.Weights));
        if (baseline is not null)
            results = results.ConvertAll(each => baseline.Compare(each, call.Group?.Name));
        foreach (HotSpotResults each in results)
        {
            string variable = each.Sample.Variable.Name;
            call.Gate.Add(new(variable, each.Conclude()) { Sentence = () => Findings.HotSpots(each, labels) });
            if (each.Gone?.Count > 0)
                changes.Add($"{call.Messages.Context}{variable}: {Findings.SpotChanges(each, labels)}");
        }

        ResultTable table = byArea ? ResultTables.HotSpotsByArea(results, labels) : ResultTables.HotSpots(results, labels);
        call.Output.Write(
            table,
            writer => WriteReadable(writer, byArea ? table : Shortened(table, results), results, isCut: !byArea),
            () => results.Select(each => Findings.HotSpots(each, labels)),
            dataset.Map,
            () => Brief(results, labels)
        );
        if (basemap is not null)
            call.Output.Plot(() => Figures.HotSpotMap(basemap, results[0], labels));
    }

    private static StudyRegion Region(Invocation call, Dataset dataset)
    {
        NeighborOptions neighbors = WeightsFlags.Read(call, dataset);
        if (!call.Has(WeightsFlags.Islands))
            return dataset.Region(neighbors with { Islands = IslandPolicy.Keep });
        return neighbors.Islands != IslandPolicy.Drop
            ? dataset.Region(neighbors)
            : throw new InvalidOptionException("Islands always take part in hot spots, so --islands is keep, nearest or error.");
    }

    /// <summary>The spots for a summary: the new ones first, and otherwise by their p-values.</summary>
    public static ResultTable Brief(IReadOnlyList<HotSpotResults> results, IReadOnlyList<string>? labels)
    {
        IEnumerable<int> rows = results
            .SelectMany(each => each.Spots)
            .Index()
            .OrderBy(spot => spot.Item.Status)
            .ThenBy(spot => results.Count > 1 ? spot.Item.P : 0)
            .Select(spot => spot.Index);
        return ResultTables
            .HotSpots(results, labels)
            .WithRows([.. rows])
            .WithoutColumns(results.Count == 1 ? "variable" : "", "observed", "expected", "x", "y");
    }

    /// <summary>The first few spots of each variable and side.</summary>
    private static ResultTable Shortened(ResultTable table, List<HotSpotResults> results)
    {
        IEnumerable<int> rows = results
            .SelectMany(each => each.Spots, (each, spot) => (each, spot.Direction))
            .Index()
            .GroupBy(row => row.Item, row => row.Index)
            .SelectMany(side => side.Take(RowsShown));
        return table.WithRows([.. rows]).WithoutColumns(results.Count == 1 ? "variable" : "", "x", "y");
    }

    private static void WriteReadable(TextWriter writer, ResultTable table, List<HotSpotResults> results, bool isCut)
    {
        results.ForEach(each => new FitSummary(each.Sample).Write(writer));
        table.WriteText(writer);
        if (isCut && table.RowCount < results.Sum(each => each.Spots.Count))
            writer.WriteLine($"Listed: up to {RowsShown} spots of each side, strongest first. --format csv lists them all.");
        Footer.Write(
            writer,
            Footer.Kinds(results.Select(each => each.Sample)),
            Footer.Item("scan", results.SelectMany(each => each.Scans).Select(scan => Labels.Of(scan.Test))),
            Footer.Item("local test", results.Select(each => Labels.Of(each.Local.Test))),
            FormattableString.Invariant($"seed: {results[0].Options.Seed}")
        );
    }
}
