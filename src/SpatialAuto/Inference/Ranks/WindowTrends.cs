using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// Takes out the linear trends of the scores' mean and log variance in log size. They matter at both ends of the order, where the
/// window is one-sided. With ties, they are the trends of the underlying normal variable.
/// </summary>
internal sealed class WindowTrends(RankScores ranked)
{
    /// <summary>Scores that keep less of their variance say too little of the underlying mean to be scaled up in full.</summary>
    public const double LeastInformation = 0.2;

    // An area far from all others in size would otherwise have its residual, and the trend in spread, blown up.
    private const double LargestLeverage = 0.75;
    private const double LargestLogSpread = 1;

    // Noisy scores have a variance near 1. Far below that, size explains them, and what is left should stay small.
    private const double SmallestVariance = 0.05;

    private readonly double[] scores = ranked.Values;
    private readonly double[] lostVariances = Array.ConvertAll(ranked.Own, span => span.Variance);
    private readonly double[] means = new double[ranked.Own.Length];
    private readonly double[] deviations = new double[ranked.Own.Length];

    /// <summary>Takes and returns scores in the order of size.</summary>
    public static RankScores Remove(RankScores ranked, SizeOrder order, RunOptions options)
    {
        var trends = new WindowTrends(ranked);
        order.ForEachWindow(options, () => trends.Fit);
        return ranked.Standardized(trends.means, trends.deviations);
    }

    [MethodImpl(Kernel.Hot)]
    private void Fit(SizeWindow window)
    {
        double total = window.Total;
        double meanScore = window.Mean(scores);
        double slope = window.CrossProduct(scores) * window.InverseSpread;

        // A tie's expected square is that of its score plus the variance that the score lost.
        ReadOnlySpan<double> weights = window.Weights;
        ReadOnlySpan<double> offsets = window.Offsets;
        ReadOnlySpan<double> members = window.Of(scores);
        ReadOnlySpan<double> lost = window.Of(lostVariances);
        double squares = 0;
        double sizeBySquares = 0;
        for (int j = 0; j < members.Length; j++)
        {
            double residual = members[j] - meanScore - slope * offsets[j];
            double square = weights[j] * (residual * residual + lost[j]);
            squares += square;
            sizeBySquares += square * offsets[j];
        }
        squares = Math.Max(squares, SmallestVariance * total);

        // One scoring step for the slope of the log variance: the squared residuals, over their mean, regressed on size.
        double offset = window.OwnOffset;
        double logVarianceSlope = sizeBySquares * window.InverseSpread * total / squares;
        double logSpread = Math.Clamp(logVarianceSlope * offset / 2, -LargestLogSpread, LargestLogSpread);
        double leverage = Math.Min(LargestLeverage, 1 / total + offset * offset * window.InverseSpread);
        double variance = squares / Math.Max(1, total - 2) * (1 - leverage);

        // A shift of the underlying mean moves a score only by the share of its variance that it has kept.
        double information = Math.Max(LeastInformation, 1 - window.Mean(lostVariances));
        means.AsSpan(window.OwnStart..window.OwnEnd).Fill((meanScore + slope * offset) / information);
        deviations.AsSpan(window.OwnStart..window.OwnEnd).Fill(Math.Sqrt(variance) * Math.Exp(logSpread));
    }
}
