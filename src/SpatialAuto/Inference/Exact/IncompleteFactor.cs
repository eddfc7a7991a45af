using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>The rows that an incomplete factor keeps in each column, ascending.</summary>
internal sealed class FactorPattern(int count)
{
    public int[] Starts { get; } = new int[count + 1];
    public List<int> Rows { get; } = [];
}

/// <summary>S below its diagonal, by columns, in an order that keeps neighbors close together.</summary>
internal sealed class BandedForm
{
    public BandedForm(QuadraticRatio ratio, int[] order)
    {
        int[] rank = Vectors.Invert(order);
        List<int> rows = [];
        List<double> entries = [];
        Starts = new int[order.Length + 1];
        for (int column = 0; column < order.Length; column++)
        {
            ReadOnlySpan<int> neighbors = ratio.SparseColumns(order[column]);
            for (int k = 0; k < neighbors.Length; k++)
            {
                if (rank[neighbors[k]] <= column)
                    continue;
                rows.Add(rank[neighbors[k]]);
                entries.Add(ratio.SparseEntry(order[column], k));
            }
            Starts[column + 1] = rows.Count;
        }
        Rows = [.. rows];
        Entries = [.. entries];
        Diagonal = Array.ConvertAll(order, ratio.SparseDiagonal);
        Border = Array.ConvertAll(ratio.Border, column => Vectors.Pick<double>(column, order));
    }

    public int[] Starts { get; }
    public int[] Rows { get; }
    public double[] Entries { get; }
    public double[] Diagonal { get; }
    public double[][] Border { get; }
    public int Count => Diagonal.Length;
}

/// <summary>
/// One thread's left-looking LDL' factorization of I − tS at eight values of t, without its small entries. A stored column is its
/// inverse pivot, its part of the border, and its entries. Only the columns that a later one still needs are in memory.
/// </summary>
internal sealed class IncompleteFactor(BandedForm form, CancellationToken cancellation)
{
    // Beyond these the full factorization is the better one: entries in a column, on average, and in memory at once (512 MB).
    private const int MostInColumn = 1_000;
    private const int MostOnAverage = 100;
    private const int MostStored = 4_000_000;

    // The pattern is chosen in this lane, so it should hold a typical point of the contour.
    private const int ReferenceLane = 3;

    private readonly int header = 1 + form.Border.Length;
    private readonly LaneBuffer column = new(2 * (MostInColumn + 2 + form.Border.Length));
    private readonly int[] slotRows = new int[MostInColumn];

    // Each row's slot in the column being formed. Slot 0 takes what is dropped.
    private readonly int[] slots = new int[form.Count];

    // Each column waits at the next row that it has an entry in: the first column at a row, the one after it, and that entry.
    private readonly int[] firstWaiting = new int[form.Count];
    private readonly int[] nextWaiting = new int[form.Count];
    private readonly int[] nextEntry = new int[form.Count];

    private LaneBuffer store = new(1 << 14);
    private long origin;
    private int oldest;

    private Span<ComplexLanes> Column => MemoryMarshal.Cast<Lanes, ComplexLanes>(column.Vectors);
    private Span<ComplexLanes> Store => MemoryMarshal.Cast<Lanes, ComplexLanes>(store.Vectors);

    /// <summary>ln det(I − tT) at eight points, or null if the factor is too full.</summary>
    /// <param name="t">The points.</param>
    /// <param name="pattern">The entries to keep. With a threshold, it starts empty and is filled in.</param>
    /// <param name="threshold">The smallest entry to keep, relative to its two diagonal entries.</param>
    public Complex[]? Logarithms(Complex[] t, FactorPattern pattern, double? threshold = null)
    {
        ComplexLanes minusT = ComplexLanes.From(t) * -1;
        var corner = new ComplexLanes[FrontalMatrix.Entries(form.Border.Length)];
        var pivots = new LogProduct();
        Array.Fill(firstWaiting, -1);
        origin = 0;
        oldest = 0;
        for (int j = 0; j < form.Count; j++)
        {
            cancellation.ThrowIfCancellationRequested();
            int used = Form(j, minusT, pattern, isChoosing: threshold is not null);
            if (threshold is { } smallest)
                Choose(j, used, t[ReferenceLane], smallest, pattern);
            if (used == MostInColumn || pattern.Starts[j + 1] > MostOnAverage * (j + 1000L) || !MakeRoom(j, pattern))
                return null;
            pivots.Multiply(Column[0]);
            Keep(j, pattern, corner);
            foreach (int row in slotRows.AsSpan(1, used - 1))
                slots[row] = 0;
        }
        return
        [
            .. t.Select(
                (point, lane) => pivots.Logarithm(lane) + SparseDeterminant.BorderLogarithm(corner, form.Border.Length, point, lane)
            ),
        ];
    }

    private int PlaceOf(int j, FactorPattern pattern) => (int)((long)j * header + pattern.Starts[j] - origin);

