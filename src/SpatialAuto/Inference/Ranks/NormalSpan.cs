namespace SpatialAuto;

/// <summary>The stretch of a standard normal variable that a value stands for: a point, or for a tied value all the ranks that it shares.</summary>
internal readonly record struct NormalSpan
{
    // A stretch with less probability lies so far out that its moments would be rounding error.
    private const double Negligible = 1e-12;

    private NormalSpan(double low, double high)
    {
        Low = low;
        High = high;

        // The tail on the span's own side keeps its digits.
        Chance = low > 0 ? Normal.UpperTail(low) - Normal.UpperTail(high) : Normal.UpperTail(-high) - Normal.UpperTail(-low);
        if (Chance < Negligible)
        {
            Mean = low > 0 ? low : high;
            return;
        }

        // The moments of a truncated normal.
        Mean = (Density(low) - Density(high)) / Chance;
        Variance = Math.Max(0, 1 + (TimesDensity(low) - TimesDensity(high)) / Chance - Mean * Mean);
    }

    public double Low { get; private init; }
    public double High { get; private init; }
    public double Chance { get; }

    /// <summary>The score.</summary>
    public double Mean { get; private init; }

    /// <summary>The variance within the stretch, which the score has lost.</summary>
    public double Variance { get; }

    public static NormalSpan Point(double score) =>
        new()
        {
            Low = score,
            High = score,
            Mean = score,
        };

    /// <summary>The stretch that has these shares of the distribution below and above it.</summary>
    public static NormalSpan Between(double shareBelow, double shareAbove) =>
        new(
            shareBelow > Negligible ? -Normal.UpperQuantile(shareBelow) : double.NegativeInfinity,
            shareAbove > Negligible ? Normal.UpperQuantile(shareAbove) : double.PositiveInfinity
        );

    /// <summary>The same stretch for a variable of this mean and standard deviation, in standard units.</summary>
    public NormalSpan Standardized(double mean, double deviation) =>
        Low == High ? Point((Mean - mean) / deviation) : new((Low - mean) / deviation, (High - mean) / deviation);

    private static double Density(double z) => Math.Exp(-z * z / 2) / MathNet.Numerics.Constants.Sqrt2Pi;

    private static double TimesDensity(double z) => double.IsFinite(z) ? z * Density(z) : 0;
}
