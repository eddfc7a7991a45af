using System.Collections.Concurrent;
using NetTopologySuite.Geometries;

namespace SpatialAuto;

/// <summary>Areas as points, with a spatial index.</summary>
public sealed class PointSpace : Space
{
    // The tree searches a little farther, so that turning a distance into a chord cannot lose a point at the limit.
    private const double Slack = 1 + 1e-9;

    private const double EarthRadius = 6371.0088;

    private readonly Point3[] points;
    private readonly Lazy<KdTree> tree;
    private readonly ConcurrentDictionary<int, int[]> compactOrders = [];

    private PointSpace(Point3[] points, Metric metric)
    {
        this.points = points;
        Metric = metric;
        tree = new(() => new(points));
    }

    /// <summary>How distance is measured.</summary>
    public Metric Metric { get; }

    /// <inheritdoc/>
    public override int Count => points.Length;

    /// <summary>Whether the areas are points, rather than the centers of shapes.</summary>
    internal bool ArePoints { get; private init; }

    internal override double Extent => FromChord(tree.Value.Diagonal);

    /// <summary>Takes points; for great circles x is the longitude and y the latitude.</summary>
    /// <exception cref="SpatialDataException">A coordinate is not finite or out of range, or the lengths differ.</exception>
    public static PointSpace FromCoordinates(ReadOnlySpan<double> x, ReadOnlySpan<double> y, Metric metric = Metric.Euclidean) =>
        FromCentroids(ShapeList.OfPoints(x, y), metric);

    /// <summary>Takes each shape's center, with great circles if the shapes' SRID says that they are in degrees.</summary>
    /// <exception cref="SpatialDataException">A shape is empty, a coordinate is out of range, or the SRIDs differ.</exception>
    public static PointSpace FromCentroids(IReadOnlyList<Geometry> geometries)
    {
        ShapeList shapes = ShapeList.From(geometries);
        return FromCentroids(shapes, Degrees.MetricOf(Degrees.SharedSrid(geometries), shapes));
    }

    /// <summary>Takes each shape's center of mass, or a line's midpoint, on the sphere for great circles.</summary>
    /// <exception cref="SpatialDataException">A shape is empty, or a coordinate is out of range.</exception>
    public static PointSpace FromCentroids(IReadOnlyList<Geometry> geometries, Metric metric = Metric.Euclidean)
    {
        InvalidOptionException.RequireDefined(metric);
        ShapeList shapes = ShapeList.From(geometries);
        var centers = new Point3[shapes.Count];
        for (int area = 0; area < centers.Length; area++)
            centers[area] = Center(shapes, area, metric);
        return new(centers, metric) { ArePoints = shapes.HasPoints };
    }

    /// <inheritdoc/>
    public override double Distance(int first, int second) =>
        FromChord((points[Require.Index(first, Count)] - points[Require.Index(second, Count)]).Length);

    /// <inheritdoc/>
    public override Space Subset(ReadOnlySpan<int> areas)
    {
        Require.Indices(areas, Count);
        return new PointSpace(Vectors.Pick<Point3>(points, areas), Metric) { ArePoints = ArePoints };
    }

    internal override bool AreAtOnePlace(int first, int second) => points[first] == points[second];

    internal override int[] SearchOrder() => tree.Value.AreasByPlace();

    internal override Action<int, List<int>> NearestFinder(int k) => new KdTree.NearestSearch(tree.Value, k).Find;

    internal override void FindWithin(int area, double distance, List<int> found)
    {
        tree.Value.FindWithin(area, ToChord(distance) * Slack, found);
    }

    private static Point3 Center(ShapeList shapes, int area, Metric metric)
    {
        if (shapes.IsEmpty(area))
            throw new SpatialDataException(Code.UnsuitableShapes, $"An area has no shape", area);
        if (shapes.IsLine(area))
            return Centroids.Midpoint(shapes, area, metric == Metric.GreatCircle);
        Point3 planar = Centroids.Planar(shapes, area);
        ShapeList? repaired = SelfCrossing.Repair(shapes, area, planar, metric);
        if (metric == Metric.Euclidean)
            return repaired is null ? planar : Centroids.Planar(repaired, 0);
        return repaired is null ? Centroids.Spherical(shapes, area, area) : Centroids.Spherical(repaired, 0, area);
    }

    /// <summary>All areas by x, then y, then z.</summary>
    internal int[] OrderByCoordinates()
    {
        int[] order = Vectors.Range(Count);
        for (int axis = 2; axis >= 0; axis--)
            order = Vectors.Pick<int>(order, RadixSort.Order(Array.ConvertAll(order, area => points[area].Along(axis))));
        return order;
    }

    /// <summary>An order in which each run of this size lies close together. It is kept for the next test on these places.</summary>
    internal int[] CompactOrder(int size) => compactOrders.GetOrAdd(size, _ => PointBlocks.CompactOrder(points, size));

    internal Point3 PointAt(int area) => points[area];

    /// <summary>An area's x and y, or its longitude and latitude.</summary>
    internal Vertex CoordinatesOf(int area)
    {
        // The way to the sphere and back leaves rounding beyond this many decimals of a degree.
        const int Decimals = 9;
        Point3 point = points[area];
        if (Metric == Metric.Euclidean)
            return new(point.X, point.Y);
        static double Angle(double across, double along) => Math.Round(180 * double.Atan2Pi(across, along), Decimals);
        return new(Angle(point.Y, point.X), Angle(point.Z, double.Hypot(point.X, point.Y)));
    }

    /// <summary>The straight line through the sphere, which orders pairs as the great circle does.</summary>
    internal double ToChord(double distance) =>
        Metric == Metric.Euclidean || double.IsInfinity(distance) ? distance : 2 * Math.Sin(Math.Min(Math.PI, distance / EarthRadius) / 2);

    internal double FromChord(double chord) => Metric == Metric.Euclidean ? chord : 2 * EarthRadius * Math.Asin(Math.Min(1, chord / 2));
}
