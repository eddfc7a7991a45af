using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>
/// The sums x'Wy and (Wx)'(Wy) of eight maps of pairs. Each pair is two floats in the place of one double, so that one shuffle moves
/// both values and one load serves both lags.
/// </summary>
internal sealed class PairPass : IMapPass
{
    /// <summary>What single precision can do to a sum, relative to the total of its weights.</summary>
    public const double Rounding = 2e-6;

    private readonly int[] offsets;
    private readonly int[] neighbors;
    private readonly float[] weights;

    // Floats have a narrow range, so the weights are stored over their largest.
    private readonly double unit;

    private PairPass(SpatialWeights given)
    {
        SpatialWeights banded = given.Subset(given.Derived.LocalOrder);
        offsets = banded.Offsets;
        neighbors = banded.Columns;
        unit = Vectors.MaxAbs(banded.Values);
        weights = Array.ConvertAll(banded.Values, weight => (float)(weight / unit));
    }

    public int SumCount => 2;

    public static PairPass Of(SpatialWeights weights) => weights.Derived.Cached(() => new PairPass(weights));

    /// <summary>Standardized pairs, the first of each in the low half.</summary>
    public static double[] Pack(double[] first, double[] second) =>
        [
            .. first.Zip(
                second,
                (x, y) =>
                    BitConverter.UInt64BitsToDouble(
                        BitConverter.SingleToUInt32Bits((float)x) | ((ulong)BitConverter.SingleToUInt32Bits((float)y) << 32)
                    )
            ),
        ];

    [MethodImpl(Kernel.Hot)]
    public void Sum(ReadOnlySpan<Lanes> maps, Span<Lanes> sums)
    {
        ref Vector512<float> pairs = ref MemoryMarshal.GetReference(
            MemoryMarshal.Cast<Lanes, Vector512<float>>(maps[..(offsets.Length - 1)])
        );
        int[] columns = neighbors;
        float[] values = weights;
        Vector512<ulong> lowHalves = Vector512.Create((ulong)uint.MaxValue);

        // The two products of maps 0 to 3, and of maps 4 to 7, side by side.
        Lanes firstMaps = Lanes.Zero;
        Lanes lastMaps = Lanes.Zero;
        for (int area = 0; area < offsets.Length - 1; area++)
        {
            Vector512<float> lags = Vector512<float>.Zero;
            int end = offsets[area + 1];
            for (int link = offsets[area]; link < end; link++)
                lags += Unsafe.Add(ref pairs, columns[link]) * values[link];

            // Each map's (x, lag of x) is multiplied by its (lag of y, lag of y).
            Vector512<ulong> bits = lags.AsUInt64();
            Vector512<ulong> left = (Unsafe.Add(ref pairs, area).AsUInt64() & lowHalves) | (bits << 32);
            Vector512<ulong> right = (bits >>> 32) | (bits & ~lowHalves);
            (Lanes lower, Lanes upper) = Vector512.Widen(left.AsSingle() * right.AsSingle());
            firstMaps += lower;
            lastMaps += upper;
        }
        sums[0] =
            Vector512.Create(firstMaps[0], firstMaps[2], firstMaps[4], firstMaps[6], lastMaps[0], lastMaps[2], lastMaps[4], lastMaps[6])
            * unit;
        sums[1] =
            Vector512.Create(firstMaps[1], firstMaps[3], firstMaps[5], firstMaps[7], lastMaps[1], lastMaps[3], lastMaps[5], lastMaps[7])
            * (unit * unit);
    }
}
