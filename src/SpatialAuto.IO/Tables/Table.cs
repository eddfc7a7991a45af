namespace SpatialAuto.IO;

/// <summary>A table of text cells, from a CSV file, a worksheet or a map's attributes.</summary>
public sealed class Table
{
    internal Table(string source, int rowCount, IEnumerable<ColumnSource> columns, TableOptions options)
    {
        Source = source;
        RowCount = rowCount;
        Options = options;
        Columns = [.. columns.Select(column => new TableColumn(this, column))];
    }

    /// <summary>The file it came from.</summary>
    public string Source { get; }

    /// <summary>The number of data rows.</summary>
    public int RowCount { get; }

    /// <summary>The columns, in order.</summary>
    public IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>The text encoding, where the format has one.</summary>
    public string? Encoding { get; internal init; }

    /// <summary>The character between cells, in a text file.</summary>
    public char? Delimiter { get; internal init; }

    /// <summary>The worksheet that was read.</summary>
    public string? Sheet { get; internal init; }

    /// <summary>The lines or spreadsheet rows, from 1, that name the columns.</summary>
    public IReadOnlyList<int> HeaderRows { get; internal init; } = [];

    internal TableOptions Options { get; }

    /// <summary>The line on which each row starts; null for a map's records.</summary>
    internal int[]? Lines { get; init; }

    /// <summary>The decimal marks that some column certainly uses.</summary>
    internal char[] ProvenDecimalMarks => field ??= [.. Columns.Select(column => column.Spelling.ProvenMark).OfType<char>().Distinct()];

    /// <summary>Reads a CSV or other delimited text file, an Excel workbook, or a dBASE file.</summary>
    /// <exception cref="SpatialDataException">The file is missing, damaged or ambiguous.</exception>
    public static Table Read(string path, TableOptions? options = null)
    {
        options ??= new();
        byte[] bytes = InputFile.Read(path);
        if (Path.GetExtension(path).Equals(".dbf", StringComparison.OrdinalIgnoreCase))
        {
            var file = new DbfReader(bytes, path, ShapefileParts.Sibling(path, ".cpg"), options);
            return file.Table.Where(row => !file.IsDeleted(row));
        }
        return bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]
            ? WorkbookReader.Read(bytes, path, options)
            : DelimitedReader.Read(bytes, path, options);
    }

    /// <summary>Finds a column by a label from any header row, ignoring case and stray spaces.</summary>
    /// <exception cref="SpatialDataException">No column has the name (the nearest are listed), or several do.</exception>
    public TableColumn Column(string name) => Find(name) ?? throw UnknownColumn(name, this);

    internal static SpatialDataException UnknownColumn(string name, params Table[] tables)
    {
        string[] nearest =
        [
            .. tables
                .SelectMany(table => table.Columns)
                .SelectMany(column => column.Labels)
                .Distinct()
                .OrderBy(label => CellText.EditDistance(CellText.Key(label), CellText.Key(name)))
                .Take(8),
        ];
        Message hint =
            nearest.Length == 0
                ? Message.Of($"It has no columns.")
                : Message.Of($"The nearest names: {Phrase.List(nearest):@names}. {Setting.Inspect} lists all.");
        return new(
            Code.UnknownColumn,
            $"There is no column '{name:@column}' in {string.Join(" or ", tables.Select(table => table.Source))}. {hint}"
        );
    }

    internal TableColumn? Find(string name)
    {
        string key = CellText.Key(name);
        TableColumn[] matches = [.. Columns.Where(column => column.Labels.Contains(name))];
        if (matches.Length == 0)
            matches = [.. Columns.Where(column => column.Labels.Any(label => CellText.Key(label) == key))];
        return matches.Length <= 1
            ? matches.FirstOrDefault()
            : throw new SpatialDataException(
                Code.RepeatedColumn,
                $"{Source:@file} has {matches.Length} columns named '{name:@name}'. Rename one, or use a label from another header row."
            );
    }

    internal string Place(int row) => Lines is null ? $"record {row + 1}" : $"row {Lines[row]}";

    private Table Where(Func<int, bool> keep)
    {
        int[] rows = [.. Enumerable.Range(0, RowCount).Where(keep)];
        return new(
            Source,
            rows.Length,
            Columns.Select(column => column.Source with { Cell = row => column.Source.Cell(rows[row]) }),
            Options
        )
        {
            Encoding = Encoding,
            Lines = Array.ConvertAll(rows, row => row + 1),
        };
    }
}

/// <summary>A cell's text, and whether its format stores it as a number, so that its point is a decimal point.</summary>
internal readonly record struct Cell(string Text, bool IsNumber = false)
{
    public static Cell Empty => new("");

    public static Cell Of(double number) => new(number.ToString(System.Globalization.CultureInfo.InvariantCulture), IsNumber: true);
}

/// <summary>A column's labels, its name first, and a way to read its cells.</summary>
internal sealed record ColumnSource(string[] Labels, Func<int, Cell> Cell);
