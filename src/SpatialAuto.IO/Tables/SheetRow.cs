namespace SpatialAuto.IO;

/// <summary>A row of a text file or worksheet. Its cells share one string, since millions of small ones would choke the collector.</summary>
internal sealed class SheetRow
{
    public const long MaxCells = 500_000_000;

    private readonly bool[]? isNumber;
    private readonly string text;
    private readonly int[] ends;

    public SheetRow(int line, string[] cells, bool[]? isNumber = null)
    {
        Line = line;
        this.isNumber = isNumber;
        text = string.Concat(cells);
        ends = new int[cells.Length];
        for (int column = 0, end = 0; column < cells.Length; column++)
        {
            ends[column] = end += cells[column].Length;
            if (cells[column].Length > 0)
            {
                Filled = Filled + 1;
                Extent = column + 1;
            }
        }
    }

    public int Line { get; }

    public int Count => ends.Length;

    /// <summary>The number of cells that are not empty.</summary>
    public int Filled { get; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Extent { get; }

    public string this[int column] => Span(column).ToString();

    /// <summary>Regroups the cells by column, which is how they are read, and returns each column's reader.</summary>
    public static Func<int, Cell>[] ToColumns(List<SheetRow> rows, int width)
    {
        if ((long)rows.Count * width > MaxCells)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"A table of {rows.Count:N0} rows by {width:N0} columns is over the limit of {MaxCells:@limit:N0} cells."
            );
        }

        var texts = new System.Text.StringBuilder[width];
        int[][] starts = new int[width][];
        for (int column = 0; column < width; column++)
        {
            texts[column] = new();
            starts[column] = new int[rows.Count + 1];
        }
        for (int row = 0; row < rows.Count; row++)
        {
            for (int column = 0; column < width; column++)
                starts[column][row + 1] = texts[column].Append(rows[row].Span(column)).Length;
        }

        bool[]?[] stored = [.. rows.Select(row => row.isNumber)];
        var readers = new Func<int, Cell>[width];
        for (int index = 0; index < width; index++)
        {
            int column = index;
            string text = texts[index].ToString();
            int[] at = starts[index];
            readers[column] = row => new(text[at[row]..at[row + 1]], stored[row] is { } flags && column < flags.Length && flags[column]);
        }
        return readers;
    }

    private ReadOnlySpan<char> Span(int column) =>
        column < ends.Length ? text.AsSpan((column == 0 ? 0 : ends[column - 1])..ends[column]) : [];
}
