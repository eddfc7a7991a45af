using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class ScanCommand
{
    private static readonly Option<string> Test = Flag.One("--test", "NAME", $"One of {Flag.Choices}. Default: auto.");
    private static readonly Option<string> Direction = Flag.One(
        "--direction",
        "high|low|both",
        "The regions to look for. Default: high for plain rates of counts, and otherwise both."
    );
    private static readonly Option<string> MaxShare = Flag.One(
        "--max-share",
        "S",
        "The largest region, as a share of the areas; in a count test, of the expected cases. Default: 0.25."
    );
    private static readonly Option<string> MaxAreas = Flag.One("--max-areas", "N", "The most areas in a region. Default: 2000.");
    private static readonly Option<string> Rows = Flag.One(
        "--rows",
        "regions|areas",
        "A row for each region (default), or for each area with its region, as a map has."
    );

    private enum RowKind
    {
        Regions,
        Areas,
    }

    public static Verb Verb =>
        new(
            "scan",
            "Which regions stand out? Tests circles of all sizes, and allows for the search.",
            [
                .. ValueFlags.All,
                ValueFlags.Category,
                ValueFlags.Label,
                Test,
                Direction,
                MaxShare,
                MaxAreas,
                Rows,
                TestFlags.Permutations,
                TestFlags.Seed,
                TestFlags.Alpha,
                .. TestFlags.Gating,
                WeightsFlags.Weights,
                WeightsFlags.FileIds,
                WeightsFlags.Symmetric,
                .. SpaceFlags.All,
                InputFlags.By,
                .. InputFlags.All,
                OutputFlags.Plot,
                .. OutputFlags.All,
            ],
            Groups.Repeating(Run),
            "scan counties.shp --id fips --data cases.csv --value cases --per population --label name",
            "scan counties.shp --id fips --data by-age.csv --value cases --per population --strata age,sex --out regions.gpkg"
        );

    private static void Run(Invocation call)
    {
        call.Output.Accept(Output.MapFormats);
        ScanOptions options = ReadOptions(call);
        ValueFlags.Require(call);
        Dataset dataset = InputFlags.Open(call);
        options = ValueFlags.ForGate(call, dataset, options);
        RowKind? rows = call.Choice<RowKind>(Rows);
        if (rows == RowKind.Regions && call.Output.IsSpecial)
            throw new InvalidOptionException("--rows regions does not go with a map format, which has a row for each area.");
        bool byArea = rows == RowKind.Areas || (rows is null && call.Output.WritesMap(dataset.Map));
        Basemap? basemap = call.Has(OutputFlags.Plot) ? LocalCommand.Basemap(dataset) : null;
        IReadOnlyList<string>? labels = ValueFlags.AreaLabels(call, dataset);
        List<ScanResults> results = ValueFlags.Analyze(
            call,
            dataset,
            (sample, run) => ScanAnalysis.Run(sample, run.ApplyTo(options)),
            default,
            () => Region(call, dataset)
        );
        call.RecordMethods(results, each => Methods.OfScan(each, call.Weights));
        string Sentence(ScanResults each)
        {
            each.Conclude().RunFollowUpTests(options.CancellationToken);
            return Findings.Scan(each, labels);
        }
        results.ForEach(each => call.Gate.Add(new(each.Sample.Variable.Name, each.Conclude()) { Sentence = () => Sentence(each) }));

        ResultTable table = byArea ? ResultTables.RegionsByArea(results, labels) : ResultTables.Regions(results, labels);
        void WriteReadable(TextWriter writer)
        {
            results.ForEach(each => new FitSummary(each.Sample).Write(writer));
            table.WithoutColumns("kind").WriteText(writer);
            Footer.Write(
                writer,
                Footer.Kinds(results.Select(each => each.Sample)),
                Footer.Item("direction", results.Select(each => Labels.Of(each.Options.Direction ?? default))),
                Footer.Draws(results.Min(each => each.Options.Permutations), options.Seed)
            );
        }
        call.Output.Write(table, WriteReadable, () => results.Select(Sentence), byArea ? dataset.Map : null, () => Brief(results, labels));
        if (basemap is not null)
            call.Output.Plot(() => Figures.RegionMap(basemap, results[0]));
    }

    private static ResultTable Brief(List<ScanResults> results, IReadOnlyList<string>? labels)
    {
        IEnumerable<int> rows = results
            .SelectMany(each => each.Regions)
            .Index()
            .OrderBy(region => region.Item.P)
            .Select(region => region.Index);
        return ResultTables
            .Regions(results, labels)
            .WithRows([.. rows])
            .WithoutColumns(results.Count == 1 ? "variable" : "", "statistic", "kind");
    }

    private static ScanOptions ReadOptions(Invocation call)
    {
        var defaults = new ScanOptions(TestFlags.Read(call));
        if (call.Text(WeightsFlags.Weights) is { } text && !WeightsFile.IsWeightsPath(text))
            throw new InvalidOptionException("A scan takes distances, and needs no rule for neighbors. --weights can only name a file.");
        if (!call.Has(WeightsFlags.Weights))
            call.Refuse("goes with --weights FILE", WeightsFlags.FileIds, WeightsFlags.Symmetric);
        return defaults with
        {
            Test = call.Choice<TestMethod>(Test) ?? defaults.Test,
            Direction = call.Choice<ScanDirection>(Direction),
            MaxShare = call.Number(MaxShare) ?? defaults.MaxShare,
            MaxAreas = call.Count(MaxAreas) ?? defaults.MaxAreas,
            ByLinks = call.Has(WeightsFlags.Weights),
        };
    }

    /// <summary>Islands take part, and only a file's links count, so their weights do not matter.</summary>
    private static StudyRegion Region(Invocation call, Dataset dataset)
    {
        NeighborOptions neighbors = WeightsFlags.Read(call, dataset);
        return neighbors.File is null
            ? dataset.RegionWithoutNeighbors(neighbors)
            : dataset.Region(neighbors with { Islands = IslandPolicy.Keep, Style = WeightsStyle.Binary });
    }
}
