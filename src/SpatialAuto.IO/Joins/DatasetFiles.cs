namespace SpatialAuto.IO;

/// <summary>A dataset's files as they were read. The groups of a long table share them, and the weights built on them.</summary>
internal sealed class DatasetFiles
{
    private (AreaMap Map, NeighborOptions Neighbors, SpatialWeights Weights)? lastWeights;

    public DatasetFiles(MapRecords map, DatasetOptions options, IReadOnlySet<int>? onlyRecords = null)
    {
        options.CancellationToken.ThrowIfCancellationRequested();
        InvalidOptionException.ThrowUnless(
            options.Aggregate is null || options.Data is not null,
            Code.ConflictingOptions,
            $"{Setting.Aggregate} needs the records as {Setting.Data}."
        );
        InvalidOptionException.ThrowUnless(
            (options.DataX, options.DataY) is (null, null)
                || options is { DataX: not null, DataY: not null, Aggregate: not null, DataId: null },
            Code.ConflictingOptions,
            $"{Setting.DataX} and {Setting.DataY} go together, with {Setting.Aggregate} and without {Setting.DataId}."
        );

        InvalidOptionException.ThrowUnless(
            options.Strata.Count == 0 || options is { Aggregate: null or Aggregation.Sum, DataX: null, Id: not null },
            Code.ConflictingOptions,
            $"{Setting.Strata} sums each area's rows by {Setting.Id}, so it needs that, and no other {Setting.Aggregate}."
        );

        // Great circles on a table's coordinates declare them degrees, and a written map should say so.
        Map = map is { IsTable: true, Crs: null } && options.Metric == Metric.GreatCircle ? map with { Crs = CoordinateSystem.Wgs84 } : map;
        OnlyRecords = onlyRecords;
        if (options is { Data: null, Strata.Count: > 0 })
        {
            // The one file is both the map and the table.
            Map = Map with
            {
                HoldsStrata = true,
            };
            Data = Map.Attributes;
        }
        if (options.Data is not { } path)
            return;
        TableOptions reading = Notifying(options.Table, options);
        MapRecords? located = options is { Aggregate: not null, DataId: null, Strata.Count: 0 } ? ReadLayer(path, options, reading) : null;
        Points = located?.Shapes is { HasPoints: true } ? located : null;
        Data = located?.Attributes ?? MapFile.ReadAttributes(path, reading);
    }

    public MapRecords Map { get; }
    public IReadOnlySet<int>? OnlyRecords { get; }
    public Table? Data { get; }

    /// <summary>The data with their places, if they are joined by place rather than by id.</summary>
    public MapRecords? Points { get; }

    public Table[] Tables => Data is null || Map.HoldsStrata ? [Map.Attributes] : [Data, Map.Attributes];

    public static DatasetFiles Read(string mapPath, DatasetOptions options)
    {
        if (options is { Data: not null, Aggregate: null, DataX: null })
            MapIdForJoin(options);
        TableOptions attributes = Notifying(options.Map.Table, options) with { IsBesideData = options.Data is not null };
        var files = new DatasetFiles(MapFile.ReadRecords(mapPath, options.Map with { Table = attributes }), options);
        if (options.OnNotice is not null)
            files.MentionIdleOptions(options);
        return files;
    }

    private void MentionIdleOptions(DatasetOptions options)
    {
        void MentionIdleMarks(Setting setting, Func<TableOptions, IEnumerable<string>> marksOf)
        {
            foreach (string mark in Tables.SelectMany(table => marksOf(table.Options)).Distinct())
            {
                if (!Tables.SelectMany(table => table.Columns).Any(column => column.Holds(mark)))
                    options.Note(Code.UnusedOption, $"{setting.To(mark)} matches no cell of {Tables[0].Source:@file}.");
            }
        }
        MentionIdleMarks(Setting.MissingMarks, reading => reading.MissingMarks);
        MentionIdleMarks(Setting.ZeroMarks, reading => reading.ZeroMarks);
        if (Tables.Any(table => table.Options.ApplyScale) && !Tables.Any(table => table.IsScaled))
            options.Note(Code.UnusedOption, $"{Setting.ApplyScale} has no effect: no raster here gives a scale or an offset.");
        if (options.SameCoordinateSystem && Points is null)
            options.Note(Code.UnusedOption, $"{Setting.SameCoordinateSystem} has no effect: no points are joined to the map by place.");
    }

    public static string MapIdForJoin(DatasetOptions options) =>
        options.Id
        ?? throw new InvalidOptionException(
            Code.ConflictingOptions,
            $"{Setting.Data} needs {Setting.Id}: tables are joined by id, never by row order."
        );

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
