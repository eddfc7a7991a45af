using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>The Shapiro-Wilk test of normality, with Royston's (1995) approximations of its weights and p-value.</summary>
public static class ShapiroWilk
{
    /// <summary>Tests 4 to 5,000 values.</summary>
    /// <exception cref="SpatialDataException">The values are too few or too many, constant or not finite.</exception>
    public static (double W, double P) Test(ReadOnlySpan<double> values)
    {
        int n = values.Length;
        if (n is < 4 or > 5000)
            throw new SpatialDataException(Code.TooFewAreas, $"The Shapiro-Wilk test takes 4 to 5,000 values; there are {n:@count}.");
        double[] sorted = new CenteredValues(values).Z;
        Array.Sort(sorted);
        double w = Math.Min(1, Math.Pow(Vectors.Dot(Weights(n), sorted), 2) / n);
        double y = Math.Log(1 - w);
        if (n > 11)
        {
            double mean = Polynomial.Evaluate(Math.Log(n), -1.5861, -0.31082, -0.083751, 0.0038915);
            return (w, Tail((y - mean) / Math.Exp(Polynomial.Evaluate(Math.Log(n), -0.4803, -0.082676, 0.0030302))));
        }
        double room = -2.273 + 0.459 * n - y;
        double center = Polynomial.Evaluate(n, 0.544, -0.39978, 0.025054, -6.714e-4);
        return (
            w,
            room <= 0 ? 0 : Tail((-Math.Log(room) - center) / Math.Exp(Polynomial.Evaluate(n, 1.3822, -0.77857, 0.062767, -0.0020322)))
        );
    }

    private static double Tail(double z) => Tails.FromZ(z).Greater;

    /// <summary>Normal scores, with the outer one or two pairs corrected and the rest rescaled to unit length.</summary>
    private static double[] Weights(int n)
    {
        double[] scores = [.. Enumerable.Range(1, n).Select(rank => -Normal.UpperQuantile((rank - 0.375) / (n + 0.25)))];
        Vectors.Scale(scores, 1 / Vectors.Norm(scores));
        double[] outer =
        [
            scores[^1] + Polynomial.Evaluate(1 / Math.Sqrt(n), 0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056),
            scores[^2] + Polynomial.Evaluate(1 / Math.Sqrt(n), 0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633),
        ];
        int corrected = n > 5 ? 2 : 1;
        Span<double> inner = scores.AsSpan(corrected..^corrected);
        Vectors.Scale(inner, Math.Sqrt(1 - 2 * Vectors.PowerSum(outer.AsSpan(0, corrected), 2)) / Vectors.Norm(inner));
        for (int i = 0; i < corrected; i++)
            (scores[i], scores[^(i + 1)]) = (-outer[i], outer[i]);
        return scores;
    }
}
