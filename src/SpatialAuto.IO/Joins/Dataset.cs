using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>A map joined by id to a table: the source of columns, neighbors and spaces for an analysis.</summary>
public sealed partial class Dataset
{
    private readonly DatasetOptions options;
    private readonly TableJoin? join;
    private readonly IReadOnlyList<RowFilter> filters;

    private Dataset(AreaMap map, TableJoin? join, IReadOnlyList<RowFilter> filters, DatasetOptions options)
    {
        Map = map;
        this.join = join;
        this.filters = filters;
        this.options = options;
    }

    /// <summary>The areas that pass the conditions.</summary>
    public AreaMap Map { get; }

    /// <summary>Their ids.</summary>
    public IReadOnlyList<string> Ids => Map.Ids;

    private Table[] Tables => join is null ? [Map.Attributes] : [join.Table, Map.Attributes];

    /// <summary>Reads a map and joins the table, if there is one.</summary>
    /// <exception cref="SpatialDataException">A file cannot be used, or the ids do not match.</exception>
    public static Dataset Open(string mapPath, DatasetOptions? options = null)
    {
        options ??= new();
        if (options.Data is not null)
            MapIdForJoin(options);
        return Open(
            MapFile.ReadRecords(
                mapPath,
                options.Map with
                {
                    Table = Notifying(options.Map.Table, options) with { IsBesideData = options.Data is not null },
                }
            ),
            options
        );
    }

    /// <summary>Joins the table, if there is one, to a map in memory such as <see cref="AreaMap.Grid"/>.</summary>
    /// <inheritdoc cref="Open(string, DatasetOptions)"/>
    public static Dataset FromMap(AreaMap map, DatasetOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(map);
        return Open(
            map.Records,
            (options ?? new()) with
            {
                Id = options?.Id ?? map.IdField,
            },
            Enumerable.Range(0, map.Ids.Count).SelectMany(map.RecordsOf).ToHashSet()
        );
    }

