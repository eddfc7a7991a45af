namespace SpatialAuto.IO;

/// <summary>
/// A row of a text file or worksheet. Its cells stay in the file's bytes or share one string, since millions of small ones would
/// choke the collector.
/// </summary>
internal sealed class SheetRow
{
    public const long MaxCells = 500_000_000;

    private readonly bool[]? isNumber;
    private readonly string text = "";
    private readonly int[] ends = [];
    private readonly DelimitedBytes? file;
    private readonly int firstMark;

    public SheetRow(int line, string[] cells, bool[]? isNumber = null)
    {
        Line = line;
        Count = cells.Length;
        this.isNumber = isNumber;
        text = string.Concat(cells);
        ends = new int[cells.Length];
        int end = 0;
        for (int column = 0; column < cells.Length; column++)
        {
            end += cells[column].Length;
            ends[column] = end;
            if (cells[column].Length > 0)
            {
                Filled++;
                Extent = column + 1;
            }
        }
    }

    public SheetRow(int line, DelimitedBytes file, int firstMark, int count, int filled, int extent)
    {
        Line = line;
        this.file = file;
        this.firstMark = firstMark;
        Count = count;
        Filled = filled;
        Extent = extent;
    }

    public int Line { get; }
    public int Count { get; }

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled { get; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Extent { get; }

    public string this[int column] =>
        column >= Count ? ""
        : file is not null ? file.Text(firstMark, column)
        : text[(column == 0 ? 0 : ends[column - 1])..ends[column]];

    /// <summary>Returns what makes a column's reader, given its position and labels.</summary>
    public static Func<int, string[], ColumnSource> ToColumns(List<SheetRow> rows, int width)
    {
        if ((long)rows.Count * width > MaxCells)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"A table of {rows.Count:N0} rows by {width:N0} columns is over the limit of {MaxCells:@limit:N0} cells."
            );
        }
        if (rows[0].file is { } file && rows.TrueForAll(row => row.file == file && row.Count >= width))
            return InFile(file, [.. rows.Select(row => row.firstMark)], width);
        return (column, labels) => new(labels, row => new(rows[row][column], rows[row].IsNumber(column)));
    }

    private static Func<int, string[], ColumnSource> InFile(DelimitedBytes file, int[] marks, int width)
    {
        var numbers = new DelimitedNumbers(file, marks, width);
        return (column, labels) =>
            new(labels, row => new(file.Text(marks[row], column)))
            {
                PlainNumbers = () => numbers.Values(column),
                PlainGaps = () => numbers.Gaps(column),
            };
    }

    private bool IsNumber(int column) => column < isNumber?.Length && isNumber[column];
}
