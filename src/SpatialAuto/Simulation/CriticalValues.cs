namespace SpatialAuto;

/// <summary>The distribution that simulated data sets are drawn from.</summary>
public enum DataDistribution
{
    /// <summary>Standard normal.</summary>
    Normal,

    /// <summary>Lognormal.</summary>
    Lognormal,
}

/// <summary>One end of a distribution.</summary>
public enum Tail
{
    /// <summary>Low values.</summary>
    Lower,

    /// <summary>High values.</summary>
    Upper,
}

/// <summary>A percentage point of the permutation distribution of Moran's I, over one or many data sets.</summary>
/// <param name="Tail">The end of the distribution.</param>
/// <param name="Level">The probability beyond the point.</param>
/// <param name="Mean">The point's mean over the data sets.</param>
/// <param name="StandardDeviation">Its standard deviation; null for one data set.</param>
/// <param name="Minimum">Its least value.</param>
/// <param name="Maximum">Its greatest value.</param>
/// <param name="NormalTheory">The point that the normal approximation gives.</param>
/// <param name="ShareNormal">The share of data sets whose first 999 permutations pass Shapiro-Wilk at 5%.</param>
public sealed record CriticalValue(
    Tail Tail,
    double Level,
    double Mean,
    double? StandardDeviation,
    double Minimum,
    double Maximum,
    double NormalTheory,
    double ShareNormal
)
{
    /// <summary>Whether a Moran's I lies beyond the permutation point.</summary>
    public bool Rejects(double moran) => IsBeyond(moran, Mean);

    /// <summary>Whether a Moran's I lies beyond the normal-theory point.</summary>
    public bool NormalTheoryRejects(double moran) => IsBeyond(moran, NormalTheory);

    // A tie within rounding is not beyond.
    private bool IsBeyond(double moran, double point) => (Tail == Tail.Upper ? moran - point : point - moran) > CriticalValues.Rounding;
}

/// <summary>Options of a critical-value study. <see cref="TestOptions.Permutations"/> defaults to 100,000 here.</summary>
public sealed record CriticalValueOptions : TestOptions
{
    /// <summary>Creates the defaults, which are Yamada and Okabe's.</summary>
    public CriticalValueOptions() => Permutations = 100_000;

    /// <summary>Starts from the settings that all tests share, the number of permutations included.</summary>
    public CriticalValueOptions(TestOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not CriticalValueOptions same)
            return;
        Distribution = same.Distribution;
        LogVariance = same.LogVariance;
        Datasets = same.Datasets;
        Levels = same.Levels;
    }

    /// <summary>The distribution of the data sets.</summary>
    public DataDistribution Distribution
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>The variance of the logarithm of lognormal data.</summary>
    public double LogVariance
    {
        get;
        init =>
            field = value is >= 1e-12 and <= 1000
                ? value
                : throw new InvalidOptionException(Code.InvalidOption, $"The log variance must be from 1e-12 to 1000.");
    } = 1;

    /// <summary>The number of data sets.</summary>
    public int Datasets
    {
        get;
        init =>
            field = value is >= 1 and <= 10_000_000
                ? value
                : throw new InvalidOptionException(Code.InvalidOption, $"The number of data sets must be from 1 to 10,000,000.");
    } = 1_000;

    /// <summary>The one-sided levels.</summary>
    public IReadOnlyList<double> Levels
    {
        get;
        init =>
            field =
                Require.NotNull(value).Count > 0 && value.All(level => level is > 0 and <= 0.5)
                    ? Require.Frozen(value)
                    : throw new InvalidOptionException(Code.InvalidOption, $"Levels must be above 0 and at most 0.5, such as 0.05,0.01.");
    } = [0.05, 0.01];
}

/// <summary>Yamada and Okabe's procedure: the true critical values of Moran's I beside those of normal theory.</summary>
public static class CriticalValues
{
    // Two values of Moran's I this close differ by rounding alone.
    internal const double Rounding = 1e-12;

    private const int NormalityDraws = 999;

