using ExcelDataReader;

namespace SpatialAuto.IO;

/// <summary>The cells of one sheet as its user sees them, with what must be said of a column when it is used.</summary>
internal sealed class Worksheet
{
    private readonly string path;
    private readonly TableOptions options;
    private readonly List<SheetRow> rows = [];
    private readonly List<(int Line, int Column)> uncalculated = [];
    private readonly List<CellRange> mergedNumbers = [];

    public Worksheet(IExcelDataReader reader, string path, TableOptions options)
    {
        this.path = path;
        this.options = options;
        Name = reader.Name;
        if ((long)reader.RowCount * reader.FieldCount > SheetRow.MaxCells)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"{path:@file}: the sheet spans {reader.RowCount:N0} rows by {reader.FieldCount:N0} columns; the limit is "
                    + $"{SheetRow.MaxCells:@limit:N0} cells. Delete the rows and columns beyond the table."
            );
        }
        ReadRows(reader);
    }

    public string Name { get; }

    public bool IsBlank => rows.Count == 0 && uncalculated.Count == 0;

    public Table ToTable()
    {
        // Nothing but a header is left.
        if (rows.Count < 2 && uncalculated.Count > 0)
        {
            int[] lines = [.. uncalculated.Select(cell => cell.Line)];
            throw new SpatialDataException(Code.UncalculatedFormulas, Uncalculated($"{path:@file}", lines));
        }
        var layout = new SheetLayout(rows, path, options, CellParting.Grid);
        IEnumerable<ColumnSource> columns = layout.Columns.Zip(
            layout.Positions,
            (column, position) =>
                column with
                {
                    OnFirstUse = () => WarnOfFormulas(column.Labels[0], position, layout.HeaderLines.LastOrDefault()),
                    OnAmounts = used =>
                        WarnOfMerges(column.Labels[0], position, used.Where(row => row >= 0).Select(row => layout.Lines[row])),
                }
        );
        return new(path, layout.Lines.Length, columns, options)
        {
            Sheet = Name,
            HeaderRows = layout.HeaderLines,
            Lines = layout.Lines,
        };
    }

    private static Message Uncalculated(Message place, int[] lines) =>
        $"{place}: {Phrase.Count(lines.Length, "formula"):@count} from row {lines[0]:@row} on had no saved value, and counted as empty. "
        + $"Open the workbook in a spreadsheet, recalculate all cells (in LibreOffice, Ctrl+Shift+F9), and save it.";

    private void WarnOfFormulas(string column, int position, int headerLine)
    {
        int[] lines = [.. uncalculated.Where(cell => cell.Column == position && cell.Line > headerLine).Select(cell => cell.Line)];
        if (lines.Length > 0)
            options.Warn(Code.UncalculatedFormulas, Uncalculated($"{path:@file}, column '{column:@column}'", lines));
    }

    private void WarnOfMerges(string column, int position, IEnumerable<int> usedLines)
    {
        List<CellRange> merges = mergedNumbers.FindAll(range => range.FromColumn == position);
        HashSet<int> used = merges.Count > 0 ? [.. usedLines] : [];
        bool IsUsedTwice(CellRange range) => Enumerable.Range(range.FromRow + 1, range.ToRow - range.FromRow + 1).Count(used.Contains) > 1;
        if (merges.Find(IsUsedTwice) is not { } first)
            return;
        options.Warn(
            Code.MergedCells,
            $"{path:@file}, column '{column:@column}': a merged cell spans rows {first.FromRow + 1:@row} to {first.ToRow + 1}, and its number "
                + $"counts once for each, so a sum would be too large. Unmerge such cells, and give each row its own number."
        );
    }

    private void ReadRows(IExcelDataReader reader)
    {
        ILookup<int, CellRange> startingAt = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        List<(CellRange Range, Cell Value)> merged = [];
        var cells = new Cell[reader.FieldCount];
        for (int row = 0; reader.Read(); row++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = CellFormat.Read(reader, column);
                if (reader.GetCellError(column) == CellError.GETTING_DATA)
                    uncalculated.Add((row + 1, column));
            }
            int width = Array.FindLastIndex(cells, cell => cell.Text.Length > 0) + 1;
            if (width == 0)
                continue;

            // A merged cell holds its value in every row that it spans. Across columns it only makes the row that wide.
            merged.RemoveAll(merge => merge.Range.ToRow < row);
            foreach (CellRange range in startingAt[row].Where(range => range.FromColumn >= 0 && range.FromColumn < width))
            {
                Cell value = cells[range.FromColumn];
                if (value.Text.Length > 0)
                    merged.Add((range, value));
                if (range.ToRow > row && NumberText.IsNumber(value.Text))
                    mergedNumbers.Add(range);
            }
            foreach ((CellRange range, Cell value) in merged)
            {
                cells[range.FromColumn] = value;
                width = Math.Max(width, Math.Clamp(range.ToColumn + 1, range.FromColumn + 1, cells.Length));
            }
            Cell[] used = cells[..width];
            rows.Add(new(row + 1, Array.ConvertAll(used, cell => cell.Text), Array.ConvertAll(used, cell => cell.IsNumber)));
        }
    }
}
