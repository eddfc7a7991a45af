using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>Independent, uniform shuffles of the observed values, by the inside-out Fisher-Yates method in all lanes at once.</summary>
/// <remarks>Two sources of one array are equal, since they draw the same maps.</remarks>
internal sealed record ShuffleSource(double[] Values) : IMapSource
{
    private const int Width = LaneBuffer.Width;
    private const int Chunk = 16;

    public int Count => Values.Length;

    public void Draw(long seed, int first, Span<Lanes> maps)
    {
        var rng = new LaneRng(seed, RandomStream.Maps, first);
        Span<Vector512<ulong>> cells = stackalloc Vector512<ulong>[Chunk];
        for (int start = 0; start < Values.Length; start += Chunk)
        {
            int length = Math.Min(Chunk, Values.Length - start);
            DrawCells(ref rng, start, cells[..((length + 1) & ~1)]);
            Insert(
                MemoryMarshal.Cast<Lanes, double>(maps[..(start + length)]),
                Values.AsSpan(start, length),
                MemoryMarshal.Cast<Vector512<ulong>, ulong>(cells)
            );
        }
    }

    /// <summary>
    /// For each of the next areas i and each lane, that lane's cell of a uniform area from 0 to i. A random word gives two.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    private static void DrawCells(ref LaneRng state, int start, Span<Vector512<ulong>> cells)
    {
        LaneRng rng = state;
        Vector512<ulong> lanes = Vector512<ulong>.Indices;
        Vector512<ulong> low = Vector512.Create((ulong)uint.MaxValue);
        for (int i = 1; i < cells.Length;)
        {
            uint bound = (uint)(start + i);
            Vector512<ulong> words = rng.Next();
            Vector512<ulong> bounds = Vector512.Create((ulong)bound);
            Vector512<ulong> nextBounds = bounds + Vector512<ulong>.One;
            Vector512<ulong> first = (words & low) * bounds;
            Vector512<ulong> second = (words >>> 32) * nextBounds;

            // Lemire's test, as in Rng.IsBiased. Redrawing all lanes when one fails keeps them independent.
            if (
                Vector512.LessThanAny(Vector512.Min(first & low, second & low), nextBounds)
                && (
                    Vector512.LessThanAny(first & low, Vector512.Create((ulong)((0u - bound) % bound)))
                    || Vector512.LessThanAny(second & low, Vector512.Create((ulong)(~bound % (bound + 1))))
                )
            )
            {
                continue;
            }
            cells[i - 1] = ((first >>> 32) << 3) + lanes;
            cells[i] = ((second >>> 32) << 3) + lanes;
            i += 2;
        }
        state = rng;
    }

    /// <summary>Puts each new value in its drawn cell, and what was there in the new area's.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Insert(Span<double> maps, ReadOnlySpan<double> added, ReadOnlySpan<ulong> cells)
    {
        ref double all = ref MemoryMarshal.GetReference(maps);
        ref double end = ref maps[^(added.Length * Width)];
        ref ulong cell = ref MemoryMarshal.GetReference(cells);
        foreach (double value in added)
        {
            Move(ref all, ref end, ref cell, 0, value);
            Move(ref all, ref end, ref cell, 1, value);
            Move(ref all, ref end, ref cell, 2, value);
            Move(ref all, ref end, ref cell, 3, value);
            Move(ref all, ref end, ref cell, 4, value);
            Move(ref all, ref end, ref cell, 5, value);
            Move(ref all, ref end, ref cell, 6, value);
            Move(ref all, ref end, ref cell, 7, value);
            end = ref Unsafe.Add(ref end, Width);
            cell = ref Unsafe.Add(ref cell, Width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(ref double all, ref double end, ref ulong cells, int lane, double value)
    {
        ref double drawn = ref Unsafe.Add(ref all, (nuint)Unsafe.Add(ref cells, lane));
        Unsafe.Add(ref end, lane) = drawn;
        drawn = value;
    }
}