    /// <summary>Draws many data sets and summarizes their points, lower tail first.</summary>
    /// <exception cref="SpatialDataException">The weights allow no test.</exception>
    public static IReadOnlyList<CriticalValue> Simulate(SpatialWeights weights, CriticalValueOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(weights);
        options = Check(weights, weights.Count, options);
        var points = new (double[] Points, bool LooksNormal)[options.Datasets];
        Work.For(
            options.Datasets,
            options,
            dataset =>
            {
                var rng = new Rng(options.Seed, RandomStream.Replicates, dataset);
                double[] values = new double[weights.Count];
                foreach (ref double value in values.AsSpan())
                {
                    value =
                        options.Distribution == DataDistribution.Normal
                            ? rng.Normal()
                            : Math.Exp(Math.Sqrt(options.LogVariance) * rng.Normal());
                }

                points[dataset] = Points(values, weights, options with { Threads = 1, Progress = null, Seed = (long)rng.Next() });
            }
        );
        return Summarize(points, weights, options);
    }

    /// <summary>The points of one observed data set.</summary>
    /// <exception cref="SpatialDataException">The values are unusable, or the weights allow no test.</exception>
    public static IReadOnlyList<CriticalValue> ForData(
        ReadOnlySpan<double> values,
        SpatialWeights weights,
        CriticalValueOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(weights);
        options = Check(weights, values.Length, options);
        return Summarize([Points(values, weights, options)], weights, options);
    }

    private static CriticalValueOptions Check(SpatialWeights weights, int count, CriticalValueOptions? options)
    {
        options ??= new();
        weights.Derived.RequireTestable(count);
        InvalidOptionException.ThrowUnless(
            options.Permutations >= Math.Max(4, 1 / options.Levels.Min()),
            Code.ConflictingOptions,
            $"A level of {options.Levels.Min()} needs at least {Math.Max(4, Math.Ceiling(1 / options.Levels.Min())):N0} permutations."
        );
        return options;
    }

    private static IEnumerable<(Tail Tail, double Level)> Rows(CriticalValueOptions options) =>
        Enum.GetValues<Tail>().SelectMany(tail => options.Levels.Select(level => (tail, level)));

    private static (double[] Points, bool LooksNormal) Points(
        ReadOnlySpan<double> values,
        SpatialWeights weights,
        CriticalValueOptions options
    )
    {
        double[] draws = Moran.PermutationDistribution(values, weights, options);
        int[] order = RadixSort.Order(draws);
        double Quantile(double probability)
        {
            double position = probability * (draws.Length - 1);
            double below = draws[order[(int)position]];
            double above = draws[order[(int)Math.Ceiling(position)]];
            return below + (above - below) * (position % 1);
        }
        double[] first = draws[..Math.Min(NormalityDraws, draws.Length)];
        return (
            [.. Rows(options).Select(row => Quantile(row.Tail == Tail.Lower ? row.Level : 1 - row.Level))],
            first.Max() - first.Min() > Rounding && ShapiroWilk.Test(first).P >= 0.05
        );
    }

    private static CriticalValue[] Summarize(
        (double[] Points, bool LooksNormal)[] datasets,
        SpatialWeights weights,
        CriticalValueOptions options
    )
    {
        (double expected, double nullVariance) = MoranDefinition.Moments(weights, kurtosis: null);
        double shareNormal = (double)datasets.Count(dataset => dataset.LooksNormal) / datasets.Length;
        return
        [
            .. Rows(options)
                .Select(
                    (row, index) =>
                    {
                        double[] points = Array.ConvertAll(datasets, dataset => dataset.Points[index]);
                        (double mean, double variance) = Vectors.Moments(points);
                        double theory =
                            expected
                            + (row.Tail == Tail.Upper ? 1 : -1) * Normal.UpperQuantile(row.Level) * Math.Sqrt(Math.Max(0, nullVariance));
                        return new CriticalValue(
                            row.Tail,
                            row.Level,
                            mean,
                            points.Length > 1 ? Math.Sqrt(variance) : null,
                            points.Min(),
                            points.Max(),
                            theory,
                            shareNormal
                        );
                    }
                ),
        ];
    }
}
