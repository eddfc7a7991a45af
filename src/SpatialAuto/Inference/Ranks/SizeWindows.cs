using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// Scores each area within a window of the areas nearest to it in order of size, whose weights fall linearly to its edges. A flat
/// window would correlate the scores at its edges, which adds half a point to some areas' false-positive rate.
/// </summary>
internal sealed class SizeWindows
{
    // Wider windows blur how real columns change with size, and narrower ones cost power.
    private const double WidthPerRoot = 3.5;

    // Beyond this, ranks gain nothing and only the time grows.
    private const int WidestWindow = 401;

    // An area far from all others in size would otherwise have its residual, and the trend in spread, blown up.
    private const double LargestLeverage = 0.75;
    private const double LargestLogSpread = 1;

    // Noisy scores have a variance near 1. Far below that, size explains them, and what is left should stay small.
    private const double SmallestVariance = 0.05;

    // Sizes that differ by less, in logarithm, are the same size.
    private const double SameSize = 1e-9;

    private const int AreasPerTask = 2048;

    private readonly double[] sizes;
    private readonly RunOptions options;
    private readonly int width;

    public SizeWindows(double[] ascendingLogSizes, RunOptions options)
    {
        sizes = ascendingLogSizes;
        this.options = options with { Progress = null };
        int oddWidth = (int)(WidthPerRoot * Math.Sqrt(sizes.Length)) | 1;
        width = Math.Min(sizes.Length, Math.Min(WidestWindow, oddWidth));
    }

    /// <summary>Blom's normal score of a value with so many of the total below it.</summary>
    public static double NormalScore(double below, double total) => -Normal.UpperQuantile((below + 0.625) / (total + 0.25));

    public double[] Score(double[] values)
    {
        double[] ranked = ForEachArea((own, start, weights) => RankInWindow(values.AsSpan(start, width), own, weights));
        return ForEachArea((own, start, weights) => RemoveTrends(ranked.AsSpan(start, width), sizes.AsSpan(start, width), own, weights));
    }

    [MethodImpl(Kernel.Hot)]
    private static double RankInWindow(ReadOnlySpan<double> values, int own, double[] weights)
    {
        double below = 0;
        double total = 0;
        for (int j = 0; j < values.Length; j++)
        {
            // A product rather than a branch, which would be mispredicted half the time.
            below += weights[j] * (values[j] < values[own] ? 1 : 0);
            total += weights[j];
        }
        return NormalScore(below, total);
    }

    /// <summary>
    /// Takes out the linear trends of the scores' mean and log variance in log size. They matter at both ends of the order, where the
    /// window is one-sided.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private static double RemoveTrends(ReadOnlySpan<double> scores, ReadOnlySpan<double> sizes, int own, double[] weights)
    {
        double total = 0;
        double meanSize = 0;
        double meanScore = 0;
        for (int j = 0; j < scores.Length; j++)
        {
            total += weights[j];
            meanSize += weights[j] * sizes[j];
            meanScore += weights[j] * scores[j];
        }
        meanSize /= total;
        meanScore /= total;

        // Weighted sums of powers of s, the centered size, and u, the centered score.
        double ss = 0;
        double su = 0;
        double uu = 0;
        double sss = 0;
        double ssu = 0;
        double suu = 0;
        for (int j = 0; j < scores.Length; j++)
        {
            double s = sizes[j] - meanSize;
            double u = scores[j] - meanScore;
            double weighted = weights[j] * s;
            ss += weighted * s;
            su += weighted * u;
            uu += weights[j] * u * u;
            sss += weighted * s * s;
            ssu += weighted * s * u;
            suu += weighted * u * u;
        }
        double inverseSpread = ss > total * SameSize * SameSize ? 1 / ss : 0;
        double slope = su * inverseSpread;
        double squares = Math.Max(uu - slope * su, SmallestVariance * total);

        // One scoring step for the slope of the log variance: the squared residuals, over their mean, regressed on s.
        double sizeBySquares = suu - 2 * slope * ssu + slope * slope * sss;
        double logVarianceSlope = sizeBySquares * inverseSpread * total / squares;

        double offset = sizes[own] - meanSize;
        double residual = scores[own] - meanScore - slope * offset;
        double leverage = Math.Min(LargestLeverage, 1 / total + offset * offset * inverseSpread);
        double logSpread = Math.Clamp(logVarianceSlope * offset / 2, -LargestLogSpread, LargestLogSpread);
        double variance = squares / Math.Max(1, total - 2) * (1 - leverage);
        return residual / Math.Sqrt(variance) * Math.Exp(-logSpread);
    }

    /// <summary>Calls a function with each area's position in its window, the window's start, and its weights.</summary>
    private double[] ForEachArea(Func<int, int, double[], double> compute)
    {
        double[] results = new double[sizes.Length];
        double[] centered = Weights(width / 2);
        Work.ForRanges(
            sizes.Length,
            AreasPerTask,
            options,
            (from, to) =>
            {
                for (int area = from; area < to; area++)
                {
                    int start = Math.Clamp(area - width / 2, 0, sizes.Length - width);
                    int own = area - start;
                    results[area] = compute(own, start, own == width / 2 ? centered : Weights(own));
                }
            }
        );
        return results;
    }

    private double[] Weights(int own)
    {
        double reach = Math.Max(own, width - 1 - own) + 1;
        double[] weights = new double[width];
        for (int j = 0; j < width; j++)
            weights[j] = 1 - Math.Abs(j - own) / reach;
        return weights;
    }
}
