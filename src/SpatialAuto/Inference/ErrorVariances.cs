namespace SpatialAuto;

/// <summary>What the exact test assumes about each area's variance.</summary>
public enum VarianceModel
{
    /// <summary>Sampling noise alone: variance is proportional to 1 / population, or to the squared standard error.</summary>
    Sampling,

    /// <summary>Every area has the same variance.</summary>
    Equal,

    /// <summary>Sampling noise plus a common floor estimated from the data. Its p-values are approximate.</summary>
    Fitted,
}

/// <summary>How noisy each area's value is, relative to the others.</summary>
public sealed class ErrorVariances
{
    private const double WidestRatio = 1e30;

    private ErrorVariances(double[] relative, VarianceModel model, double floor)
    {
        Values = relative;
        Model = model;
        Floor = floor;
    }

    /// <summary>The model these variances come from.</summary>
    public VarianceModel Model { get; }

    /// <summary>The share of the mean variance that all areas have in common: 0 for sampling noise alone, 1 for equal variances.</summary>
    public double Floor { get; }

    /// <summary>The variances, scaled to a mean of 1.</summary>
    public ReadOnlySpan<double> Relative => Values;

    internal double[] Values { get; }

    internal bool AreEqual => Vectors.AllEqual(Values);

    /// <summary>The logarithm of each area's population or precision, up to a constant.</summary>
    internal double[] LogSizes => field ??= Array.ConvertAll(Values, variance => -Math.Log(variance));

    /// <summary>Variances proportional to 1 / population.</summary>
    /// <exception cref="SpatialDataException">A population is not positive and finite.</exception>
    public static ErrorVariances FromPopulation(ReadOnlySpan<double> populations) =>
        Sampling(populations, "A population", (value, largest) => largest / value);

    /// <summary>Variances proportional to the squared standard errors.</summary>
    /// <exception cref="SpatialDataException">A standard error is not positive and finite.</exception>
    public static ErrorVariances FromStandardErrors(ReadOnlySpan<double> standardErrors) =>
        Sampling(standardErrors, "A standard error", (value, largest) => value / largest * (value / largest));

    /// <summary>The same variance in every area.</summary>
    public static ErrorVariances Equal(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return new(Vectors.Filled(count, 1), VarianceModel.Equal, 1);
    }

    /// <summary>Estimates a common floor under these variances, and tests the two pure models against it.</summary>
    /// <exception cref="SpatialDataException">The values are constant, not finite or of another length.</exception>
    public VarianceFit Fit(ReadOnlySpan<double> values) => VarianceFit.Estimate(new(values), this);

    /// <summary>The same for the errors of a regression.</summary>
    public VarianceFit Fit(RegressionFit regression) => VarianceFit.Estimate(Require.NotNull(regression).Centered, this);

    internal ErrorVariances WithFloor(double floor) =>
        new(Array.ConvertAll(Values, variance => floor + (1 - floor) * variance), VarianceModel.Fitted, floor);

    internal static void RequirePositive(ReadOnlySpan<double> values, Message what)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] is not (> 0 and < double.PositiveInfinity))
                throw new SpatialDataException(Code.InvalidValue, $"{what} must be positive, and one is {values[i]:@value}", i);
        }
    }

    private static ErrorVariances Sampling(ReadOnlySpan<double> values, string what, Func<double, double, double> variance)
    {
        RequirePositive(values, $"{what}");
        double largest = Vectors.MaxAbs(values);
        double[] relative = new double[values.Length];
        for (int i = 0; i < relative.Length; i++)
        {
            relative[i] = variance(values[i], largest);
            if (relative[i] is > WidestRatio or < 1 / WidestRatio)
                throw new SpatialDataException(Code.InvalidValue, $"{what} is too small beside the largest to be used", i);
        }

        Vectors.Scale(relative, relative.Length / Vectors.Sum(relative));
        return new(relative, VarianceModel.Sampling, 0);
    }
}
