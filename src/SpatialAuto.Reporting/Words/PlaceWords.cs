namespace SpatialAuto.Reporting;

/// <summary>Words the conclusions of the scan and of rates.</summary>
internal static class PlaceWords
{
    private const int OutliersNamed = 5;

    public static string Of(ScanResults results, IReadOnlyList<string> names)
    {
        if (results.AutoResults is not { } auto)
            return Sentence(results, names);
        string figures = results.Regions is [var first, ..] ? $"{Place(first, names)}, {Evidence(results, first)}" : "no region";
        string? advised = auto.Ready is { } ready ? Sentence(ready, names) : null;
        return TestWords.Rejection(Findings.Subject(results.Sample), results.Test, figures, advised);
    }

    public static string Of(RateResults results, IReadOnlyList<string> names)
    {
        const string Caution = "This compares single areas, and is not a test of geography.";
        string subject = Findings.Subject(results.Sample);
        if (results.Outliers.Count == 0)
            return $"{subject}: no area lies beyond the variation between areas. {Caution}";
        string verb = results.Outliers.Count == 1 ? "lies" : "lie";
        return $"{subject}: {Phrase.Count(results.Outliers.Count, "area")} {verb} beyond the variation between areas: {Outliers(results, names)}. {Caution}";
    }

    /// <summary>The first few, each with its counts.</summary>
    public static string Outliers(RateResults results, IReadOnlyList<string> names)
    {
        string Describe(int area) => results.Areas[area] is { } rate ? $"{names[area]} ({Counts(rate.Observed, rate.Expected)})" : "";
        return Phrase.List([.. results.Outliers.Select(Describe)], OutliersNamed).Text;
    }

    public static string Counts(double observed, double expected) =>
        $"{Classes.Brief(observed)} observed, {Classes.Brief(expected)} expected";

    public static string Place(ScanRegion region, IReadOnlyList<string> names) =>
        region.Areas.Count == 1 ? names[region.Center] : $"{Phrase.Count(region.Areas.Count, "area")} around {names[region.Center]}";

    /// <summary>How high a region is, and where, as what follows "is".</summary>
    public static string Finding(ScanRegion region, IReadOnlyList<string> names)
    {
        string side = Labels.Of(region.Direction);
        string place = Place(region, names);
        if (region.Dissent is not null)
            return $"{side} by rank in {place}";
        return region.Ratio is { } ratio
            ? $"{Classes.Ratio(ratio)} times the map's in {place}"
            : $"{side} in {place}, with a mean of {Classes.Figure(region.Mean, 3)}";
    }

    /// <summary>For a region whose pooled value is on the other side of the map's, a sentence that says why, after a space.</summary>
    public static string Dissent(ScanRegion region, IReadOnlyList<string> names)
    {
        if (region.Dissent is not { } dissent)
            return "";
        (string own, string other) = region.Direction == ScanDirection.High ? ("above", "below") : ("below", "above");
        string pooled = region.Ratio is { } ratio ? $"{Classes.Ratio(ratio)} times the map's" : $"{other} the map's";
        return Invariant($" Of those areas, {dissent.Agreeing:N0} {(dissent.Agreeing == 1 ? "lies" : "lie")} {own} the map's level. ")
            + $"But others, most of all {names[dissent.Opponent]}, lie {other} it, so that the region as a whole is {pooled}.";
    }

    /// <summary>"region", with the side if only one was sought.</summary>
    public static string Sought(ScanResults results) =>
        results.Options.Direction is { } side and not ScanDirection.Both ? $"{Labels.Of(side)} region" : "region";

    /// <summary>For a one-sided search, a sentence on the other side, after a space.</summary>
    public static string NotSought(ScanDirection? direction) =>
        direction switch
        {
            ScanDirection.High => " Low ones were not sought.",
            ScanDirection.Low => " High ones were not sought.",
            _ => "",
        };

    private static string Sentence(ScanResults results, IReadOnlyList<string> names)
    {
        Conclusion conclusion = results.Conclude();
        string? trendIn = results.Test.IsRanked() ? results.Sample.TrendIn : null;
        string subject = TestWords.Subject(Findings.Subject(results.Sample), results.Test, trendIn);
        string ending = TestWords.Ending(conclusion, trendIn, _ => "a region stands out");
        string notSought = NotSought(results.Options.Direction);
        if (results.Regions is not [var first, ..])
            return $"{subject} has no {Sought(results)} that stands out{ending}{notSought}";
        string finding = $"{Finding(first, names)} ({Evidence(results, first)})";
        if (conclusion.IsSignificant)
        {
            int others = results.Significant - 1;
            string more = others == 0 ? "" : $" {Phrase.Count(others, "more region")} {(others == 1 ? "stands" : "stand")} out.";
            return $"{subject} is {finding}{ending}{Dissent(first, names)}{more}";
        }
        string likeliest = $"It is {finding}, but chance could explain that{ending}";
        if (results.PoissonResults is not { } poisson)
            return $"{subject} has no {Sought(results)} that stands out.{notSought} {likeliest}";
        string comparison = poisson.Ready is { } ready
            ? $" The poisson test, which takes any such variation for geography, would find {PoissonFinding(ready, names)}."
            : "";
        return $"{subject} varies between areas more than chance would make it, but no {Sought(results)} stands out beyond that.{notSought} {likeliest}{comparison}";
    }

    private static string PoissonFinding(ScanResults poisson, IReadOnlyList<string> names) =>
        poisson.Significant == 0
            ? "none either"
            : $"{Phrase.Count(poisson.Significant, "region")}, first {Place(poisson.Regions[0], names)} ({TestWords.P(poisson.Regions[0].P)})";

    private static string Evidence(ScanResults results, ScanRegion region)
    {
        string counts = region is { Observed: { } observed, Expected: { } expected } ? $"{Counts(observed, expected)}; " : "";
        return $"{counts}{Labels.Of(results.Test)} {TestWords.P(region.P)}";
    }
}
