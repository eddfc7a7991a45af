using NetTopologySuite.Geometries;

namespace SpatialAuto;

/// <summary>The one place that tells whether coordinates are longitude and latitude, where no definition of their system says so.</summary>
internal static class Degrees
{
    private const int Wgs84 = 4326;

    public static bool Fit(ShapeList shapes) =>
        new Box(-180.001, -90.001, 360.001, 90.001).Contains(Box.Around(shapes.Vertices.AsSpan(0, shapes.VertexCount)));

    /// <summary>Small whole and half numbers are more often the cells of a grid.</summary>
    public static bool LookLike(ShapeList shapes) =>
        Fit(shapes) && shapes.Vertices.Take(shapes.VertexCount).Any(vertex => !double.IsInteger(2 * vertex.X) || Math.Abs(vertex.X) > 100);

    /// <summary>The SRID of all the shapes that have one; null if none has.</summary>
    public static int? SharedSrid(IReadOnlyList<Geometry> shapes)
    {
        // Our own flat shapes have none, and would be costly to turn into objects.
        if (shapes is ShapeList)
            return null;
        int[] codes = [.. shapes.Select(shape => shape?.SRID ?? 0).Where(code => code > 0).Distinct()];
        if (codes.Length > 1)
        {
            throw new SpatialDataException(
                Code.DifferentCoordinateSystems,
                $"The shapes have the SRIDs {codes[0]} and {codes[1]}. Bring them into one system."
            );
        }
        return codes is [var only] ? only : null;
    }

    /// <summary>No projected map fits within ±90 meters of its origin, so the coordinates tell the two kinds of code apart.</summary>
    public static Metric MetricOf(int? srid, ShapeList shapes) =>
        srid == Wgs84 || (srid is not null && LookLike(shapes)) ? Metric.GreatCircle : Metric.Euclidean;

    public static void WarnUnstated(Message lack, Message remedy, RunOptions options) =>
        options.Warn(Code.UnstatedCoordinateSystem, $"{lack}, so distances are Euclidean, but its coordinates look like degrees. {remedy}");
}
