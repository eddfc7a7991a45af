using NetTopologySuite.Geometries;

namespace SpatialAuto;

// Regions from shapes and coordinates in memory.
public sealed partial class StudyRegion
{
    /// <summary>
    /// The place to begin: takes shapes and finds their neighbors. Then <see cref="Select"/> a variable, and give it to
    /// <c>HotSpotAnalysis.Run</c> or any other analysis.
    /// </summary>
    /// <param name="shapes">One polygon, line or point for each area.</param>
    /// <param name="ids">The areas' ids. When null, they are numbered from 1.</param>
    /// <param name="rule">When null: queen for polygons and lines, and the 8 nearest for points.</param>
    /// <param name="metric">When null: great circles if the shapes' SRID says that they are in degrees, and otherwise straight lines.</param>
    /// <param name="options">The policies for missing values and islands, and where notices go.</param>
    /// <returns>The region. Keep it for many variables, and they share the weights.</returns>
    /// <example><code>
    /// StudyRegion region = StudyRegion.FromShapes(shapes, ids);
    /// StudySample sample = region.Select(new("deaths", deaths) { Per = new("births", births) });
    /// HotSpotResults found = HotSpotAnalysis.Run(sample);
    /// </code></example>
    /// <exception cref="SpatialDataException">The ids are repeated or not one for each shape, the SRIDs differ, or a shape cannot be used.</exception>
    /// <exception cref="InvalidOptionException">The rule does not suit the shapes.</exception>
    public static StudyRegion FromShapes(
        IReadOnlyList<Geometry> shapes,
        IReadOnlyList<string>? ids = null,
        WeightsSpec? rule = null,
        Metric? metric = null,
        RegionOptions? options = null
    )
    {
        ShapeList areas = ShapeList.From(shapes);
        IReadOnlyList<string> names = DistinctIds(ids, areas.Count);
        options ??= new();
        WarnOfCopies(areas, names, options);
        rule ??= WeightsSpec.DefaultFor(arePoints: areas.HasPoints);
        int? srid = Degrees.SharedSrid(shapes);
        Metric measure = InvalidOptionException.RequireDefined(metric) ?? Degrees.MetricOf(srid, areas);
        bool mayBeDegrees = metric is null && srid is null && Degrees.LookLike(areas);
        bool isGeographic = measure == Metric.GreatCircle || mayBeDegrees;
        PointSpace Locate()
        {
            if (mayBeDegrees)
                Degrees.WarnUnstated($"The map has no SRID", $"Pass metric: Metric.GreatCircle, or Metric.Euclidean to confirm.", options);
            return SpatialDataException.WithIds(area => names[area], null, () => PointSpace.FromCentroids(areas, measure));
        }
        var places = new Lazy<PointSpace>(Locate);
        WeightsSpec borders = rule with { IsGeographic = isGeographic };
        SpatialWeights neighbors = SpatialDataException.WithIds(
            area => names[area],
            null,
            () => rule.IsContiguity ? borders.BuildFromPolygons(areas, options) : rule.BuildInSpace(places.Value, options)
        );
        RegionOptions policies = options with
        {
            Islands = options.GivenIslands ?? IslandPolicy.Keep,
            Space = options.Space ?? (() => places.Value),
            SuggestSnap = rule.IsContiguity ? islands => HairlineGaps.SnapForIslands(areas, islands) : null,
            Map = () => new(areas, isGeographic, MetersPerUnit: null, rule),
        };
        return new(names, neighbors, policies);
    }

    /// <summary>The same as <see cref="FromShapes"/> for points in two arrays.</summary>
    /// <param name="x">Each point's x, or its longitude.</param>
    /// <param name="y">Each point's y, or its latitude.</param>
    /// <param name="ids">The points' ids. When null, they are numbered from 1.</param>
    /// <param name="rule">When null, the 8 nearest.</param>
    /// <param name="metric">When null: straight lines, with a warning if the coordinates look like degrees.</param>
    /// <param name="options">The policies for missing values and islands, and where notices go.</param>
    /// <returns>The region.</returns>
    /// <exception cref="SpatialDataException">The lengths differ, an id is repeated, or a coordinate cannot be used.</exception>
    /// <exception cref="InvalidOptionException">The rule needs polygons.</exception>
    public static StudyRegion FromCoordinates(
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> y,
        IReadOnlyList<string>? ids = null,
        WeightsSpec? rule = null,
        Metric? metric = null,
        RegionOptions? options = null
    ) => FromShapes(ShapeList.OfPoints(x, y), ids, rule, metric, options);

    /// <summary>Homes in one building share a point, so only polygons and lines are checked.</summary>
    private static void WarnOfCopies(ShapeList shapes, IReadOnlyList<string> ids, RunOptions options)
    {
        if (options.OnNotice is null || shapes.HasPoints || Overlays.Stacks(shapes) is not [var first, ..])
            return;
        Phrase copies = Phrase.List([.. first.Select(area => ids[area])]);
        options.Warn(
            Code.StackedShapes,
            $"Some areas have the same shape, and so count as each other's neighbors, such as: {copies:@areas}."
        );
    }

    private static IReadOnlyList<string> DistinctIds(IReadOnlyList<string>? ids, int count)
    {
        if (ids is null)
            return Array.ConvertAll(Vectors.Range(count), area => Invariant($"{area + 1}"));
        IReadOnlyList<string> names = Require.Frozen(ids);
        Vectors.RequireLength(names.Count, count, "ids");
        HashSet<string> seen = [];
        if (names.FirstOrDefault(id => !seen.Add(id)) is { } repeated)
            throw new SpatialDataException(Code.RepeatedId, $"Several areas have the id '{repeated:@id}'. Give each its own.");
        return names;
    }
}
