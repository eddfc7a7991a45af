using NetTopologySuite.Geometries;

namespace SpatialAuto;

/// <summary>Options of a <see cref="StudyRegion"/>.</summary>
public sealed record RegionOptions : RunOptions
{
    /// <summary>Creates the defaults.</summary>
    public RegionOptions() { }

    /// <summary>Starts from the settings that all work shares.</summary>
    public RegionOptions(RunOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not RegionOptions same)
            return;
        GivenStyle = same.GivenStyle;
        GivenIslands = same.GivenIslands;
        Missing = same.Missing;
        Space = same.Space;
        SpaceAreas = same.SpaceAreas;
        Excluded = same.Excluded;
        IgnoreIslands = same.IgnoreIslands;
        SuggestSnap = same.SuggestSnap;
        EarlierNotices = same.EarlierNotices;
        AdviceOnGaps = same.AdviceOnGaps;
        Map = same.Map;
    }

    /// <summary>How weights are scaled, after areas are dropped. Unless it is set, categories get binary weights.</summary>
    public WeightsStyle Style
    {
        get => GivenStyle ?? WeightsStyle.Row;
        init => GivenStyle = InvalidOptionException.RequireDefined(value);
    }

    internal WeightsStyle? GivenStyle { get; init; }

    /// <summary>What to do with areas that have no neighbor. Unless it is set they are dropped, but a region made from shapes keeps them.</summary>
    public IslandPolicy Islands
    {
        get => GivenIslands ?? IslandPolicy.Drop;
        init => GivenIslands = InvalidOptionException.RequireDefined(value);
    }

    internal IslandPolicy? GivenIslands { get; private init; }

    /// <summary>What to do with areas that have no value.</summary>
    public MissingPolicy Missing
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>Supplies distances when they are needed: for <see cref="IslandPolicy.Nearest"/> and Dutilleul's test.</summary>
    public Func<Space>? Space { get; init; }

    /// <summary>Areas that count as missing for every variable, and were already reported.</summary>
    internal IReadOnlyList<int> Excluded { get; init; } = [];

    internal bool IgnoreIslands { get; init; }

    /// <summary>The areas that <see cref="Space"/> covers, ascending, when it does not cover all.</summary>
    internal IReadOnlyList<int>? SpaceAreas { get; init; }

    /// <summary>A snap distance that would link some of the given islands.</summary>
    internal Func<IReadOnlyList<int>, double?>? SuggestSnap { get; init; }

    /// <summary>What was said while the files were read.</summary>
    internal IEnumerable<Notice> EarlierNotices { get; init; } = [];

    /// <summary>What to add to the warning that a column has missing values, from the file that it was read from.</summary>
    internal Func<string, Message>? AdviceOnGaps { get; init; }

    /// <summary>Supplies the shapes when they are to be drawn.</summary>
    internal Func<RegionMap>? Map { get; init; }
}

/// <summary>What a page needs to know of a region, and no test does.</summary>
/// <param name="Outlines">The shapes of all its areas.</param>
/// <param name="IsGeographic">Whether they are in degrees.</param>
/// <param name="MetersPerUnit">The length of a planar unit, if it is known.</param>
/// <param name="Rule">How the neighbors were found, if it is known.</param>
internal sealed record RegionMap(IReadOnlyList<Geometry> Outlines, bool IsGeographic, double? MetersPerUnit, WeightsSpec? Rule);
