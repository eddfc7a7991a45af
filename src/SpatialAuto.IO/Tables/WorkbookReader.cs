using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace SpatialAuto.IO;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class WorkbookReader
{
    public static Table Read(byte[] bytes, string path, TableOptions options) =>
        InputFile.Guard(
            path,
            "Excel workbook",
            () =>
            {
                // The reader asks for Windows-1252 by number, whatever the file.
                Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
                using IExcelDataReader reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
                List<string> filled = [];
                (string Name, List<SheetRow> Rows)? chosen = null;
                int number = 0;
                do
                {
                    bool wanted = options.Sheet is null
                        ? reader.VisibleState == "visible"
                        : CellText.Key(options.Sheet) == CellText.Key(reader.Name)
                            || (chosen is null && options.Sheet == Invariant($"{++number}"));
                    if (reader.FieldCount == 0)
                        continue;
                    filled.Add(reader.Name);
                    if (wanted && (chosen is null || options.Sheet is not null))
                        chosen = (reader.Name, ReadRows(reader, path, options));
                } while (reader.NextResult());

                if (chosen is not var (sheet, rows))
                {
                    throw new SpatialDataException(
                        Code.UnknownLayer,
                        $"{path:@file} has no sheet {(options.Sheet is null ? "" : $"'{options.Sheet}' ")}with data. "
                            + $"{Setting.Sheet} takes one of: {Phrase.List(filled, 30):@names}."
                    );
                }

                if (options.Sheet is null && filled.Count > 1)
                {
                    options.Note(
                        Code.SheetChosen,
                        $"{path:@file}: reading the sheet '{sheet:@sheet}'. {Setting.Sheet} takes one of: {Phrase.List(filled, 30):@names}."
                    );
                }

                var layout = new SheetLayout(rows, path, options, mayBeRagged: true);
                return new Table(path, layout.Lines.Length, layout.Columns, options)
                {
                    Sheet = sheet,
                    HeaderRows = layout.HeaderLines,
                    Lines = layout.Lines,
                };
            }
        );

    private static List<SheetRow> ReadRows(IExcelDataReader reader, string path, TableOptions options)
    {
        List<SheetRow> rows = [];
        ILookup<int, CellRange> startingAt = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        List<(CellRange Range, Cell Value)> merged = [];
        while (reader.Read())
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            if ((long)rows.Count * reader.FieldCount > SheetRow.MaxCells)
            {
                throw new SpatialDataException(
                    Code.LimitExceeded,
                    $"{path:@file}: the sheet spans more than {SheetRow.MaxCells:@limit:N0} cells. Save it as CSV."
                );
            }

            Cell[] cells = [.. Enumerable.Range(0, reader.FieldCount).Select(column => ReadCell(reader, column))];

            // A merged cell holds its value in every row that it spans. Across columns it only makes the row that wide.
            merged.RemoveAll(merge => merge.Range.ToRow < rows.Count);
            merged.AddRange(
                startingAt[rows.Count]
                    .Where(range => range.FromColumn >= 0 && range.FromColumn < cells.Length)
                    .Select(range => (range, cells[range.FromColumn]))
            );
            int width = Array.FindLastIndex(cells, cell => cell.Text.Length > 0) + 1;
            bool isBlank = width == 0;
            foreach ((CellRange range, Cell value) in merged.Where(merge => !isBlank && merge.Value.Text.Length > 0))
            {
                cells[range.FromColumn] = value;
                width = Math.Max(width, Math.Clamp(range.ToColumn + 1, range.FromColumn + 1, cells.Length));
            }
            cells = cells[..width];
            rows.Add(new(rows.Count + 1, Array.ConvertAll(cells, cell => cell.Text), Array.ConvertAll(cells, cell => cell.IsNumber)));
        }
        return rows;
    }

    private static Cell ReadCell(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            // An error such as #N/A also comes as null.
            null => Cell.Empty,
            double number => Cell.Of(number),
            int number => Cell.Of(number),
            DateTime date => new(date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture)),
            var other => new(CellText.Clean(Convert.ToString(other, CultureInfo.InvariantCulture) ?? "")),
        };
}
