using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class LocalCommand
{
    private const int RowsShown = 50;

    private static readonly Option<string> Stat = Flag.One("--stat", "NAME", $"One of {Flag.Choices}. Default: moran.");
    private static readonly Option<string> Test = Flag.One(
        "--test",
        "NAME",
        $"One of {Flag.Choices}. " + "Default: exact for Moran with a population or standard errors, else permutation; in report, auto."
    );
    private static readonly Option<string> Null = Flag.One(
        "--null",
        "conditional|total",
        "Whether an area keeps its own value (default) while the others are shuffled."
    );
    private static readonly Option<string> Quadrants = Flag.One(
        "--quadrants",
        "zero|lag-mean",
        "What divides high lags from low: zero (default), or their mean as in spdep."
    );

    public static Option[] Analysis =>
        [
            .. ValueFlags.All,
            ValueFlags.With,
            ValueFlags.Above,
            ValueFlags.Category,
            ValueFlags.Label,
            Stat,
            Test,
            Null,
            Quadrants,
            .. TestFlags.All,
            .. WeightsFlags.All,
            .. SpaceFlags.All,
            InputFlags.By,
            .. InputFlags.All,
        ];

    public static Verb Verb =>
        new(
            "local",
            "Where are the clusters? Local Moran, Geary, G, G*, LOSH, Lee and join counts for every area.",
            [.. Analysis, OutputFlags.Plot, .. OutputFlags.All],
            Groups.Repeating(Run),
            "local towns.shp --id code --data tax.csv --value tax_per_capita --population population --test auto --label name",
            "local counties.gpkg --id fips --value cases --per births --test auto --out clusters.gpkg --plot clusters.svg"
        );

    public static LocalAnalysisOptions ReadOptions(Invocation call) =>
        new(TestFlags.Read(call))
        {
            Statistic = call.Choice<LocalStatistic>(Stat) ?? default,
            Test = call.Choice<TestMethod>(Test),
            Category = call.Choice<LocalStatistic>(Stat) == LocalStatistic.JoinCount ? call.Text(ValueFlags.Category) : null,
            Null = call.Choice<LocalNull>(Null) ?? default,
            Quadrants = call.Choice<QuadrantRule>(Quadrants) ?? default,
            VarianceModel = call.Choice<VarianceModel>(TestFlags.Variance),
        };

    public static ValueShape Shape(LocalAnalysisOptions options) =>
        new(options.Statistic == LocalStatistic.JoinCount, Together: options.Statistic == LocalStatistic.Geary);

    public static Basemap Basemap(Dataset dataset) =>
        new(dataset.Map.Outlines, dataset.Map.LooksGeographic) { MetersPerUnit = dataset.Map.Crs?.MetersPerUnit };

    private static void Run(Invocation call)
    {
        call.Output.Accept(Output.MapFormats);
        LocalAnalysisOptions options = ReadOptions(call);
        ValueFlags.Require(call);
        Dataset dataset = InputFlags.Open(call);
        Basemap? basemap = call.Has(OutputFlags.Plot) ? Basemap(dataset) : null;
        IReadOnlyList<string>? labels = ValueFlags.AreaLabels(call, dataset);
        List<(StudySample Sample, LocalResults Result)> results = ValueFlags.Analyze(
            call,
            dataset,
            (sample, run) => (sample, LocalAnalysis.Run(sample, run.ApplyTo(options))),
            Shape(options)
        );

        results.ForEach(each => call.Conclude(each.Sample.Variable.Name, Conclusion.Of(each.Result)));
        ResultTable table = ResultTables.Local(dataset.Ids, [.. results.Select(each => (each.Sample.Variable.Name, each.Result))], labels);
        IEnumerable<string> Sentences() => results.Select(each => Findings.Local(Findings.Subject(each.Sample), each.Result));
        call.Output.Write(table, writer => WriteReadable(writer, table, results, options.Alpha), Sentences, dataset.Map);
        if (basemap is not null)
            call.Output.Plot(() => Figures.ClusterMap(Findings.Subject(results[0].Sample), basemap, results[0].Result));
    }

    private static void WriteReadable(
        TextWriter writer,
        ResultTable table,
        List<(StudySample Sample, LocalResults Result)> results,
        double alpha
    )
    {
        results.ForEach(each => new FitSummary(each.Sample).Write(writer));
        int[] rows =
        [
            .. results.SelectMany(
                (each, variable) =>
                    each
                        .Result.Index()
                        .Where(area => area.Item.P < alpha)
                        .OrderBy(area => area.Item.P)
                        .Take(RowsShown)
                        .Select(area => variable * each.Result.Count + area.Index)
            ),
        ];
        List<string> hidden = ["statistic", "expected", "variance", "variance_model", "floor", "kind"];
        if (results.Count == 1)
            hidden.Add("variable");
        if (results.TrueForAll(each => each.Result.Test == results[0].Result.Test))
            hidden.Add("test");
        if (!results.Exists(each => each.Result.Test is TestMethod.Rank or TestMethod.RankTrend))
            hidden.Add("raw");
        table.WithRows(rows).WithoutColumns(hidden).WriteText(writer);
        writer.WriteLine(
            FormattableString.Invariant(
                $"Listed: the areas with p < {alpha}, smallest first, up to {RowsShown}. --format csv lists every area."
            )
        );
        Footer.Write(writer, Footer.Kinds(results.Select(each => each.Result.Kind)));
    }
}
