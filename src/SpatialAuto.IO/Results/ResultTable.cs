namespace SpatialAuto.IO;

/// <summary>Results as rows and named columns, ready to be written. Get one from <see cref="ResultTables"/>.</summary>
public sealed class ResultTable
{
    private readonly Action<int, ResultCell[]> fill;

    internal ResultTable(string[] columns, CellKind[] kinds, int rowCount, Action<int, ResultCell[]> fill)
    {
        Columns = Require.Frozen(columns);
        Kinds = kinds;
        RowCount = rowCount;
        this.fill = fill;
    }

    /// <summary>The columns' names.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    internal CellKind[] Kinds { get; }

    /// <summary>The number of areas that the rows run through, once for each variable, if they do.</summary>
    internal int? AreaCount { get; set; }

    /// <summary>Where the rows are not areas, makes a shape for each of them from the map.</summary>
    internal Func<AreaMap, IReadOnlyList<NetTopologySuite.Geometries.Geometry>>? OwnShapes { get; set; }

    /// <summary>The number of columns that come before <c>group</c>, if not all do.</summary>
    internal int? GroupPosition { get; init; }

    /// <summary>A cell: a string, a double, a long or a bool by its column, or null where a figure does not apply.</summary>
    /// <exception cref="ArgumentException">There is no such row or column.</exception>
    public object? GetCell(int row, string column)
    {
        int index = Columns.ToList().IndexOf(Require.NotNull(column));
        if (index < 0)
            throw new ArgumentException($"There is no column '{column}'. The columns: {string.Join(", ", Columns)}.", nameof(column));
        ResultCell cell = Row(Require.Index(row, RowCount))[index];
        return !cell.HasValue
            ? null
            : Kinds[index] switch
            {
                CellKind.Text => cell.Text,
                CellKind.Number => cell.Number,
                CellKind.Flag => cell.Integer != 0,
                _ => cell.Integer,
            };
    }

    /// <summary>Writes UTF-8 CSV with round-trip numbers. Text that a spreadsheet would run as a formula gets an apostrophe.</summary>
    /// <param name="stream">The destination.</param>
    /// <param name="byteOrderMark">Whether to start with the mark by which Excel recognizes UTF-8.</param>
    /// <param name="options">Threads and cancellation.</param>
    public void WriteCsv(Stream stream, bool byteOrderMark = false, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        RowWriter.WriteCsv(this, stream, byteOrderMark, options);
    }

    /// <summary>Writes a JSON array with one object for each row.</summary>
    public void WriteJson(Stream stream, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        RowWriter.WriteJson(this, stream, options);
    }

    /// <summary>Writes aligned columns for reading, with rounded numbers and without the columns that are empty.</summary>
    public void WriteText(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        TextTable.Write(this, writer);
    }

    /// <summary>Writes a Parquet file.</summary>
    public void WriteParquet(Stream stream, RunOptions? options = null) =>
        ParquetResults.Write(this, null, Require.NotNull(stream), options ?? new());

    /// <summary>Writes the rows with their areas' shapes, as .geojson, .gpkg, .shp or .parquet, or on a raster's grid as .tif.</summary>
    /// <param name="path">The file, which is replaced only once it is complete.</param>
    /// <param name="map">The map whose areas the rows follow, once or once for each variable; or that hot spots are made of.</param>
    /// <param name="options">Cancellation and notices.</param>
    /// <exception cref="SpatialDataException">The rows do not follow the map, or the file cannot be written.</exception>
    public void WriteMap(string path, AreaMap map, RunOptions? options = null) =>
        MapWriter.Write(Require.NotNull(path), this, [(this, Require.NotNull(map))], options ?? new());

    /// <summary>The given rows, in the given order.</summary>
    public ResultTable WithRows(IReadOnlyList<int> rows)
    {
        int[] kept = [.. Require.NotNull(rows)];
        Require.Indices(kept, RowCount, nameof(rows));
        return new([.. Columns], Kinds, kept.Length, (row, cells) => fill(kept[row], cells));
    }

    /// <summary>The table without the named columns.</summary>
    public ResultTable WithoutColumns(params IReadOnlyCollection<string> names)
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
        )
        {
            AreaCount = AreaCount,
            OwnShapes = OwnShapes,
        };
    }

    internal void Fill(int row, ResultCell[] cells) => fill(row, cells);

    internal ResultCell[] Row(int row)
    {
        var cells = new ResultCell[Columns.Count];
        fill(row, cells);
        return cells;
    }
}
