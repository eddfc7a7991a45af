namespace SpatialAuto.IO;

/// <summary>A table of text cells, from a CSV file, a worksheet or a map's attributes.</summary>
public sealed class Table
{
    internal Table(string source, int rowCount, IEnumerable<ColumnSource> columns, TableOptions options)
    {
        if (options.ZeroMarks.FirstOrDefault(options.MissingMarks.Contains) is { } mark)
        {
            throw new InvalidOptionException(
                Code.ConflictingOptions,
                $"'{mark:@value}' is given to both {Setting.ZeroMarks} and {Setting.MissingMarks}. Keep one."
            );
        }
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
    public IReadOnlyList<int> HeaderRows
    {
        get;
        internal init => field = Require.Frozen(value);
    } = [];

    internal TableOptions Options { get; }

    /// <summary>Whether it holds a raster's bands, and one gives a scale or an offset.</summary>
    internal bool IsScaled { get; init; }

    /// <summary>The file's other columns, by their names' keys, each with the reason that it is not read.</summary>
    internal Dictionary<string, string> UnreadColumns { get; init; } = [];

    /// <summary>The line on which each row starts; null for a map's records.</summary>
    internal int[]? Lines { get; init; }

    /// <summary>The decimal marks that some column certainly uses.</summary>
    internal char[] ProvenDecimalMarks => field ??= [.. Columns.Select(column => column.Spelling.ProvenMark).OfType<char>().Distinct()];

    /// <summary>The given marks for missing and zero that have matched a cell so far.</summary>
    internal System.Collections.Concurrent.ConcurrentDictionary<string, bool> MarksMet { get; } = [];

    private ILookup<string, TableColumn> ByLabel => field ??= Index(Columns, label => label);

    private ILookup<string, TableColumn> ByKey => field ??= Index(Columns.Where(column => !column.Source.NeedsExactName), CellText.Key);

    /// <summary>Reads delimited text (also zipped or gzipped), an Excel workbook, a dBASE or Parquet file, or a table of a GeoPackage.</summary>
    /// <exception cref="SpatialDataException">The file is missing, damaged or ambiguous.</exception>
    public static Table Read(string path, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new();
        return Interruptible.Read(() => ReadFile(path, options), options.CancellationToken);
    }

    /// <summary>Finds a column by a label from any header row, ignoring case and stray spaces.</summary>
    /// <exception cref="SpatialDataException">No column has the name (the nearest are listed), or several do.</exception>
    public TableColumn Column(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Find(name) ?? throw UnknownColumn(name, this);
    }

    private static Table ReadFile(string path, TableOptions options)
    {
        if (InputFile.FormatOf(path) == ".gpkg")
            return GeoPackageTable.ReadAttributes(path, options);
        string? codePage = InputFile.FormatOf(path) == ".dbf" ? ShapefileParts.Sibling(path, ".cpg") : null;
        return Parse(InputFile.ReadUnpacked(path), path, codePage, options);
    }

    internal static Table Parse(byte[] bytes, string path, string? codePage, TableOptions options)
    {
        if (InputFile.FormatOf(path) == ".dbf")
        {
            var file = new DbfReader(bytes, path, codePage, options);
            return file.Table.Where(row => !file.IsDeleted(row));
        }
        ForeignFormats.Refuse(bytes, path);
        return bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] => ArchivedTable.Read(bytes, path, options),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => WorkbookReader.Read(bytes, path, options),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0 or 0x15, ..] => ParquetTable.Read(
                ParquetFile.Open(bytes, path, options.CancellationToken),
                options
            ),
            _ => DelimitedReader.Read(bytes, path, options),
        };
    }

    /// <summary>The column of the first table that has exactly this name, or failing that the first that has it in any case and spacing.</summary>
    internal static TableColumn? Find(string name, params Table[] tables) =>
        (
            Array.Find(tables, table => table.ByLabel.Contains(name))
            ?? Array.Find(tables, table => table.ByKey.Contains(CellText.Key(name)))
        )?.Find(name);

    internal static SpatialDataException UnknownColumn(string name, params Table[] tables)
    {
        if (Array.Find(tables, table => table.UnreadColumns.ContainsKey(CellText.Key(name))) is { } holder)
        {
            return new(
                Code.UnsupportedFormat,
                $"{holder.Source:@file}: the column '{name:@column}' {holder.UnreadColumns[CellText.Key(name)]}, and is not read. "
                    + $"Save it as plain numbers or text, with Snappy or ZSTD."
            );
        }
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

    internal TableColumn[] Matches(string name) => [.. ByLabel.Contains(name) ? ByLabel[name] : ByKey[CellText.Key(name)]];

    internal TableColumn? Find(string name)
    {
        TableColumn[] matches = Matches(name);
        return matches.Length <= 1
            ? matches.FirstOrDefault()
            : throw new SpatialDataException(
                Code.RepeatedColumn,
                $"{Source:@file} has {matches.Length} columns named '{name:@name}'. Rename one, or use a label from another header row."
            );
    }

    /// <summary>A column of ids. Where none has the name, commas part the names of several that make the ids together.</summary>
    internal TableColumn? FindIds(string name)
    {
        if (Find(name) is { } whole)
            return whole;
        TableColumn?[] parts = Array.ConvertAll(name.Split(',', StringSplitOptions.TrimEntries), Find);
        return parts.Contains(null) ? null : CompoundId.Of(this, name, [.. parts.OfType<TableColumn>()]);
    }

    internal TableColumn IdColumn(string name) => FindIds(name) ?? throw UnknownIds(name);

    internal SpatialDataException UnknownIds(string name) =>
        UnknownColumn(name.Split(',', StringSplitOptions.TrimEntries).FirstOrDefault(part => Find(part) is null) ?? name, this);

    internal string Place(int row) => Lines is null ? $"record {row + 1}" : $"row {Lines[row]}";

    /// <summary>Whether a label names one column only.</summary>
    internal bool IsUnique(string label) => ByLabel[label].Count() == 1;

    private static ILookup<string, TableColumn> Index(IEnumerable<TableColumn> columns, Func<string, string> keyOf) =>
        columns
            .SelectMany(column => column.Labels.Select(keyOf).Distinct().Select(key => new KeyedColumn(key, column)))
            .ToLookup(entry => entry.Key, entry => entry.Column);

    private Table Where(Func<int, bool> keep)
    {
        int[] rows = [.. Enumerable.Range(0, RowCount).Where(keep)];
        return new(Source, rows.Length, Columns.Select(column => column.Source.OfRows(rows)), Options)
        {
            Encoding = Encoding,
            Lines = Array.ConvertAll(rows, row => row + 1),
        };
    }

    private sealed record KeyedColumn(string Key, TableColumn Column);
}
