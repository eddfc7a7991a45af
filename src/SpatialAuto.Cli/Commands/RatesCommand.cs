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
                .. TestFlags.Gating,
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
        options = ValueFlags.ForGate(call, dataset, options);
        IReadOnlyList<string>? labels = ValueFlags.AreaLabels(call, dataset);
        List<RateResults> results = ValueFlags.Analyze(
            call,
            dataset,
            (sample, run) => RateAnalysis.Run(sample, run.ApplyTo(options)),
            default,
            dataset.RegionForRates
        );
        call.RecordMethods(results, each => Methods.OfRates(each, options.Adjustment, dataset.DefaultRule().ToString()));
        results.ForEach(each =>
            call.Gate.Add(
                new(each.Sample.Variable.Name, each.Conclude()) { Sentence = () => Findings.Rates(each, labels), GateP = each.GetCautiousP }
            )
        );
        ResultTable table = ResultTables.Rates(results, labels);
        call.Output.Write(
            table,
            writer => WriteReadable(writer, table, results),
            () => results.Select(each => Findings.Rates(each, labels)),
            dataset.Map,
            () => Shortened(table, results, byVariable: false).WithoutColumns("population", "rate", "smoothed_ratio")
        );
        call.Output.Plot(() => Figures.Funnel(results[0], labels));
    }

    /// <summary>Each variable's most extreme areas, in turn or all by their p-values.</summary>
    private static ResultTable Shortened(ResultTable table, List<RateResults> results, bool byVariable)
    {
        IEnumerable<(int Row, double? P)> MostExtreme(RateResults each, int variable) =>
            each
                .Sample.Areas.ToArray()
                .Select(area => (Row: variable * each.Areas.Count + area, each.Areas[area]?.P))
                .OrderBy(area => area.P)
                .Take(RowsShown);
        int[] rows = [.. results.SelectMany(MostExtreme).OrderBy(area => byVariable ? 0 : area.P).Select(area => area.Row)];
        return table.WithRows(rows).WithoutColumns(results.Count == 1 ? "variable" : "", "kind", "local_smoothed_ratio");
    }

    private static void WriteReadable(TextWriter writer, ResultTable table, List<RateResults> results)
    {
        results.ForEach(each => new FitSummary(each.Sample).Write(writer));
        Shortened(table, results, byVariable: true).WriteText(writer);
        writer.WriteLine($"Listed: up to {RowsShown} areas, smallest p first. --format csv lists every area.");
        Footer.Write(writer, Footer.Kinds(results.Select(each => each.Sample)));
    }
}
