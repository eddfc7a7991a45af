namespace SpatialAuto;

/// <summary>Names each area's quadrant, and what a significant result there means.</summary>
internal sealed class ClusterLabels
{
    private readonly LocalStatistic statistic;
    private readonly CenteredValues values;
    private readonly SpatialWeights weights;
    private readonly double[] lags;
    private readonly double divide;

    public ClusterLabels(LocalStatistic statistic, CenteredValues values, SpatialWeights weights, double[] centeredLags, QuadrantRule rule)
    {
        (this.statistic, this.values, this.weights) = (statistic, values, weights);
        RawLags = weights.Lag(values.Raw);
        lags = rule == QuadrantRule.Zero ? centeredLags : Array.ConvertAll(RawLags, lag => lag / values.Deviation);
        divide = rule == QuadrantRule.Zero ? 0 : Vectors.Sum(lags) / lags.Length;
    }

    public double[] RawLags { get; }

    public Quadrant QuadrantOf(int area)
    {
        bool highLag = lags[area] - divide > 2 * values.Resolution * Vectors.PowerSum(weights.WeightsOf(area), 1);
        return values.Z[area] > values.Resolution
            ? highLag ? Quadrant.HighHigh : Quadrant.HighLow
            : highLag ? Quadrant.LowHigh : Quadrant.LowLow;
    }

    public Cluster ClusterOf(int area, bool isPositive) => (statistic, QuadrantOf(area)) switch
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
}
