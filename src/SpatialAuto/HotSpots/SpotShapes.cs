using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace SpatialAuto;

/// <summary>Makes one shape of a spot's areas.</summary>
internal sealed class SpotShapes(ShapeList shapes, StudySample sample, SpatialWeights links)
{
    private const int Corners = 16;

    // A point reaches this share of the usual link's length, so that the patches of linked points overlap.
    private const double Reach = 0.6;

    // Near a pole, a degree of longitude is taken to be no shorter than this share of one of latitude.
    private const double LeastCosine = 0.05;

    private readonly bool isGeographic = sample.Places?.Value is PointSpace { Metric: Metric.GreatCircle };

    public Geometry Of(HotSpot spot)
    {
        if (!shapes.HasPoints && shapes.HasLines)
            return shapes.Regroup([spot.Areas])[0];
        HashSet<int> members = [.. spot.Areas];
        double radius = shapes.HasPoints ? Reach * UsualLink(spot) : 0;
        Geometry PolygonOf(int area) => shapes.IsPoint(area) ? Patch(area, radius, members) : Valid(shapes[area]);
        Geometry[] parts = [.. spot.Areas.Order().Select(PolygonOf).SelectMany(PolygonExtracter.GetPolygons)];
        return parts.Length == 0 ? Polygon.Empty : OverlayNGRobust.Union(parts);
    }

    private static Geometry Valid(Geometry shape) => shape.IsValid ? shape : GeometryFixer.Fix(shape);

    private static double Dot(Vertex first, Vertex second) => first.X * second.X + first.Y * second.Y;

    /// <summary>What is left of a convex ring around the origin on this side of the line halfway to a point.</summary>
    private static List<Vertex> CutHalfway(List<Vertex> ring, Vertex point)
    {
        double Beyond(Vertex corner) => Dot(corner, point) - Dot(point, point) / 2;
        List<Vertex> kept = [];
        foreach ((int index, Vertex corner) in ring.Index())
        {
            Vertex next = ring[(index + 1) % ring.Count];
            if (Beyond(corner) <= 0)
                kept.Add(corner);
            if (Beyond(corner) * Beyond(next) >= 0)
                continue;
            double share = Beyond(corner) / (Beyond(corner) - Beyond(next));
            kept.Add(new(double.Lerp(corner.X, next.X, share), double.Lerp(corner.Y, next.Y, share)));
        }
        return kept;
    }

    /// <summary>A disc around a point, which stops halfway to each neighbor that is outside the spot.</summary>
    private Polygon Patch(int area, double radius, HashSet<int> members)
    {
        List<Vertex> ring = [];
        for (int corner = 0; corner < Corners; corner++)
        {
            (double sine, double cosine) = double.SinCosPi(2.0 * corner / Corners);
            ring.Add(new(radius * cosine, radius * sine));
        }
        foreach (int outsider in NeighborsOf(area).Where(neighbor => !members.Contains(neighbor)))
            ring = CutHalfway(ring, Offset(area, outsider));
        Vertex center = shapes.VerticesOf(area)[0];
        Coordinate InPlace(Vertex corner) => new(center.X + corner.X / Aspect(center), center.Y + corner.Y);
        return new(new LinearRing([.. ring.Append(ring[0]).Select(InPlace)]));
    }

    /// <summary>The median length of the members' links; or of the map's, if the members have only each other, at one place.</summary>
    private double UsualLink(HotSpot spot)
    {
        double[] Lengths(IEnumerable<int> areas) =>
            [
                .. areas
                    .SelectMany(area => NeighborsOf(area).Select(neighbor => Offset(area, neighbor)))
                    .Select(offset => Math.Sqrt(Dot(offset, offset)))
                    .Where(length => length > 0)
                    .Order(),
            ];
        double[] lengths = Lengths(spot.Areas);
        if (lengths.Length == 0)
            lengths = Lengths(sample.Areas.ToArray());
        if (lengths.Length > 0)
            return lengths[lengths.Length / 2];
        Box extent = Box.Around(shapes.Vertices.AsSpan(0, shapes.VertexCount));
        return Math.Max(extent.Width, extent.Height) / Math.Sqrt(shapes.Count);
    }

    private IEnumerable<int> NeighborsOf(int area) =>
        links.NeighborsOf(sample.Areas.BinarySearch(area)).ToArray().Select(position => sample.Areas[position]);

    /// <summary>From one area to another, in units that are equal in both directions.</summary>
    private Vertex Offset(int from, int to)
    {
        Vertex start = shapes.VerticesOf(from)[0];
        Vertex end = shapes.VerticesOf(to)[0];
        double east = isGeographic ? Math.IEEERemainder(end.X - start.X, 360) : end.X - start.X;
        return new(east * Aspect(start), end.Y - start.Y);
    }

    private double Aspect(Vertex place) => isGeographic ? Math.Max(LeastCosine, double.CosPi(place.Y / 180)) : 1;
}
