using System.ComponentModel;

namespace SpatialAuto.IO;

/// <summary>How a <see cref="Dataset"/> is read and joined.</summary>
public sealed record DatasetOptions : RunOptions
{
    /// <summary>Creates the defaults.</summary>
    public DatasetOptions() { }

    /// <summary>Starts from the settings that all work shares.</summary>
    public DatasetOptions(RunOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not DatasetOptions same)
            return;
        Id = same.Id;
        Data = same.Data;
        DataId = same.DataId;
        IdPattern = same.IdPattern;
        Aggregate = same.Aggregate;
        Strata = same.Strata;
        PopulationData = same.PopulationData;
        PopulationSheet = same.PopulationSheet;
        DataX = same.DataX;
        DataY = same.DataY;
        SameCoordinateSystem = same.SameCoordinateSystem;
        Where = same.Where;
        Map = same.Map;
        Table = same.Table;
        Metric = same.Metric;
        Missing = same.Missing;
    }

    /// <summary>
    /// The map's column of ids, or several separated by commas, whose values are then joined by <c>|</c>. Without one, areas are
    /// numbered from 1; or if there is <see cref="Data"/>, the columns that clearly join it are found, and a note names them.
    /// </summary>
    public string? Id { get; init; }

    /// <summary>The path of a table to join.</summary>
    public string? Data { get; init; }

    /// <summary>The table's column of ids, if its name is not <see cref="Id"/>.</summary>
    public string? DataId { get; init; }

    /// <summary>
    /// How the table's rows for one area are combined; when null, there must be only one. Unless <see cref="DataId"/> is given, a
    /// layer of points is then joined by place: each point goes to the first polygon that holds it.
    /// </summary>
    public Aggregation? Aggregate
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>
    /// For a table with a row for each area and stratum, the columns that name the strata, such as age and sex. A
    /// <see cref="VariableReader"/> then sums the cases, and divides them by their expected number.
    /// </summary>
    public IReadOnlyList<string> Strata
    {
        get;
        init => field = Require.Frozen(value);
    } = Require.Frozen<string>([]);

    /// <summary>
    /// The path of a table of populations, which <see cref="VariableOptions.Per"/> then names a column of. It is joined by id and by
    /// the <see cref="Strata"/>. The cases are summed, or counted under <see cref="Aggregation.Count"/>, and are 0 where they have no row.
    /// </summary>
    /// <remarks>If it is the file of the cases, a population that stands on several rows, as for each cause, counts once.</remarks>
    public string? PopulationData { get; init; }

    /// <summary>The sheet or table of <see cref="PopulationData"/>, as in <see cref="TableOptions.Sheet"/>.</summary>
    public string? PopulationSheet { get; init; }

    internal Aggregation? Combining => Aggregate ?? (Strata.Count > 0 || PopulationData is not null ? Aggregation.Sum : null);

    /// <summary>There is no map, so the areas are those that have a population.</summary>
    internal bool AreasAreOfPopulations { get; init; }

    /// <summary>The table's column of x coordinates or longitudes, in the map's system, to join its rows by place.</summary>
    public string? DataX { get; init; }

    /// <summary>The table's column of y coordinates or latitudes.</summary>
    public string? DataY { get; init; }

    /// <summary>Declares that points which are joined by place are in the map's coordinate system, whatever the two files say.</summary>
    public bool SameCoordinateSystem { get; init; }

    /// <summary>A regular expression whose match, or first group, is the part of each id to compare.</summary>
    public string? IdPattern { get; init; }

    /// <summary>
    /// Conditions that rows must all meet: <c>COL=V</c>, <c>COL!=V</c>, or a limit such as <c>COL&gt;=5</c>. Of several <c>COL=V</c> on
    /// one column, any will do. They apply before neighbors are built.
    /// </summary>
    public IReadOnlyList<string> Where
    {
        get;
        init => field = Require.Frozen(value);
    } = Require.Frozen<string>([]);

    /// <summary>How the map is read.</summary>
    public MapOptions Map
    {
        get;
        init => field = Require.NotNull(value);
    } = new();

    /// <summary>How the joined table is read.</summary>
    public TableOptions Table
    {
        get;
        init => field = Require.NotNull(value);
    } = new();

    /// <summary>How distance is measured. When null, the map's coordinate system decides.</summary>
    public Metric? Metric
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>When null, areas without a value are dropped, unless fewer than half have a row in the table.</summary>
    public MissingPolicy? Missing
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>Those of <see cref="Table"/>'s options that hold for every file, such as marks, without those of one file's layout.</summary>
    /// <returns>Options for <see cref="MapOptions.Table"/>, or for a further table.</returns>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TableOptions ReadingOfOtherFiles() =>
        new()
        {
            MissingMarks = Table.MissingMarks,
            ZeroMarks = Table.ZeroMarks,
            ApplyScale = Table.ApplyScale,
            OnNotice = Table.OnNotice,
            CancellationToken = Table.CancellationToken,
        };
}

/// <summary>Where a dataset's neighbors come from, and how they are treated.</summary>
public sealed record NeighborOptions
{
    /// <summary>The rule. When null: queen for polygons, lines and rasters, and 8 nearest neighbors for points or another space.</summary>
    public WeightsSpec? Rule { get; init; }

    /// <summary>The path of a weights file to use instead of a rule.</summary>
    public string? File { get; init; }

    /// <summary>What the names in the file stand for. When null, its header decides, and otherwise what fits.</summary>
    public WeightsIds? FileIds
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>Whether each one-way link gets its reverse.</summary>
    public bool Symmetric { get; init; }

    /// <summary>A space to measure distances in, instead of geography.</summary>
    public NamedSpace? Space { get; init; }

    /// <summary>How weights are scaled. Unless it is set, categories get binary weights.</summary>
    public WeightsStyle Style
    {
        get => GivenStyle ?? WeightsStyle.Row;
        init => GivenStyle = InvalidOptionException.RequireDefined(value);
    }

    internal WeightsStyle? GivenStyle { get; init; }

    /// <summary>What to do with areas that have no neighbor.</summary>
    public IslandPolicy Islands
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }
}
