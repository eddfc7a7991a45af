namespace SpatialAuto;

/// <summary>A statistic of the form factor × z'Fz / (S0 z'z), where F is high for positive autocorrelation.</summary>
internal abstract class RatioCalculation(StatisticInput input, double factor) : GlobalCalculation
{
    // Cliff and Ord's variances are differences of terms this many times larger.
    private const double MomentRounding = 1e-12;

    // The relative error of a sum over all links.
    private const double SumRounding = 1e-13;

    private readonly StatisticInput input = input;
    private readonly CenteredValues values = input.Values;

    // z'z is n.
    private readonly double scale = factor / (input.Weights.TotalWeight * input.Values.Count);

    private double? observed;

    public override double Value => scale * Observed;

    public override IMapSource Shuffles => input.RedrawnMaps ?? (IMapSource)new ShuffleSource(values.Z);

    protected SpatialWeights Weights { get; } = input.Weights;

    private double Observed => observed ??= RatioForm.QuadraticForm(values.Z);

    public override NullMoments Moments(TestMethod test)
    {
        double? kurtosis = test == TestMethod.Normal ? null : Vectors.PowerSum(values.Z, 4) / values.Count;
        (double expected, double variance) = values.AreResiduals ? ResidualMoments() : Moments(kurtosis);
        return new(expected, variance, MomentRounding * (expected * expected + Weights.Derived.RelativeSums.S1));
    }

    public override DrawnSums Draws(double[][] sums)
    {
        // Neither of the sums can exceed this on any map.
        double largestSum = LinkPass.Of(Weights).LargestRowSum * values.Count;

        // The inputs' own rounding moves the sum by a share of its standard deviation, which is about S0 √S1.
        double inputError = 4 * values.Resolution * Weights.TotalWeight * Math.Sqrt(Weights.Derived.RelativeSums.S1);
        return new(Observed, Combine(sums), scale, SumRounding * largestSum + inputError);
    }

    /// <summary>Cliff and Ord's moments: under randomization if a kurtosis is given, and otherwise under normality.</summary>
    protected abstract (double Expected, double Variance) Moments(double? kurtosis);

    /// <summary>z'Fz of each map, from the sums of its <see cref="LinkPass"/>.</summary>
    protected abstract double[] Combine(double[][] sums);

    private (double Expected, double Variance) ResidualMoments()
    {
        (double mean, double variance) = QuadraticRatio.Moments(RatioForm, values.Basis);
        double unit = scale * values.Count;
        return (unit * mean, unit * unit * variance);
    }
}
