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
    private readonly Lazy<Conclusion?> auto;
    private readonly Lazy<Conclusion?> otherRank;

    internal Conclusion(
        TestMethod test,
        Verdict verdict,
        double p,
        TestChoice? choice,
        Func<Conclusion?>? auto = null,
        Func<Conclusion?>? otherRank = null
    )
    {
        Test = test;
        Verdict = verdict;
        P = p;
        Reason = choice?.Test == test ? choice.Reason : null;
        IsModelRejected = auto is not null;
        this.auto = new(auto ?? (() => null));
        this.otherRank = new(otherRank ?? (() => null));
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
    public bool IsModelRejected { get; }

    /// <summary>The global result or the step's result that decides; null for the results of many areas.</summary>
    public TestResult? Result { get; private init; }

    /// <summary>If the data reject the model, what <see cref="TestMethod.Auto"/> concludes. It is computed on first use.</summary>
    public Conclusion? GetAutoConclusion() => auto.Value;

    /// <summary>For a rank test of values with a real trend in size, what the other rank test concludes. It is computed on first use.</summary>
    public Conclusion? GetOtherRankConclusion() => otherRank.Value;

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
            result.AutoResult is { } auto ? () => Of([auto.Value], alpha) : null,
            result.OtherRankResult is { } other ? () => Of([other.Value], alpha) : null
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
            results.FailedChecks.Count > 0 ? () => results.GetAutoResults() is { } auto ? Of(auto) : null : null,
            results.OtherRankResults is { } other ? () => Of(other.Value) : null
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
            deciding.AutoStep is null ? null : () => Of([.. steps.Select(step => step.GetAutoStep() ?? step)], alpha),
            deciding.OtherRankStep is null ? null : () => Of([.. steps.Select(step => step.OtherRankStep?.Value ?? step)], alpha)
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
