namespace SpatialAuto.Reporting;

/// <summary>What a figure says of its test, so that it stays true when it is seen alone.</summary>
internal static class TestCaptions
{
    /// <summary>Which areas a map of clusters marks.</summary>
    public static string Level(LocalResults results) =>
        results.Options.Adjustment == Adjustment.None
            ? Invariant($"Marked: p < {results.Options.Alpha}, with no adjustment for testing so many areas.")
            : Invariant($"Marked: p < {results.Options.Alpha} after the {Name(results.Options.Adjustment)} adjustment.");

    /// <summary>A global test's p-value, and the level that it is held to if that is known.</summary>
    public static string Level(TestResult result, double? alpha)
    {
        string level = alpha is null ? "" : Invariant($"; {(result.P < alpha ? "" : "not ")}significant at alpha = {alpha}");
        return $"{GlobalRegistry.Of(result.Statistic).Name}, {Labels.Of(result.Test)} test: {TestWords.P(result.P)}, not adjusted{level}.";
    }

    /// <summary>Empty unless the data reject the test's model.</summary>
    public static string Caution(TestMethod test, IReadOnlyList<ModelCheck> failed) =>
        failed.Count == 0 ? "" : $"Caution: the data reject the {Labels.Of(test)} test's model, so do not rely on its result.";

    public static string Name(Adjustment adjustment) => adjustment == Adjustment.Fdr ? "false discovery rate" : adjustment.ToString();
}
