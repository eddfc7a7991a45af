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

    internal DatasetFiles Files => files;

    /// <summary>The table's rows, if they are combined.</summary>
    internal SummedRows? Records => field ??= Summed(join);

    /// <summary>The rows of the table of populations, if there is one.</summary>
    internal SummedRows? Populations => field ??= Summed(PopulationJoin);

    internal Table[] Tables => field ??= [.. new[] { join?.Table, Map.Attributes, PopulationJoin?.Table }.OfType<Table>().Distinct()];

    private TableJoin? PopulationJoin { get; init; }

    /// <summary>Reads a map and joins the table, if there is one.</summary>
    /// <param name="mapPath">A map, a raster or a table.</param>
    /// <param name="options">The id column, the table to join, and where notices go.</param>
    /// <returns>The areas with their columns.</returns>
    /// <example><code>Dataset data = Dataset.Open("counties.shp", new() { Id = "FIPS", Data = "sids.csv" });</code></example>
    /// <exception cref="SpatialDataException">A file cannot be used, or the ids do not match.</exception>
    public static Dataset Open(string mapPath, DatasetOptions? options = null)
    {
        options = NoticeRecord.Attach(options);
        return Interruptible.Read(() => Open(DatasetFiles.Read(mapPath, options), options.Where), options.CancellationToken);
    }

    /// <summary>Joins the table, if there is one, to a map in memory such as <see cref="AreaMap.Grid"/>.</summary>
    /// <exception cref="SpatialDataException">The table cannot be used, or the ids do not match.</exception>
    public static Dataset FromMap(AreaMap map, DatasetOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(map);
        options = NoticeRecord.Attach(options) with { Id = options?.Id ?? map.IdField };
        return Open(
            new DatasetFiles(map.Records, options, Enumerable.Range(0, map.Ids.Count).SelectMany(map.RecordsOf).ToHashSet()),
            options.Where
        );
    }

    /// <summary>Takes shapes and columns that are in memory.</summary>
    /// <param name="ids">The areas' ids, which become the column <c>id</c>.</param>
    /// <param name="geometries">One polygon or point for each area.</param>
    /// <param name="columns">Columns of numbers or categories, with NaN where one is missing.</param>
    /// <param name="crs">The coordinate system. When null, it is that of the geometries' SRID, and planar if they have none.</param>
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
        crs ??= CoordinateSystem.OfSrid(Degrees.SharedSrid(geometries), shapes);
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
        return Open(new DatasetFiles(new(shapes, table, crs, "memory") { IsTable = true }, options), options.Where);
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
        Table table = DatasetFiles.ReadFurther(path, options);
        TableColumn id = (options.DataId is null ? null : table.FindIds(options.DataId)) ?? table.IdColumn(idName);

        // A condition that picked rows of the main table picks them here too, if this table has its column.
        RowFilter[] shared = TableJoin.FiltersOn(table, filters);
        return new(files, Map, TableJoin.Create(Ids, id, shared, options), shared, options) { PopulationJoin = PopulationJoin };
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

    private static Dataset Open(DatasetFiles files, IReadOnlyList<string> conditions)
    {
        DatasetOptions options = files.Options with { Where = conditions };
        RowFilter[] filters = files.Parse(conditions);
        RowFilter[] ofTable = Array.FindAll(filters, filter => filter.Column.Table == files.Data);
        RowFilter[] ofMap = [.. filters.Except(ofTable).Where(filter => filter.Column.Table == files.Map.Attributes)];
        AreaMap map = AreaMap.From(files.Map, options.Id, ofMap, files.OnlyRecords);
        PopulationJoin? people = files.PopulationIds is { } ids ? new(ids, filters, options) : null;
        int areasBefore = map.Ids.Count;
        map = people?.Restrict(map, () => FirstRowsOfCases(files, map, ofTable, options)) ?? map;
        bool isRestricted = ofMap.Length > 0 || map.Ids.Count < areasBefore;
        string[] otherIds = isRestricted && files.Tables.Length > 1 && options.Id is not null ? OtherIds(map, options.Id) : [];

        TableJoin? join = JoinData(files, map, ofTable, otherIds, options);
        if (join is not null && join.Rows.Contains(TableJoin.FilteredOut))
        {
            int[] kept = Vectors.Where(map.Ids.Count, area => join.Rows[area] != TableJoin.FilteredOut);
            map = map.Subset(kept);
            join = join with { Rows = Vectors.Pick<int>(join.Rows, kept), Groups = join.Groups?.Among(kept) };
        }
        return new(files, map, join, filters, options) { PopulationJoin = people?.Join(map, otherIds) };
    }

    private static TableJoin? JoinData(DatasetFiles files, AreaMap map, RowFilter[] filters, string[] otherIds, DatasetOptions options)
    {
        if (files.Data is not { } table)
            return null;
        if (files.Points is { Shapes: { } places } points && options.Aggregate is { } kind)
            return PointJoin.Create(map, points, places, filters, kind, options);
        TableJoin join = TableJoin.Create(map.Ids, files.IdsOf(table), filters, options, otherIds);
        return join.Rows.Any(row => row >= 0)
            ? join
            : throw new SpatialDataException(
                Code.NoRows,
                $"{table.Source:@file}: no row that passes {Setting.Where} belongs to an area of the map."
            );
    }

    /// <summary>Each area's first row of cases, or a negative number. Cases that are not joined by id may be in any area.</summary>
    private static int[] FirstRowsOfCases(DatasetFiles files, AreaMap map, RowFilter[] filters, DatasetOptions options) =>
        files is { Data: { } table, Points: null }
            ? new RowMatch(map.Ids, files.IdsOf(table), filters, options.IdPattern, []).FirstRows(mayRepeat: true)
            : new int[map.Ids.Count];

    /// <summary>The ids of the map's records that are not among its areas.</summary>
    private static string[] OtherIds(AreaMap map, string idField) =>
        [
            .. Enumerable
                .Range(0, map.Attributes.RowCount)
                .Select(map.Attributes.IdColumn(idField).Text)
                .Except(map.Ids)
                .Where(id => id.Length > 0),
        ];

    private SummedRows? Summed(TableJoin? rows) => rows?.Groups is { } groups ? new(rows.Table, groups, Ids, options) : null;

    /// <summary>The join that brings a column to the areas; null for one of the map.</summary>
    private TableJoin? JoinOf(TableColumn column) =>
        column.Table == join?.Table ? join
        : column.Table == Map.Attributes ? null
        : PopulationJoin;

    private bool LacksRow(int area) => join is { CountsAbsence: false } && join.Rows[area] == TableJoin.NoRow;

    internal TableColumn Find(string name) => Table.Find(name, Tables) ?? throw Table.UnknownColumn(name, Tables);
}