    /// <summary>Forms column j from S and the earlier columns, and returns the number of slots in use.</summary>
    [MethodImpl(Kernel.Hot)]
    private int Form(int j, in ComplexLanes minusT, FactorPattern pattern, bool isChoosing)
    {
        Span<ComplexLanes> own = Column;
        Span<ComplexLanes> entries = own[header..];
        ReadOnlySpan<ComplexLanes> stored = Store;
        ReadOnlySpan<int> rows = CollectionsMarshal.AsSpan(pattern.Rows);
        int used = 1;
        entries[0] = default;
        foreach (
            int row in isChoosing ? form.Rows.AsSpan(form.Starts[j]..form.Starts[j + 1]) : rows[pattern.Starts[j]..pattern.Starts[j + 1]]
        )
        {
            Open(row, ref used, entries);
        }
        own[0] = minusT * form.Diagonal[j] + new ComplexLanes(Lanes.One, Lanes.Zero);
        for (int b = 1; b < header; b++)
            own[b] = new(Vector512.Create(form.Border[b - 1][j]), Lanes.Zero);
        for (int entry = form.Starts[j]; entry < form.Starts[j + 1]; entry++)
            entries[slots[form.Rows[entry]]] = minusT * form.Entries[entry];

        for (int k = firstWaiting[j]; k >= 0;)
        {
            int following = nextWaiting[k];
            int start = pattern.Starts[k];
            int end = pattern.Starts[k + 1];
            int entry = nextEntry[k];
            ReadOnlySpan<ComplexLanes> earlier = stored.Slice(PlaceOf(k, pattern), header + end - start);
            ComplexLanes factor = earlier[header + entry - start] * earlier[0];
            own[0] -= factor * earlier[header + entry - start];
            for (int b = 1; b < header; b++)
                own[b] -= factor * earlier[b];
            for (int below = entry + 1; below < end; below++)
            {
                if (isChoosing && slots[rows[below]] == 0)
                    Open(rows[below], ref used, entries);
                entries[slots[rows[below]]] -= factor * earlier[header + below - start];
            }
            Wait(k, entry + 1, end, rows);
            k = following;
        }
        return used;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Open(int row, ref int used, Span<ComplexLanes> entries)
    {
        if (used == MostInColumn)
            return;
        slotRows[used] = row;
        entries[used] = default;
        slots[row] = used++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wait(int k, int entry, int end, ReadOnlySpan<int> rows)
    {
        nextEntry[k] = entry;
        if (entry == end)
            return;
        nextWaiting[k] = firstWaiting[rows[entry]];
        firstWaiting[rows[entry]] = k;
    }

    /// <summary>Dropping an entry moves the logarithm by about its square over the two diagonal entries.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Choose(int j, int used, Complex t, double threshold, FactorPattern pattern)
    {
        static double Square(Complex value) => value.Real * value.Real + value.Imaginary * value.Imaginary;
        Span<ComplexLanes> own = Column;
        double limit = Square(own[0][ReferenceLane] * (threshold * threshold));
        for (int slot = 1; slot < used; slot++)
        {
            double square = Square(own[header + slot][ReferenceLane]);
            if (square * square > limit * Square(1 - t * form.Diagonal[slotRows[slot]]))
                pattern.Rows.Add(slotRows[slot]);
        }
        CollectionsMarshal.AsSpan(pattern.Rows)[pattern.Starts[j]..].Sort();
        pattern.Starts[j + 1] = pattern.Rows.Count;
    }

    private bool MakeRoom(int j, FactorPattern pattern)
    {
        if (PlaceOf(j + 1, pattern) <= Store.Length)
            return true;
        while (oldest < j && nextEntry[oldest] == pattern.Starts[oldest + 1])
            oldest++;
        int first = PlaceOf(oldest, pattern);
        int needed = PlaceOf(j + 1, pattern) - first;
        if (needed > MostStored / 2)
            return false;
        Span<ComplexLanes> live = Store[first..PlaceOf(j, pattern)];

        // With half the store free after each move, moving costs little.
        if (2 * needed > Store.Length)
            store = new(2 * Math.Min(MostStored, 4 * needed));
        live.CopyTo(Store);
        origin += first;
        return true;
    }

    [MethodImpl(Kernel.Hot)]
    private void Keep(int j, FactorPattern pattern, ComplexLanes[] corner)
    {
        ReadOnlySpan<ComplexLanes> own = Column;
        ReadOnlySpan<int> rows = CollectionsMarshal.AsSpan(pattern.Rows);
        Span<ComplexLanes> kept = Store[PlaceOf(j, pattern)..];
        kept[0] = own[0].Inverse();
        int next = 0;
        for (int b = 1; b < header; b++)
        {
            kept[b] = own[b];
            ComplexLanes scaled = own[b] * kept[0];
            for (int other = 1; other <= b; other++)
                corner[next++] -= scaled * own[other];
        }
        int place = header;
        foreach (int row in rows[pattern.Starts[j]..pattern.Starts[j + 1]])
            kept[place++] = own[header + slots[row]];
        Wait(j, pattern.Starts[j], pattern.Starts[j + 1], rows);
    }
}
