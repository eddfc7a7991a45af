namespace SpatialAuto;

/// <summary>
/// The scores of the rank test, which say how high each value is for an area of its size. If the values are independent, with any
/// distribution that changes smoothly with size, the scores are close to interchangeable, so a permutation test suits them.
/// </summary>
public static class SizeMatchedRanks
{
    /// <summary>Returns one score for each area, near standard normal.</summary>
    /// <param name="values">The values.</param>
    /// <param name="variances">What orders the areas by size. When null or all equal, each value is ranked among all.</param>
    /// <param name="seed">Breaks ties.</param>
    /// <param name="ids">If given, ties are broken by id rather than by position, so that the order of the rows does not matter.</param>
    /// <exception cref="SpatialDataException">The values are constant, not finite, of another length, or ordered just as the sizes are.</exception>
    public static double[] Scores(
        ReadOnlySpan<double> values,
        ErrorVariances? variances = null,
        long seed = 1,
        IReadOnlyList<string>? ids = null
    )
    {
        var centered = new CenteredValues(values);
        Vectors.RequireLength(variances?.Values.Length ?? values.Length, values.Length, "variances");
        Vectors.RequireLength(ids?.Count ?? values.Length, values.Length, "ids");
        var ties = new TieBreaker(values.Length, ids is null ? null : area => ids[area], seed);
        return Of(centered.Raw, SizeOrder.Of(variances, ties), ties, new());
    }

    internal static double[] Of(double[] values, SizeOrder? sizes, TieBreaker ties, RunOptions options)
    {
        int[] ranks = Vectors.Invert(ties.Order(values, TieUse.Values));
        if (sizes is null)
            return Array.ConvertAll(ranks, rank => SizeWindows.NormalScore(rank, ranks.Length));

        double[] ranksBySize = Array.ConvertAll(sizes.Areas, area => (double)ranks[area]);
        if (FollowSize(Vectors.Pick<double>(values, sizes.Areas), sizes.LogSizes))
        {
            throw new SpatialDataException(
                Code.ConstantValues,
                $"The values are in the same order as the areas' sizes, so none is high or low for its size. Use {Setting.Test.To(TestMethod.Permutation)}."
            );
        }
        double[] bySize = new SizeWindows(sizes.LogSizes, options).Score(ranksBySize);
        return Vectors.Pick<double>(bySize, Vectors.Invert(sizes.Areas));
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

/// <summary>The areas from the least reliable to the most.</summary>
/// <param name="Areas">Their positions.</param>
/// <param name="LogSizes">In that order, the logarithm of the population or of one over the variance, up to a constant.</param>
internal sealed record SizeOrder(int[] Areas, double[] LogSizes)
{
    /// <summary>Null when all areas are equally reliable.</summary>
    public static SizeOrder? Of(ErrorVariances? variances, TieBreaker ties)
    {
        if (variances is null || variances.AreEqual)
            return null;
        double[] logSizes = variances.LogSizes;
        int[] areas = ties.Order(logSizes, TieUse.Sizes);
        return new(areas, Vectors.Pick<double>(logSizes, areas));
    }
}
