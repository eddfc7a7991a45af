using MathNet.Numerics;

namespace SpatialAuto.Numerics;

/// <summary>The standard normal distribution, with tails that keep their digits.</summary>
internal static class Normal
{
    public static double UpperTail(double z) => 0.5 * SpecialFunctions.Erfc(z / Math.Sqrt(2));

    public static double UpperQuantile(double probability) => Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * probability);

    /// <summary>The z with the given logarithm of its upper tail, finite even where the tail underflows.</summary>
    public static double UpperQuantileOfLog(double logProbability)
    {
        if (logProbability > -600)
            return UpperQuantile(Math.Exp(logProbability));

        // Fixed point of the asymptotic series ln Q(z) = −z²/2 − ln(z√(2π)) + ln(1 − z⁻² + 3z⁻⁴ − 15z⁻⁶).
        double z = Math.Sqrt(-2 * logProbability);
        for (int i = 0; i < 6; i++)
        {
            double y = 1 / (z * z);
            double series = 1 - y * (1 - 3 * y * (1 - 5 * y));
            z = Math.Sqrt(-2 * (logProbability + Math.Log(z * Math.Sqrt(2 * Math.PI) / series)));
        }
        return z;
    }
}
