namespace SpatialAuto.IO;

/// <summary>A dataset's files as they were read. The groups of a long table share them, and the weights built on them.</summary>
internal sealed class DatasetFiles
{
    private (AreaMap Map, NeighborOptions Neighbors, SpatialWeights Weights)? lastWeights;

    public DatasetFiles(MapRecords map, DatasetOptions options, IReadOnlySet<int>? onlyRecords = null, string? mapPath = null)
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        RequireCompatible(options, map.IsTable);
        Options = options;

        // Great circles on a table's coordinates declare them degrees, and a written map should say so.
        Map = map is { IsTable: true, Crs: null } && options.Metric == Metric.GreatCircle ? map with { Crs = CoordinateSystem.Wgs84 } : map;
        OnlyRecords = onlyRecords;
        CasesPath = options.Data ?? mapPath;
        if (options.Data is { } path)
        {
            TableOptions reading = Notifying(options.Table, options);
            bool mayBePoints =
                options is { Aggregate: not null, DataId: null } && (options.Strata.Count == 0 || options.PopulationData is not null);
            MapRecords? located = mayBePoints ? ReadLayer(path, options, reading) : null;
            Points = located?.Shapes is { HasPoints: true } ? located : null;
            Data = located?.Attributes ?? MapFile.ReadAttributes(path, reading);
        }
        else if (options.Strata.Count > 0 || (options.PopulationData is not null && map.IsTable))
        {
            // The one file is both the map and the table.
            Map = Map with
            {
                HoldsStrata = true,
            };
            Data = Map.Attributes;
        }
        if (options is { Data: not null, Id: null } && Points is null)
            Options = JoinFinder.Complete(Map, Data ?? Map.Attributes, options);
        if (options.PopulationData is not { } populationPath)
            return;

