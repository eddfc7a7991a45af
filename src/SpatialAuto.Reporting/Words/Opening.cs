namespace SpatialAuto.Reporting;

/// <summary>The plain sentences that a report opens with: whether it is clustered, and which neighborhoods or single areas stand out.</summary>
internal static class Opening
{
    public static string Whether(string subject, Conclusion asked)
    {
        Conclusion conclusion = asked.Advised;
        bool isPair = conclusion.Result?.With is not null;
        string verdict = (conclusion.Verdict, isPair) switch
        {
            (Verdict.Related, _) => "are related",
            (Verdict.NoPattern, true) when conclusion.Result?.Alternative == Alternative.Less =>
                "are no more opposed than chance could make them",
            (Verdict.NoPattern, true) => "are no more alike than chance could make them",
            (_, true) => "share a spatial pattern",
            (Verdict.Clustered, _) => "is clustered",
            (Verdict.Dispersed, _) => "is dispersed: neighbors differ more than chance would make them",
            _ when conclusion.Result?.Alternative == Alternative.Less => "is not dispersed",
            _ => "shows no clustering over the whole map",
        };
        string? trendIn = conclusion.Result?.TrendIn;
        bool isBySizeAlone =
            conclusion is { IsSignificant: true, Test: TestMethod.RankTrend } && conclusion.OfOtherRank is { IsSignificant: false };
        string limit = isBySizeAlone ? $", but not beyond what {trendIn} explains" : "";
        return $"{TestWords.Subject(subject, conclusion.Test, trendIn)} {verdict} ({TestWords.P(conclusion.P)}){limit}.";
    }

    /// <summary>For spots whose own global test disagrees with the one that was asked for; otherwise null.</summary>
    public static string? OtherVerdict(Conclusion asked, HotSpotResults spots)
    {
        bool isClustered = asked.Advised.Verdict == Verdict.Clustered;
        if (isClustered == spots.IsClustered)
            return null;
        string verdict = spots.IsClustered ? "finds it clustered" : "does not find it clustered";
        return $"The two-sided {Labels.Of(spots.Global.Test)} test, which the spots go by, {verdict} ({TestWords.P(spots.Global.P)}).";
    }

    public static string Areas(RateResults rates, IReadOnlyList<string> names) =>
        rates.Outliers.Count switch
        {
            0 => "No single area lies beyond the variation between areas.",
            1 => $"One area stands out on its own: {PlaceWords.Outliers(rates, names)}.",
            var count => Invariant($"{count:N0} areas stand out on their own: {PlaceWords.Outliers(rates, names)}."),
        };

    /// <summary>In place of spots, where none can be sought.</summary>
    public static string Neighborhoods(LocalResults asked) =>
        (asked.AutoResults?.Ready ?? asked).Significant switch
        {
            0 => "No neighborhood stands out.",
            1 => "One area's neighborhood stands out.",
            var count => Invariant($"The neighborhoods of {count:N0} areas stand out."),
        };
}
