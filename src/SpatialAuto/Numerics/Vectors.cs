using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto.Numerics;

internal readonly record struct Extremes(double Low, double High);

/// <summary>Vector arithmetic that adds in one fixed order on all hardware, which library routines do not promise.</summary>
internal static class Vectors
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    // Fewer values would not repay compiling a vector loop.
    private const int FewestInLanes = 1024;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(Lanes v) => ((v[0] + v[1]) + (v[2] + v[3])) + ((v[4] + v[5]) + (v[6] + v[7]));

    /// <summary>A number in all lanes. Without AVX-512, the runtime would load it once and then spread it twice, which is slower.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes Spread(double value)
    {
        if (Vector512.IsHardwareAccelerated)
            return Vector512.Create(value);
        Vector256<double> half = Vector256.Create(value);
        return Vector512.Create(half, half);
    }

    [MethodImpl(Kernel.Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Lanes> left = MemoryMarshal.Cast<double, Lanes>(a);
        ReadOnlySpan<Lanes> right = MemoryMarshal.Cast<double, Lanes>(b);
        Lanes lanes = Lanes.Zero;
        for (int i = 0; i < left.Length; i++)
            lanes += left[i] * right[i];
        double sum = Total(lanes);
        for (int i = left.Length * LaneBuffer.Width; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>target += factor × source.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        Span<Lanes> to = MemoryMarshal.Cast<double, Lanes>(target);
        ReadOnlySpan<Lanes> from = MemoryMarshal.Cast<double, Lanes>(source);
        for (int i = 0; i < to.Length; i++)
            to[i] += from[i] * factor;
        for (int i = to.Length * LaneBuffer.Width; i < target.Length; i++)
            target[i] += source[i] * factor;
    }

    [MethodImpl(Kernel.Hot)]
    public static void Scale(Span<double> target, double factor)
    {
        Span<Lanes> wide = MemoryMarshal.Cast<double, Lanes>(target);
        foreach (ref Lanes lanes in wide)
            lanes *= factor;
        foreach (ref double value in target[(wide.Length * LaneBuffer.Width)..])
            value *= factor;
    }

    /// <summary>Kahan's compensated sum.</summary>
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        double lost = 0;
        foreach (double value in values)
        {
            double term = value - lost;
            double next = sum + term;
            lost = next - sum - term;
            sum = next;
        }
        return sum;
    }

    public static double PowerSum(ReadOnlySpan<double> values, int power)
    {
        double sum = 0;
        foreach (double value in values)
        {
            double term = value;
            for (int i = 1; i < power; i++)
                term *= value;
            sum += term;
        }
        return sum;
    }

    public static double MaxAbs(ReadOnlySpan<double> values)
    {
        Extremes extremes = ExtremesOf(values);
        return extremes.Low > extremes.High ? 0 : Math.Max(Math.Abs(extremes.Low), Math.Abs(extremes.High));
    }

    /// <summary>NaN is passed over, since no comparison holds for it. With no other value, the low is +∞ and the high −∞.</summary>
    public static Extremes ExtremesOf(ReadOnlySpan<double> values)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        int wide = values.Length < FewestInLanes ? 0 : values.Length / LaneBuffer.Width * LaneBuffer.Width;
        if (wide > 0)
            (low, high) = ExtremesOf(MemoryMarshal.Cast<double, Lanes>(values));
        foreach (double value in values[wide..])
        {
            low = value < low ? value : low;
            high = value > high ? value : high;
        }
        return new(low, high);
    }

    [MethodImpl(Kernel.Hot)]
    private static Extremes ExtremesOf(ReadOnlySpan<Lanes> values)
    {
        Lanes lows = Vector512.Create(double.PositiveInfinity);
        Lanes highs = Vector512.Create(double.NegativeInfinity);
        foreach (Lanes eight in values)
        {
            lows = Vector512.ConditionalSelect(Vector512.LessThan(eight, lows), eight, lows);
            highs = Vector512.ConditionalSelect(Vector512.GreaterThan(eight, highs), eight, highs);
        }
        var extremes = new Extremes(lows[0], highs[0]);
        for (int lane = 1; lane < LaneBuffer.Width; lane++)
            extremes = new(Math.Min(extremes.Low, lows[lane]), Math.Max(extremes.High, highs[lane]));
        return extremes;
    }

    /// <summary>The mean and the variance with the n − 1 divisor, which is 0 for one value.</summary>
    public static (double Mean, double Variance) Moments(ReadOnlySpan<double> values)
    {
        double mean = Sum(values) / values.Length;
        double squares = 0;
        foreach (double value in values)
            squares += (value - mean) * (value - mean);
        return (mean, squares / Math.Max(1, values.Length - 1));
    }

    /// <summary>ln(1 + x) with full accuracy for small x, which <c>double.LogP1</c> does not give.</summary>
    public static double LogOnePlus(double x) => 1 + x == 1 ? x : Math.Log(1 + x) * x / (1 + x - 1);

    public static bool AllEqual(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (value != values[0])
                return false;
        }

        return true;
    }

    public static T[] Pick<T>(ReadOnlySpan<T> values, ReadOnlySpan<int> positions)
    {
        T[] picked = GC.AllocateUninitializedArray<T>(positions.Length);
        for (int i = 0; i < picked.Length; i++)
            picked[i] = values[positions[i]];
        return picked;
    }

    /// <summary>The one unit vector that spans the constants.</summary>
    public static double[][] ConstantBasis(int count) => [Filled(count, 1 / Math.Sqrt(count))];

    public static double[] Filled(int count, double value)
    {
        double[] values = new double[count];
        Array.Fill(values, value);
        return values;
    }

    public static int[] Range(int count)
    {
        int[] range = new int[count];
        for (int i = 0; i < count; i++)
            range[i] = i;
        return range;
    }

    /// <summary>The positions below the count that pass a test, ascending.</summary>
    public static int[] Where(int count, Func<int, bool> passes)
    {
        int[] positions = GC.AllocateUninitializedArray<int>(count);
        int found = 0;
        for (int position = 0; position < count; position++)
        {
            if (passes(position))
                positions[found++] = position;
        }
        return found == count ? positions : positions[..found];
    }

    public static int[] Invert(ReadOnlySpan<int> order)
    {
        int[] rank = new int[order.Length];
        for (int i = 0; i < rank.Length; i++)
            rank[order[i]] = i;
        return rank;
    }

    public static void RequireFinite(ReadOnlySpan<double> values, string what)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
                throw new SpatialDataException(Code.InvalidValue, $"{what} is missing or not finite", i);
        }
    }

    public static void RequireLength(int length, int areas, string what)
    {
        if (length != areas)
            throw new SpatialDataException(Code.LengthMismatch, $"There are {length:@count:N0} {what} for {areas:N0} areas.");
    }
}
