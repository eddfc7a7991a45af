namespace SpatialAuto;

/// <summary>A rough model of how far each area's value strays, in the units of <see cref="CenteredValues.Z"/>. It only weighs evidence.</summary>
/// <param name="Variances">Each area's variance.</param>
/// <param name="LeastSpreads">The least standard deviation that is believed of its window, whose values may all be zero.</param>
internal sealed record ValueNoise(double[] Variances, double[] LeastSpreads)
{
    // Skewed values in a small window often show well under their true spread, but seldom under this share of it.
    private const double LeastShareOfSpread = 0.3;

    /// <summary>Poisson noise, plus the variance of the risk between areas by the method of moments.</summary>
    public static ValueNoise OfRates(CenteredValues rates, EventCounts counts)
    {
        double rate = counts.OverallRate;
        double[] expected = Array.ConvertAll(counts.Populations, population => rate * population);
        double total = Vectors.Sum(expected);
        double pearson = counts.Events.Zip(expected, (events, mean) => (events - mean) * (events - mean) / mean).Sum();
        double between = Math.Max(0, (pearson - (expected.Length - 1)) / (total - Vectors.Dot(expected, expected) / total));
        double unit = rate / rates.Deviation;
        return new(
            Array.ConvertAll(expected, mean => unit * unit * (1 / mean + between)),
            Array.ConvertAll(expected, mean => unit / Math.Sqrt(mean))
        );
    }

    /// <summary>Fitted relative variances, scaled to the values.</summary>
    public static ValueNoise OfValues(CenteredValues values, ErrorVariances fitted)
    {
        double[] roots = Array.ConvertAll(fitted.Values, variance => 1 / Math.Sqrt(variance));
        double scale = Vectors.PowerSum(new WeightedFit(roots, values.Basis).WeightedResiduals(values.Z), 2) / values.Count;
        double[] variances = Array.ConvertAll(fitted.Values, variance => scale * variance);
        return new(variances, Array.ConvertAll(variances, variance => LeastShareOfSpread * Math.Sqrt(variance)));
    }
}
