using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>Independent, uniform shuffles of the observed values, by the inside-out Fisher-Yates method.</summary>
/// <remarks>Two sources of one array are equal, since they draw the same maps.</remarks>
internal sealed record ShuffleSource(double[] Values) : IMapSource
{
    private const int Width = LaneBuffer.Width;
    private const int Chunk = 8;

    // Eight maps of this size take 10 MB. Larger ones would leave the cache, where one at a time still fits.
    private const int MostAreasSideBySide = 150_000;

    public int Count => Values.Length;

    /// <summary>Both ways give the same maps.</summary>
    public void Draw(long seed, int first, Span<Lanes> maps)
    {
        if (Count <= MostAreasSideBySide)
            DrawSideBySide(seed, first, maps);
        else
            DrawInTurn(seed, first, maps);
    }

    public void DrawSideBySide(long seed, int first, Span<Lanes> maps)
    {
        var rng = new LaneRng(seed, RandomStream.Maps, first);
        Span<Vector512<ulong>> pairs = stackalloc Vector512<ulong>[Chunk];
        for (int start = 0; start < Count; start += 2 * Chunk)
        {
            int length = Math.Min(2 * Chunk, Count - start);
            DrawPairs(ref rng, start, pairs[..((length + 1) / 2)]);
            Insert(
                MemoryMarshal.Cast<Lanes, double>(maps[..(start + length)]),
                Values.AsSpan(start, length),
                MemoryMarshal.Cast<Vector512<ulong>, uint>(pairs)
            );
        }
    }

    public void DrawInTurn(long seed, int first, Span<Lanes> maps)
    {
        // The maps' own memory holds the places until it is filled.
        Span<int> places = MemoryMarshal.Cast<Lanes, int>(maps)[..(Width * Count)];
        DrawPlaces(seed, first, places);
        double[] shuffled = ArrayPool<double>.Shared.Rent(Width * Count);
        for (int lane = 0; lane < Width; lane++)
            Shuffle(Values, places.Slice(lane * Count, Count), shuffled.AsSpan(lane * Count, Count));
        Interleave(shuffled, maps[..Count]);
        ArrayPool<double>.Shared.Return(shuffled);
    }

    /// <summary>Map after map, a uniform place from 0 to i for each area i.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void DrawPlaces(long seed, int first, Span<int> places)
    {
        int count = places.Length / Width;
        var rng = new LaneRng(seed, RandomStream.Maps, first);
        Span<Vector512<ulong>> pairs = stackalloc Vector512<ulong>[Chunk];
        for (int start = 0; start < count; start += 2 * Chunk)
        {
            int length = Math.Min(2 * Chunk, count - start);
            DrawPairs(ref rng, start, pairs[..((length + 1) / 2)]);
            ref ulong drawn = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<Vector512<ulong>, ulong>(pairs));
            for (int lane = 0; lane < Width; lane++)
            {
                Span<int> own = places.Slice(lane * count + start, length);
                Span<ulong> whole = MemoryMarshal.Cast<int, ulong>(own);
                for (int pair = 0; pair < whole.Length; pair++)
                    whole[pair] = Unsafe.Add(ref drawn, pair * Width + lane);
                if (length % 2 == 1)
                    own[^1] = (int)Unsafe.Add(ref drawn, whole.Length * Width + lane);
            }
        }
    }

    /// <summary>Puts each value at its place, and what was there at the end so far. The map may overwrite the places.</summary>
    [MethodImpl(Kernel.Hot)]
    public static void Shuffle<T>(ReadOnlySpan<T> values, ReadOnlySpan<int> places, Span<T> map)
    {
        // No place lies beyond its own area, so it needs no check.
        ref T all = ref MemoryMarshal.GetReference(map[..values.Length]);
        places = places[..values.Length];
        for (int area = 0; area < values.Length; area++)
        {
            ref T drawn = ref Unsafe.Add(ref all, (uint)places[area]);
            Unsafe.Add(ref all, (uint)area) = drawn;
            drawn = values[area];
        }
    }

    /// <summary>The places of two areas from each random word, the earlier in the low half.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void DrawPairs(ref LaneRng state, int start, Span<Vector512<ulong>> pairs)
    {
        LaneRng rng = state;
        Vector512<ulong> low = Vector512.Create((ulong)uint.MaxValue);
        int pair = 0;
        while (pair < pairs.Length)
        {
            uint bound = (uint)(start + 2 * pair + 1);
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
            pairs[pair++] = (first >>> 32) | (second & ~low);
        }
        state = rng;
    }

    /// <summary>The step of <see cref="Shuffle"/> in all lanes, for the last areas of the maps.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Insert(Span<double> maps, ReadOnlySpan<double> added, ReadOnlySpan<uint> pairs)
    {
        ref double all = ref MemoryMarshal.GetReference(maps);
        ref double end = ref maps[^(added.Length * Width)];
        for (int area = 0; area < added.Length; area++)
        {
            double value = added[area];
            ref uint places = ref Unsafe.Add(ref MemoryMarshal.GetReference(pairs), (area & ~1) * Width + (area & 1));
            Move(ref all, ref end, ref places, 0, value);
            Move(ref all, ref end, ref places, 1, value);
            Move(ref all, ref end, ref places, 2, value);
            Move(ref all, ref end, ref places, 3, value);
            Move(ref all, ref end, ref places, 4, value);
            Move(ref all, ref end, ref places, 5, value);
            Move(ref all, ref end, ref places, 6, value);
            Move(ref all, ref end, ref places, 7, value);
            end = ref Unsafe.Add(ref end, Width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(ref double all, ref double end, ref uint places, int lane, double value)
    {
        ref double drawn = ref Unsafe.Add(ref all, (nuint)Unsafe.Add(ref places, 2 * lane) * Width + (uint)lane);
        Unsafe.Add(ref end, lane) = drawn;
        drawn = value;
    }

    [MethodImpl(Kernel.Hot)]
    private static void Interleave(ReadOnlySpan<double> shuffled, Span<Lanes> maps)
    {
        nint count = maps.Length;
        ref double own = ref MemoryMarshal.GetReference(shuffled[..(Width * maps.Length)]);
        foreach (ref Lanes eight in maps)
        {
            ref double later = ref Unsafe.Add(ref own, 4 * count);
            eight = Vector512.Create(Four(ref own, count), Four(ref later, count));
            own = ref Unsafe.Add(ref own, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Four(ref double first, nint step) =>
        Vector256.Create(first, Unsafe.Add(ref first, step), Unsafe.Add(ref first, 2 * step), Unsafe.Add(ref first, 3 * step));
}
