using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>A map joined by id to a table: the source of columns, neighbors and spaces for an analysis.</summary>
public sealed partial class Dataset
{
    private readonly DatasetFiles files;
    private readonly DatasetOptions options;
    private readonly TableJoin? join;
    private readonly IReadOnlyList<RowFilter> filters;

    private Dataset(DatasetFiles files, AreaMap map, TableJoin? join, IReadOnlyList<RowFilter> filters, DatasetOptions options)
    {
        this.files = files;
        Map = map;
        this.join = join;
        this.filters = filters;
        this.options = options;
    }

    /// <summary>The areas that pass the conditions.</summary>
    public AreaMap Map { get; }

    /// <summary>Their ids.</summary>
    public IReadOnlyList<string> Ids => Map.Ids;

    internal TableJoin? Join => join;
    internal DatasetOptions Options => options;
    internal IReadOnlyList<RowFilter> Filters => filters;

    internal Table[] Tables => join is null || join.Table == Map.Attributes ? [Map.Attributes] : [join.Table, Map.Attributes];

    /// <summary>Reads a map and joins the table, if there is one.</summary>
    /// <param name="mapPath">A map, a raster or a table.</param>
    /// <param name="options">The id column, the table to join, and where notices go.</param>
    /// <returns>The areas with their columns.</returns>
    /// <example><code>Dataset data = Dataset.Open("counties.shp", new() { Id = "FIPS", Data = "sids.csv" });</code></example>
    /// <exception cref="SpatialDataException">A file cannot be used, or the ids do not match.</exception>
    public static Dataset Open(string mapPath, DatasetOptions? options = null)
    {
        options = NoticeRecord.Attach(options);
        return Interruptible.Read(() => Open(DatasetFiles.Read(mapPath, options), options), options.CancellationToken);
    }

    /// <summary>Joins the table, if there is one, to a map in memory such as <see cref="AreaMap.Grid"/>.</summary>
    /// <exception cref="SpatialDataException">The table cannot be used, or the ids do not match.</exception>
    public static Dataset FromMap(AreaMap map, DatasetOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(map);
        options = NoticeRecord.Attach(options) with { Id = options?.Id ?? map.IdField };
        return Open(
            new DatasetFiles(map.Records, options, Enumerable.Range(0, map.Ids.Count).SelectMany(map.RecordsOf).ToHashSet()),
            options
        );
    }

    /// <summary>Takes shapes and columns that are in memory.</summary>
    /// <param name="ids">The areas' ids, which become the column <c>id</c>.</param>
    /// <param name="geometries">One polygon or point for each area.</param>
    /// <param name="columns">Columns of numbers or categories, with NaN where one is missing.</param>
    /// <param name="crs">The coordinate system; planar if null.</param>
    /// <param name="options">Policies, conditions and any table to join.</param>
    /// <exception cref="SpatialDataException">The lengths differ, an id is repeated, or a shape cannot be used.</exception>
    public static Dataset FromGeometries(
        IReadOnlyList<string> ids,
        IReadOnlyList<NetTopologySuite.Geometries.Geometry> geometries,
        IReadOnlyList<Column> columns,
        CoordinateSystem? crs = null,
        DatasetOptions? options = null
    )
    {
        options = NoticeRecord.Attach(options) with { Id = "id" };
        IReadOnlyList<string> names = Require.Frozen(ids);
        ShapeList shapes = ShapeList.From(geometries);
        Vectors.RequireLength(shapes.Count, names.Count, "shapes");
        List<ColumnSource> sources = [new(["id"], area => new(names[area]))];
        foreach (Column column in Require.Frozen(columns))
        {
            double[] values = column.Values.ToArray();
            Vectors.RequireLength(values.Length, names.Count, $"values of '{column.Name}'");
            sources.Add(
                column.Categories is { } categories
                    ? ColumnSource.OfCategories(column.Name, values, categories)
                    : new([column.Name], area => Cell.Of(values[area]))
            );
        }
        var table = new Table("the geometries", names.Count, sources, DatasetFiles.Notifying(options.Map.Table, options));
        return Open(
            new DatasetFiles(new(shapes, table, crs ?? new(null, null, IsGeographic: false), "memory") { IsTable = true }, options),
            options
        );
    }

