using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>Gives each value the normal score of its weighted rank in its window. Tied values share their ranks, so nothing is random.</summary>
internal sealed class WindowRanks
{
    // A value with a smaller share of a window takes under 2% of the scores' variance, even in a tail, and counts as a point.
    private const double CommonShare = 0.1;

    // For a group of up to so many areas, a pass over the window for each is quicker than sorting it.
    private const int MostUnsorted = 32;

    // Each position's value, as its number among the distinct ones.
    private readonly int[] levels;
    private readonly RankScores scores;

    // By level, within the current window.
    private readonly double[] levelWeights;
    private readonly int[] levelCounts;
    private readonly double[] weightsBelow;
    private readonly List<int> present = [];
    private bool isSorted;

    private WindowRanks(int[] levels, int levelCount, RankScores scores)
    {
        this.levels = levels;
        this.scores = scores;
        levelWeights = new double[levelCount];
        levelCounts = new int[levelCount];
        weightsBelow = new double[levelCount];
    }

    /// <summary>The scores, in the order of size.</summary>
    public static RankScores Of(double[] values, SizeOrder order, RunOptions options)
    {
        int[] levels = order.ToPositions(Ranks.Levels(values));
        int levelCount = levels.Max() + 1;
        var scores = new RankScores(new NormalSpan[levels.Length], new NormalSpan[levels.Length][]);
        order.ForEachWindow(options, () => new WindowRanks(levels, levelCount, scores).Rank);
        return scores;
    }

    /// <summary>Blom's normal score of a value with so many of the total below it.</summary>
    private static double NormalScore(double below, double total) => -Normal.UpperQuantile((below + 0.625) / (total + 0.25));

    [MethodImpl(Kernel.Hot)]
    private void Rank(SizeWindow window)
    {
        Tally(window);
        List<NormalSpan>? common = null;
        foreach (int level in present)
        {
            if (IsCommon(level, window))
                (common ??= []).Add(SpanOf(level, window));
        }
        NormalSpan[] ties = common is null ? [] : [.. common.OrderBy(tie => tie.Low)];
        for (int position = window.OwnStart; position < window.OwnEnd; position++)
        {
            scores.Own[position] = SpanOf(levels[position], window);
            scores.Ties[position] = ties;
        }
        foreach (int level in present)
        {
            levelWeights[level] = 0;
            levelCounts[level] = 0;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private void Tally(SizeWindow window)
    {
        ReadOnlySpan<int> members = window.Of(levels);
        ReadOnlySpan<double> weights = window.Weights;
        present.Clear();
        for (int j = 0; j < members.Length; j++)
        {
            if (levelCounts[members[j]] == 0)
                present.Add(members[j]);
            levelCounts[members[j]]++;
            levelWeights[members[j]] += weights[j];
        }

        isSorted = window.OwnEnd - window.OwnStart > MostUnsorted;
        if (!isSorted)
            return;
        present.Sort();
        double below = 0;
        foreach (int level in present)
        {
            weightsBelow[level] = below;
            below += levelWeights[level];
        }
    }

    private bool IsCommon(int level, SizeWindow window) => levelCounts[level] > 1 && levelWeights[level] >= CommonShare * window.Total;

    private NormalSpan SpanOf(int level, SizeWindow window)
    {
        double below = isSorted ? weightsBelow[level] : WeightBelow(level, window);
        if (levelCounts[level] == 1)
            return NormalSpan.Point(NormalScore(below, window.Total));
        double above = window.Total - below - levelWeights[level];
        NormalSpan shared = NormalSpan.Between(below / window.Total, above / window.Total);
        return IsCommon(level, window) ? shared : NormalSpan.Point(shared.Mean);
    }

    [MethodImpl(Kernel.Hot)]
    private double WeightBelow(int level, SizeWindow window)
    {
        ReadOnlySpan<int> members = window.Of(levels);
        ReadOnlySpan<double> weights = window.Weights;
        double below = 0;

        // A product rather than a branch, which would be mispredicted half the time.
        for (int j = 0; j < members.Length; j++)
            below += weights[j] * (members[j] < level ? 1 : 0);
        return below;
    }
}
