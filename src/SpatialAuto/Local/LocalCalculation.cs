using System.Runtime.CompilerServices;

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

    public static LocalFigures WithoutMoments(double value, double z = double.NaN) => new(value, double.NaN, double.NaN, z);
}

/// <summary>One thread's kernel for whole random maps: it hands the tally each area's statistic on eight of them.</summary>
internal delegate void WholeMapKernel(ReadOnlySpan<Lanes> maps, WholeMapTally tally);

/// <summary>One local statistic on one input. Throughout, z sums to 0 and its squares to n.</summary>
internal abstract class LocalCalculation(StatisticInput input, CenteredValues? lagged = null)
{
    // A difference this small, relative to its terms, is rounding error.
    private const double Cancellation = 1e-12;

    public CenteredValues Values { get; } = input.Values;

    public SpatialWeights Weights { get; } = input.Weights;

    /// <summary>For scores that may not be shuffled, how they are redrawn instead.</summary>
    public ScoreRedraws? Redraws { get; } = input.Redraws;

    /// <summary>The values that are taken from the neighbors: in a statistic of two variables, the second.</summary>
    public CenteredValues Lagged { get; } = lagged ?? input.Values;

    /// <summary>Their lag, standardized: Wz.</summary>
    public double[] Lags { get; } = input.Weights.Lag((lagged ?? input.Values).Z);

    /// <summary>What places an area on the horizontal axis of the scatter plot, or null if the statistic has no quadrants.</summary>
    public virtual double[]? Own => Z;

    /// <summary>What a test that holds the area's value sums over its drawn neighbors.</summary>
    public virtual NeighborTerm Term => NeighborTerm.Value;

    protected double[] Z { get; } = input.Values.Z;

    protected double N { get; } = input.Values.Count;

    public abstract LocalFigures Figures(int area);

    /// <summary>The same for one thread, which may keep scratch space.</summary>
    public virtual Func<int, LocalFigures> CreateFigures() => Figures;

    /// <summary>Whether an area that has neighbors is tested.</summary>
    public virtual bool Tests(int area) => true;

    public virtual string? CategoryOf(int area) => null;

    public virtual Tails AnalyticTails(int area, LocalFigures figures) => Tails.FromZ(figures.Z);

    /// <summary>The tails of the statistic, from those of the sum of <see cref="Term"/>.</summary>
    public virtual Tails FromNeighborTails(int area, Tails tails) => tails;

    /// <summary>The total weight by which an error in the values is multiplied.</summary>
    public virtual double ErrorScale(int area) => Vectors.Sum(Weights.WeightsOf(area));

    public virtual StagedDraws DrawNeighborhoods(int[] areas, TestOptions options) =>
        throw new NotSupportedException("The statistic has no draws of its own.");

    public virtual WholeMapKernel CreateKernel() => throw new NotSupportedException("The statistic has no test on whole maps.");

    /// <summary>For count tests on large maps: the statistic of eight draws of an area's standardized value, then its neighbors'.</summary>
    public virtual Lanes OfNeighborhood(ReadOnlySpan<Lanes> members, ReadOnlySpan<double> row) =>
        throw new NotSupportedException("The statistic has no count test.");

    /// <summary>For the exact test: z_i (Wz)_i, if the statistic is that product.</summary>
    public virtual double StarProduct(int area) => throw new NotSupportedException("The statistic has no exact test.");

    /// <summary>a − b for a ≥ b, as exactly zero when only rounding separates them.</summary>
    protected static double Difference(double a, double b) => a - b > Cancellation * Math.Abs(a) ? a - b : 0;

    /// <summary>The variance of Σ w f over f drawn without replacement from a pool with the given variance.</summary>
    protected static double DrawVariance(double poolSize, double poolVariance, double weightTotal, double weightSquares) =>
        poolVariance * Difference(poolSize * weightSquares, weightTotal * weightTotal) / (poolSize - 1);

    protected bool IsAtMean(int area) => Math.Abs(Z[area]) <= Values.Resolution;

    /// <summary>The tails of a lag multiplied by the area's own value, whose sign decides which tail is which.</summary>
    protected Tails TimesOwnValue(int area, Tails tails) => IsAtMean(area) ? Tails.Tied : tails.Toward(Math.Sign(Z[area]));

    protected (double Total, double Squares) WeightSums(int area)
    {
        double total = 0;
        double squares = 0;
        foreach (double weight in Weights.WeightsOf(area))
        {
            total += weight;
            squares += weight * weight;
        }
        return (total, squares);
    }

    /// <summary>The moments of the lag, given the area's own value. The other n − 1 values sum to minus that.</summary>
    protected (double Mean, double Variance) ConditionalLag(int area)
    {
        (double total, double squares) = WeightSums(area);
        if (Redraws is not null)
            return (-total * Lagged.Mean / Lagged.Deviation, RedrawnVariance(area, Redraws));
        double own = Lagged.Z[area];
        double poolVariance = Difference(N, own * own * N / (N - 1)) / (N - 1);
        return (-own * total / (N - 1), DrawVariance(N - 1, poolVariance, total, squares));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Lanes Lag(ReadOnlySpan<Lanes> maps, int area, out double total)
    {
        ReadOnlySpan<int> neighbors = Weights.NeighborsOf(area);
        ReadOnlySpan<double> row = Weights.WeightsOf(area);
        Lanes sum = Lanes.Zero;
        total = 0;
        for (int k = 0; k < row.Length; k++)
        {
            sum += maps[neighbors[k]] * Vectors.Spread(row[k]);
            total += row[k];
        }
        return sum;
    }

    private double RedrawnVariance(int area, ScoreRedraws redraws)
    {
        ScoredColumn column = redraws.Columns[Lagged == Values ? 0 : 1];
        double variance = 0;
        for (int link = Weights.Offsets[area]; link < Weights.Offsets[area + 1]; link++)
            variance += Weights.Values[link] * Weights.Values[link] * column.NullVariance(Weights.Columns[link]);
        return variance;
    }
}
