using System.Buffers;
using System.Buffers.Text;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>Writes CSV and JSON. Formatting numbers is most of the cost, so chunks of rows are formatted in parallel.</summary>
internal static class RowWriter
{
    private const int RowsPerChunk = 1024;
    private const int ChunksPerWave = 16;

    public static void WriteCsv(ResultTable table, Stream stream, bool byteOrderMark, RunOptions? options)
    {
        if (byteOrderMark)
            stream.Write(Encoding.UTF8.Preamble);
        stream.Write(Encoding.UTF8.GetBytes(string.Join(',', table.Columns) + "\n"));
        WriteRows(table, stream, options, (_, cells, output) => AppendCsvRow(output, cells, table.Kinds));
    }

    public static void WriteJson(ResultTable table, Stream stream, RunOptions? options)
    {
        stream.Write("["u8);
        WriteRows(
            table,
            stream,
            options,
            (row, cells, output) =>
            {
                output.Write(row == 0 ? "\n  "u8 : ",\n  "u8);
                AppendObject(output, table, cells);
            }
        );
        stream.Write("\n]\n"u8);
    }

    public static void WriteRows(
        ResultTable table,
        Stream stream,
        RunOptions? options,
        Action<int, ResultCell[], ArrayBufferWriter<byte>> format
    )
    {
        var buffers = new ArrayBufferWriter<byte>?[ChunksPerWave];
        options = (options ?? new()) with { Progress = null };
        for (int first = 0; first < table.RowCount; first += RowsPerChunk * ChunksPerWave)
        {
            int rows = Math.Min(RowsPerChunk * ChunksPerWave, table.RowCount - first);
            Work.ForRanges(
                rows,
                RowsPerChunk,
                options,
                (start, end) =>
                {
                    ArrayBufferWriter<byte> output = buffers[start / RowsPerChunk] ??= new(256 * (end - start));
                    var cells = new ResultCell[table.Columns.Count];
                    for (int row = first + start; row < first + end; row++)
                    {
                        table.Fill(row, cells);
                        format(row, cells, output);
                    }
                }
            );
            foreach (ArrayBufferWriter<byte> buffer in buffers.OfType<ArrayBufferWriter<byte>>())
            {
                stream.Write(buffer.WrittenSpan);
                buffer.ResetWrittenCount();
            }
        }
    }

    public static void AppendObject(ArrayBufferWriter<byte> output, ResultTable table, ResultCell[] cells)
    {
        for (int column = 0; column < cells.Length; column++)
        {
            output.Write(column == 0 ? "{\""u8 : ", \""u8);
            Append(output, table.Columns[column]);
            output.Write("\": "u8);
            if (cells[column].Text is { } text)
                AppendJsonText(output, text);
            else if (cells[column].HasValue)
                output.Advance(WriteFigure(cells[column], table.Kinds[column], output.GetSpan(ShortestDecimal.MostBytes)));
            else
                output.Write("null"u8);
        }
        output.Write("}"u8);
    }

    public static void AppendJsonText(ArrayBufferWriter<byte> output, string text)
    {
        output.Write("\""u8);
        output.Write(JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text), JavaScriptEncoder.UnsafeRelaxedJsonEscaping).EncodedUtf8Bytes);
        output.Write("\""u8);
    }

    public static void AppendNumber(ArrayBufferWriter<byte> output, double number) =>
        output.Advance(ShortestDecimal.Write(number, output.GetSpan(ShortestDecimal.MostBytes)));

    [MethodImpl(Kernel.Hot)]
    private static void AppendCsvRow(ArrayBufferWriter<byte> output, ResultCell[] cells, CellKind[] kinds)
    {
        // A character takes at most three bytes, and a doubled quote two. A number's room also covers the marks around a text.
        int room = 0;
        foreach (ref ResultCell cell in cells.AsSpan())
            room += ShortestDecimal.MostBytes + 3 * (cell.Text?.Length ?? 0);
        Span<byte> row = output.GetSpan(room);
        int length = 0;
        for (int column = 0; column < cells.Length; column++)
        {
            if (cells[column].Text is { } text)
                length += WriteCsvText(text, row[length..]);
            else if (cells[column].HasValue)
                length += WriteFigure(cells[column], kinds[column], row[length..]);
            row[length++] = column + 1 < cells.Length ? (byte)',' : (byte)'\n';
        }
        output.Advance(length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteCsvText(string text, Span<byte> output)
    {
        // Ids and labels are short and plain, and are copied while they are checked.
        for (int i = 0; i < text.Length; i++)
        {
            char letter = text[i];
            bool isPlain = char.IsAsciiLetterOrDigit(letter) || (i > 0 && letter is '-' or '_' or ' ' or '.');
            if (!isPlain)
                return Encoding.UTF8.GetBytes(CsvText(text), output);
            output[i] = (byte)letter;
        }
        return text.Length;
    }

    private static int WriteFigure(in ResultCell cell, CellKind kind, Span<byte> output)
    {
        if (kind == CellKind.Number)
            return ShortestDecimal.Write(cell.Number, output);
        if (kind == CellKind.Flag)
            return Encoding.UTF8.GetBytes(cell.Integer != 0 ? "true" : "false", output);
        Utf8Formatter.TryFormat(cell.Integer, output, out int written);
        return written;
    }

    private static void Append(ArrayBufferWriter<byte> output, string text) =>
        output.Advance(Encoding.UTF8.GetBytes(text, output.GetSpan(3 * text.Length)));

    private static string CsvText(string text)
    {
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && NumberText.Read(text, '.') is null)
            text = "'" + text;
        return text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
