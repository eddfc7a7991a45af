using System.Globalization;

namespace SpatialAuto.IO;

/// <summary>Aligns a table for a terminal.</summary>
internal static class TextTable
{
    public static void Write(ResultTable table, TextWriter writer)
    {
        ResultCell[][] rows = [.. Enumerable.Range(0, table.RowCount).Select(table.Row)];
        string[][] columns =
        [
            .. Enumerable
                .Range(0, table.Columns.Count)
                .Where(column => rows.Any(row => row[column].HasValue))
                .Select(column =>
                {
                    string[] cells =
                    [
                        table.Columns[column],
                        .. rows.Select(row => Format(row[column], table.Kinds[column], table.Columns[column])),
                    ];
                    int width = cells.Max(Width);
                    return Array.ConvertAll(
                        cells,
                        cell =>
                            table.Kinds[column] is CellKind.Text or CellKind.Flag
                                ? cell + new string(' ', width - Width(cell))
                                : cell.PadLeft(width)
                    );
                }),
        ];
        for (int line = 0; columns.Length > 0 && line <= rows.Length; line++)
            writer.WriteLine(string.Join("  ", columns.Select(column => column[line])).TrimEnd());
    }

    public static string Format(ResultCell cell, CellKind kind, string column) =>
        !cell.HasValue
            ? ""
            : kind switch
            {
                CellKind.Text => string.Concat((cell.Text ?? "").Select(letter => char.IsControl(letter) ? ' ' : letter)),
                CellKind.Integer => cell.Integer.ToString(CultureInfo.InvariantCulture),
                CellKind.Flag => cell.Integer != 0 ? "yes" : "no",
                _ when column is "p" or "p_adjusted" => cell.Number < Limits.SmallestShownP
                    ? "<1e-300"
                    : cell.Number.ToString("g5", CultureInfo.InvariantCulture),
                _ => cell.Number.ToString(Math.Abs(cell.Number) is >= 1e5 and < 1e12 ? "0" : "g6", CultureInfo.InvariantCulture),
            };

    /// <summary>East Asian characters take two cells of a terminal.</summary>
    private static int Width(string text) =>
        text.Length
        + text.Count(letter => letter is (>= '\u2E80' and <= '\uD7A3') or (>= '\uF900' and <= '\uFAFF') or (>= '\uFF01' and <= '\uFF60'));
}
