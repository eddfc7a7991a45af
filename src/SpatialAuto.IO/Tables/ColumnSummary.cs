using System.Globalization;
using System.Text.RegularExpressions;

namespace SpatialAuto.IO;

/// <summary>What a column holds.</summary>
public enum ColumnType
{
    /// <summary>Nothing but missing values.</summary>
    Empty,

    /// <summary>Numbers.</summary>
    Number,

    /// <summary>Text.</summary>
    Text,

    /// <summary>Mostly numbers, with some text that would be an error in a value column.</summary>
    Mixed,
}

/// <summary>A description of one column, for the <c>inspect</c> command.</summary>
/// <param name="Column">The column.</param>
/// <param name="Type">What it holds.</param>
/// <param name="Missing">The number of missing cells.</param>
/// <param name="Distinct">The number of different values.</param>
/// <param name="Example">Its first value.</param>
/// <param name="LikelyId">Whether it holds names or codes, and tells about as many rows apart as any such column.</param>
public sealed partial record ColumnSummary(TableColumn Column, ColumnType Type, int Missing, int Distinct, string? Example, bool LikelyId)
{
    /// <summary>Describes every column of a table.</summary>
    public static IReadOnlyList<ColumnSummary> Of(Table table)
    {
        ArgumentNullException.ThrowIfNull(table);
        ColumnSummary[] summaries =
        [
            .. table.Columns.Select(column =>
            {
                string[] cells = [.. Enumerable.Range(0, table.RowCount).Select(column.Text).Where(text => !column.IsMissing(text))];
                (int numbers, int texts) = column.Census(Enumerable.Range(0, table.RowCount));
                ColumnType type =
                    cells.Length == 0 ? ColumnType.Empty
                    : texts == 0 ? ColumnType.Number
                    : numbers > texts && !HasIdName(column) ? ColumnType.Mixed
                    : ColumnType.Text;

                // Codes have leading zeros or all one width; a time of day is text but no name.
                bool digits = cells.All(CellText.IsDigits);
                bool oneWidth = cells.All(cell => cell.Length == cells[0].Length && cell.Length >= 5);
                bool coded =
                    HasIdName(column)
                    || (digits && (IsSerial(cells) || column.Name.EndsWith("ID", StringComparison.Ordinal)))
                    || (type == ColumnType.Text && !cells.Any(cell => cell.Contains(':')))
                    || (digits && (oneWidth || cells.Any(cell => cell is ['0', _, ..])));
                return new ColumnSummary(
                    column,
                    type,
                    table.RowCount - cells.Length,
                    cells.Distinct().Count(),
                    cells.FirstOrDefault(),
                    coded
                );
            }),
        ];
        int most = summaries.Where(summary => summary.LikelyId).Select(summary => summary.Distinct).DefaultIfEmpty().Max();
        return Array.ConvertAll(
            summaries,
            summary => summary with { LikelyId = summary.LikelyId && summary.Distinct > 1 && summary.Distinct >= 0.99 * most }
        );
    }

    /// <summary>Whether the cells number the rows, from 0 or from 1, in any order.</summary>
    private static bool IsSerial(string[] cells)
    {
        const int FewestRows = 10;
        long[] numbers =
        [
            .. cells.Select(cell => long.TryParse(cell, CultureInfo.InvariantCulture, out long number) ? number : -1).Distinct(),
        ];
        return numbers.Length == cells.Length
            && numbers.Length >= FewestRows
            && numbers.Min() is 0 or 1
            && numbers.Max() - numbers.Min() == numbers.Length - 1;
    }

    internal static bool HasIdName(TableColumn column) => column.Labels.Any(IdName().IsMatch);

    internal static bool HasCoordinateName(TableColumn column) => column.Labels.Any(CoordinateName().IsMatch);

    [GeneratedRegex(
        @"^((.*[_ ])?(id|code)|fid|gid|objectid|geoid\d*|fips(no)?|jiscode|.*コード)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IdName();

    [GeneratedRegex("^(lon|lng|lat|longitude|latitude|経度|緯度)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CoordinateName();
}