    /// <summary>The same areas joined to another table, such as that of another date.</summary>
    /// <exception cref="SpatialDataException">The table cannot be used, or its ids do not match.</exception>
    public Dataset WithData(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        InvalidOptionException.ThrowUnless(options.Id is not null, Code.ConflictingOptions, $"Joining {path:@file} needs {Setting.Id}.");
        return Interruptible.Read(() => JoinedTo(path, options.Id), options.CancellationToken);
    }

    private Dataset JoinedTo(string path, string idName)
    {
        var reading = new TableOptions
        {
            MissingMarks = options.Table.MissingMarks,
            ZeroMarks = options.Table.ZeroMarks,
            ApplyScale = options.Table.ApplyScale,
            DecimalMark = options.Table.DecimalMark,
        };
        Table table = MapFile.ReadAttributes(path, DatasetFiles.Notifying(reading, options));
        TableColumn id = (options.DataId is null ? null : table.FindIds(options.DataId)) ?? table.IdColumn(idName);

        // A condition that picked rows of the main table picks them here too, if this table has its column.
        RowFilter[] shared =
        [
            .. filters
                .Select(filter => table.Find(filter.Column.Name) is { } column ? filter with { Column = column } : null)
                .OfType<RowFilter>(),
        ];
        return new(files, Map, TableJoin.Create(Ids, id, shared, options), shared, options);
    }

    /// <summary>The areas that have all the columns; the others go to the missing-value policy.</summary>
    internal int[] Complete(IReadOnlyList<Column> columns, Message what)
    {
        ILookup<bool, int> complete = Enumerable
            .Range(0, Ids.Count)
            .ToLookup(area => !columns.Any(column => double.IsNaN(column.Values.Span[area])));
        Policies.ReportMissing(
            what,
            [.. complete[false].Where(area => !LacksRow(area)).Select(area => Ids[area])],
            options.Missing ?? MissingPolicy.Drop,
            options
        );
        return [.. complete[true]];
    }

    private static Dataset Open(DatasetFiles files, DatasetOptions options)
    {
        Table? table = files.Data;
        RowFilter[] filters = RowFilter.ParseAll(options.Where, files.Tables);
        RowFilter[] ofTable = Array.FindAll(filters, filter => filter.Column.Table == table);
        AreaMap map = AreaMap.From(files.Map, options.Id, [.. filters.Except(ofTable)], files.OnlyRecords);
        if (table is null)
            return new(files, map, null, filters, options);
        if (files.Points is { Shapes: { } places } points && options.Aggregate is { } kind)
            return new(files, map, PointJoin.Create(map, points, places, ofTable, kind, options), filters, options);

        string mapId = DatasetFiles.MapIdForJoin(options);
        string idName = options.DataId ?? mapId;
        TableColumn id =
            table.FindIds(idName)
            ?? throw new SpatialDataException(
                Code.UnknownColumn,
                $"{table.UnknownIds(idName).Text} Name the table's ids with {Setting.DataId}."
            );
        TableJoin join = TableJoin.Create(map.Ids, id, ofTable, options, filters.Length > ofTable.Length ? OtherIds(map, mapId) : null);
        int[] kept = [.. Enumerable.Range(0, map.Ids.Count).Where(area => join.Rows[area] != TableJoin.FilteredOut)];
        if (!join.Rows.Any(row => row >= 0))
        {
            throw new SpatialDataException(
                Code.NoRows,
                $"{table.Source:@file}: no row that passes {Setting.Where} belongs to an area of the map."
            );
        }
        return kept.Length == map.Ids.Count
            ? new(files, map, join, filters, options)
            : new(
                files,
                map.Subset(kept),
                join with
                {
                    Rows = Vectors.Pick<int>(join.Rows, kept),
                    Groups = join.Groups?.Among(kept),
                },
                filters,
                options
            );
    }

    /// <summary>The ids of the map's records that are not among its areas.</summary>
    private static string[] OtherIds(AreaMap map, string idField) =>
        [
            .. Enumerable
                .Range(0, map.Attributes.RowCount)
                .Select(map.Attributes.IdColumn(idField).Text)
                .Except(map.Ids)
                .Where(id => id.Length > 0),
        ];

    private bool LacksRow(int area) => join is { CountsAbsence: false } && join.Rows[area] == TableJoin.NoRow;

    internal TableColumn Find(string name) => Table.Find(name, Tables) ?? throw Table.UnknownColumn(name, Tables);
}
