namespace SpatialAuto;

/// <summary>Everything that is particular to one statistic of the whole map. <see cref="GlobalRegistry"/> lists them.</summary>
internal abstract class GlobalDefinition : StatisticDefinition
{
    public abstract GlobalStatistic Statistic { get; }

    public override string Label => Labels.Of(Statistic);

    /// <summary>What a significant result says of the variable, after its name.</summary>
    public virtual string Verdict(bool positive) =>
        positive
            ? "is clustered: neighbors are more alike than chance would make them"
            : "is dispersed: neighbors differ more than chance would make them";

    public abstract GlobalCalculation Bind(StatisticInput input);
}

/// <summary>A statistic's mean and variance under the null hypothesis. A variance within the noise is rounding error.</summary>
internal readonly record struct NullMoments(double Expected, double Variance, double Noise);

/// <summary>
/// The observed and the drawn values of a sum that is high for positive autocorrelation. The statistic is the scale times the sum,
/// and sums within the tolerance tie.
/// </summary>
internal sealed record DrawnSums(double Observed, double[] Draws, double Scale, double Tolerance);

/// <summary>One statistic on one input.</summary>
internal abstract class GlobalCalculation
{
    public abstract double Value { get; }

    /// <summary>The maps of its permutation test.</summary>
    public abstract IMapSource Shuffles { get; }

    /// <summary>Its permutation kernel.</summary>
    public abstract IMapPass Pass { get; }

    /// <summary>For the exact test: the matrix F for which the statistic is a multiple of z'Fz / z'z.</summary>
    public virtual SymmetricMatrix RatioForm => throw new NotSupportedException("The statistic is not a ratio of quadratic forms.");

    public abstract NullMoments Moments(TestMethod test);

    /// <summary>Turns the sums that <see cref="Pass"/> took of random maps into draws, leaving them as they are for others to share.</summary>
    public abstract DrawnSums Draws(double[][] sums);
}
