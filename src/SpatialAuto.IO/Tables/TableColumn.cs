using System.Globalization;

namespace SpatialAuto.IO;

/// <summary>One column of a <see cref="Table"/>.</summary>
public sealed class TableColumn
{
    internal TableColumn(Table table, ColumnSource source)
    {
        Table = table;
        Source = source;
    }

    /// <summary>The column's name.</summary>
    public string Name => Source.Labels[0];

    /// <summary>Its labels from all header rows, the name first.</summary>
    public IReadOnlyList<string> Labels => Source.Labels;

    internal Table Table { get; }
    internal ColumnSource Source { get; }
    internal ColumnSpelling Spelling => field ??= new(this);

    /// <summary>A cell's text, trimmed.</summary>
    public string Text(int row) => Source.Cell(row).Text;

    /// <summary>The cells as numbers, with NaN for the missing ones.</summary>
    /// <exception cref="SpatialDataException">A cell holds other text, or the decimal mark is ambiguous.</exception>
    public double[] Numbers() => [.. Enumerable.Range(0, Table.RowCount).Select(Number)];

    internal double Number(int row)
    {
        Cell cell = Source.Cell(row);
        if (IsMissing(cell.Text))
            return double.NaN;
        double value = Stored(cell) ?? Spelling.Read(cell.Text, row);
        return Table.Options.MissingMarks.Count > 0 && Table.Options.MissingMarks.Any(mark => NumberText.Read(mark, '.') == value)
            ? double.NaN
            : value;
    }

    internal bool IsMissing(string text) =>
        CellText.IsMissingMark(text) || (Table.Options.MissingMarks.Count > 0 && Table.Options.MissingMarks.Contains(text));

    /// <summary>How many of the given rows hold a number, and how many other text.</summary>
    internal (int Numbers, int Texts) Census(IEnumerable<int> rows)
    {
        int numbers = 0;
        int texts = 0;
        foreach (string text in rows.Select(Text).Where(text => !IsMissing(text)))
        {
            if (NumberText.IsNumber(text))
                numbers++;
            else
                texts++;
        }
        return (numbers, texts);
    }

    internal static double? Stored(Cell cell) =>
        cell.IsNumber
        && double.TryParse(cell.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;
}
