using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>Eight complex numbers.</summary>
internal readonly struct ComplexLanes(Lanes real, Lanes imaginary)
{
    public readonly Lanes Real = real;
    public readonly Lanes Imaginary = imaginary;

    public Complex this[int lane] => new(Real[lane], Imaginary[lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(in ComplexLanes a, in ComplexLanes b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(in ComplexLanes a, double factor) => new(a.Real * factor, a.Imaginary * factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(in ComplexLanes a, in ComplexLanes b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(in ComplexLanes a, in ComplexLanes b) =>
        new(a.Real * b.Real - a.Imaginary * b.Imaginary, a.Real * b.Imaginary + a.Imaginary * b.Real);

    public static ComplexLanes From(Complex[] values) =>
        new(
            Vector512.Create<double>(Array.ConvertAll(values, value => value.Real)),
            Vector512.Create<double>(Array.ConvertAll(values, value => value.Imaginary))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Inverse()
    {
        Lanes scale = Lanes.One / (Real * Real + Imaginary * Imaginary);
        return new(Real * scale, -Imaginary * scale);
    }
}

/// <summary>The sum of many factors' principal logarithms, in eight lanes, from their running product.</summary>
internal sealed class LogProduct
{
    // Folded this often, the product stays in range for factors up to 1e18.
    private const int FactorsPerFold = 8;

    private ComplexLanes product = new(Lanes.One, Lanes.Zero);
    private Lanes turns;
    private Vector512<long> exponents;
    private int count;

    [MethodImpl(Kernel.Hot)]
    public void Multiply(in ComplexLanes factor)
    {
        Lanes wasAbove = Vector512.GreaterThanOrEqual(product.Imaginary, Lanes.Zero);
        product *= factor;
        Lanes isAbove = Vector512.GreaterThanOrEqual(product.Imaginary, Lanes.Zero);

        // Leaving the upper half plane counterclockwise, or the lower one clockwise, crosses the cut.
        turns += Lanes.One & wasAbove & ~isAbove & Vector512.GreaterThan(factor.Imaginary, Lanes.Zero);
        turns -= Lanes.One & ~wasAbove & isAbove & Vector512.LessThan(factor.Imaginary, Lanes.Zero);
        if (++count % FactorsPerFold != 0)
            return;

        // Scaling by the size's own power of two is exact.
        Vector512<long> bias = Vector512.Create(1023L);
        Vector512<long> exponent = ((Vector512.Abs(product.Real) + Vector512.Abs(product.Imaginary)).AsInt64() >>> 52) - bias;
        Lanes scale = ((bias - exponent) << 52).AsDouble();
        product = new(product.Real * scale, product.Imaginary * scale);
        exponents += exponent;
    }

    public Complex Logarithm(int lane) =>
        new(
            exponents[lane] * Math.Log(2) + Math.Log(product[lane].Magnitude),
            Math.Atan2(product.Imaginary[lane] + 0.0, product.Real[lane]) + 2 * Math.PI * turns[lane]
        );
}
