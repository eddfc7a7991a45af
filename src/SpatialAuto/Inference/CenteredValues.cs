namespace SpatialAuto;

/// <summary>Values with their mean, or a regression, removed, and scaled so that their squares sum to n.</summary>
internal sealed class CenteredValues
{
    public CenteredValues(ReadOnlySpan<double> values)
        : this(values, values.ToArray()) { }

    private CenteredValues(ReadOnlySpan<double> values, double[] raw)
    {
        if (values.Length < 4)
            throw new SpatialDataException(Code.TooFewAreas, $"A test needs at least 4 areas; there are {values.Length:@count}.");
        Vectors.RequireFinite(values, "A value");
        Raw = raw;
        Z = values.ToArray();

        // Scaling by a power of two is exact, and keeps the squares of 1e±150 in range.
        double largest = Vectors.MaxAbs(values);
        double unit = Math.ScaleB(1, largest == 0 ? 0 : Math.Clamp(-Math.ILogB(largest), -1000, 1000));
        Vectors.Scale(Z, unit);
        for (int pass = 0; pass < 2; pass++)
        {
            double mean = Vectors.PowerSum(Z, 1) / Z.Length;
            foreach (ref double value in Z.AsSpan())
                value -= mean;
            Mean += mean / unit;
        }
        double spread = Vectors.MaxAbs(Z);
        double deviation = Math.Sqrt(Vectors.Dot(Z, Z) / Z.Length);
        if (spread <= 2 * Vectors.Epsilon * largest * unit)
        {
            throw new SpatialDataException(
                Code.ConstantValues,
                $"The values are constant (all {values[0]:@value}), so there is no pattern to test."
            );
        }

        Vectors.Scale(Z, 1 / deviation);
        Deviation = deviation / unit;
        Largest = spread / deviation;
        Resolution = Vectors.Epsilon * (largest * unit / deviation / 2 + 2 * Largest);
    }

    public double[] Raw { get; }
    public double[] Z { get; }
    public int Count => Z.Length;
    public double Mean { get; }

    /// <summary>The standard deviation, with the n divisor.</summary>
    public double Deviation { get; }

    /// <summary>The largest |z|.</summary>
    public double Largest { get; }

    /// <summary>How far rounding, the input's own included, can have moved a z. Closer values are ties.</summary>
    public double Resolution { get; }

    /// <summary>Orthonormal columns that span what was removed: the constant, then any covariates.</summary>
    public double[][] Basis
    {
        get => field ??= Vectors.ConstantBasis(Count);
        init;
    }

    public bool AreResiduals { get; init; }

    /// <summary>Keeps the array as <see cref="Raw"/>, so nothing may change it later.</summary>
    public static CenteredValues Around(double[] values) => new(values, values);
}
