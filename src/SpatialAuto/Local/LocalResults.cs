using System.Collections;

namespace SpatialAuto;

/// <summary>A local test's result for each area, in order, and how the test was made.</summary>
public sealed class LocalResults : IReadOnlyList<LocalResult>
{
    private readonly Func<int, LocalResult> row;

    /// <summary>Rows are put together when read, so that a million areas cost a few arrays, not a million objects.</summary>
    internal LocalResults(int count, Func<int, LocalResult> row)
    {
        Count = count;
        this.row = row;
    }

    /// <summary>The number of areas, tested or not.</summary>
    public int Count { get; }

    /// <summary>The statistic.</summary>
    public LocalStatistic Statistic { get; internal init; }

    /// <summary>How the p-values were obtained.</summary>
    public TestMethod Test { get; internal init; }

    /// <summary>The alternative, significance level, adjustment and other options used.</summary>
    public LocalOptions Options { get; internal init; } = new();

    /// <summary>The variances of an exact test.</summary>
    public ErrorVariances? Variances { get; internal init; }

    /// <summary>The most random draws that an area could have, if any were made.</summary>
    public int? Permutations => Test.IsRandom() ? Options.Permutations : null;

    /// <summary>The number of areas that have a p-value.</summary>
    public int Tested { get; internal init; }

    /// <summary>The number of areas whose p-value is below alpha.</summary>
    public int SignificantBeforeAdjustment { get; internal init; }

    /// <summary>The number of areas whose adjusted p-value is below alpha.</summary>
    public int Significant { get; internal init; }

    /// <inheritdoc cref="TestResult.Kind"/>
    public VariableKind? Kind => Study?.Kind;

    /// <summary>Why this test ran, if <see cref="TestMethod.Auto"/> chose it.</summary>
    public TestChoice? Choice => Study?.Choice;

    /// <summary>The checks of the test's model that the data failed. <see cref="LocalAnalysis"/> makes them.</summary>
    public IReadOnlyList<ModelCheck> FailedChecks => Study?.FailedChecks ?? [];

    /// <summary>For a rank test of values with a real trend, what it is in: "size" or "precision".</summary>
    internal string? TrendIn => Study?.TrendIn;

    /// <summary>For such a test, the results of the other rank test.</summary>
    internal Deferred<LocalResults>? OtherRankResults => Study?.OtherRankResults;

    internal Deferred<LocalResults>? AutoResults => Study?.AutoResults;

    /// <summary>The names of the further variables, in a statistic of several.</summary>
    public IReadOnlyList<string> With => Study?.With ?? [];

    internal LocalDefinition Definition
    {
        get => field ?? LocalRegistry.Of(Statistic);
        init;
    }

    internal double SmallestP { get; init; }
    internal double SmallestAdjustedP { get; init; }

    /// <summary>The cluster of each area whose adjusted p-value is below alpha.</summary>
    internal Func<Cluster[]> SignificantClusters { get; init; } = () => [];

    private StudyFacts? Study { get; init; }

    /// <summary>One area's result.</summary>
    public LocalResult this[int index] => (uint)index < Count ? row(index) : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>If a check failed, what <see cref="TestMethod.Auto"/> finds instead. It is computed on first use.</summary>
    public LocalResults? GetAutoResults() => AutoResults?.Get();

    /// <inheritdoc/>
    public IEnumerator<LocalResult> GetEnumerator() => Enumerable.Range(0, Count).Select(row).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The kinds of cluster that occur, in the enum's order.</summary>
    internal IEnumerable<ClusterTally> CountClusters()
    {
        int[] counts = new int[Enum.GetNames<Cluster>().Length];
        foreach (Cluster cluster in SignificantClusters())
            counts[(int)cluster]++;
        for (int kind = 0; kind < counts.Length; kind++)
        {
            if (counts[kind] > 0 && (Cluster)kind != Cluster.NotSignificant)
                yield return new((Cluster)kind, counts[kind]);
        }
    }

    /// <summary>The results as a study gives them: with rows for all its areas, and with what it knows about the test.</summary>
    internal LocalResults InStudy(int count, Func<int, LocalResult> rows, StudyFacts facts) =>
        new(count, rows)
        {
            Study = facts,
            Definition = Definition,
            Statistic = Statistic,
            Test = Test,
            Options = Options,
            Variances = Variances,
            Tested = Tested,
            SignificantBeforeAdjustment = SignificantBeforeAdjustment,
            Significant = Significant,
            SmallestP = SmallestP,
            SmallestAdjustedP = SmallestAdjustedP,
            SignificantClusters = SignificantClusters,
        };

    internal sealed record ClusterTally(Cluster Cluster, int Areas);

    internal sealed record StudyFacts(
        VariableKind? Kind,
        TestChoice? Choice,
        IReadOnlyList<ModelCheck> FailedChecks,
        string? TrendIn,
        Deferred<LocalResults>? OtherRankResults,
        Deferred<LocalResults>? AutoResults,
        IReadOnlyList<string> With
    );
}
