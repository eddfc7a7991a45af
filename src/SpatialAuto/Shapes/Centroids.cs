using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>Centers of mass of areas. Points, and rings that enclose nothing, give the mean of their vertices.</summary>
internal static class Centroids
{
    // Triangles that cancel to this share of their total enclose nothing but rounding.
    private const double NoArea = 1e-9;

    // For a smaller sine, θ / sin θ − 1 would cancel, and its series' first term is exact enough.
    private const double ShortArc = 1e-3;

    // On the unit sphere, a moment this small is that of less than a square millimeter.
    private const double NoMoment = 1e-20;

    [MethodImpl(Kernel.Hot)]
    public static Point3 Planar(ShapeList shapes, int area)
    {
        ReadOnlySpan<Vertex> all = shapes.VerticesOf(area);
        Vertex origin = all[0];
        double x = 0;
        double y = 0;
        double mass = 0;
        double unsigned = 0;
        for (int ring = shapes.AreaStarts[area]; ring < shapes.AreaStarts[area + 1]; ring++)
        {
            ReadOnlySpan<Vertex> points = shapes.Ring(ring);
            for (int i = 1; i < points.Length; i++)
            {
                double twice = Rings.Cross(origin, points[i - 1], points[i]);
                x += twice * (points[i - 1].X - origin.X + (points[i].X - origin.X));
                y += twice * (points[i - 1].Y - origin.Y + (points[i].Y - origin.Y));
                mass += 3 * twice;
                unsigned += Math.Abs(twice);
            }
        }
        if (mass <= NoArea * unsigned)
        {
            x = 0;
            y = 0;
            mass = all.Length;
            foreach (Vertex vertex in all)
            {
                x += vertex.X - origin.X;
                y += vertex.Y - origin.Y;
            }
        }
        return new(origin.X + x / mass, origin.Y + y / mass, 0);
    }

    /// <summary>The point halfway along an area's lines, taken in their order. On the sphere, edges count by their chords.</summary>
    public static Point3 Midpoint(ShapeList shapes, int area, bool onSphere)
    {
        Point3 At(int vertex) =>
            onSphere ? Point3.OnSphere(shapes.Vertices[vertex], area) : new(shapes.Vertices[vertex].X, shapes.Vertices[vertex].Y, 0);
        (Point3 Start, Point3 Step)[] edges =
        [
            .. shapes
                .RingsOf(area)
                .SelectMany(ring => Enumerable.Range(shapes.RingStarts[ring], shapes.Ring(ring).Length - 1))
                .Select(vertex => (At(vertex), At(vertex + 1) - At(vertex))),
        ];
        double left = edges.Sum(edge => edge.Step.Length) / 2;
        int last = 0;
        for (; last < edges.Length - 1 && left > edges[last].Step.Length; last++)
            left -= edges[last].Step.Length;
        Point3 middle = edges[last].Start + edges[last].Step * (left > 0 ? left / edges[last].Step.Length : 0);
        return !onSphere ? middle
            : middle.Length > 0 ? middle * (1 / middle.Length)
            : edges[last].Start;
    }

    /// <summary>
    /// Half the sum of each edge's normal times its arc is the first moment of what a ring encloses on the sphere,
    /// which holds across the 180th meridian and around a pole.
    /// </summary>
    public static Point3 Spherical(ShapeList shapes, int area, int reportedAs)
    {
        Point3 moment = default;
        Point3 mean = default;
        for (int ring = shapes.AreaStarts[area]; ring < shapes.AreaStarts[area + 1]; ring++)
        {
            ReadOnlySpan<Vertex> points = shapes.Ring(ring);
            Point3 origin = Point3.OnSphere(points[0], reportedAs);
            Point3 previous = origin;
            Point3 ringMoment = default;
            Point3 ringMean = origin;
            foreach (Vertex vertex in points[1..])
            {
                Point3 next = Point3.OnSphere(vertex, reportedAs);
                Point3 normal = previous.Cross(next - previous);
                double sine = normal.Length;
                double stretch = sine < ShortArc ? sine * sine / 6 : Math.Atan2(sine, previous.Dot(next)) / sine - 1;

                // The plain normals sum to the same from any origin; a near one keeps the digits of small areas.
                ringMoment += (previous - origin).Cross(next - origin) + normal * stretch;
                ringMean += next;
                previous = next;
            }

            // A shell's moment must point toward its vertices and a hole's away, whichever way the ring runs.
            bool pointsAway = ringMoment.Dot(ringMean) < 0;
            moment += ringMoment * (pointsAway == shapes.IsHole[ring] ? 1 : -1);
            mean += ringMean;
        }
        Point3 center = moment.Length > NoMoment ? moment : mean;
        return center.Length > 0
            ? center * (1 / center.Length)
            : throw new SpatialDataException(Code.UnsuitableShapes, $"An area has no center", reportedAs);
    }
}

/// <summary>A point in the plane (Z = 0) or on the unit sphere.</summary>
internal readonly record struct Point3(double X, double Y, double Z)
{
    public double Length => Math.Sqrt(Dot(this));

    public static Point3 operator +(Point3 a, Point3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Point3 operator -(Point3 a, Point3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Point3 operator *(Point3 a, double factor) => new(a.X * factor, a.Y * factor, a.Z * factor);

    public static Point3 OnSphere(Vertex degrees, int area)
    {
        if (Math.Abs(degrees.Y) > 90.000001 || Math.Abs(degrees.X) > 360.000001)
        {
            throw new SpatialDataException(
                Code.InvalidCoordinate,
                $"({degrees.X}, {degrees.Y}) is not a longitude and latitude; "
                    + $"check the order of {Setting.X} and {Setting.Y}, or use {Setting.Metric.To(Metric.Euclidean)}",
                area
            );
        }
        (double sinLon, double cosLon) = double.SinCosPi(degrees.X / 180);
        (double sinLat, double cosLat) = double.SinCosPi(degrees.Y / 180);
        return new(cosLat * cosLon, cosLat * sinLon, sinLat);
    }

    public double Along(int axis) =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    public double Dot(Point3 other) => X * other.X + Y * other.Y + Z * other.Z;

    public Point3 Cross(Point3 other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);
}
