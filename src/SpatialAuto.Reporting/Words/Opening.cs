namespace SpatialAuto.Reporting;

/// <summary>The plain sentences that a report opens with: whether, which regions, and which single areas.</summary>
internal static class Opening
{
    public static string Whether(string subject, Conclusion asked)
    {
        Conclusion conclusion = asked.GetAutoConclusion() ?? asked;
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
            _ when conclusion.Result?.Alternative == Alternative.Less => "is not dispersed; clustering was not tested",
            _ => "shows no clustering over the whole map",
        };
        string? trendIn = conclusion.Result?.TrendIn;
        bool isBySizeAlone =
            conclusion is { IsSignificant: true, Test: TestMethod.RankTrend }
            && conclusion.GetOtherRankConclusion() is { IsSignificant: false };
        string limit = isBySizeAlone ? $", but not beyond what {trendIn} explains" : "";
        return $"{TestWords.Subject(subject, conclusion.Test, trendIn)} {verdict} ({TestWords.P(conclusion.P)}){limit}.";
    }

    public static string Regions(ScanResults scan, IReadOnlyList<string> names)
    {
        string none = $"No {PlaceWords.Sought(scan)} stands out";
        if (scan.Regions is not [var first, ..])
            return $"{none}.";
        string finding = $"{(first.Observed is null ? "value" : "rate")} is {PlaceWords.Finding(first, names)}";
        if (scan.Significant == 0)
            return $"{none}: the {finding}, but chance could explain that ({TestWords.P(first.P)}).";
        int others = scan.Significant - 1;
        string more = others == 0 ? "" : $", and {Phrase.Count(others, "more region")} {(others == 1 ? "stands" : "stand")} out";
        return $"The {finding} ({TestWords.P(first.P)}){more}.{PlaceWords.Dissent(first, names)}";
    }

    public static string Areas(RateResults rates, IReadOnlyList<string> names) =>
        rates.Outliers.Count switch
        {
            0 => "No single area lies beyond the variation between areas.",
            1 => $"One area stands out on its own: {PlaceWords.Outliers(rates, names)}.",
            var count => Invariant($"{count:N0} areas stand out on their own: {PlaceWords.Outliers(rates, names)}."),
        };

    /// <summary>In place of regions, where there is no scan.</summary>
    public static string Neighborhoods(LocalResults asked) =>
        (asked.GetAutoResults() ?? asked).Significant switch
        {
            0 => "No neighborhood stands out.",
            1 => "One area's neighborhood stands out.",
            var count => Invariant($"The neighborhoods of {count:N0} areas stand out."),
        };
}
