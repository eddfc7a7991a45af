using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>
/// One seed shuffles every variable alike, so many variables can share their shuffles. The lanes then hold eight variables on one map
/// instead of eight maps of one, and move together. A lane's arithmetic is the same either way, and so are its sums, to the bit.
/// </summary>
internal sealed class SharedShuffles
{
    private const int Width = LaneBuffer.Width;

    // A table of up to 8 MB stays in the cache, and is then quicker than shuffling again for the next variables.
    private const long MostPositionsKept = 2_000_000;

    private KeptShuffles? kept;

    /// <summary>For each column, what <see cref="RandomMaps.Sums"/> gives on its shuffles. It runs on one thread.</summary>
    public double[][][] Sums(IReadOnlyList<double[]> columns, IMapPass pass, TestOptions options)
    {
        int count = columns[0].Length;
        double[][][] draws = new double[columns.Count][][];
        for (int column = 0; column < draws.Length; column++)
            draws[column] = RandomMaps.Blank(pass, options);
        LaneBuffer[] blocks = [.. columns.Chunk(Width).Select(Interleave)];
        var areas = new ShuffleSource(Array.ConvertAll(Vectors.Range(count), area => (double)area));
        LaneBuffer maps = LaneBuffer.Rent(count);
        var sums = new LaneBuffer(pass.SumCount);
        int[]?[] batches = KeptBatches(count, options);
        for (int first = 0; first < options.Permutations; first += Width)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            bool isKept = first / Width < batches.Length;
            int[]? sources = isKept ? Volatile.Read(ref batches[first / Width]) : null;
            if (sources is null)
            {
                areas.Draw(options.Seed, first, maps.Vectors);
                sources = SeparateMaps(maps.Values);
                if (isKept)
                    Volatile.Write(ref batches[first / Width], sources);
            }
            for (int block = 0; block < blocks.Length; block++)
            {
                for (int map = first; map < Math.Min(options.Permutations, first + Width); map++)
                {
                    Rearrange(blocks[block].Vectors, sources.AsSpan((map - first) * count, count), maps.Vectors);
                    pass.Sum(maps.Vectors, sums.Vectors);
                    Store(sums.Values, draws.AsSpan(block * Width), map);
                }
            }
        }
        maps.Return();
        Array.ForEach(blocks, block => block.Return());

        return draws;
    }

    /// <summary>A place for each of the first batches of this seed. Two threads that both fill one put the same there.</summary>
    private int[]?[] KeptBatches(int count, TestOptions options)
    {
        KeptShuffles? known = kept;
        if (known?.Seed != options.Seed)
            kept = known = new(options.Seed, new int[MostPositionsKept / ((long)Width * count)][]);
        return known.Batches;
    }

    [MethodImpl(Kernel.Hot)]
    private static LaneBuffer Interleave(double[][] columns)
    {
        // Spare lanes are zero, so that no leftover can slow the arithmetic.
        LaneBuffer block = LaneBuffer.Rent(columns[0].Length);
        Span<double> cells = block.Values;
        if (columns.Length < Width)
            cells.Clear();
        for (int lane = 0; lane < columns.Length; lane++)
        {
            double[] column = columns[lane];
            for (int area = 0; area < column.Length; area++)
                cells[area * Width + lane] = column[area];
        }
        return block;
    }

    /// <summary>Turns eight interleaved shuffles of the areas' numbers into one after the other.</summary>
    [MethodImpl(Kernel.Hot)]
    private static int[] SeparateMaps(ReadOnlySpan<double> maps)
    {
        int[] sources = GC.AllocateUninitializedArray<int>(maps.Length);
        int count = maps.Length / Width;
        for (int lane = 0; lane < Width; lane++)
        {
            Span<int> own = sources.AsSpan(lane * count, count);
            for (int area = 0; area < own.Length; area++)
                own[area] = double.ConvertToIntegerNative<int>(maps[area * Width + lane]);
        }
        return sources;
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

    private sealed record KeptShuffles(long Seed, int[]?[] Batches);
}
