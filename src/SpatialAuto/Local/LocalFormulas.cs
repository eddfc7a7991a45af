namespace SpatialAuto;

/// <summary>A local statistic with its mean and variance under the null hypothesis. NaN marks what does not apply.</summary>
/// <param name="Value">The statistic.</param>
/// <param name="Expected">Its mean.</param>
/// <param name="Variance">Its variance.</param>
/// <param name="Z">The z-score, positive for positive association.</param>
internal readonly record struct LocalFigures(double Value, double Expected, double Variance, double Z)
{
    public static LocalFigures Of(double value, double expected, double variance, int direction = 1) =>
        new(value, expected, variance, variance > 0 ? direction * (value - expected) / Math.Sqrt(variance) : double.NaN);
}

/// <summary>The local statistics and their analytic moments. Throughout, z sums to 0 and its squares to n.</summary>
internal sealed class LocalFormulas
{
    private readonly LocalStatistic statistic;
    private readonly CenteredValues values;
    private readonly SpatialWeights weights;
    private readonly bool total;
    private readonly double n;
    private readonly double cubes;
    private readonly double fourths;
    private readonly double[] z;
    private readonly double[] scatter = [];
    private readonly double scatterMean;
    private readonly double scatterVariance;

    public LocalFormulas(LocalStatistic statistic, CenteredValues values, SpatialWeights weights, LocalNull nullKind)
    {
        this.statistic = statistic;
        this.values = values;
        this.weights = weights;
        total = nullKind == LocalNull.Total;
        z = values.Z;
        n = values.Count;
        cubes = Vectors.PowerSum(z, 3);
        fourths = Vectors.PowerSum(z, 4);
        Lags = weights.Lag(z);
        if (statistic is LocalStatistic.G or LocalStatistic.GStar)
            values.RequireNonNegative();
        if (statistic != LocalStatistic.Losh)
            return;

        scatter = [.. z.Select((own, area) => weights.Degree(area) == 0 ? 0 : Math.Pow(own - Lags[area] / Sums(area).Total, 2))];
        double linked = weights.Derived.LinkedCount;
        scatterMean = Vectors.Sum(scatter) / linked;
        if (scatterMean <= 100 * values.Resolution * values.Resolution)
            throw new SpatialDataException(Code.ConstantValues, $"Every value equals its neighbors' mean, so LOSH is undefined.");
        scatterVariance = Difference(Vectors.PowerSum(scatter, 2) / linked, scatterMean * scatterMean);
    }

    /// <summary>Wz.</summary>
    public double[] Lags { get; }

    public LocalFigures Compute(int area) =>
        statistic switch
        {
            LocalStatistic.Moran => Moran(area),
            LocalStatistic.Geary => Geary(area),
            LocalStatistic.G => G(area),
            LocalStatistic.GStar => GStar(area),
            _ => Losh(area),
        };

    /// <summary>Local Moran of regression residuals, with its moments for normal errors of equal variance.</summary>
    public LocalFigures ResidualMoran(int area, StarForm form)
    {
        form.Load(area, n);
        (double own, double cross, double lag) = form.Projected;
        (double mean, double variance) = QuadraticRatio.Moments(cross, (own * lag + cross * cross) / 2, n - values.Basis.Length);
        return LocalFigures.Of(z[area] * Lags[area], mean, own < 1e-12 ? 0 : Math.Max(0, variance));
    }

    /// <summary>a − b for a ≥ b, as exactly zero when only rounding separates them.</summary>
    private static double Difference(double a, double b) => a - b > 1e-12 * Math.Abs(a) ? a - b : 0;

    /// <summary>The variance of Σ w f over f drawn without replacement from a pool with the given variance.</summary>
    private static double DrawVariance(double poolSize, double poolVariance, double weightTotal, double weightSquares) =>
        poolVariance * Difference(poolSize * weightSquares, weightTotal * weightTotal) / (poolSize - 1);

    private (double Total, double Squares) Sums(int area)
    {
        double sum = 0;
        double squares = 0;
        foreach (double weight in weights.WeightsOf(area))
        {
            sum = sum + weight;
            squares = squares + weight * weight;
        }
        return (sum, squares);
    }

