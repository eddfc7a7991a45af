using System.Collections;
using NetTopologySuite.Geometries;

namespace SpatialAuto;

internal readonly record struct Vertex(double X, double Y);

/// <summary>
/// The shapes of many areas in flat arrays; geometry objects are made only when asked for. A ring is closed, has its
/// area on its left (shells run counterclockwise), and is followed by its holes. A point is a ring of one vertex, and
/// a line an open one.
/// </summary>
internal sealed class ShapeList(Vertex[] vertices, int[] ringStarts, int[] areaStarts, bool[] isHole, bool[]? isLine = null)
    : IReadOnlyList<Geometry>
{
    private bool? hasPoints;

    public Vertex[] Vertices { get; } = vertices;
    public int[] RingStarts { get; } = ringStarts;
    public int[] AreaStarts { get; } = areaStarts;
    public bool[] IsHole { get; } = isHole;
    public int Count => AreaStarts.Length - 1;
    public int VertexCount => RingStarts[^1];

    public bool HasLines => isLine is not null;
    public bool HasPolygonsOnly => !HasPoints && !HasLines;
    public bool HasPoints => hasPoints ??= Array.Exists(Vectors.Range(Count), IsPoint);

    public Geometry this[int area]
    {
        get
        {
            Require.Index(area, Count);
            GeometryFactory factory = GeometryFactory.Default;
            Coordinate[] Coordinates(int ring) => [.. Ring(ring).ToArray().Select(vertex => new Coordinate(vertex.X, vertex.Y))];
            if (IsPoint(area))
            {
                Point[] points = [.. RingsOf(area).Select(ring => factory.CreatePoint(Coordinates(ring)[0]))];
                return points.Length == 1 ? points[0] : factory.CreateMultiPoint(points);
            }
            if (IsLine(area))
            {
                LineString[] lines = [.. RingsOf(area).Select(ring => factory.CreateLineString(Coordinates(ring)))];
                return lines.Length == 1 ? lines[0] : factory.CreateMultiLineString(lines);
            }
            Polygon[] polygons =
            [
                .. PolygonsOf(area)
                    .Select(rings => rings.Select(ring => factory.CreateLinearRing(Coordinates(ring))).ToArray())
                    .Select(rings => factory.CreatePolygon(rings[0], rings[1..])),
            ];
            return polygons.Length == 1 ? polygons[0] : factory.CreateMultiPolygon(polygons);
        }
    }

    public static ShapeList From(IReadOnlyList<Geometry> geometries)
    {
        if (geometries is ShapeList shapes)
            return shapes;
        var builder = new ShapeListBuilder();
        foreach (Geometry geometry in Require.NotNull(geometries))
        {
            builder.Add(geometry);
            builder.EndArea();
        }
        return builder.Build();
    }

    public static ShapeList OfPoints(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        Vectors.RequireLength(y.Length, x.Length, "y coordinates");
        var builder = new ShapeListBuilder(x.Length);
        for (int i = 0; i < x.Length; i++)
        {
            builder.AddPoint(new(x[i], y[i]));
            builder.EndArea();
        }
        return builder.Build();
    }

    public ReadOnlySpan<Vertex> Ring(int ring) => Vertices.AsSpan(RingStarts[ring], RingStarts[ring + 1] - RingStarts[ring]);

    public ReadOnlySpan<Vertex> VerticesOf(int area) => Vertices.AsSpan(RingStarts[AreaStarts[area]]..RingStarts[AreaStarts[area + 1]]);

    public IEnumerable<int> RingsOf(int area) => Enumerable.Range(AreaStarts[area], AreaStarts[area + 1] - AreaStarts[area]);

    /// <summary>Each shell of an area with its holes.</summary>
    public IEnumerable<int[]> PolygonsOf(int area)
    {
        int start = AreaStarts[area];
        while (start < AreaStarts[area + 1])
        {
            int end = start + 1;
            while (end < AreaStarts[area + 1] && IsHole[end])
                end++;
            yield return [.. Enumerable.Range(start, end - start)];
            start = end;
        }
    }

    public bool IsEmpty(int area) => AreaStarts[area] == AreaStarts[area + 1];

    public bool IsPoint(int area) => !IsEmpty(area) && Ring(AreaStarts[area]).Length == 1;

    public bool IsLine(int area) => !IsEmpty(area) && isLine?[AreaStarts[area]] == true;

    /// <summary>The same shapes with every coordinate multiplied.</summary>
    public ShapeList Scaled(double factor) =>
        factor == 1
            ? this
            : new(
                [.. Vertices.Take(VertexCount).Select(vertex => new Vertex(factor * vertex.X, factor * vertex.Y))],
                RingStarts,
                AreaStarts,
                IsHole,
                isLine
            );

    /// <summary>Makes one area of each group of these.</summary>
    public ShapeList Regroup(IEnumerable<IEnumerable<int>> groups)
    {
        var builder = new ShapeListBuilder(VertexCount);
        foreach (IEnumerable<int> group in groups)
        {
            foreach (int area in group)
            {
                for (int ring = AreaStarts[area]; ring < AreaStarts[area + 1]; ring++)
                    builder.AddPart(this, ring);
            }

            builder.EndArea();
        }
        return builder.Build();
    }

    public IEnumerator<Geometry> GetEnumerator() => Enumerable.Range(0, Count).Select(area => this[area]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public bool IsOpen(int ring) => isLine?[ring] == true;
}
