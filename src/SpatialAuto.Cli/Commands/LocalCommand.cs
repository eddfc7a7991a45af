using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class LocalCommand
{
    // Enough to place a global p-value on one side of alpha.
    private const int PointerDraws = 999;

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
        options = ValueFlags.ForGate(call, dataset, options);
        Basemap? basemap = call.Has(OutputFlags.Plot) ? Basemap(dataset) : null;
        IReadOnlyList<string>? labels = ValueFlags.AreaLabels(call, dataset);
        List<(StudySample Sample, LocalResults Result)> results = ValueFlags.Analyze(
            call,
            dataset,
            (sample, run) => (sample, LocalAnalysis.Run(sample, run.ApplyTo(options))),
            Shape(options)
        );
        call.RecordMethods(results, each => Methods.OfLocal(each.Sample, each.Result, call.Weights));

        string Sentence(StudySample sample, LocalResults result)
        {
            Conclusion.Of(result).RunFollowUpTests(options.CancellationToken);
            return Findings.Local(Findings.Subject(sample), result) + (call.Output.IsForReading ? Pointer(sample, result, options) : "");
        }
        foreach ((StudySample sample, LocalResults result) in results)
            call.Gate.Add(new(sample.Variable.Name, Conclusion.Of(result)) { Sentence = () => Sentence(sample, result) });
        var view = new LocalView(dataset.Ids, labels, results);
        call.Output.Write(
            view.Table,
            view.WriteReadable,
            () => results.Select(each => Sentence(each.Sample, each.Result)),
            dataset.Map,
            view.Brief
        );
        if (basemap is not null)
            call.Output.Plot(() => Figures.ClusterMap(Findings.Subject(results[0].Sample), basemap, results[0].Result));
    }

    /// <summary>Where local Moran marks nothing on a clustered map, a sentence that says so, after a space.</summary>
    private static string Pointer(StudySample sample, LocalResults asked, LocalAnalysisOptions options)
    {
        LocalResults advised = asked.GetAutoResults() ?? asked;
        if (advised.Significant > 0 || advised.Statistic != LocalStatistic.Moran || advised.With.Count > 0)
            return "";
        var quick = new GlobalAnalysisOptions(options)
        {
            Statistics = [GlobalStatistic.Moran],
            Tests = [TestMethod.Auto],
            Alternative = Alternative.TwoSided,
            Permutations = PointerDraws,
            Comparisons = 1,
            OnNotice = null,
            Progress = null,
        };
        bool isClustered = Conclusion.Of(GlobalAnalysis.Run(sample, quick), options.Alpha).Verdict == Verdict.Clustered;
        return isClustered
            ? " Yet the map as a whole is clustered: `spatialauto hotspots` also tests whole regions, and may say where."
            : "";
    }
}
