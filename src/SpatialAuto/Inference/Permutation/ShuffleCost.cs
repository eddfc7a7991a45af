namespace SpatialAuto;

/// <summary>The rough cost of a global permutation test, for forecasts. The figures are fitted to the benchmarks.</summary>
internal static class ShuffleCost
{
    private const double PerArea = 2e-9;
    private const double PerLink = 2e-10;

    // Beyond so many areas, eight maps outgrow the cache, and each further one costs a miss.
    private const double AreasInCache = 200_000;
    private const double PerCacheMiss = 9e-9;

    /// <summary>Seconds on one core to draw one shuffle and pass over its links.</summary>
    public static double Seconds(double areas, double links) =>
        PerArea * areas + PerLink * links + PerCacheMiss * Math.Max(0, areas - AreasInCache);
}
