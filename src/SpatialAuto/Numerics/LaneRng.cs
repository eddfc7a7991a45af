using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto.Numerics;

/// <summary>Eight of <see cref="Rng"/>, with consecutive indexes, stepped together.</summary>
internal struct LaneRng
{
    private Vector512<ulong> a;
    private Vector512<ulong> b;
    private Vector512<ulong> c;
    private Vector512<ulong> d;

    public LaneRng(long seed, RandomStream stream, long firstIndex)
    {
        const int Width = LaneBuffer.Width;
        Span<ulong> states = stackalloc ulong[4 * Width];
        for (int lane = 0; lane < Width; lane++)
        {
            (states[lane], states[Width + lane], states[2 * Width + lane], states[3 * Width + lane]) = new Rng(
                seed,
                stream,
                firstIndex + lane
            ).State;
        }

        a = Vector512.Create<ulong>(states);
        b = Vector512.Create<ulong>(states[Width..]);
        c = Vector512.Create<ulong>(states[(2 * Width)..]);
        d = Vector512.Create<ulong>(states[(3 * Width)..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<ulong> Next()
    {
        Vector512<ulong> sum = a + d;
        Vector512<ulong> result = ((sum << 23) | (sum >>> 41)) + a;
        Vector512<ulong> shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = (d << 45) | (d >>> 19);
        return result;
    }
}
