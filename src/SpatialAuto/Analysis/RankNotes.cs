namespace SpatialAuto;

/// <summary>Says what the rank test sets aside, and when its result depends on the seed.</summary>
internal static class RankNotes
{
    // A rank correlation worth a mention, if it is also three standard errors from zero.
    private const double NotableTrend = 0.2;

    // About a tenth of the areas sharing one value.
    private const double NotableTieShare = 0.001;

    public static void Give(StudySample sample, TestOptions options)
    {
        string name = sample.Variable.Name;
        if (sample.Sizes is { AreEqual: false } sizes)
        {
            double correlation = Ranks.Correlation(sample.Centered.Raw, sizes.LogSizes);
            if (Math.Abs(correlation) >= Math.Max(NotableTrend, 3 / Math.Sqrt(sample.Weights.Count - 1)))
            {
                string size = sample.Variable.StandardErrors is null ? "population" : "precision";
                options.Note(
                    Code.SizeTrend,
                    $"'{name:@variable}': values {(correlation > 0 ? "rise" : "fall")} with {size} (rank correlation {correlation:@correlation:0.00}). "
                        + $"The rank test sets that aside, so a pattern that is only large places against small ones will not show."
                );
            }
        }

        (int tied, double share) = Ranks.Ties(sample.Unfitted);
        if (share >= NotableTieShare)
        {
            options.Note(
                Code.TiedValues,
                $"'{name:@variable}': {tied:@count:N0} of {sample.Weights.Count:N0} values tie with another. The seed breaks the ties, "
                    + $"so trust only what also shows with another {Setting.Seed}."
            );
        }
    }
}
