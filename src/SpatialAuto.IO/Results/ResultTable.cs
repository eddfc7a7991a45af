namespace SpatialAuto.IO;

/// <summary>Results as rows and named columns, ready to be written. Get one from <see cref="ResultTables"/>.</summary>
public sealed class ResultTable
{
    private readonly Action<int, ResultCell[]> fill;

    internal ResultTable(string[] columns, CellKind[] kinds, int rowCount, Action<int, ResultCell[]> fill)
    {
        Columns = columns;
        Kinds = kinds;
        RowCount = rowCount;
        this.fill = fill;
    }

    /// <summary>The columns' names.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    internal CellKind[] Kinds { get; }

    /// <summary>Writes UTF-8 CSV with round-trip numbers. Text that a spreadsheet would run as a formula gets an apostrophe.</summary>
    /// <param name="stream">The destination.</param>
    /// <param name="byteOrderMark">Whether to start with the mark by which Excel recognizes UTF-8.</param>
    /// <param name="options">Threads and cancellation.</param>
    public void WriteCsv(Stream stream, bool byteOrderMark = false, RunOptions? options = null) =>
        RowWriter.WriteCsv(this, stream, byteOrderMark, options);

    /// <summary>Writes a JSON array with one object for each row.</summary>
    public void WriteJson(Stream stream, RunOptions? options = null) => RowWriter.WriteJson(this, stream, options);

    /// <summary>Writes aligned columns for reading, with rounded numbers and without the columns that are empty.</summary>
    public void WriteText(TextWriter writer) => TextTable.Write(this, writer);

    /// <summary>Writes the rows with their areas' shapes, as GeoJSON, a GeoPackage or a shapefile, by the path's extension.</summary>
    /// <param name="path">The file, which is replaced only once it is complete.</param>
    /// <param name="map">The map whose areas the rows follow, once or once for each variable.</param>
    /// <param name="options">Cancellation and notices.</param>
    /// <exception cref="SpatialDataException">The rows do not follow the map, or the file cannot be written.</exception>
    public void WriteMap(string path, AreaMap map, RunOptions? options = null)
    {
        options ??= new();
        string extension = Path.GetExtension(path).ToLowerInvariant();
        InvalidOptionException.ThrowUnless(
            extension is ".geojson" or ".gpkg" or ".shp",
            Code.InvalidOption,
            $"{path:@file}: a map is written as .geojson, .gpkg or .shp."
        );
        InvalidOptionException.ThrowUnless(
            map.HasGeometry,
            Code.ConflictingOptions,
            $"{path:@file}: there are no shapes to write. Give a map, or {Setting.X} and {Setting.Y}."
        );
        if (RowCount % map.Ids.Count != 0)
            throw new SpatialDataException(Code.LengthMismatch, $"The results do not have one row for each area of the map.");
        var layer = new ResultLayer(this, map.RequireShapes(), map.Crs, options);
        switch (extension)
        {
            case ".geojson":
                SafeOutput.Write(path, stream => GeoJsonWriter.Write(layer, stream), options.CancellationToken);
                break;
            case ".gpkg":
                SafeOutput.Replace(
                    [path],
                    files => GeoPackageWriter.Write(layer, files[0], Path.GetFileNameWithoutExtension(path)),
                    options.CancellationToken
                );
                break;
            default:
                ShapefileWriter.Write(layer, path);
                break;
        }
    }

    /// <summary>The given rows, in the given order.</summary>
    internal ResultTable WithRows(IReadOnlyList<int> rows) => new([.. Columns], Kinds, rows.Count, (row, cells) => fill(rows[row], cells));

    /// <summary>The table without the named columns.</summary>
    internal ResultTable WithoutColumns(params IReadOnlyCollection<string> names)
    {
        int[] kept = [.. Enumerable.Range(0, Columns.Count).Where(column => !names.Contains(Columns[column]))];
        return new(
            Array.ConvertAll(kept, column => Columns[column]),
            Array.ConvertAll(kept, column => Kinds[column]),
            RowCount,
            (row, cells) =>
            {
                ResultCell[] all = Row(row);
                for (int column = 0; column < kept.Length; column++)
                    cells[column] = all[kept[column]];
            }
        );
    }

    internal void Fill(int row, ResultCell[] cells) => fill(row, cells);

    internal ResultCell[] Row(int row)
    {
        var cells = new ResultCell[Columns.Count];
        fill(row, cells);
        return cells;
    }
}

internal enum CellKind
{
    Text,
    Number,
    Integer,
    Flag,
}

/// <summary>A cell of any kind; the default is empty. A flag is an integer.</summary>
internal readonly record struct ResultCell(bool HasValue, string? Text = null, double Number = 0, long Integer = 0);

/// <summary>Declares a table's columns over rows of one type.</summary>
internal sealed class Schema<T>
{
    private readonly List<(string Name, CellKind Kind, Func<T, ResultCell> Read)> columns = [];

    public Schema<T> Text(string name, Func<T, string?> read) =>
        Add(name, CellKind.Text, row => read(row) is { } text ? new(true, text) : default);

    public Schema<T> Label<TEnum>(string name, Func<T, TEnum?> read)
        where TEnum : struct, Enum => Text(name, row => read(row) is { } value ? Labels.Of(value) : null);

    public Schema<T> Number(string name, Func<T, double?> read) =>
        Add(
            name,
            CellKind.Number,
            row =>
                read(row) switch
                {
                    null => default,
                    { } value when double.IsFinite(value) => new(true, Number: value + 0.0),
                    _ => throw new SpatialDataException(
                        Code.NotWritten,
                        $"A result's '{name:@name}' overflows. Rescale the values or the weights."
                    ),
                }
        );

    public Schema<T> Integer(string name, Func<T, long?> read) =>
        Add(name, CellKind.Integer, row => read(row) is { } value ? new(true, Integer: value) : default);

    public Schema<T> Flag(string name, Func<T, bool?> read) =>
        Add(name, CellKind.Flag, row => read(row) is { } value ? new(true, Integer: value ? 1 : 0) : default);

    public ResultTable Over(IEnumerable<T> rows)
    {
        T[] all = [.. rows];
        return Over(all.Length, index => all[index]);
    }

    public ResultTable Over(int count, Func<int, T> rowAt)
    {
        Func<T, ResultCell>[] readers = [.. columns.Select(column => column.Read)];
        return new(
            [.. columns.Select(column => column.Name)],
            [.. columns.Select(column => column.Kind)],
            count,
            (index, cells) =>
            {
                T row = rowAt(index);
                for (int column = 0; column < readers.Length; column++)
                    cells[column] = readers[column](row);
            }
        );
    }

    private Schema<T> Add(string name, CellKind kind, Func<T, ResultCell> read)
    {
        columns.Add((name, kind, read));
        return this;
    }
}
