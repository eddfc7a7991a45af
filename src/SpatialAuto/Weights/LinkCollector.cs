using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>Gathers links in any order and sorts them into compressed rows.</summary>
internal sealed class LinkCollector(int count)
{
    private readonly List<int> sources = [];
    private readonly List<int> targets = [];
    private readonly List<double> weights = [];

    public void Add(int from, int to, double weight)
    {
        if ((sources.Count & 0xFFFFFF) == 0xFFFFFF)
            Limits.CheckLinks(sources.Count, $"Use fewer neighbors.");
        sources.Add(from);
        targets.Add(to);
        weights.Add(weight);
    }

    public SpatialWeights Build()
    {
        int[] offsets = new int[count + 1];
        int[] columns = new int[sources.Count];
        double[] values = new double[sources.Count];
        foreach (int from in sources)
            offsets[from + 1]++;
        for (int area = 0; area < count; area++)
            offsets[area + 1] += offsets[area];
        int[] next = [.. offsets];
        for (int k = 0; k < columns.Length; k++)
        {
            int slot = next[sources[k]]++;
            columns[slot] = targets[k];
            values[slot] = weights[k];
        }
        for (int area = 0; area < count; area++)
        {
            Span<int> row = columns.AsSpan(offsets[area]..offsets[area + 1]);
            row.Sort(values.AsSpan(offsets[area], row.Length));
            for (int k = 1; k < row.Length; k++)
            {
                if (row[k] == row[k - 1])
                    throw new SpatialDataException(Code.UnusableWeights, $"A link is given twice", area, row[k]);
            }
        }
        return new(offsets, columns, values);
    }
}

/// <summary>Builds binary weights one row at a time, in parallel.</summary>
internal static class NeighborRows
{
    private const int RowsPerChunk = 2048;

    /// <summary>Each thread makes one finder, which appends an area's neighbors to a list in any order, repeats allowed.</summary>
    public static SpatialWeights Collect(int count, RunOptions? options, Func<Action<int, List<int>>> createFinder)
    {
        int[] offsets = new int[count + 1];
        int[][] chunks = new int[(count + RowsPerChunk - 1) / RowsPerChunk][];
        long total = 0;
        Work.For(
            chunks.Length,
            options,
            () => (Find: createFinder(), Found: new List<int>()),
            (state, chunk) =>
            {
                state.Found.Clear();
                for (int area = chunk * RowsPerChunk; area < Math.Min(count, (chunk + 1) * RowsPerChunk); area++)
                {
                    int start = state.Found.Count;
                    state.Find(area, state.Found);
                    offsets[area + 1] = SortDistinct(state.Found, start);
                }
                if (Interlocked.Add(ref total, state.Found.Count) > 1 << 24)
                    Limits.CheckLinks(total, $"Use fewer neighbors, a lower {Setting.Order} or a smaller band or {Setting.Cutoff}.");
                chunks[chunk] = [.. state.Found];
            }
        );

        for (int area = 0; area < count; area++)
            offsets[area + 1] += offsets[area];
        int[] columns = new int[total];
        for (int chunk = 0; chunk < chunks.Length; chunk++)
            chunks[chunk].CopyTo(columns, offsets[chunk * RowsPerChunk]);
        return new(offsets, columns);
    }

    [MethodImpl(Kernel.Hot)]
    private static int SortDistinct(List<int> found, int start)
    {
        Span<int> row = System.Runtime.InteropServices.CollectionsMarshal.AsSpan(found)[start..];
        row.Sort();
        int kept = 0;
        for (int k = 0; k < row.Length; k++)
        {
            if (kept == 0 || row[k] != row[kept - 1])
                row[kept++] = row[k];
        }

        found.RemoveRange(start + kept, row.Length - kept);
        return kept;
    }
}
