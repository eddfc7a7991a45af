using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>
/// One seed shuffles every variable alike, so many variables can share their shuffles. The lanes then hold eight variables on one map
/// instead of eight maps of one, and move together. A lane's arithmetic is the same either way, and so are its sums, to the bit.
/// </summary>
internal static class SharedShuffles
{
    private const int Width = LaneBuffer.Width;

    // Enough that putting eight variables in the lanes is a small part of their work.
    private const int MapsAtOnce = 16 * Width;

    /// <summary>For each column, what <see cref="RandomMaps.Sums"/> gives on its shuffles. It runs on one thread.</summary>
    public static double[][][] Sums(double[][] columns, IMapPass pass, TestOptions options)
    {
        int count = columns[0].Length;
        double[][][] draws = Array.ConvertAll(columns, _ => RandomMaps.Blank(pass, options));
        int[] sources = ArrayPool<int>.Shared.Rent(MapsAtOnce * count);
        LaneBuffer block = LaneBuffer.Rent(count);
        LaneBuffer shuffled = LaneBuffer.Rent(count);
        var sums = new LaneBuffer(pass.SumCount);
        for (int first = 0; first < options.Permutations; first += MapsAtOnce)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            int maps = Math.Min(MapsAtOnce, options.Permutations - first);
            DrawSources(options.Seed, first, maps, count, sources);
            for (int column = 0; column < columns.Length; column += Width)
            {
                Interleave(columns.AsSpan(column), block.Values);
                for (int map = 0; map < maps; map++)
                {
                    Rearrange(block.Vectors, sources.AsSpan(map * count, count), shuffled.Vectors);
                    pass.Sum(shuffled.Vectors, sums.Vectors);
                    Store(sums.Values, draws.AsSpan(column), first + map);
                }
            }
        }
        ArrayPool<int>.Shared.Return(sources);
        block.Return();
        shuffled.Return();
        return draws;
    }

    /// <summary>Map after map, the area whose value each place takes.</summary>
    private static void DrawSources(long seed, int first, int maps, int count, Span<int> sources)
    {
        int[] areas = Vectors.Range(count);
        for (int map = 0; map < maps; map += Width)
            ShuffleSource.DrawPlaces(seed, first + map, sources.Slice(map * count, Width * count));
        for (int map = 0; map < maps; map++)
        {
            Span<int> own = sources.Slice(map * count, count);
            ShuffleSource.Shuffle(areas, own, own);
        }
    }

    /// <summary>Puts the first eight columns in the lanes. Spare lanes are zero, so that no leftover can slow the arithmetic.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Interleave(ReadOnlySpan<double[]> columns, Span<double> cells)
    {
        if (columns.Length < Width)
            cells.Clear();
        for (int lane = 0; lane < Math.Min(Width, columns.Length); lane++)
        {
            double[] column = columns[lane];
            for (int area = 0; area < column.Length; area++)
                cells[area * Width + lane] = column[area];
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static void Rearrange(ReadOnlySpan<Lanes> block, ReadOnlySpan<int> sources, Span<Lanes> map)
    {
        // The sources are a shuffle of the block's own positions, so they need no check.
        ref Lanes all = ref MemoryMarshal.GetReference(block[..sources.Length]);
        ref Lanes next = ref MemoryMarshal.GetReference(map[..sources.Length]);
        foreach (int source in sources)
        {
            next = Unsafe.Add(ref all, (uint)source);
            next = ref Unsafe.Add(ref next, 1);
        }
    }

    private static void Store(ReadOnlySpan<double> sums, ReadOnlySpan<double[][]> draws, int map)
    {
        for (int lane = 0; lane < Math.Min(Width, draws.Length); lane++)
        {
            for (int sum = 0; sum < draws[lane].Length; sum++)
                draws[lane][sum][map] = sums[sum * Width + lane];
        }
    }
}
