namespace SpatialAuto;

/// <summary>How the true risks vary between areas, and how counts vary around them.</summary>
internal abstract record RiskModel
{
    // From risks that are nearly all zero, to risks within 0.03% of each other.
    public const double LeastShape = 1e-3;
    private const double MostShape = 1e7;

    // In the logarithm of the shape. The likelihood is flat at its peak, so a closer search would find only rounding.
    private const double SearchWidth = 1e-4;

    // An earlier shape is kept unless one this near gains this much log likelihood. On a large map that spares most of a search.
    private const double Nearby = 0.02;
    private const double LeastGain = 0.002;

    private const double SettledMean = 1e-10;
    private const int MostMeanSteps = 100;

    /// <summary>The mean of the risks, as a multiple of what is expected.</summary>
    public abstract double MeanRatio { get; }

    /// <summary>The larger it is, the more alike are the risks.</summary>
    public abstract double Shape { get; }

    /// <summary>The risks' coefficient of variation.</summary>
    public abstract double Variation { get; }

    /// <summary>Up to a constant; only for a shape that was given.</summary>
    public double? LogLikelihood { get; protected init; }

    /// <summary>The chances of a count at least, and at most, this one.</summary>
    public abstract Tails TailsOf(double count, double expected, double people);

    /// <summary>Roughly, the ratio that lies z deviations out, by counting noise alone or with the variation between areas too.</summary>
    public abstract double Limit(double expected, double z, bool betweenAreas);

    /// <summary>The shape with the least deviance, which is a function of the shape itself.</summary>
    protected static double BestShape(Func<double, double> deviance, double? earlier)
    {
        if (earlier is { } shape)
        {
            double nearby = Math.Min(deviance(shape * Math.Exp(Nearby)), deviance(shape / Math.Exp(Nearby)));
            if (deviance(shape) - nearby < LeastGain)
                return shape;
        }
        double width = earlier is null ? SearchWidth : Nearby;
        return Math.Exp(GoldenSection.Minimize(log => deviance(Math.Exp(log)), Math.Log(LeastShape), Math.Log(MostShape), width));
    }

    /// <summary>The mean that equals the ratios' weighted mean, with weights size / (shape + mean × size).</summary>
    protected static double BestMean(double[] observed, double[] sizes, double shape, double mean)
    {
        for (int step = 0; step < MostMeanSteps; step++)
        {
            double next = WeightedRatio(observed, sizes, shape, mean);
            if (Math.Abs(next - mean) <= SettledMean * mean)
                return next;
            mean = next;
        }
        return mean;
    }

    /// <summary>Σ w × observed over Σ w × size, where w is 1 / (shape + slope × size).</summary>
    protected static double WeightedRatio(double[] observed, double[] sizes, double shape, double slope)
    {
        double counts = 0;
        double weights = 0;
        for (int area = 0; area < observed.Length; area++)
        {
            double precision = 1 / (shape + slope * sizes[area]);
            counts += precision * observed[area];
            weights += precision * sizes[area];
        }
        return counts / weights;
    }
}
