using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class GlobalCommand
{
    private static readonly Option<string[]> Stat = Flag.Many(
        "--stat",
        "LIST",
        $"Any of {string.Join(", ", StatisticCatalog.Global.Select(statistic => statistic.Label))}; rao is all five of its kind. "
            + "Default: moran,geary, or with --with pearson,bivariate-moran,lee."
    );
    private static readonly Option<string[]> Test = Flag.Many(
        "--test",
        "LIST",
        $"Any of {TestFlags.List(StatisticCatalog.Global)}. "
            + "Default: randomization and permutation, plus exact with a population or standard errors."
    );

    public static Verb Verb =>
        new(
            "global",
            "Is the map clustered? Are two maps related? Moran's I, Geary's C, G, Pearson, Lee, join counts and Rao's tests.",
            [
                .. ValueFlags.All,
                ValueFlags.With,
                ValueFlags.Above,
                Stat,
                Test,
                .. TestFlags.All,
                .. WeightsFlags.All,
                .. SpaceFlags.All,
                .. InputFlags.All,
                OutputFlags.Plot,
                .. OutputFlags.All,
            ],
            Run,
            "global towns.shp --id code --data tax.csv --value tax_per_capita --population population --test auto",
            "global towns.shp --id code --data tax.csv --value tax --with spending --per population",
            "global points.csv --x lon --y lat --metric great-circle --all-values --weights knn:6 --out results.csv"
        );

    public static void WriteRegressions(TextWriter writer, IEnumerable<StudySample> samples)
    {
        foreach (StudySample sample in samples)
        {
            if (sample.Regression is not { } fit)
                continue;
            writer.WriteLine(
                FormattableString.Invariant(
                    $"Least-squares fit of {sample.Variable.Name} (R² = {fit.RSquared:0.####}); its residuals are tested."
                )
            );
            ResultTables.Coefficients(fit).WriteText(writer);
            writer.WriteLine();
        }
    }

    private static IEnumerable<GlobalStatistic> Statistics(string label) =>
        label.Equals("rao", StringComparison.OrdinalIgnoreCase)
            ? Enum.GetValues<GlobalStatistic>().Where(statistic => Labels.Of(statistic).StartsWith("rao-", StringComparison.Ordinal))
            : [Invocation.ParseChoice<GlobalStatistic>(label, Stat.Name)];

    private static void Run(Invocation call)
    {
        call.Output.Accept();
        var options = new GlobalAnalysisOptions(TestFlags.Read(call))
        {
            Tests = call.Choices<TestMethod>(Test),
            VarianceModel = call.Choice<VarianceModel>(TestFlags.Variance),
        };
        if (call.Has(Stat))
            options = options with { Statistics = [.. call.Items(Stat).SelectMany(Statistics)] };
        bool categorical = options.Statistics.Contains(GlobalStatistic.JoinCount);
        if (categorical)
            call.Refuse("has nothing to draw for join counts", OutputFlags.Plot);
        ValueFlags.Require(call);
        Dataset dataset = InputFlags.Open(call);
        var results = ValueFlags.Analyze(
            call,
            dataset,
            sample => GlobalAnalysis.Run(sample, options),
            shape: new(categorical, Together: false)
        );

        ResultTable table = ResultTables.Global(
            results.SelectMany(each => each.Result.Select(result => (each.Sample.Variable.Name, result))),
            options.Adjustment
        );
        call.Output.Write(
            table,
            writer =>
            {
                WriteRegressions(writer, results.Select(each => each.Sample));
                table
                    .WithoutColumns("alternative", "permutations", "seed", results.Count == 1 && !categorical ? "p_adjusted" : "")
                    .WriteText(writer);
                writer.WriteLine(
                    $"\nalternative: {Labels.Of(options.Alternative)}"
                        + (
                            results.Any(each => each.Result.Any(result => result.Seed is not null))
                                ? $"; permutations: {options.Permutations}; seed: {options.Seed}"
                                : ""
                        )
                );
            },
            () => results.Select(each => Findings.Global(Findings.Subject(each.Sample), each.Result, options.Alpha))
        );
        call.Output.Plot(() => Figures.MoranScatter(results[0].Sample, GlobalAnalysis.Preferred(results[0].Result)));
        call.FoundSignificant = results.Any(each => GlobalAnalysis.Preferred(each.Result).P < options.Alpha);
    }
}
