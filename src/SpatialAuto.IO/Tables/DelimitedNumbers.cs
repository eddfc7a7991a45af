using System.Buffers;
using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>
/// Reads the columns of <see cref="DelimitedBytes"/> whose cells are all plain numbers with a decimal point, empty or NA. In a wide
/// table each row lies in another page of memory, so neighboring columns are parsed in one visit, and wait until they are asked for.
/// </summary>
internal sealed class DelimitedNumbers(DelimitedBytes text, int[] firstMarks, int width)
{
    private const int WidestOneByOne = 256;
    private const int ParsedTogether = 32;

    // So many rows stay in the cache from being fetched to being stored.
    private const int RowsPerTile = 128;
    private const int CacheLine = 64;

    // 1.234 might be a thousand and more, unless another cell proves the point to be decimal.
    private const int TwoWayDecimals = 3;

    private ConcurrentDictionary<int, ParsedColumn> Waiting => field ??= [];

    /// <summary>The values, with NaN for the missing; null if the column is not plain.</summary>
    public double[]? Values(int column) => Take(column, keepValues: true) is { IsPlain: true } parsed ? parsed.Values : null;

    /// <summary>How many cells are missing; null if the column is not plain.</summary>
    public int? Gaps(int column) => Take(column, keepValues: false) is { IsPlain: true } parsed ? parsed.Gaps : null;

    private ParsedColumn Take(int column, bool keepValues)
    {
        if (width <= WidestOneByOne)
            return Parse(column, 1, keepValues)[0];
        if (Waiting.TryRemove(column, out ParsedColumn? known) && (known.Values is not null || !keepValues))
            return known;
        int end = Math.Min(width, (column / ParsedTogether + 1) * ParsedTogether);
        ParsedColumn[] columns = Parse(column, end - column, keepValues);
        for (int next = 1; next < columns.Length; next++)
            Waiting[column + next] = columns[next];
        return columns[0];
    }

    private ParsedColumn[] Parse(int firstColumn, int count, bool keepValues)
    {
        var columns = new ParsedColumn[count];
        for (int column = 0; column < count; column++)
            columns[column] = new(keepValues ? GC.AllocateUninitializedArray<double>(firstMarks.Length) : null);
        double[] tile = ArrayPool<double>.Shared.Rent(count * RowsPerTile);
        int[] starts = new int[RowsPerTile];
        for (int first = 0; first < firstMarks.Length && Array.Exists(columns, column => !column.HasOtherText); first += RowsPerTile)
        {
            text.Cancellation.ThrowIfCancellationRequested();
            int rows = Math.Min(RowsPerTile, firstMarks.Length - first);
            Fetch(firstMarks.AsSpan(first, rows), firstColumn, starts);
            ParseTile(starts.AsSpan(0, rows), columns, tile);
            for (int column = 0; keepValues && column < count; column++)
                tile.AsSpan(column * RowsPerTile, rows).CopyTo(columns[column].Values.AsSpan(first));
        }
        ArrayPool<double>.Shared.Return(tile);
        return columns;
    }

    /// <summary>Finds a column in each row, and touches its bytes. No load waits for another here, so their cache misses overlap.</summary>
    [MethodImpl(Kernel.Hot)]
    private int Fetch(ReadOnlySpan<int> rowMarks, int column, Span<int> starts)
    {
        for (int row = 0; row < rowMarks.Length; row++)
            starts[row] = text.StartOfCell(rowMarks[row], column);

        // The sum is returned only so that the loads are kept.
        ReadOnlySpan<byte> bytes = text.Bytes;
        int touched = 0;
        foreach (int start in starts[..rowMarks.Length])
            touched += bytes[Math.Min(start, bytes.Length - 1)] + bytes[Math.Min(start + CacheLine, bytes.Length - 1)];
        return touched;
    }

    /// <summary>Fills the tile, in which each column has a stretch of <see cref="RowsPerTile"/>.</summary>
    [MethodImpl(Kernel.Hot)]
    private void ParseTile(ReadOnlySpan<int> starts, ParsedColumn[] columns, Span<double> tile)
    {
        ReadOnlySpan<byte> bytes = text.Bytes;
        byte delimiter = text.Delimiter;
        for (int row = 0; row < starts.Length; row++)
        {
            int start = starts[row];
            for (int column = 0; column < columns.Length; column++)
            {
                // Tables of counts are mostly single digits.
                ref double value = ref tile[column * RowsPerTile + row];
                if (
                    bytes[start..] is [>= (byte)'0' and <= (byte)'9' and var digit, var next, ..]
                    && next == delimiter
                    && digit != delimiter
                )
                {
                    value = digit - '0';
                    start += 2;
                    continue;
                }
                int end = text.EndOfCell(start);
                value = columns[column].Read(bytes[start..end]);
                start = end + 1;
            }
        }
    }

    private sealed class ParsedColumn(double[]? values)
    {
        private bool hasTwoWayPoint;
        private bool provesPoint;

        public double[]? Values => values;
        public int Gaps { get; private set; }
        public bool HasOtherText { get; private set; }
        public bool IsPlain => !HasOtherText && (provesPoint || !hasTwoWayPoint);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Read(ReadOnlySpan<byte> cell)
        {
            HasOtherText |= !PlainNumber.TryParse(cell, out double value, out int decimals);
            hasTwoWayPoint |= decimals == TwoWayDecimals;
            provesPoint |= decimals is not (0 or TwoWayDecimals);
            Gaps += double.IsNaN(value) ? 1 : 0;
            return value;
        }
    }
}
