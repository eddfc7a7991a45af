namespace SpatialAuto.Reporting;

/// <summary>
/// Results put off the tests that their sentences may quote: the automatic one after a rejected model, and the other rank test. A
/// report makes them at once, so that they can be canceled and its words have nothing left to run.
/// </summary>
internal static class FollowUpTests
{
    public static LocalResults Complete(LocalResults results, StudySample sample, LocalAnalysisOptions options)
    {
        LocalAnalysisOptions quiet = options with { OnNotice = null };
        LocalResults? auto = null;
        if (results.FailedChecks.Count > 0)
            auto = Complete(LocalAnalysis.Run(sample, quiet with { Test = TestMethod.Auto }), sample, quiet);
        LocalResults? otherRank = null;
        if (results.OtherRankResults is not null)
        {
            int draws = results.Options.AutomaticPermutations;
            otherRank = LocalAnalysis.Run(sample, quiet with { Test = results.Test.OtherRankTest(), AutomaticPermutations = draws });
        }
        if (auto is null && otherRank is null)
            return results;

        static Lazy<LocalResults>? Ready(LocalResults? made) => made is null ? null : new(made);
        return results.InStudy(
            results.Count,
            area => results[area],
            new(results.Kind, results.Choice, results.FailedChecks, results.TrendIn, Ready(otherRank), Ready(auto), results.With)
        );
    }

    /// <summary>Only the result that decides is quoted, so only that one is followed up.</summary>
    public static TestResult[] Complete(IReadOnlyList<TestResult> results, StudySample sample, GlobalAnalysisOptions options)
    {
        TestResult deciding = GlobalAnalysis.Preferred(results);
        return [.. results.Select(result => ReferenceEquals(result, deciding) ? Complete(result, sample, options) : result)];
    }

    private static TestResult Complete(TestResult result, StudySample sample, GlobalAnalysisOptions options)
    {
        TestResult By(TestMethod test) =>
            GlobalAnalysis.Run(sample, options with { Statistics = [result.Statistic], Tests = [test], OnNotice = null })[0];
        static Deferred<TestResult> Ready(TestResult made) => new(() => made);
        return result with
        {
            AutoResult = result.AutoResult is null ? null : Ready(Complete(By(TestMethod.Auto), sample, options)),
            OtherRankResult = result.OtherRankResult is null ? null : Ready(By(result.Test.OtherRankTest())),
        };
    }
}
