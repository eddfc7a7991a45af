using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;

namespace SpatialAuto;

/// <summary>Collects rings as files really hold them (unclosed, reversed, in any order) into a <see cref="ShapeList"/>.</summary>
internal sealed class ShapeListBuilder(int vertexCapacity = 16)
{
    private readonly List<int> ringStarts = [0];
    private readonly List<int> areaStarts = [0];
    private readonly List<bool> isHole = [];
    private readonly List<int> lines = [];
    private Vertex[] vertices = GC.AllocateUninitializedArray<Vertex>(vertexCapacity);

    public void AddPoint(Vertex point)
    {
        RequireFinite([point]);
        AddOrientedRing([point], hole: false);
    }

    public void AddLine(ReadOnlySpan<Vertex> line)
    {
        if (line.IsEmpty)
            return;
        RequireFinite(line);
        lines.Add(isHole.Count);
        AddOrientedRing(line.Length > 1 ? line : [line[0], line[0]], hole: false);
    }

    /// <summary>Copies a ring, line or point.</summary>
    public void AddPart(ShapeList shapes, int ring)
    {
        if (shapes.IsOpen(ring))
            AddLine(shapes.Ring(ring));
        else
            AddOrientedRing(shapes.Ring(ring), shapes.IsHole[ring]);
    }

    /// <summary>Adds a ring, closing it and turning it the right way round.</summary>
    [MethodImpl(Kernel.Hot)]
    public void AddRing(ReadOnlySpan<Vertex> ring, bool hole)
    {
        if (ring.IsEmpty)
            return;
        RequireFinite(ring);
        Span<Vertex> stored = Reserve(Math.Max(4, ring.Length + (ring[0] == ring[^1] ? 0 : 1)), hole);
        ring.CopyTo(stored);
        for (int i = ring.Length; i < stored.Length; i++)
            stored[i] = ring[0];
        bool isClockwise = Rings.SignedArea(stored) < 0;
        if (isClockwise != hole)
            stored.Reverse();
    }

    /// <summary>Adds rings of unknown role. Nesting decides, since files do not reliably mark holes by direction.</summary>
    public void AddNestedRings(IReadOnlyList<Vertex[]> rings)
    {
        foreach (Vertex[] ring in rings)
            RequireFinite(ring);
        foreach ((Vertex[] ring, bool hole) in Rings.Nest([.. rings.Where(ring => ring.Length > 0)]))
            AddRing(ring, hole);
    }

    public void AddOrientedRing(ReadOnlySpan<Vertex> ring, bool hole) => ring.CopyTo(Reserve(ring.Length, hole));

    public void Add(Geometry? geometry)
    {
        static Vertex[] Convert(LineString ring) => Array.ConvertAll(ring.Coordinates, point => new Vertex(point.X, point.Y));
        switch (geometry)
        {
            case null
            or { IsEmpty: true }:
                break;
            case Point point:
                AddPoint(new(point.X, point.Y));
                break;
            case LineString line:
                AddLine(Convert(line));
                break;
            case Polygon polygon:
                AddRing(Convert(polygon.Shell), hole: false);
                foreach (LinearRing hole in polygon.Holes)
                    AddRing(Convert(hole), hole: true);
                break;
            case GeometryCollection parts:
                // Clipping leaves stray lines and points beside polygons; they enclose nothing.
                foreach (Geometry part in parts.Geometries)
                {
                    if (part.Dimension == parts.Dimension)
                        Add(part);
                }

                break;
            default:
                throw new SpatialDataException(
                    Code.UnsuitableShapes,
                    $"The shapes must be polygons, lines or points",
                    areaStarts.Count - 1
                );
        }
    }

    public void EndArea()
    {
        Limits.CheckAreas(areaStarts.Count);
        areaStarts.Add(isHole.Count);
    }

    public ShapeList Build()
    {
        bool[] isLine = new bool[lines.Count > 0 ? isHole.Count : 0];
        lines.ForEach(ring => isLine[ring] = true);
        return new(vertices, [.. ringStarts], [.. areaStarts], [.. isHole], lines.Count > 0 ? isLine : null);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vertex> Reserve(int length, bool hole)
    {
        int start = ringStarts[^1];
        if (length > Limits.Vertices - start)
            throw TooManyVertices();
        if (start + length > vertices.Length)
            Array.Resize(ref vertices, Math.Max(start + length, vertices.Length * 3 / 2));
        ringStarts.Add(start + length);
        isHole.Add(hole);
        return vertices.AsSpan(start, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RequireFinite(ReadOnlySpan<Vertex> ring)
    {
        foreach (Vertex vertex in ring)
        {
            if (!(Math.Abs(vertex.X) + Math.Abs(vertex.Y) < Limits.Coordinate))
                throw Unusable();
        }
    }

    // Messages are built apart, since their locals would be cleared on every call of the loops above.
    private SpatialDataException Unusable() => new(Code.InvalidCoordinate, $"A coordinate is not a usable number", areaStarts.Count - 1);

    private static SpatialDataException TooManyVertices() =>
        new(Code.LimitExceeded, $"The map has more than the limit of {Limits.Vertices:@limit:N0} vertices.");
}
