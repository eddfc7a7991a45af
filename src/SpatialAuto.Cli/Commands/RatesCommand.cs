namespace SpatialAuto.Cli;

internal static class RatesCommand
{
    private const int RowsShown = 20;

    public static Verb Verb =>
        new(
            "rates",
            "Which single areas stand out? Observed and expected counts, ratios with their limits, and outliers. No map is needed.",
            [
                ValueFlags.Value,
                ValueFlags.AllValues,
                ValueFlags.Per,
                ValueFlags.Kind,
                .. InputFlags.ForStrata,
                ValueFlags.Covariate,
                ValueFlags.Regression,
                ValueFlags.Log,
                ValueFlags.Label,
                TestFlags.Alpha,
                TestFlags.Adjust,
                TestFlags.FailIfSignificant,
                InputFlags.By,
                .. InputFlags.All,
                OutputFlags.Plot,
                .. OutputFlags.All,
            ],
            Groups.Repeating(Run),
            "rates by-age.csv --id county --value cases --per population --strata age,sex --plot funnel.svg",
            "rates counties.shp --id fips --value cases --per expected --label name --out rates.gpkg"
        );

    private static void Run(Invocation call)
    {
        call.Output.Accept(Output.MapFormats);
        TestOptions options = TestFlags.Read(call);
        ValueFlags.Require(call);
        Dataset dataset = InputFlags.Open(call);
        IReadOnlyList<string>? labels = ValueFlags.AreaLabels(call, dataset);
        List<RateResults> results = ValueFlags.Analyze(
            call,
            dataset,
            (sample, run) => RateAnalysis.Run(sample, run.ApplyTo(options)),
            default,
            () => dataset.RegionWithoutNeighbors()
        );
        results.ForEach(each => call.Conclude(each.Sample.Variable.Name, each.Conclude()));
        ResultTable table = ResultTables.Rates(results, labels);
        call.Output.Write(
            table,
            writer => WriteReadable(writer, table, results),
            () => results.Select(each => Findings.Rates(each, labels)),
            dataset.Map
        );
        call.Output.Plot(() => Figures.Funnel(results[0], labels));
    }

    private static void WriteReadable(TextWriter writer, ResultTable table, List<RateResults> results)
    {
        results.ForEach(each => new FitSummary(each.Sample).Write(writer));
        IEnumerable<int> MostExtreme(RateResults each, int variable) =>
            each
                .Sample.Areas.ToArray()
                .OrderBy(area => each.Areas[area]?.P)
                .Take(RowsShown)
                .Select(area => variable * each.Areas.Count + area);
        table.WithRows([.. results.SelectMany(MostExtreme)]).WithoutColumns(results.Count == 1 ? "variable" : "", "kind").WriteText(writer);
        writer.WriteLine($"Listed: up to {RowsShown} areas, smallest p first. --format csv lists every area.");
        Footer.Write(writer, Footer.Kinds(results.Select(each => each.Sample)));
    }
}
