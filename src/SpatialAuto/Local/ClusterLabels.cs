namespace SpatialAuto;

/// <summary>Names each area's quadrant, and what a significant result there means.</summary>
internal sealed class ClusterLabels(
    LocalStatistic statistic,
    CenteredValues values,
    SpatialWeights weights,
    double[] centeredLags,
    QuadrantRule rule
)
{
    public double[] RawLags => field ??= weights.Lag(values.Raw);

    /// <summary>How far each lag lies above what divides high from low, in standard deviations.</summary>
    private double[] Excess => field ??= rule == QuadrantRule.Zero ? centeredLags : AboveMean(RawLags);

    public Quadrant QuadrantOf(int area)
    {
        bool highLag = Excess[area] > 2 * values.Resolution * Vectors.PowerSum(weights.WeightsOf(area), 1);
        return values.Z[area] > values.Resolution
            ? highLag
                ? Quadrant.HighHigh
                : Quadrant.HighLow
            : highLag
                ? Quadrant.LowHigh
                : Quadrant.LowLow;
    }

    public Cluster ClusterOf(int area, bool isPositive) =>
        (statistic, QuadrantOf(area)) switch
        {
            (LocalStatistic.G or LocalStatistic.GStar, _) => isPositive ? Cluster.Hot : Cluster.Cold,
            (LocalStatistic.Losh, _) => isPositive ? Cluster.Heterogeneous : Cluster.Homogeneous,
            (LocalStatistic.Geary, _) when !isPositive => Cluster.Negative,
            (_, Quadrant.HighHigh) => Cluster.HighHigh,
            (_, Quadrant.LowLow) => Cluster.LowLow,
            (LocalStatistic.Geary, _) => Cluster.OtherPositive,
            (_, Quadrant.HighLow) => Cluster.HighLow,
            _ => Cluster.LowHigh,
        };

    private double[] AboveMean(double[] lags)
    {
        double mean = Vectors.Sum(lags) / lags.Length;
        return Array.ConvertAll(lags, lag => (lag - mean) / values.Deviation);
    }
}
