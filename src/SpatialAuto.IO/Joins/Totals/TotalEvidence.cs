namespace SpatialAuto.IO;

/// <summary>What one column of amounts says about whether a label is the total of some others.</summary>
/// <param name="comparisons">The label beside its parts, in each group of rows.</param>
/// <param name="isPopulation">A population may be the same in all parts, as it is for every cause of death.</param>
internal sealed class TotalEvidence(List<TotalComparison> comparisons, bool isPopulation)
{
    /// <summary>Published parts are rounded, and miss their total by about this share at most.</summary>
    public const double Rounding = 0.005;

    // A few groups may hold a misprint, or be too small to round well.
    private const double Nearly = 0.9;

    // Unrelated small counts agree about once in ten times, so four different sums do so once in 10,000.
    private const int FewestSums = 4;

    // Rare events give few different sums. They count if this many groups agree, and none differs.
    private const int FewestRareGroups = 12;

    // A named total may fall short of its parts by coarse rounding, or exceed them by those of unknown class.
    private const double LeastRatio = 0.95;
    private const double GreatestRatio = 1.25;

    // Separate counts with one mean give about 1, and in twelve groups fall below this once in 25,000 times.
    private const double MostDiscord = 0.1;

    /// <summary>The label is the sum too often for chance.</summary>
    public bool Proves
    {
        get
        {
            List<TotalComparison> known = comparisons.FindAll(each => !each.HasMissing);
            List<TotalComparison> split = known.FindAll(HasSeveralParts);
            int differentSums = split.Where(Agrees).DistinctBy(each => each.Total).Count();
            bool isRareButExact = differentSums > 1 && known.Count >= FewestRareGroups && known.TrueForAll(Agrees);
            return isRareButExact || (differentSums >= FewestSums && NearlyAll(split, Agrees));
        }
    }

    /// <summary>Nothing here speaks against a total.</summary>
    public bool Allows => NearlyAll(comparisons, each => Agrees(each) || IsExcused(each));

    /// <summary>Over all groups together the label is about the sum, and hardly anywhere does it fall short of it.</summary>
    public bool IsNear
    {
        get
        {
            double ratio = comparisons.Sum(each => each.Total) / comparisons.Sum(each => each.Sum);
            return ratio is >= LeastRatio and <= GreatestRatio && NearlyAll(comparisons, each => each.Total / each.Sum is not < LeastRatio);
        }
    }

    /// <summary>The label is whole counts that follow the sum far more closely than separate counts could.</summary>
    public bool IsCloserThanChance
    {
        get
        {
            List<TotalComparison> known = comparisons.FindAll(each => !each.HasMissing);
            double Discord(TotalComparison each) => Math.Pow(each.Total - each.Sum, 2) / Math.Abs(each.Total + each.Sum);
            return known.Count(HasSeveralParts) >= FewestRareGroups
                && known.DistinctBy(each => each.Total).Count() >= FewestSums
                && known.TrueForAll(each => double.IsInteger(each.Total))
                && known.Average(Discord) < MostDiscord;
        }
    }

    /// <summary>The label is at least its largest part, as any total is.</summary>
    public bool Covers => comparisons.Count > 0 && NearlyAll(comparisons, each => each.Total >= each.Largest);

    private static bool NearlyAll(List<TotalComparison> all, Func<TotalComparison, bool> holds) => all.Count(holds) >= Nearly * all.Count;

    private static bool IsClose(double total, double other) => Math.Abs(total - other) <= Rounding * Math.Abs(total);

    private static bool Agrees(TotalComparison each) => IsClose(each.Total, each.Sum);

    /// <summary>As many men as women make no total, so the other parts must be well beyond rounding.</summary>
    private static bool HasSeveralParts(TotalComparison each) => Math.Abs(each.Sum - each.Largest) > 10 * Rounding * Math.Abs(each.Sum);

    private bool IsExcused(TotalComparison each)
    {
        bool hasHiddenParts = each.HasMissing || each.LacksRows;
        bool isRepeated = isPopulation && IsClose(each.Total, each.Largest) && IsClose(each.Total, each.Smallest);
        return isRepeated || (hasHiddenParts && each.Total > each.Sum);
    }
}
