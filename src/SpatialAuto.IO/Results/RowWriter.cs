using System.Buffers;
using System.Buffers.Text;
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

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    public static void WriteCsv(ResultTable table, Stream stream, bool byteOrderMark, RunOptions? options)
    {
        if (byteOrderMark)
            stream.Write(Encoding.UTF8.Preamble);
        stream.Write(Encoding.UTF8.GetBytes(string.Join(',', table.Columns) + "\n"));
        WriteRows(
            table,
            stream,
            options,
            (_, cells, output) =>
            {
                for (int column = 0; column < cells.Length; column++)
                {
                    if (cells[column].Text is { } text)
                        Append(output, CsvText(text));
                    else if (cells[column].HasValue)
                        AppendFigure(output, cells[column], table.Kinds[column]);
                    output.GetSpan(1)[0] = column + 1 < cells.Length ? (byte)',' : (byte)'\n';
                    output.Advance(1);
                }
            }
        );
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
                AppendFigure(output, cells[column], table.Kinds[column]);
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

    public static void AppendNumber(ArrayBufferWriter<byte> output, double number)
    {
        Utf8Formatter.TryFormat(number, output.GetSpan(32), out int written);
        output.Advance(written);
    }

    private static void AppendFigure(ArrayBufferWriter<byte> output, in ResultCell cell, CellKind kind)
    {
        if (kind == CellKind.Number)
            AppendNumber(output, cell.Number);
        else if (kind == CellKind.Flag)
            output.Write(cell.Integer != 0 ? "true"u8 : "false"u8);
        else if (Utf8Formatter.TryFormat(cell.Integer, output.GetSpan(32), out int written))
            output.Advance(written);
    }

    private static void Append(ArrayBufferWriter<byte> output, string text) =>
        output.Advance(Encoding.UTF8.GetBytes(text, output.GetSpan(3 * text.Length)));

    private static string CsvText(string text)
    {
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && NumberText.Read(text, '.') is null)
            text = "'" + text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
