namespace SpatialAuto;

/// <summary>Marshall's empirical Bayes ratios, which draw each area toward a pool by as much as its count is noisy.</summary>
internal static class Smoothing
{
    /// <summary>With the whole map as the pool.</summary>
    public static double[] TowardMap(AreaCounts counts)
    {
        int[] all = Vectors.Range(counts.Observed.Length);
        Prior prior = PriorOf(counts, all);
        return Array.ConvertAll(all, area => prior.Shrink(counts.Observed[area], counts.Expected[area]));
    }

    /// <summary>With each area and its neighbors as its pool.</summary>
    public static double[] TowardNeighbors(AreaCounts counts, SpatialWeights neighbors) =>
        Array.ConvertAll(
            Vectors.Range(counts.Observed.Length),
            area => PriorOf(counts, [area, .. neighbors.NeighborsOf(area)]).Shrink(counts.Observed[area], counts.Expected[area])
        );

    /// <summary>The pool's ratio, and the moment estimate of the variance between its areas.</summary>
    private static Prior PriorOf(AreaCounts counts, int[] pool)
    {
        double total = pool.Sum(area => counts.Expected[area]);
        double ratio = pool.Sum(area => counts.Observed[area]) / total;
        double spread = pool.Sum(area => counts.Expected[area] * Math.Pow(counts.Observed[area] / counts.Expected[area] - ratio, 2));
        double noise = ratio * counts.NoiseFactor(ratio);
        return new(ratio, Math.Max(0, (spread - noise * pool.Length) / total), noise);
    }

    /// <summary>A ratio's sampling variance is the noise over its expected count.</summary>
    private readonly record struct Prior(double Ratio, double Between, double Noise)
    {
        public double Shrink(double observed, double expected) =>
            Between == 0 ? Ratio : Ratio + (observed / expected - Ratio) * Between / (Between + Noise / expected);
    }
}