        PopulationIds = IdsOfPopulations(ReadPopulations(populationPath));
        if (options.Data is null && map is { IsTable: true, Shapes: null })
        {
            // A table of cases lacks the areas that have none.
            Map = new(null, PopulationIds.Table, null, map.Format) { IsTable = true, HoldsStrata = true };
            Options = options with { Id = PopulationIds.Name, DataId = options.Id, AreasAreOfPopulations = true };
        }
    }

    /// <summary>The options, with the columns of ids that were found.</summary>
    public DatasetOptions Options { get; }
    public MapRecords Map { get; }
    public IReadOnlySet<int>? OnlyRecords { get; }
    public Table? Data { get; }

    /// <summary>The data with their places, if they are joined by place rather than by id.</summary>
    public MapRecords? Points { get; }

    /// <summary>The ids of the table of populations, if there is one.</summary>
    public TableColumn? PopulationIds { get; }

    /// <summary>The file that has the values, unless they are in memory.</summary>
    public string? CasesPath { get; }

    public bool HasPopulationsAmongCases =>
        CasesPath is not null
        && Options is { PopulationData: { } path, PopulationSheet: null }
        && Path.GetFullPath(path) == Path.GetFullPath(CasesPath);

    public Table[] Tables => [.. new[] { Data, Map.Attributes, PopulationIds?.Table }.OfType<Table>().Distinct()];

    public static DatasetFiles Read(string mapPath, DatasetOptions options)
    {
        TableOptions attributes = Notifying(options.Map.Table, options) with { IsBesideData = options.Data is not null };
        var files = new DatasetFiles(MapFile.ReadRecords(mapPath, options.Map with { Table = attributes }), options, mapPath: mapPath);
        if (options.OnNotice is not null)
            files.MentionIdleOptions(options);
        return files;
    }

    /// <summary>Reads a further table, which has the main one's marks and decimal mark but a layout of its own.</summary>
    public static Table ReadFurther(string path, DatasetOptions options) =>
        MapFile.ReadAttributes(path, Notifying(options.ReadingOfOtherFiles() with { DecimalMark = options.Table.DecimalMark }, options));

    /// <summary>Binds conditions to the first table that has their column.</summary>
    public RowFilter[] Parse(params IEnumerable<string> conditions)
    {
        (string Text, RowFilter? Filter)[] all = [.. conditions.Select(condition => (condition, ExclusionOfPopulations(condition)))];
        IEnumerable<string> ordinary = all.Where(each => each.Filter is null).Select(each => each.Text);
        return [.. RowFilter.ParseAll(ordinary, Tables), .. all.Select(each => each.Filter).OfType<RowFilter>()];
    }

    /// <summary>The ids of the table that is joined to the map.</summary>
    public TableColumn IdsOf(Table table)
    {
        string name = Options.DataId ?? MapId;
        return table.FindIds(name)
            ?? throw new SpatialDataException(
                Code.UnknownColumn,
                $"{table.UnknownIds(name).Text} Name the table's ids with {Setting.DataId}."
            );
    }

    private string MapId =>
        Options.Id
        ?? throw new InvalidOptionException(
            Code.ConflictingOptions,
            $"{Setting.PopulationData} needs {Setting.Id}: tables are joined by id, never by row order."
        );

    private static void RequireCompatible(DatasetOptions options, bool mapIsTable)
    {
        bool hasPopulations = options.PopulationData is not null;
        InvalidOptionException.ThrowUnless(
            options.Aggregate is null || options.Data is not null || (hasPopulations && mapIsTable),
            Code.ConflictingOptions,
            $"{Setting.Aggregate} needs the records as {Setting.Data}."
        );
        InvalidOptionException.ThrowUnless(
            (options.DataX, options.DataY) is (null, null)
                || options is { DataX: not null, DataY: not null, Aggregate: not null, DataId: null, Data: not null },
            Code.ConflictingOptions,
            $"{Setting.DataX} and {Setting.DataY} go together, with {Setting.Aggregate} and without {Setting.DataId}."
        );
        InvalidOptionException.ThrowUnless(
            !hasPopulations || options.Aggregate != Aggregation.Mean,
            Code.ConflictingOptions,
            $"{Setting.PopulationData} goes with cases that are summed or counted, and not with a mean."
        );
        InvalidOptionException.ThrowUnless(
            hasPopulations || options.PopulationSheet is null,
            Code.ConflictingOptions,
            $"{Setting.PopulationSheet} goes with {Setting.PopulationData}."
        );
        bool isSummedById = options is { Aggregate: null or Aggregation.Sum, DataX: null } && (options.Id ?? options.Data) is not null;
        InvalidOptionException.ThrowUnless(
            options.Strata.Count == 0 || hasPopulations || isSummedById,
            Code.ConflictingOptions,
            $"{Setting.Strata} sums each area's rows by {Setting.Id}, so it needs that, and no other {Setting.Aggregate}. "
                + $"Single cases take their populations from {Setting.PopulationData}."
        );
    }

    /// <summary>A label such as "All ages" may be only among the populations, and leaving it out is then no misspelling.</summary>
    private RowFilter? ExclusionOfPopulations(string condition)
    {
        string[] sides = condition.Split("!=", 2);
        if (sides.Length < 2 || PopulationIds?.Table.Find(sides[0]) is not { } column)
            return null;
        var filter = new RowFilter(column, "!=", [sides[1]]);
        bool isIdle = Enumerable.Range(0, column.Table.RowCount).All(filter.Keeps);
        return isIdle ? null : filter with { Column = Table.Find(sides[0], Tables) ?? column };
    }

    private Table ReadPopulations(string path)
    {
        // Without a joined table, the cases are the map's, and so are the marks.
        DatasetOptions ofCases = Options.Data is null ? Options with { Table = Options.Map.Table } : Options;
        if (HasPopulationsAmongCases)
            return MapFile.ReadAttributes(path, Notifying(ofCases.Table, ofCases));

        // Two files from one program, such as SaTScan's, both lack a header.
        TableOptions reading = ofCases.ReadingOfOtherFiles() with
        {
            DecimalMark = ofCases.Table.DecimalMark,
            HeaderRow = ofCases.Table.HeaderRow == 0 ? 0 : null,
            Sheet = Options.PopulationSheet,
            AreOfPopulations = true,
        };
        return MapFile.ReadAttributes(path, Notifying(reading, ofCases));
    }

    private TableColumn IdsOfPopulations(Table table) =>
        (Options.DataId is null ? null : table.FindIds(Options.DataId))
        ?? table.FindIds(MapId)
        ?? JoinFinder.IdsOf(table, Map.Attributes.IdColumn(MapId), Options);

    private void MentionIdleOptions(DatasetOptions options)
    {
        if (Tables.Any(table => table.Options.ApplyScale) && !Tables.Any(table => table.IsScaled))
            options.Note(Code.UnusedOption, $"{Setting.ApplyScale} has no effect: no raster here gives a scale or an offset.");
        if (options.SameCoordinateSystem && Points is null)
            options.Note(Code.UnusedOption, $"{Setting.SameCoordinateSystem} has no effect: no points are joined to the map by place.");
    }

    public static TableOptions Notifying(TableOptions table, RunOptions run) =>
        table with
        {
            Threads = run.Threads,
            OnNotice = table.OnNotice ?? run.OnNotice,
            CancellationToken = table.CancellationToken.CanBeCanceled ? table.CancellationToken : run.CancellationToken,
        };

    /// <summary>The last weights again if the map and the options are the same, and otherwise new ones.</summary>
    public SpatialWeights Weights(AreaMap map, NeighborOptions neighbors, Func<SpatialWeights> build)
    {
        if (lastWeights is not { } last || last.Neighbors != neighbors || !last.Map.HasAreasOf(map))
            lastWeights = last = (map, neighbors, build());
        return last.Weights;
    }

    private static MapRecords? ReadLayer(string path, DatasetOptions options, TableOptions reading)
    {
        try
        {
            return MapFile.ReadRecords(
                path,
                new()
                {
                    X = options.DataX,
                    Y = options.DataY,
                    Layer = reading.Sheet,
                    Table = reading,
                }
            );
        }
        catch (SpatialDataException error) when (error.Code == Labels.Of(Code.UnknownLayer) && options.DataX is null)
        {
            // A GeoPackage may hold plain tables.
            return null;
        }
    }
}
