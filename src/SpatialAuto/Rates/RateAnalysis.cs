namespace SpatialAuto;

/// <summary>The <c>rates</c> command: each area's observed and expected counts, and the single areas that stand out. Geography plays no part.</summary>
public static class RateAnalysis
{
    /// <summary>Judges each area against the variation between the areas, and not against counting noise alone.</summary>
    /// <param name="sample">Whole counts, <see cref="Variable.Per"/> a population or expected counts. Neighbors serve only <see cref="AreaRate.LocalSmoothedRatio"/>.</param>
    /// <param name="options">The level, the alternative and the adjustment.</param>
    /// <example><code>RateResults rates = RateAnalysis.Run(data.RegionWithoutNeighbors().Select(deaths));</code></example>
    /// <exception cref="InvalidOptionException">The variable is not a count with its population.</exception>
    /// <exception cref="SpatialDataException">A count is not whole, or there are no events or too few areas.</exception>
    public static RateResults Run(StudySample sample, TestOptions? options = null) =>
        Require.NotNull(sample).WithNames(() => Analyze(sample, options ?? new()));

    private static RateResults Analyze(StudySample sample, TestOptions options)
    {
        var counts = new AreaCounts(sample);
        var search = new OutlierSearch(counts, options);
        double[] smoothed = Smoothing.TowardMap(counts);
        double[]? locallySmoothed = sample.Weights.LinkCount > 0 ? Smoothing.TowardNeighbors(counts, sample.Weights) : null;
        var limits = new CountLimits(counts, options.Alpha);
        var rates = new AreaRate?[sample.Ids.Count];
        for (int area = 0; area < smoothed.Length; area++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            Outlier side = search.Tails[area].IsUpper(options.Alternative) ? Outlier.High : Outlier.Low;
            (double low, double high) = limits.Of(area);
            rates[sample.Areas[area]] = new()
            {
                Id = sample.Ids[sample.Areas[area]],
                Observed = counts.Observed[area],
                Population = sample.Measured.People?.Values.Span[sample.Areas[area]],
                Expected = counts.Expected[area],
                RatioLow = low / counts.Expected[area],
                RatioHigh = high / counts.Expected[area],
                SmoothedRatio = smoothed[area],
                LocalSmoothedRatio = locallySmoothed?[area],
                P = search.Tails[area].P(options.Alternative),
                AdjustedP = search.AdjustedP[area],
                Outlier = search.AdjustedP[area] < options.Alpha ? side : Outlier.None,
            };
        }
        return new(sample, rates, search.Model, options.Alpha) { Inflation = area => search.Inflation(sample.Areas.BinarySearch(area)) };
    }
}
