using System.CommandLine;

namespace SpatialAuto.Cli;

internal static class GlobalCommand
{
    private static readonly Option<string[]> Stat = Flag.Many(
        "--stat",
        "LIST",
        $"Any of {Flag.Choices}. The last is all five of its kind. " + "Default: moran,geary, or with --with pearson,bivariate-moran,lee."
    );
    private static readonly Option<string[]> Test = Flag.Many(
        "--test",
        "LIST",
        $"Any of {Flag.Choices}. " + "Default: randomization and permutation, plus exact with a population or standard errors."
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
                InputFlags.By,
                .. InputFlags.All,
                OutputFlags.Plot,
                .. OutputFlags.All,
            ],
            Groups.Repeating(Run),
            "global towns.shp --id code --data tax.csv --value tax_per_capita --population population --test auto",
            "global towns.shp --id code --data tax.csv --value tax --with spending --per population",
            "global points.csv --x lon --y lat --metric great-circle --all-values --weights knn:6 --out results.csv"
        );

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
        options = ValueFlags.ForGate(call, dataset, options);
        List<Tested> results = ValueFlags.Analyze(
            call,
            dataset,
            (sample, run) => new Tested(call, sample, GlobalAnalysis.Run(sample, run.ApplyTo(options)), options.Alpha),
            new ValueShape(categorical, Together: false)
        );
        call.RecordMethods(results.Select(each => each.Paragraph).OfType<Notice>(), paragraph => paragraph);

        string Sentence(Tested each)
        {
            Conclusion.Of(each.Result, options.Alpha).RunFollowUpTests(options.CancellationToken);
            return Findings.Global(each.Subject, each.Result, options.Alpha);
        }
        results.ForEach(each =>
            call.Gate.Add(new(each.Name, Conclusion.Of(each.Result, options.Alpha)) { Sentence = () => Sentence(each) })
        );
        (string Name, TestResult Result)[] rows = [.. results.SelectMany(each => each.Result, (each, result) => (each.Name, result))];
        call.Output.Write(
            ResultTables.Global(rows, options.Adjustment),
            writer => WriteReadable(writer, results, rows, options),
            () => results.Select(Sentence),
            brief: () => Brief(results, options)
        );
        call.Output.Plot(() => results[0].Plot?.Invoke() ?? "");
    }

    /// <summary>The result to go by for each variable, the least p-value first.</summary>
    private static ResultTable Brief(List<Tested> results, GlobalAnalysisOptions options)
    {
        IEnumerable<(string Name, TestResult Result)> rows = results.Select(each =>
            (each.Name, Advised(GlobalAnalysis.Preferred(each.Result)))
        );
        return Narrow([.. rows.OrderBy(row => row.Result.P)], options).WithoutColumns("expected", "variance");
    }

    private static TestResult Advised(TestResult result) => result.GetAutoResult() ?? result;

    private static ResultTable Narrow((string Name, TestResult Result)[] rows, GlobalAnalysisOptions options)
    {
        bool isAdjusted = rows.Any(row =>
            row.Name != rows[0].Name || row.Result.With != rows[0].Result.With || row.Result.Pair is not null
        );
        return ResultTables
            .Global(rows, options.Adjustment)
            .WithoutColumns("kind", "alternative", "permutations", "seed", isAdjusted ? "" : "p_adjusted");
    }

    private static void WriteReadable(
        TextWriter writer,
        List<Tested> results,
        (string Name, TestResult Result)[] rows,
        GlobalAnalysisOptions options
    )
    {
        results.ForEach(each => each.Fit.Write(writer));
        (string Name, TestResult Result)[] rejected = Array.FindAll(rows, row => row.Result.FailedChecks.Count > 0);
        (string Name, TestResult Result)[] advised =
        [
            .. rejected.Select(row => (row.Name, Result: Advised(row.Result))).DistinctBy(row => (row.Name, row.Result.Statistic)),
        ];
        if (rejected.Length > 0)
        {
            writer.WriteLine(Rejection.Recommended);
            Narrow(advised, options).WithoutColumns("p_adjusted").WriteText(writer);
            writer.WriteLine(
                Rejection.Heading(
                    rejected.Select(row => row.Result.Test),
                    forAll: rejected.DistinctBy(row => row.Name).Count() == results.Count
                )
            );
        }
        Narrow(rows, options).WriteText(writer);
        bool hasDrawn = rows.Concat(advised).Any(row => row.Result.Seed is not null);
        Footer.Write(
            writer,
            Footer.Kinds(results.Select(each => each.Result[0].Kind)),
            Footer.Item("alternative", [Labels.Of(options.Alternative)]),
            hasDrawn ? Footer.Draws(options.Permutations, options.Seed) : null
        );
    }

    /// <summary>What the output needs of one variable. The samples of thousands would not fit in memory.</summary>
    private sealed class Tested(Invocation call, StudySample sample, IReadOnlyList<TestResult> result, double alpha)
    {
        public string Name { get; } = sample.Variable.Name;
        public string Subject { get; } = Findings.Subject(sample);
        public FitSummary Fit { get; } = new(sample);
        public IReadOnlyList<TestResult> Result { get; } = result;
        public Func<string>? Plot { get; } = call.Has(OutputFlags.Plot) ? PlotOf(sample, result, alpha) : null;
        public Notice? Paragraph { get; } = call.Output.NoticesPath is null ? null : Methods.OfGlobal(sample, result, alpha, call.Weights);

        private static Func<string> PlotOf(StudySample sample, IReadOnlyList<TestResult> result, double alpha) =>
            () => Figures.MoranScatter(sample, GlobalAnalysis.Preferred(result), alpha);
    }
}
