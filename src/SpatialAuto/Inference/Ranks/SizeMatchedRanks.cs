using System.ComponentModel;

namespace SpatialAuto;

/// <summary>
/// The scores of the rank test, which say how high each value is for an area of its size. If the values are independent, with any
/// distribution that changes smoothly with size, and few are tied, the scores are close to interchangeable, so a permutation test
/// suits them. The scores of common ties, such as zeros, are not: test those with <see cref="TestMethod.Rank"/>.
/// </summary>
public static class SizeMatchedRanks
{
    /// <summary>Returns one score for each area, near standard normal. Tied values get the mean score of the ranks that they share.</summary>
    /// <param name="values">The values.</param>
    /// <param name="variances">What orders the areas by size. When null or all equal, each value is ranked among all.</param>
    /// <exception cref="SpatialDataException">The values are constant, not finite, of another length, or ordered just as the sizes are.</exception>
    public static double[] Scores(ReadOnlySpan<double> values, ErrorVariances? variances)
    {
        var centered = new CenteredValues(values);
        Vectors.RequireLength(variances?.Values.Length ?? values.Length, values.Length, "variances");
        return Of(centered.Raw, new(values.Length, variances), new()).Values;
    }

    /// <summary>The same, kept for older callers. The seed and the ids have no effect: nothing is random, or depends on the rows' order.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static double[] Scores(
        ReadOnlySpan<double> values,
        ErrorVariances? variances = null,
        long seed = 1,
        IReadOnlyList<string>? ids = null
    )
    {
        _ = seed;
        Vectors.RequireLength(ids?.Count ?? values.Length, values.Length, "ids");
        return Scores(values, variances);
    }

    internal static RankScores Of(double[] values, SizeOrder order, RunOptions options)
    {
        if (!order.AreEqual && FollowSize(order.ToPositions(values), order.LogSizes))
        {
            throw new SpatialDataException(
                Code.ConstantValues,
                $"The values are in the same order as the areas' sizes, so none is high or low for its size. Use {Setting.Test.To(TestMethod.Permutation)}."
            );
        }
        RankScores ranked = WindowRanks.Of(values, order, options);
        if (!order.AreEqual)
            ranked = WindowTrends.Remove(ranked, order, options);
        return new(order.ToAreas(ranked.Own), order.ToAreas(ranked.Ties));
    }

    /// <summary>Whether the values are in the same order as the sizes, or its reverse, as a population itself is.</summary>
    internal static bool FollowSize(double[] values, double[] sizes)
    {
        // Four areas line up by chance once in twelve times; this many do not.
        const int TooManyForChance = 10;
        const double AllButPerfect = 0.9999;
        return values.Length >= TooManyForChance && Math.Abs(Ranks.Correlation(values, sizes)) > AllButPerfect;
    }
}
