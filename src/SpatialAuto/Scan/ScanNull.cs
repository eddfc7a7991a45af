namespace SpatialAuto;

/// <summary>A scan's statistic with its random maps, for one sample and test.</summary>
/// <param name="Statistic">The statistic.</param>
/// <param name="UnevenNoiseP">If the scores are more widely spread in some parts of the map, the p-value of that.</param>
internal sealed record ScanNull(ScanStatistic Statistic, double? UnevenNoiseP = null)
{
    /// <summary>Only a test that was chosen automatically allows for uneven noise. One that was named stays as it is defined.</summary>
    public static ScanNull Of(StudySample sample, TestMethod test, int[] areaOfSlot, ScanOptions options)
    {
        ScanDirection direction = options.Direction ?? ScanDirection.Both;
        double[] BySlot(double[] column) => Vectors.Pick<double>(column, areaOfSlot);
        double[] ones = Vectors.Filled(areaOfSlot.Length, 1);
        ScanNull OfExchangeable(double[] scores, double[] emphases)
        {
            double p = sample.Places is { } places ? NoiseEvenness.P(scores, places.Value) : 1;
            bool isUneven = p < NoiseEvenness.Level;
            double[] z = BySlot(scores);
            IMapSource source = isUneven && options.GuardsNoise ? new SignFlipSource(z) : new ShuffleSource(z);
            return new(new ScoreScan(z, emphases, ones, source, direction), isUneven ? p : null);
        }

        if (test.IsCountTest())
        {
            EventCounts counts = sample.Models.Counts();
            return new(new CountScan(BySlot(counts.Events), BySlot(counts.Populations), test, direction));
        }
        if (test == TestMethod.Permutation)
            return OfExchangeable(sample.Centered.Z, ones);

        SampleScores.Scored scored = sample.Scores.Of(test, options);
        ScoredColumn column = scored.Columns[0];

        // A precise area's score says more than a noisy one's. But a kept trend ties the scores to precision, and the random maps do not.
        double[] emphases = column.Shifts is not null
            ? ones
            : Array.ConvertAll(BySlot(sample.Scores.Noise.Variances), variance => 1 / Math.Sqrt(variance));
        if (scored.Redraws is not { } redraws)
            return OfExchangeable(column.Values.Z, emphases);

        // Scores with common ties are not symmetric, so their signs cannot be flipped.
        double[] variances = Array.ConvertAll(areaOfSlot, column.NullVariance);
        return new(new ScoreScan(BySlot(column.Values.Z), emphases, variances, new RedrawSource(redraws, areaOfSlot), direction));
    }
}