    /// <summary>The moments of the lag, given the area's own value.</summary>
    private (double Mean, double Variance) ConditionalLag(int area)
    {
        (double sum, double squares) = Sums(area);
        double own = z[area];
        double poolVariance = Difference(n, own * own * n / (n - 1)) / (n - 1);
        return (-own * sum / (n - 1), DrawVariance(n - 1, poolVariance, sum, squares));
    }

    private LocalFigures Moran(int area)
    {
        double own = Math.Abs(z[area]) <= values.Resolution ? 0 : z[area];
        double value = own * Lags[area];
        if (!total)
        {
            (double mean, double variance) = ConditionalLag(area);
            return LocalFigures.Of(value, own * mean, own * own * variance);
        }
        (double sum, double squares) = Sums(area);
        double kurtosis = fourths / n;
        double expected = -sum / (n - 1);
        double second = squares * (n - kurtosis) / (n - 1) + (sum * sum - squares) * (2 * kurtosis - n) / ((n - 1) * (n - 2));
        return LocalFigures.Of(value, expected, Difference(second, expected * expected));
    }

    private LocalFigures Geary(int area)
    {
        (double sum, double squares) = Sums(area);
        double own = z[area];
        double value = 0;
        double unit = (n - 1) / n;
        for (int k = weights.Offsets[area]; k < weights.Offsets[area + 1]; k++)
            value += weights.Values[k] * (own - z[weights.Columns[k]]) * (own - z[weights.Columns[k]]);

        // The means of d² and d⁴, for d the difference of two values, and of d² d'² for two that share their first value.
        double square = own * own;
        double mean;
        double variance;
        if (total)
        {
            double fourth = (2 * fourths + 6 * n) / (n - 1);
            double shared = (n * (fourths + 3 * n) / (n - 1) - fourth) / (n - 2);
            mean = 2 * n / (n - 1);
            variance = Difference(squares * fourth + (sum * sum - squares) * shared, sum * sum * mean * mean);
        }
        else
        {
            double fourth = (n * square * square + 6 * n * square - 4 * own * cubes + fourths) / (n - 1);
            mean = n * (square + 1) / (n - 1);
            variance = DrawVariance(n - 1, Difference(fourth, mean * mean), sum, squares);
        }
        return LocalFigures.Of(unit * value, unit * sum * mean, unit * unit * variance, direction: -1);
    }

    private LocalFigures G(int area)
    {
        (double mean, double variance) = ConditionalLag(area);
        return Share(Lags[area] - mean, variance, Sums(area).Total / (n - 1), Difference(n * values.Mean, values.Raw[area]));
    }

    private LocalFigures GStar(int area)
    {
        (double sum, double squares) = Sums(area);
        double self = Vectors.MaxAbs(weights.WeightsOf(area));
        double scale = weights.IsRowStandardized ? 1 / (sum + self) : 1;
        double variance = DrawVariance(n, 1, sum + self, squares + self * self);
        return Share(scale * (Lags[area] + self * z[area]), scale * scale * variance, scale * (sum + self) / n, n * values.Mean);
    }

    /// <summary>Turns a weighted sum's deviation from its mean, in z units, into a share of a total of raw values.</summary>
    private LocalFigures Share(double deviation, double variance, double expected, double rawTotal)
    {
        double unit = rawTotal > 0 ? values.Deviation / rawTotal : double.NaN;
        return new(
            Math.Max(0, expected + unit * deviation),
            expected,
            unit * unit * variance,
            variance > 0 ? deviation / Math.Sqrt(variance) : double.NaN
        );
    }

    private LocalFigures Losh(int area)
    {
        (double sum, double squares) = Sums(area);
        double value = 0;
        double scale = 1 / (scatterMean * sum);
        for (int k = weights.Offsets[area]; k < weights.Offsets[area + 1]; k++)
            value += weights.Values[k] * scatter[weights.Columns[k]];
        return LocalFigures.Of(scale * value, 1, scale * scale * DrawVariance(weights.Derived.LinkedCount, scatterVariance, sum, squares));
    }
}
