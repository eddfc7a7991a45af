namespace SpatialAuto;

/// <summary>Each area's score, and the common ties that it could have had instead.</summary>
/// <param name="Own">The stretch of each area's own value.</param>
/// <param name="Ties">For each area, the stretches of the values that are common in its window.</param>
internal sealed record RankScores(NormalSpan[] Own, NormalSpan[][] Ties)
{
    public double[] Values => Array.ConvertAll(Own, span => span.Mean);

    /// <summary>Whether the scores have one distribution in all areas, so that they may be shuffled.</summary>
    public bool AreExchangeable => Array.TrueForAll(Ties, ties => ties.AsSpan().SequenceEqual(Ties[0]));

    /// <summary>The variance of an area's score under the null hypothesis: 1, less what its ties take.</summary>
    public double NullVariance(int area)
    {
        double variance = 1;
        foreach (NormalSpan tie in Ties[area])
            variance -= tie.Chance * tie.Variance;
        return Math.Max(0, variance);
    }

    /// <summary>The scores once each area's underlying normal variable has lost this mean and standard deviation.</summary>
    public RankScores Standardized(double[] means, double[] deviations)
    {
        var own = new NormalSpan[Own.Length];
        var ties = new NormalSpan[Own.Length][];
        for (int area = 0; area < own.Length; area++)
        {
            own[area] = Own[area].Standardized(means[area], deviations[area]);
            ties[area] = Ties[area].Length == 0 ? [] : new NormalSpan[Ties[area].Length];
            for (int tie = 0; tie < ties[area].Length; tie++)
                ties[area][tie] = Ties[area][tie].Standardized(means[area], deviations[area]);
        }
        return new(own, ties);
    }
}
