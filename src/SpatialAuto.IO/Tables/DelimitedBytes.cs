using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>
/// Ordinary UTF-8 text left as the bytes it is, with the position of every eighth cell. A column costs nothing until it is read.
/// Quotes other than around a whole cell on one line are left to the full parser.
/// </summary>
internal sealed class DelimitedBytes
{
    private const int Stride = 8;

    private const byte Quote = (byte)'"';
    private const byte Delete = 0x7F;

    // This much text shows how many marks the whole will need.
    private const int SampleLength = 1 << 20;

    private readonly byte[] bytes;
    private readonly byte delimiter;
    private readonly List<int> marks = [];
    private bool hasRoomForMarks;

    private DelimitedBytes(byte[] bytes, char delimiter, CancellationToken cancellation)
    {
        Cancellation = cancellation;
        this.bytes = bytes;
        this.delimiter = (byte)delimiter;
    }

    public ReadOnlySpan<byte> Bytes => bytes;

    public byte Delimiter => delimiter;

    /// <summary>Also stops the parsing of a column, which comes after the file was read.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>The rows from the given byte on, or null if the text is not that ordinary.</summary>
    public static List<SheetRow>? TrySplit(byte[] bytes, int start, char delimiter, CancellationToken cancellation)
    {
        var text = new DelimitedBytes(bytes, delimiter, cancellation);
        List<SheetRow> rows = [];
        int position = start;
        while (position < bytes.Length)
        {
            cancellation.ThrowIfCancellationRequested();
            text.MakeRoomForMarks(position);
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

    /// <summary>Grows the list once to its likely size, since doubling would leave as much again behind as garbage.</summary>
    private void MakeRoomForMarks(int scanned)
    {
        const double Margin = 1.05;
        if (scanned < SampleLength || hasRoomForMarks)
            return;
        marks.EnsureCapacity((int)Math.Min(bytes.Length, Margin * marks.Count * bytes.Length / scanned));
        hasRoomForMarks = true;
    }

    private static string Decode(ReadOnlySpan<byte> cell) =>
        CellText.Clean(
            cell is [Quote, .., Quote] ? Encoding.UTF8.GetString(cell[1..^1]).Replace("\"\"", "\"") : Encoding.UTF8.GetString(cell)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StartOfCell(int firstMark, int column)
    {
        int start = marks[firstMark + column / Stride];
        for (int skipped = column % Stride; skipped > 0; skipped--)
            start = EndOfCell(start) + 1;
        return start;
    }

    /// <summary>The position after the cell, or −1 if its quotes are irregular.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EndOfCell(int start)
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

    [MethodImpl(Kernel.Hot)]
    private SheetRow? ScanRow(ref int position, int line)
    {
        int firstMark = marks.Count;
        RowTally row = default;
        int end = position - 1;
        do
        {
            int start = ScanPlainCells(end + 1, ref row);
            if (row.Count++ % Stride == 0)
                marks.Add(start);
            end = EndOfCell(start);
            if (end < 0)
                return null;
            if (end > start && (bytes[start] is > Quote and < Delete || Decode(bytes.AsSpan(start..end)).Length > 0))
            {
                row.Filled++;
                row.Extent = row.Count;
            }
        } while (end < bytes.Length && bytes[end] == delimiter);
        position = end + (bytes.AsSpan(end).StartsWith("\r\n"u8) ? 2 : 1);
        return new(line, this, firstMark, row.Count, row.Filled, row.Extent);
    }

    /// <summary>
    /// Passes over the cells that end in a delimiter and hold only visible ASCII, a vector of bytes at a time. Returns the start of the
    /// first other cell. Bit i of a mask stands for the byte at start + i.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ScanPlainCells(int start, ref RowTally row)
    {
        while (start <= bytes.Length - Vector256<byte>.Count)
        {
            // Read as signed, the bytes of other scripts are negative, and so fall below the quote.
            Vector256<sbyte> letters = Vector256.Create(bytes, start).AsSByte();
            uint ends = Vector256.Equals(letters, Vector256.Create((sbyte)delimiter)).ExtractMostSignificantBits();
            Vector256<sbyte> isOdd =
                Vector256.LessThanOrEqual(letters, Vector256.Create((sbyte)Quote))
                | Vector256.Equals(letters, Vector256.Create((sbyte)Delete));
            uint odd = isOdd.ExtractMostSignificantBits() & ~ends;

            // Only the delimiters before the first odd byte count.
            ends &= ~odd & (odd - 1);
            if (ends == 0)
                break;
            int last = BitOperations.Log2(ends);
            uint starts = ((ends ^ (1u << last)) << 1) | 1;

            // An empty cell starts where it ends.
            uint filled = ends & ~starts;
            row.Filled += BitOperations.PopCount(filled);
            if (filled != 0)
                row.Extent = row.Count + BitOperations.PopCount(ends << BitOperations.LeadingZeroCount(filled));
            int count = row.Count;
            for (; starts != 0; starts &= starts - 1)
            {
                if (count++ % Stride == 0)
                    marks.Add(start + BitOperations.TrailingZeroCount(starts));
            }
            row.Count = count;
            start += last + 1;
        }
        return start;
    }

    /// <summary>As in <see cref="SheetRow"/>, for the cells so far.</summary>
    private struct RowTally
    {
        public int Count;
        public int Filled;
        public int Extent;
    }
}