    /// <summary>Takes shapes and columns that are in memory.</summary>
    /// <param name="ids">The areas' ids, which become the column <c>id</c>.</param>
    /// <param name="geometries">One polygon or point for each area.</param>
    /// <param name="columns">Columns of numbers, with NaN where one is missing.</param>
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
        options = (options ?? new()) with { Id = "id" };
        IReadOnlyList<string> names = Require.Frozen(ids);
        ShapeList shapes = ShapeList.From(geometries);
        Vectors.RequireLength(shapes.Count, names.Count, "shapes");
        List<ColumnSource> sources = [new(["id"], area => new(names[area]))];
        foreach (Column column in Require.Frozen(columns))
        {
            double[] values = column.Values.ToArray();
            Vectors.RequireLength(values.Length, names.Count, $"values of '{column.Name}'");
            sources.Add(new([column.Name], area => Cell.Of(values[area])));
        }
        var table = new Table("the geometries", names.Count, sources, Notifying(options.Map.Table, options));
        return Open(new MapRecords(shapes, table, crs ?? new(null, null, IsGeographic: false), "memory") { IsTable = true }, options);
    }

    /// <summary>A column of the table, or else of the map, as one number for each area with NaN where it is missing.</summary>
    /// <exception cref="SpatialDataException">There is no such column, or it holds text.</exception>
    public Column Numbers(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(name, Find(name) is var column && column.Table == join?.Table ? column.Numbers(join.Rows) : Map.Numbers(name));
    }

    /// <summary>A column of text, true and false, or codes as categories, for join counts or as a covariate.</summary>
    /// <exception cref="SpatialDataException">There is no such column, or an area's records disagree.</exception>
    public Column Categories(string name)
    {
        TableColumn column = Find(Require.NotNull(name));

        // A zone or a grade may well be called X, which among numbers marks a missing one.
        bool isText = HoldsText(name);
        string? CategoryOf(int row)
        {
            string text = column.Text(row);
            bool isMissing = column.IsMissing(text) && !(isText && text is "X" or "x" && !column.Table.Options.MissingMarks.Contains(text));
            return isMissing ? null
                : isText || NumberText.PlainDecimals(text) is not > 0 ? text
                : text.TrimEnd('0').TrimEnd('.');
        }
        string? OfArea(int area)
        {
            if (column.Table == join?.Table)
                return join.Rows[area] < 0 ? null : CategoryOf(join.Rows[area]);
            string[] stated = [.. Map.RecordsOf(area).Select(CategoryOf).OfType<string>().Distinct()];
            return stated.Length <= 1
                ? stated.FirstOrDefault()
                : throw new SpatialDataException(
                    Code.ConflictingRecords,
                    $"{column.Table.Source:@file}: the records of area {Ids[area]:@id} disagree on '{name:@column}' ({stated[0]} and {stated[1]})."
                );
        }
        return Column.FromCategories(name, [.. Enumerable.Range(0, Ids.Count).Select(OfArea)]);
    }

    /// <summary>Whether a column holds words alone, other than true and false.</summary>
    /// <exception cref="SpatialDataException">There is no such column.</exception>
    public bool HoldsText(string name) =>
        Find(Require.NotNull(name)) is var column
        && column.Census(Enumerable.Range(0, column.Table.RowCount)) is (0, > 0)
        && !column.HoldsTruths;

    /// <summary>A column as text, such as the areas' names.</summary>
    /// <exception cref="SpatialDataException">There is no such column.</exception>
    public IReadOnlyList<string> Texts(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Find(name) is var column && column.Table == join?.Table
            ? Array.ConvertAll(join.Rows, row => row < 0 ? "" : column.Text(row))
            : [.. Ids.Select((_, area) => column.Text(Map.RecordsOf(area).First()))];
    }

    /// <summary>Whether the table or the map has a column with this label.</summary>
    public bool HasColumn(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Table.Find(name, Tables) is not null;
    }

    /// <summary>
    /// The numeric columns of the table, or without one of the map, except ids, coordinates, conditions and the given ones.
    /// </summary>
    /// <exception cref="SpatialDataException">None is left.</exception>
    public IReadOnlyList<string> ValueColumns(params IEnumerable<string> except)
    {
        Table table = Tables[0];
        string?[] roles = [options.Id, options.DataId, options.Map.X, options.Map.Y, .. except];
        HashSet<TableColumn?> taken = [.. roles.OfType<string>().Select(table.Find), .. filters.Select(filter => filter.Column)];
        int[] rows = join is null
            ? [.. Enumerable.Range(0, Ids.Count).SelectMany(Map.RecordsOf)]
            : Array.FindAll(join.Rows, row => row >= 0);
        List<string> names = [];
        List<string> keys = [];
        TableColumn[] free = [.. table.Columns.Where(column => !taken.Contains(column))];
        bool[] isNumeric = new bool[free.Length];

        // A column with a stray word is included, so that the word is reported rather than the column skipped.
        Work.ForRanges(
            free.Length,
            64,
            options,
            (start, end) =>
            {
                for (int i = start; i < end; i++)
                    isNumeric[i] = free[i].IsMostlyNumbers(rows);
            }
        );
        foreach (TableColumn column in free.Where((_, index) => isNumeric[index]))
        {
            string name = column.Labels.FirstOrDefault(table.IsUnique) ?? column.Name;
            (ColumnSummary.HasIdName(column) || ColumnSummary.HasCoordinateName(column) ? keys : names).Add(name);
        }
        if (keys.Count > 0)
        {
            options.Note(
                Code.ColumnsSkipped,
                $"{table.Source:@file}: not taken as values, since their names suggest ids or coordinates: {Phrase.List(keys):@names}."
            );
        }
        return names.Count > 0
            ? names
            : throw new SpatialDataException(Code.NoValueColumns, $"{table.Source:@file} has no numeric column to use as a value.");
    }

    /// <summary>The same areas joined to another table, such as that of another date.</summary>
    /// <exception cref="SpatialDataException">The table cannot be used, or its ids do not match.</exception>
    public Dataset WithData(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        InvalidOptionException.ThrowUnless(options.Id is not null, Code.ConflictingOptions, $"Joining {path:@file} needs {Setting.Id}.");
        Table table = MapFile.ReadAttributes(
            path,
            Notifying(new() { MissingMarks = options.Table.MissingMarks, DecimalMark = options.Table.DecimalMark }, options)
        );
        TableColumn id = (options.DataId is null ? null : table.Find(options.DataId)) ?? table.Column(options.Id);

        // A condition that picked rows of the main table picks them here too, if this table has its column.
        RowFilter[] shared =
        [
            .. filters
                .Select(filter => table.Find(filter.Column.Name) is { } column ? filter with { Column = column } : null)
                .OfType<RowFilter>(),
        ];
        return new(Map, TableJoin.Create(Ids, id, shared, options), shared, options);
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

    private static string MapIdForJoin(DatasetOptions options) =>
        options.Id
        ?? throw new InvalidOptionException(
            Code.ConflictingOptions,
            $"{Setting.Data} needs {Setting.Id}: tables are joined by id, never by row order."
        );

    private static TableOptions Notifying(TableOptions table, RunOptions run) =>
        table with
        {
            OnNotice = table.OnNotice ?? run.OnNotice,
            CancellationToken = table.CancellationToken.CanBeCanceled ? table.CancellationToken : run.CancellationToken,
        };

    private static Dataset Open(MapRecords records, DatasetOptions options, IReadOnlySet<int>? onlyRecords = null)
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        // Great circles on a table's coordinates declare them degrees, and a written map should say so.
        if (records is { IsTable: true, Crs: null } && options.Metric == Metric.GreatCircle)
            records = records with { Crs = CoordinateSystem.Wgs84 };
        Table? table = options.Data is null ? null : MapFile.ReadAttributes(options.Data, Notifying(options.Table, options));
        Table[] tables = table is null ? [records.Attributes] : [table, records.Attributes];
        RowFilter[] filters = [.. options.Where.Select(condition => RowFilter.Parse(condition, tables))];
        AreaMap map = AreaMap.From(records, options.Id, Array.FindAll(filters, filter => filter.Column.Table != table), onlyRecords);
        if (table is null)
            return new(map, null, filters, options);

        string idName = options.DataId ?? MapIdForJoin(options);
        TableColumn id =
            table.Find(idName)
            ?? throw new SpatialDataException(
                Code.UnknownColumn,
                $"{Table.UnknownColumn(idName, table).Text} Name the table's ids with {Setting.DataId}."
            );
        TableJoin join = TableJoin.Create(map.Ids, id, Array.FindAll(filters, filter => filter.Column.Table == table), options);
        int[] kept = [.. Enumerable.Range(0, map.Ids.Count).Where(area => join.Rows[area] != TableJoin.FilteredOut)];
        if (!join.Rows.Any(row => row >= 0))
        {
            throw new SpatialDataException(
                Code.NoRows,
                $"{table.Source:@file}: no row that passes {Setting.Where} belongs to an area of the map."
            );
        }
        return kept.Length == map.Ids.Count
            ? new(map, join, filters, options)
            : new(map.Subset(kept), join with { Rows = Vectors.Pick<int>(join.Rows, kept) }, filters, options);
    }

    private bool LacksRow(int area) => join?.Rows[area] == TableJoin.NoRow;

    private TableColumn Find(string name) => Table.Find(name, Tables) ?? throw Table.UnknownColumn(name, Tables);
}
