namespace SpatialAuto.Reporting;

/// <summary>Words the conclusion of a local test.</summary>
internal static class LocalWords
{
    public static string Of(string variable, LocalResults results)
    {
        if (results.AutoResults is not { } auto)
            return Sentence(variable, results);
        string? advised = auto.Ready is { } ready ? Sentence(variable, ready) : null;
        return TestWords.Rejection(variable, results.Test, Figures(results), advised);
    }

    private static string Sentence(string variable, LocalResults results)
    {
        Conclusion conclusion = Conclusion.Of(results);
        IEnumerable<string> clusters = results.CountClusters().Select(tally => Invariant($"{tally.Areas:N0} {Labels.Of(tally.Cluster)}"));

        // The test is of an area's neighbors, and says nothing of how extreme the area itself is.
        string found = conclusion.IsSignificant ? $": {string.Join(", ", clusters)}" : ", so no neighborhood stands out";
        string size = TestWords.ForTheirSize(results.Test, results.TrendIn) is { } limit ? $" {limit}" : "";
        string ending = TestWords.Ending(conclusion, results.TrendIn, _ => "some neighborhoods stand out", isAdjusted: true);
        string remark = results.Definition.Remark is { } text ? $" {text}" : "";
        return $"{variable}: {Figures(results)}{found}{size}{ending}{remark}";
    }

    private static string Figures(LocalResults results)
    {
        string adjustment = results.Options.Adjustment switch
        {
            Adjustment.None => ", with no adjustment for testing so many",
            var method => Invariant($", and {results.Significant:N0} after the {(method == Adjustment.Fdr ? "FDR" : method)} adjustment"),
        };
        return Invariant($"{results.SignificantBeforeAdjustment:N0} of {results.Tested:N0} areas have p < {results.Options.Alpha} ")
            + $"in the local {Labels.Of(results.Test)} test of {results.Definition.Name}"
            + $"{TestWords.Model(results.Variances?.Model, results.Variances?.Floor)}{adjustment}";
    }
}
