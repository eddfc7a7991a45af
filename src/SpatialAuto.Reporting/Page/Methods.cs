namespace SpatialAuto.Reporting;

/// <summary>
/// Writes the methods paragraph of an analysis from what really ran. Each is a note with the code <c>methods</c>, whose message is the
/// paragraph and whose <see cref="Notice.Facts"/> hold the same as data, with the full references.
/// </summary>
public static class Methods
{
    /// <summary>Of everything in a report.</summary>
    /// <param name="report">The report.</param>
    /// <param name="weights">How the neighbors were defined, such as "queen" or "knn:8". Results do not know that.</param>
    /// <returns>The note.</returns>
    public static Notice OfReport(Report report, string? weights = null)
    {
        LocalResults local = Require.NotNull(report).Local;
        HotSpotResults? spots = report.HotSpots;
        var text = new MethodsText();
        text.Variable(spots?.Sample ?? report.Sample, local);
        text.Neighbors(report.Sample, weights);
        foreach (IGrouping<string?, TestResult> results in report.Global.GroupBy(result => result.With))
            text.Global([.. results], report.Sample.Input == InputKind.OneColumn ? local.Choice : null);
        if (report.Diagnostics.Count > 0)
            text.Say("Rao's score tests asked which spatial model the regression needs.");
        text.Local(local);
        if (spots is not null)
            AddSpots(text, report, spots);
        if (report.Bounds is not null)
            text.Say($"The attainable range of Moran's I is that of these weights{text.Cite(References.DeJong)}.");
        text.Level(local.Options.Alpha, local.Options.Adjustment, local.Options.Seed);
        return text.ToNotice();
    }

    /// <summary>Of hot spots and the tests behind them.</summary>
    /// <param name="results">The spots.</param>
    /// <param name="weights">How the neighbors were defined, such as "queen" or "knn:8".</param>
    /// <returns>The note.</returns>
    public static Notice OfHotSpots(HotSpotResults results, string? weights = null)
    {
        var text = new MethodsText();
        text.Variable(Require.NotNull(results).Sample, results.Local);
        text.Neighbors(results.Sample, weights);
        text.Global([results.Global]);
        text.Local(results.Local);
        text.Spots(results);
        text.Level(results.Options.Alpha, results.Options.Adjustment, results.Options.Seed);
        return text.ToNotice();
    }

    /// <summary>Of a scan.</summary>
    /// <param name="results">The scan.</param>
    /// <param name="weights">How the neighbors were defined, if its windows grew by them.</param>
    /// <returns>The note.</returns>
    public static Notice OfScan(ScanResults results, string? weights = null)
    {
        var text = new MethodsText();
        text.Variable(Require.NotNull(results).Sample);
        if (results.Sample.Places is null || results.Options.ByLinks)
            text.Neighbors(results.Sample, weights);
        text.Scan(results);
        text.Record("direction", Labels.Of(results.Options.Direction ?? ScanDirection.Both));
        text.Level(results.Options.Alpha, adjustment: null, results.Options.Seed);
        return text.ToNotice();
    }

    /// <summary>Of rates and their outliers.</summary>
    /// <param name="results">The rates.</param>
    /// <param name="adjustment">The adjustment that they were run with.</param>
    /// <param name="weights">How the neighbors were defined, if the ratios were also smoothed toward them.</param>
    /// <returns>The note.</returns>
    public static Notice OfRates(RateResults results, Adjustment adjustment, string? weights = null)
    {
        var text = new MethodsText();
        text.Variable(Require.NotNull(results).Sample);
        bool isLocal = results.Areas.Any(area => area?.LocalSmoothedRatio is not null);
        if (isLocal)
            text.Neighbors(results.Sample, weights);
        string toward = isLocal ? "the whole map, and also toward each area's neighbors" : "the whole map";
        text.Say($"Ratios were smoothed by empirical Bayes{text.Cite(References.Marshall)} toward {toward}.");
        text.Outliers(results);
        text.Level(results.Alpha, InvalidOptionException.RequireDefined(adjustment), seed: null);
        return text.ToNotice();
    }

    /// <summary>Of a local test.</summary>
    /// <param name="sample">What was tested.</param>
    /// <param name="results">Its results.</param>
    /// <param name="weights">How the neighbors were defined, such as "queen" or "knn:8".</param>
    /// <returns>The note.</returns>
    public static Notice OfLocal(StudySample sample, LocalResults results, string? weights = null)
    {
        var text = new MethodsText();
        text.Variable(Require.NotNull(sample), Require.NotNull(results));
        text.Neighbors(sample, weights);
        text.Local(results);
        text.Level(results.Options.Alpha, results.Options.Adjustment, results.Permutations is null ? null : results.Options.Seed);
        return text.ToNotice();
    }

    /// <summary>Of one variable's global tests.</summary>
    /// <param name="sample">What was tested.</param>
    /// <param name="results">Its results.</param>
    /// <param name="alpha">The significance level.</param>
    /// <param name="weights">How the neighbors were defined, such as "queen" or "knn:8".</param>
    /// <returns>The note.</returns>
    /// <exception cref="ArgumentException">There are no results.</exception>
    public static Notice OfGlobal(StudySample sample, IReadOnlyList<TestResult> results, double alpha, string? weights = null)
    {
        var text = new MethodsText();
        text.Variable(Require.NotNull(sample));
        text.Neighbors(sample, weights);
        text.Global(Require.NotNull(results));
        text.Level(alpha, adjustment: null, results.Select(result => result.Seed).FirstOrDefault(seed => seed is not null));
        return text.ToNotice();
    }

    /// <summary>Of a correlogram.</summary>
    /// <param name="sample">What was tested.</param>
    /// <param name="steps">Its steps.</param>
    /// <param name="options">The options that it ran with.</param>
    /// <param name="weights">How the neighbors were defined, if the steps are their orders.</param>
    /// <returns>The note.</returns>
    public static Notice OfCorrelogram(
        StudySample sample,
        IReadOnlyList<CorrelogramStep> steps,
        TestOptions options,
        string? weights = null
    )
    {
        var text = new MethodsText();
        text.Variable(Require.NotNull(sample));
        text.Neighbors(sample, weights);
        TestResult[] tested = [.. Require.NotNull(steps).Select(step => step.Result).OfType<TestResult>()];
        if (tested.Length > 0)
            text.Global([tested[0]]);
        text.Say($"That test was made at each of {Phrase.Count(tested.Length, "step")} outward.");
        text.Level(Require.NotNull(options).Alpha, options.Adjustment, seed: null, tested: "step");
        return text.ToNotice();
    }

    private static void AddSpots(MethodsText text, Report report, HotSpotResults spots)
    {
        if (spots.Local != report.Local)
        {
            text.Say("The search for spots made its own tests, as follows.");
            text.Global([spots.Global], part: "spots_global");
            text.Local(spots.Local, "spots_local");
        }
        text.Spots(spots);
        if (report.NamedScan is { } named)
            text.Scan(named, "Apart from the spots, a scan", "named_scan");
        var values = new ShownValues(spots);
        if (values.Smoothed is null)
            return;
        string toward = values.IsSmoothedLocally ? "each area's neighbors" : "the whole map";
        text.Say($"For the map only, rates were smoothed toward {toward} by empirical Bayes{text.Cite(References.Marshall)}.");
    }
}
