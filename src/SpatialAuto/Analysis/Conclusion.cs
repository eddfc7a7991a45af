namespace SpatialAuto;

/// <summary>What a test found.</summary>
public enum Verdict
{
    /// <summary>Nothing beyond chance.</summary>
    NoPattern,

    /// <summary>Neighbors are more alike than chance would make them.</summary>
    Clustered,

    /// <summary>Neighbors differ more than chance would make them.</summary>
    Dispersed,

    /// <summary>Two variables are related, in either direction.</summary>
    Related,

    /// <summary>A regression needs a spatial model.</summary>
    Dependent,

    /// <summary>Some neighborhoods, regions or areas stand out.</summary>
    StandsOut,
}

/// <summary>The one answer that a set of results gives. The closing sentence, the report and the tool's exit code all follow it.</summary>
public sealed class Conclusion
{
    private readonly Deferred<Conclusion>? auto;
    private readonly Deferred<Conclusion>? otherRank;

    internal Conclusion(
        TestMethod test,
        Verdict verdict,
        double p,
        TestChoice? choice,
        Deferred<Conclusion>? auto = null,
        Deferred<Conclusion>? otherRank = null
    )
    {
        Test = test;
        Verdict = verdict;
        P = p;
        Reason = choice?.Test == test ? choice.Reason : null;
        this.auto = auto;
        this.otherRank = otherRank;
    }

    /// <summary>The test that decides.</summary>
    public TestMethod Test { get; }

    /// <summary>What it found.</summary>
    public Verdict Verdict { get; }

    /// <summary>Whether that is anything beyond chance.</summary>
    public bool IsSignificant => Verdict != Verdict.NoPattern;

    /// <summary>The p-value that decides. Of many areas or steps, it is an adjusted one.</summary>
    public double P { get; }

    /// <summary>If <see cref="TestMethod.Auto"/> chose the test, why, as a clause that can follow "because".</summary>
    public string? Reason { get; }

    /// <summary>Whether the data reject the test's model. Then go by <see cref="GetAutoConclusion"/> instead.</summary>
    public bool IsModelRejected => auto is not null;

    /// <summary>The global result or the step's result that decides; null for the results of many areas.</summary>
    public TestResult? Result { get; private init; }

    /// <summary>The automatic test's conclusion, if the data reject the model and that test has run; otherwise this one.</summary>
    internal Conclusion Advised => auto?.Ready ?? this;

    /// <summary>The other rank test's conclusion, if that test has run.</summary>
    internal Conclusion? OfOtherRank => otherRank?.Ready;

    /// <summary>For a scan that found nothing beyond the variation between areas, runs the Poisson scan.</summary>
    internal Action<CancellationToken>? RunComparison { get; init; }

    /// <summary>If the data reject the model, what <see cref="TestMethod.Auto"/> concludes. It is computed on first use.</summary>
    public Conclusion? GetAutoConclusion() => auto?.Get();

    /// <summary>For a rank test of values with a real trend in size, what the other rank test concludes. It is computed on first use.</summary>
    public Conclusion? GetOtherRankConclusion() => otherRank?.Get();

    /// <summary>
    /// Runs the tests that put this one in perspective: the automatic test after a rejected model, the other rank test, and for a scan the
    /// Poisson test. The results keep them, and sentences about those results then quote them. Each may take as long as the first test.
    /// </summary>
    /// <param name="cancellationToken">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    public void RunFollowUpTests(CancellationToken cancellationToken = default)
    {
        auto?.Get(cancellationToken).RunFollowUpTests(cancellationToken);
        otherRank?.Get(cancellationToken);
        RunComparison?.Invoke(cancellationToken);
    }

    /// <summary>The conclusion of one variable's global tests, by <see cref="GlobalAnalysis.Preferred"/>.</summary>
    /// <exception cref="ArgumentException">There are no results.</exception>
    public static Conclusion Of(IReadOnlyList<TestResult> results, double alpha)
    {
        TestResult result = GlobalAnalysis.Preferred(results);
        return new(
            result.Test,
            result.P < alpha ? VerdictOf(result) : Verdict.NoPattern,
            result.P,
            result.Choice,
            result.AutoResult?.Then(auto => Of([auto], alpha)),
            result.OtherRankResult?.Then(other => Of([other], alpha))
        )
        {
            Result = result,
        };
    }

    /// <summary>The conclusion of a local test: whether any area passes the adjustment.</summary>
    public static Conclusion Of(LocalResults results) =>
        new(
            Require.NotNull(results).Test,
            results.Significant > 0 ? Verdict.StandsOut : Verdict.NoPattern,
            results.SmallestAdjustedP,
            results.Choice,
            results.AutoResults?.Then(Of),
            results.OtherRankResults?.Then(Of)
        );

    /// <summary>The conclusion of a correlogram, by its first step that passes the adjustment.</summary>
    public static Conclusion Of(IReadOnlyList<CorrelogramStep> steps, double alpha)
    {
        CorrelogramStep[] tested = [.. Require.NotNull(steps).Where(step => step.Result is not null)];
        CorrelogramStep? deciding = Array.Find(tested, step => step.AdjustedP < alpha) ?? tested.MinBy(step => step.AdjustedP);
        if (deciding is not { Result: { } result, AdjustedP: { } p })
            return new(TestMethod.Randomization, Verdict.NoPattern, p: 1, choice: null);
        return new(
            result.Test,
            p < alpha ? VerdictOf(result) : Verdict.NoPattern,
            p,
            result.Choice,
            deciding.AutoStep?.Then(_ => Of([.. steps.Select(step => step.AutoStep?.Ready ?? step)], alpha)),
            deciding.OtherRankStep?.Then(_ => Of([.. steps.Select(step => step.OtherRankStep?.Ready ?? step)], alpha))
        )
        {
            Result = result,
        };
    }

    private static Verdict VerdictOf(TestResult result)
    {
        GlobalDefinition statistic = GlobalRegistry.Of(result.Statistic);
        return statistic.Concludes ? Verdict.Related
            : statistic is RaoDefinition ? Verdict.Dependent
            : result.IsUpperTail ? Verdict.Clustered
            : Verdict.Dispersed;
    }
}
