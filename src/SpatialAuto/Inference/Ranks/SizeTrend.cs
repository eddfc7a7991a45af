namespace SpatialAuto;

/// <summary>Whether the mean of the values changes with size, and what that adds to each area's score.</summary>
internal sealed class SizeTrend
{
    // A false trend can add its own chance to a test's level, so the evidence must be strong.
    private const double RealBelow = 0.01;

    // As far out as a normal score gets.
    private const double LargestShift = 3;

    private readonly double[] deviations;
    private readonly ValueNoise noise;

    /// <summary>Tests the trend of values or residuals.</summary>
    public SizeTrend(CenteredValues values, ErrorVariances sizes, ValueNoise noise)
    {
        this.noise = noise;
        double[] roots = Array.ConvertAll(noise.Variances, variance => 1 / Math.Sqrt(variance));
        double[] weighted = new WeightedFit(roots, values.Basis).WeightedResiduals(values.Z);
        deviations = [.. weighted.Zip(roots, (residual, root) => residual / root)];

        double[] ranks = Ranks.Midranks(sizes.LogSizes);
        double[] squares = Array.ConvertAll(ranks, rank => rank * rank);
        double[]? linear = new WeightedFit(roots, values.Basis).NewDirection(ranks);
        double[]? quadratic = new WeightedFit(roots, [.. values.Basis, ranks]).NewDirection(squares);
        P = ScoreTest([.. new[] { linear, quadratic }.OfType<double[]>()], weighted);
        Rises = linear is not null && Vectors.Dot(linear, weighted) > 0;
    }

    public double P { get; }
    public bool IsReal => P < RealBelow;
    public bool Rises { get; }

    /// <summary>
    /// The window's fitted mean less the map's, in the window's standard deviations, times that of the area's score. They sum to 0.
    /// </summary>
    public double[] Shifts(RankScores scores, SizeOrder order, RunOptions options)
    {
        double[] values = order.ToPositions(deviations);
        double[] squares = Array.ConvertAll(values, value => value * value);
        double[] shifts = new double[values.Length];
        void Shift(SizeWindow window)
        {
            double mean = window.Mean(values);
            double spread = Math.Sqrt(Math.Max(0, window.Mean(squares) - mean * mean));
            double line = window.Line(values);
            foreach (int area in order.Areas.AsSpan(window.OwnStart..window.OwnEnd))
            {
                double shift = line / Math.Max(spread, noise.LeastSpreads[area]);
                shifts[area] = Math.Clamp(shift, -LargestShift, LargestShift) * Math.Sqrt(scores.NullVariance(area));
            }
        }
        order.ForEachWindow(options, () => Shift);
        double center = Vectors.Sum(shifts) / shifts.Length;
        return Array.ConvertAll(shifts, shift => shift - center);
    }

    /// <summary>The smaller of the model-based and the sandwich statistic. Either alone rejects too often on rare counts.</summary>
    private static double ScoreTest(double[][] directions, double[] residuals)
    {
        double[][] terms = Array.ConvertAll(
            directions,
            direction => direction.Zip(residuals, (along, residual) => along * residual).ToArray()
        );
        double[] scores = Array.ConvertAll(terms, term => Vectors.Sum(term));
        double modelBased = Vectors.Dot(scores, scores);
        if (
            terms.Length == 0
            || Cholesky.Factor(Cholesky.Triangle(terms.Length, (i, j) => Vectors.Dot(terms[i], terms[j]))) is not { } factor
        )
        {
            return 1;
        }
        factor.Whiten(scores);
        double chiSquare = Math.Min(modelBased, Vectors.Dot(scores, scores));
        return MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(terms.Length / 2.0, chiSquare / 2);
    }
}
