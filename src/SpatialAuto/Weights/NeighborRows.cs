using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>Builds binary weights one row at a time, in parallel.</summary>
internal static class NeighborRows
{
    private const int RowsPerChunk = 2048;
    private const int LongestInsertionSort = 32;

    // Fewer links than this fit in any memory.
    private const int SurelyAffordable = 1 << 24;

    /// <summary>Each thread makes one finder, which appends an area's neighbors to a list in any order, repeats allowed.</summary>
    public static SpatialWeights Collect(int count, RunOptions? options, Func<Action<int, List<int>>> createFinder) =>
        Collect(Vectors.Range(count), options, createFinder);

    /// <summary>The same, visiting all areas in the given order. The last argument is told of each stretch of areas beforehand.</summary>
    public static SpatialWeights Collect(
        int[] order,
        RunOptions? options,
        Func<Action<int, List<int>>> createFinder,
        Action<ReadOnlySpan<int>>? expect = null
    )
    {
        ReadOnlySpan<int> AreasOf(int chunk) =>
            order.AsSpan(chunk * RowsPerChunk, Math.Min(RowsPerChunk, order.Length - chunk * RowsPerChunk));
        int[] offsets = new int[order.Length + 1];
        int[][] chunks = new int[(order.Length + RowsPerChunk - 1) / RowsPerChunk][];
        long total = 0;
        Work.For(
            chunks.Length,
            options,
            () => new Worker(createFinder(), []),
            (worker, chunk) =>
            {
                worker.Found.Clear();
                expect?.Invoke(AreasOf(chunk));
                foreach (int area in AreasOf(chunk))
                {
                    int start = worker.Found.Count;
                    worker.Find(area, worker.Found);
                    offsets[area + 1] = SortDistinct(worker.Found, start);
                }
                if (Interlocked.Add(ref total, worker.Found.Count) > SurelyAffordable)
                    Limits.CheckLinks(total, $"Use fewer neighbors, a lower {Setting.Order} or a smaller band or {Setting.Cutoff}.");
                chunks[chunk] = [.. worker.Found];
            }
        );

        for (int area = 0; area < order.Length; area++)
            offsets[area + 1] += offsets[area];
        int[] columns = new int[total];
        for (int chunk = 0; chunk < chunks.Length; chunk++)
        {
            int next = 0;
            foreach (int area in AreasOf(chunk))
            {
                for (int link = offsets[area]; link < offsets[area + 1]; link++)
                    columns[link] = chunks[chunk][next++];
            }
        }
        return new(offsets, columns);
    }

    /// <summary>Binary weights with further links, none of which they have yet.</summary>
    public static SpatialWeights Merge(SpatialWeights known, List<Link> added)
    {
        int[] offsets = new int[known.Count + 1];
        foreach (Link link in added)
            offsets[link.From + 1]++;
        for (int area = 0; area < known.Count; area++)
            offsets[area + 1] += offsets[area] + known.Degree(area);

        // Each row is copied to its start, and the new links fill it from its end.
        int[] columns = new int[offsets[^1]];
        int[] firstAdded = offsets[1..];
        foreach (Link link in added)
            columns[--firstAdded[link.From]] = link.To;
        for (int area = 0; area < known.Count; area++)
        {
            Span<int> row = columns.AsSpan(offsets[area]..offsets[area + 1]);
            known.NeighborsOf(area).CopyTo(row);
            if (row.Length > known.Degree(area))
                row.Sort();
        }
        return new(offsets, columns);
    }

    /// <summary>Sorts the list from the start on and drops the repeats. Returns how many are left.</summary>
    [MethodImpl(Kernel.Hot)]
    private static int SortDistinct(List<int> found, int start)
    {
        Span<int> row = CollectionsMarshal.AsSpan(found)[start..];
        if (row.Length > LongestInsertionSort)
            row.Sort();

        // An insertion sort, which on a sorted row only drops the repeats.
        int kept = 0;
        foreach (int area in row)
        {
            int place = kept;
            while (place > 0 && row[place - 1] > area)
                place--;
            if (place > 0 && row[place - 1] == area)
                continue;
            for (int moved = kept; moved > place; moved--)
                row[moved] = row[moved - 1];
            row[place] = area;
            kept++;
        }
        CollectionsMarshal.SetCount(found, start + kept);
        return kept;
    }

    private sealed record Worker(Action<int, List<int>> Find, List<int> Found);
}
