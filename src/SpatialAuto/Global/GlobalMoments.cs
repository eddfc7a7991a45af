namespace SpatialAuto;

/// <summary>
/// Cliff and Ord's means and variances of the global statistics, with S1 and S2 divided by S0². A kurtosis gives the
/// moments under randomization, and null those under normality.
/// </summary>
internal sealed class GlobalMoments(SpatialWeights weights)
{
    private readonly double n = weights.Derived.LinkedCount;
    private readonly double s1 = weights.Derived.RelativeSums.Item1;
    private readonly double s2 = weights.Derived.RelativeSums.Item2;

    /// <summary>Σ x_i x_j over i ≠ j, without the cancellation of (Σx)² − Σx².</summary>
    public static double PairProducts(double[] x)
    {
        double before = 0;
        double products = 0;
        foreach (double value in x)
        {
            products = products + value * before;
            before = before + value;
        }
        return 2 * products;
    }

    public (double Expected, double Variance) Moran(double? kurtosis)
    {
        double expected = -1 / (n - 1);
        double second = kurtosis is { } b
            ? (n * ((n * n - 3 * n + 3) * s1 - n * s2 + 3) - b * ((n * n - n) * s1 - 2 * n * s2 + 6)) / ((n - 1) * (n - 2) * (n - 3))
            : (n * n * s1 - n * s2 + 3) / (n * n - 1);
        return (expected, second - expected * expected);
    }

    /// <summary>The count m of all areas is n unless islands are kept; spdep then uses it in just these places.</summary>
    public (double Expected, double Variance) Geary(double? kurtosis)
    {
        double m = weights.Count;
        if (kurtosis * n / m is not { } b)
            return (1, ((2 * s1 + s2) * (n - 1) - 4) / (2 * (m + 1)));
        double sum = (n - 1) * s1 * (n * n - 3 * m + 3 - (n - 1) * b) - (n - 1) * s2 * (n * n + 3 * m - 6 - (n * n - m + 2) * b) / 4;
        return (1, (sum + n * n - 3 - (n - 1) * (n - 1) * b) / (m * (n - 2) * (n - 3)));
    }

    /// <summary>
    /// Getis and Ord's moments, regrouped so that a large mean cancels no digits: with x = m + z, the numerator of G is
    /// z'Az + 2m d'z + a constant, where d holds the row sums of A.
    /// </summary>
    public (double Expected, double Variance) GetisOrd(double[] x)
    {
        double mean = Vectors.Sum(x) / n;
        double total = weights.TotalWeight;
        double unevenness = s2 / 4 - 1 / n;
        double[] z = Array.ConvertAll(x, value => value - mean);
        double m2 = Vectors.PowerSum(z, 2);
        double m3 = Vectors.PowerSum(z, 3);
        double m4 = Vectors.PowerSum(z, 4);
        double quadratic = m2 == 0 ? 0 : Moran(n * m4 / (m2 * m2)).Variance * m2 * m2 / (n * n);
        double linear = unevenness * m2 / (n - 1);
        double covariance = -2 * unevenness * m3 / ((n - 1) * (n - 2));
        return (total / (n * (n - 1)), (quadratic + 4 * mean * (mean * linear + covariance)) * Math.Pow(total / PairProducts(x), 2));
    }
}
