namespace SpatialAuto.Reporting;

/// <summary>The sentences of a methods paragraph on the tests. They read what ran from its results, and run nothing.</summary>
internal static class TestMethods
{
    /// <param name="text">The paragraph.</param>
    /// <param name="results">The tests of one variable, or of one pair.</param>
    /// <param name="choice">Why the deciding test ran, if its result does not say.</param>
    /// <param name="part">What its facts are called.</param>
    public static void Global(this MethodsText text, IReadOnlyList<TestResult> results, TestChoice? choice = null, string part = "global")
    {
        TestResult deciding = GlobalAnalysis.Preferred(results);
        string Name(GlobalStatistic statistic) => GlobalRegistry.Of(statistic).Name + text.Cite(References.Of(statistic));
        var run = new Run(part, deciding.Test, deciding.Choice ?? choice, deciding.Permutations, deciding.FailedChecks)
        {
            Model = deciding.VarianceModel,
            Alternative = deciding.Alternative,
        };
        string partner = deciding.With is null ? "" : $" with {deciding.With}";
        text.Describe($"The whole map was tested by {Name(deciding.Statistic)}{partner}", run);
        text.Record("seed", deciding.Seed);

        string[] statistics = [.. results.Select(result => result.Statistic).Distinct().Except([deciding.Statistic]).Select(Name)];
        string[] tests = [.. results.Select(result => result.Test).Distinct().Except([deciding.Test]).Select(Labels.Of)];
        if (tests.Length > 0)
            statistics = [.. statistics, $"the {Phrase.And(tests)} {(tests.Length == 1 ? "test" : "tests")}"];
        if (statistics.Length > 0)
            text.Say($"For comparison we also computed {Phrase.And(statistics)}.");
    }

    public static void Local(this MethodsText text, LocalResults results, string part = "local")
    {
        var run = new Run(part, results.Test, results.Choice, results.Permutations, results.FailedChecks)
        {
            Model = results.Variances?.Model,
            Alternative = results.Options.Alternative,
            MayStopEarly = results.Options.GivenPermutations is null,
        };
        string total = results.Options.Null == LocalNull.Total ? " under the total null" : "";
        text.Describe($"Each neighborhood was tested by local {results.Definition.Name}{text.Cite(References.Of(results))}{total}", run);
    }

    /// <param name="text">The paragraph.</param>
    /// <param name="scan">The scan.</param>
    /// <param name="opening">How the sentence starts, up to the side that was sought.</param>
    /// <param name="part">What its facts are called.</param>
    public static void Scan(this MethodsText text, ScanResults scan, string opening = "A scan", string part = "scan")
    {
        ScanOptions options = scan.Options;
        string sides = options.Direction is { } side and not ScanDirection.Both ? Labels.Of(side) : "high and low";
        string windows = scan.Sample.Places is null || options.ByLinks ? "rings of neighbors" : "circles";
        string whole = scan.Test.IsCountTest() ? "expected cases" : "areas";
        string limit = $"{Classes.Figure(100 * options.MaxShare, 4)}% of the {whole}";
        if (scan.Sample.Areas.Length > options.MaxAreas)
            limit += $" and {Phrase.Count(options.MaxAreas, "area")}";
        var run = new Run(part, scan.Test, scan.Choice, options.Permutations, scan.FailedChecks);
        text.Describe($"{opening}{text.Cite(References.Kulldorff)} sought {sides} regions among {windows} of up to {limit}", run);
        if (scan.FlipsSigns)
            text.Say("Its random maps flipped the signs of the scores, since the noise differed by region.");
        text.Record("max_share", options.MaxShare);
    }

    public static void Outliers(this MethodsText text, RateResults rates)
    {
        string test = Labels.Of(rates.Conclude().Test);
        text.Say($"Single areas were tested as outliers against a {test} model of the variation between areas.");
        text.Record("test", test);
        text.Record("outlier_test", test);
    }

