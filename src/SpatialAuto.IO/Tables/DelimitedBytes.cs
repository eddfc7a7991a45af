using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>
/// Ordinary UTF-8 text left as the bytes it is, with the position of every eighth cell. A column costs nothing until it is read.
/// Quotes other than around a whole cell on one line are left to the full parser.
/// </summary>
internal sealed class DelimitedBytes
{
    private const int Stride = 8;
    private const int WidestOneByOne = 256;
    private const byte Quote = (byte)'"';

    private readonly byte[] bytes;
    private readonly byte delimiter;
    private readonly List<int> marks = [];

    private DelimitedBytes(byte[] bytes, char delimiter)
    {
        this.bytes = bytes;
        this.delimiter = (byte)delimiter;
    }

    private ConcurrentDictionary<int, double[]?> Waiting => field ??= [];

    /// <summary>The rows from the given byte on, or null if the text is not that ordinary.</summary>
    public static List<SheetRow>? TrySplit(byte[] bytes, int start, char delimiter, CancellationToken cancellation)
    {
        var text = new DelimitedBytes(bytes, delimiter);
        List<SheetRow> rows = [];
        for (int position = start; position < bytes.Length; )
        {
            cancellation.ThrowIfCancellationRequested();
            if (text.ScanRow(ref position, rows.Count + 1) is not { } row)
                return null;
            rows.Add(row);
        }
        return rows;
    }

    public string Text(int firstMark, int column)
    {
        int start = StartOfCell(firstMark, column);
        return Decode(bytes.AsSpan(start..EndOfCell(start)));
    }

    /// <summary>
    /// A column whose cells are all plain numbers with a decimal point, empty or NA; otherwise null. In a wide table each row lies in
    /// another page of memory, so the columns that share a mark are parsed in one visit, and wait until they are asked for.
    /// </summary>
    public double[]? PlainNumbers(int[] firstMarks, int column, int width)
    {
        if (width <= WidestOneByOne)
            return Parse(firstMarks, column, 1)[0];
        if (Waiting.TryRemove(column, out double[]? parsed))
            return parsed;
        int count = Math.Min(width, (column / Stride + 1) * Stride) - column;
        double[]?[] columns = Parse(firstMarks, column, count);
        for (int next = 1; next < count; next++)
            Waiting[column + next] = columns[next];
        return columns[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[]?[] Parse(int[] firstMarks, int firstColumn, int count)
    {
        double[]?[] columns = [.. Enumerable.Range(0, count).Select(_ => GC.AllocateUninitializedArray<double>(firstMarks.Length))];
        bool[] hasTwoWayPoint = new bool[count];
        bool[] provesPoint = new bool[count];
        for (int row = 0, open = count; row < firstMarks.Length && open > 0; row++)
        {
            int end = StartOfCell(firstMarks[row], firstColumn) - 1;
            for (int column = 0; column < columns.Length; column++)
            {
                int start = end + 1;
                end = EndOfCell(start);
                if (columns[column] is not { } values)
                    continue;
                if (end == start + 1 && char.IsAsciiDigit((char)bytes[start]))
                {
                    values[row] = bytes[start] - '0';
                }
                else if (PlainNumber.TryParse(bytes.AsSpan(start..end), out values[row], out int decimals))
                {
                    // 1.234 might be a thousand and more.
                    hasTwoWayPoint[column] |= decimals == 3;
                    provesPoint[column] |= decimals is not (0 or 3);
                }
                else
                {
                    columns[column] = null;
                    open--;
                }
            }
        }
        return [.. columns.Select((values, column) => hasTwoWayPoint[column] && !provesPoint[column] ? null : values)];
    }

    private static string Decode(ReadOnlySpan<byte> cell) =>
        CellText.Clean(
            cell is [Quote, .., Quote] ? Encoding.UTF8.GetString(cell[1..^1]).Replace("\"\"", "\"") : Encoding.UTF8.GetString(cell)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int StartOfCell(int firstMark, int column)
    {
        int start = marks[firstMark + column / Stride];
        for (int skipped = column % Stride; skipped > 0; skipped--)
            start = EndOfCell(start) + 1;
        return start;
    }

    /// <summary>The position after the cell, or −1 if its quotes are irregular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndOfCell(int start)
    {
        byte[] text = bytes;
        int end = start;
        for (; (uint)end < (uint)text.Length; end++)
        {
            byte letter = text[end];
            if (letter == delimiter)
                break;
            if (letter > Quote)
                continue;
            if (letter == Quote)
                return end == start ? EndOfQuoted(start) : -1;
            if (letter is (byte)'\n' or (byte)'\r')
                break;
        }
        return end;
    }

    private int EndOfQuoted(int start)
    {
        int end = start;
        while (end < bytes.Length && bytes[end] == Quote)
        {
            int length = bytes.AsSpan(end + 1).IndexOfAny("\"\r\n"u8);
            if (length < 0 || bytes[end + 1 + length] != Quote)
                return -1;
            end += length + 2;
        }
        return end == bytes.Length || bytes[end] == delimiter || bytes[end] is (byte)'\n' or (byte)'\r' ? end : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SheetRow? ScanRow(ref int position, int line)
    {
        int firstMark = marks.Count;
        int count = 0;
        int filled = 0;
        int extent = 0;
        int end = position - 1;
        do
        {
            int start = end + 1;
            if (count++ % Stride == 0)
                marks.Add(start);
            end = EndOfCell(start);
            if (end < 0)
                return null;
            if (end > start && (bytes[start] is > Quote and < 0x7F || Decode(bytes.AsSpan(start..end)).Length > 0))
            {
                filled++;
                extent = count;
            }
        } while (end < bytes.Length && bytes[end] == delimiter);
        position = end + (bytes.AsSpan(end).StartsWith("\r\n"u8) ? 2 : 1);
        return new(line, this, firstMark, count, filled, extent);
    }
}