    /// <summary>The scans and outliers behind spots, and how they led to outlines.</summary>
    public static void Spots(this MethodsText text, HotSpotResults results)
    {
        foreach ((int index, ScanResults scan) in results.Scans.Index())
        {
            if (index == 0)
                text.Scan(scan);
            else if (scan.Sample == results.Sample)
                text.Scan(scan, "A second scan", "second_scan");
            else
                text.Scan(scan, "Without the spots of that side, a second scan", "second_scan");
        }
        if (results.Rates is { } rates)
            text.Outliers(rates);
        string spots = results.Options.Direction switch
        {
            ScanDirection.High => "Hot spots",
            ScanDirection.Low => "Cold spots",
            _ => "Hot and cold spots",
        };
        text.Say(
            results.Spots.Count == 0
                ? $"{spots} were sought around significant findings, and none was outlined."
                : $"{spots} were outlined from the values around significant findings. A p-value belongs to its finding; "
                    + "the outline is an estimate, and overstates the contrast, since its areas were chosen by their values."
        );
        text.Record("direction", Labels.Of(results.Options.Direction));
    }

    /// <param name="text">The paragraph.</param>
    /// <param name="alpha">The level.</param>
    /// <param name="adjustment">The adjustment for testing every area, if they were tested.</param>
    /// <param name="seed">The seed, if anything was drawn.</param>
    /// <param name="tested">What there are many tests of.</param>
    public static void Level(this MethodsText text, double alpha, Adjustment? adjustment, long? seed, string tested = "area")
    {
        string source = adjustment == Adjustment.Fdr ? text.Cite(References.BenjaminiHochberg) : "";
        string adjusted = adjustment switch
        {
            null => "",
            Adjustment.None => $", with no adjustment for testing every {tested}",
            { } method => $", after the {TestCaptions.Name(method)} adjustment{source} for testing every {tested}",
        };
        text.Say(Invariant($"The significance level was {alpha}{adjusted}.{(seed is null ? "" : Invariant($" The seed was {seed}."))}"));
        text.Record("alpha", alpha);
        text.Record("adjustment", adjustment is { } given ? Labels.Of(given) : null);
        text.Record("seed", seed);
    }

    private static void Describe(this MethodsText text, string opening, Run run)
    {
        string sides = run.Alternative switch
        {
            null => "",
            Alternative.Greater or Alternative.Less => $"one-sided ({Labels.Of(run.Alternative.Value)}) ",
            { } other => $"{Labels.Of(other)} ",
        };
        bool isUnequal = run.Model is VarianceModel.Sampling or VarianceModel.Fitted;
        string model = run.Model is { } variances ? $" on {Labels.Of(variances)} variances" : "";
        string source = isUnequal ? text.Cite(References.NishiYamada) : "";
        string draws = run.Draws is { } count ? $" and {(run.MayStopEarly ? "up to " : "")}{Phrase.Count(count, "random draw")}" : "";
        text.Say($"{opening}, with the {sides}{Labels.Of(run.Test)} test{model}{source}{draws}.");

        string? reason = run.Choice?.Test == run.Test ? run.Choice.Reason : null;
        if (reason is not null)
            text.SayOnce($"The {Labels.Of(run.Test)} test was chosen from the data, because {reason}.");
        if (run.Failed.Count > 0)
        {
            text.SayOnce(
                $"The data reject the {Labels.Of(run.Test)} test's model: {Phrase.And([.. run.Failed.Select(check => $"{check}")])}."
            );
        }

        // The plain names are those of the first test, and are left out where it has no such fact.
        string[] prefixes = text.Has("test") ? [$"{run.Part}_"] : ["", $"{run.Part}_"];
        foreach (string prefix in prefixes)
        {
            text.Record($"{prefix}test", Labels.Of(run.Test));
            text.Record($"{prefix}reason", reason);
            text.Record($"{prefix}draws", run.Draws);
            text.Record($"{prefix}alternative", run.Alternative is { } alternative ? Labels.Of(alternative) : null);
        }
    }

    private sealed record Run(string Part, TestMethod Test, TestChoice? Choice, int? Draws, IReadOnlyList<ModelCheck> Failed)
    {
        public VarianceModel? Model { get; init; }
        public Alternative? Alternative { get; init; }
        public bool MayStopEarly { get; init; }
    }
}
