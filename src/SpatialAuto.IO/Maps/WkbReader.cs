using System.Buffers.Binary;

namespace SpatialAuto.IO;

/// <summary>
/// Reads well-known binary, with the curved types that NetTopologySuite lacks. An arc becomes short straight pieces. No count in the
/// bytes is trusted.
/// </summary>
internal ref struct WkbReader(ReadOnlySpan<byte> bytes, int record)
{
    private const int MaxDepth = 16;

    // As GDAL cuts arcs by default.
    private const double LargestStep = 4 * Math.PI / 180;

    // Three points that bend less than this, in radians, are a straight line.
    private const double Straight = 1e-9;

    private readonly List<Vertex[][]> polygons = [];
    private readonly List<Vertex[]> lines = [];
    private readonly List<Vertex> points = [];
    private ReadOnlySpan<byte> rest = bytes;
    private bool isLittleEndian;
    private int dimensions;

    private enum Kind
    {
        Point = 1,
        LineString,
        Polygon,
        MultiPoint,
        MultiLineString,
        MultiPolygon,
        Collection,
        CircularString,
        CompoundCurve,
        CurvePolygon,
        MultiCurve,
        MultiSurface,
        PolyhedralSurface = 15,
        Tin,
        Triangle,
    }

    public void AddTo(ShapeListBuilder builder)
    {
        ReadShape(depth: 0);

        // Clipping leaves stray lines and points beside polygons; they enclose nothing.
        foreach (Vertex[][] rings in polygons)
        {
            for (int ring = 0; ring < rings.Length; ring++)
                builder.AddRing(rings[ring], hole: ring > 0);
        }
        if (polygons.Count > 0)
            return;
        foreach (Vertex[] line in lines)
            builder.AddLine(line);
        if (lines.Count > 0)
            return;
        foreach (Vertex point in points)
            builder.AddPoint(point);
    }

    /// <summary>The points after the start, up to the end. They do not depend on the direction, so that two areas' shared arc still matches.</summary>
    private static IEnumerable<Vertex> Arc(Vertex start, Vertex middle, Vertex end)
    {
        if ((start.X, start.Y).CompareTo((end.X, end.Y)) > 0)
            return Arc(end, middle, start).Reverse().Skip(1).Append(end);
        double bx = middle.X - start.X;
        double by = middle.Y - start.Y;
        double cx = end.X - start.X;
        double cy = end.Y - start.Y;
        double cross = bx * cy - by * cx;
        bool isCircle = start == end;
        if (!isCircle && !(Math.Abs(cross) > Straight * double.Hypot(bx, by) * double.Hypot(cx, cy)))
            return [middle, end];

        // The circumcenter, from the start. A whole circle gives the point opposite its start.
        double x = isCircle ? bx / 2 : (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) / (2 * cross);
        double y = isCircle ? by / 2 : (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) / (2 * cross);
        double from = Math.Atan2(-y, -x);
        double counterclockwise = (Math.Atan2(cy - y, cx - x) - from + 2 * Math.Tau) % Math.Tau;
        double sweep =
            isCircle ? Math.Tau
            : cross > 0 ? counterclockwise
            : counterclockwise - Math.Tau;
        int steps = double.IsFinite(sweep) ? Math.Max(2, (int)Math.Ceiling(Math.Abs(sweep) / LargestStep)) : 1;
        double radius = double.Hypot(x, y);
        Vertex At(double angle) => new(start.X + x + radius * Math.Cos(angle), start.Y + y + radius * Math.Sin(angle));
        return Enumerable.Range(1, steps - 1).Select(step => At(from + sweep * step / steps)).Append(end);
    }

    private void ReadShape(int depth)
    {
        switch (ReadHeader(depth))
        {
            case Kind.Point:
                // An empty point is stored as NaN.
                if (ReadVertex() is { X: not double.NaN } point)
                    points.Add(point);
                break;
            case (Kind.LineString or Kind.CircularString or Kind.CompoundCurve)
            and var curve:
                if (ReadCurve(curve, depth) is [_, ..] line)
                    lines.Add(line);
                break;
            case (Kind.Polygon or Kind.Triangle or Kind.CurvePolygon)
            and var surface:
                var rings = new Vertex[ReadCount(itemSize: 4)][];
                for (int ring = 0; ring < rings.Length; ring++)
                    rings[ring] = ReadCurve(surface == Kind.CurvePolygon ? ReadHeader(depth + 1) : Kind.LineString, depth + 1);
                if (rings.Length > 0)
                    polygons.Add(rings);
                break;
            default:
                for (int part = ReadCount(itemSize: 5); part > 0; part--)
                    ReadShape(depth + 1);
                break;
        }
    }

    private Vertex[] ReadCurve(Kind kind, int depth)
    {
        if (kind is not (Kind.LineString or Kind.CircularString or Kind.CompoundCurve))
            throw Damaged();
        List<Vertex> path = [];
        if (kind == Kind.CompoundCurve)
        {
            // Each part starts where the last one ended.
            for (int part = ReadCount(itemSize: 5); part > 0; part--)
                path.AddRange(ReadCurve(ReadHeader(depth + 1), depth + 1).Skip(path.Count > 0 ? 1 : 0));
            return [.. path];
        }
        var vertices = new Vertex[ReadCount(itemSize: 8 * dimensions)];
        for (int i = 0; i < vertices.Length; i++)
            vertices[i] = ReadVertex();
        if (kind == Kind.LineString || vertices.Length == 0)
            return vertices;
        path.Add(vertices[0]);
        for (int end = 2; end < vertices.Length; end += 2)
            path.AddRange(Arc(vertices[end - 2], vertices[end - 1], vertices[end]));
        return vertices.Length % 2 == 1 ? [.. path] : throw Damaged();
    }

    /// <summary>ISO adds 1000 to the type for Z, 2000 for M and 3000 for both. PostGIS sets the top bits, the third for a system's id.</summary>
    private Kind ReadHeader(int depth)
    {
        isLittleEndian = Take(1)[0] == 1;
        uint type = ReadWord();
        (uint extras, uint number) = Math.DivRem(type & 0x0FFFFFFF, 1000);
        dimensions = 2 + (int)uint.PopCount(extras) + (int)uint.PopCount(type >> 30);
        if ((type & 0x20000000) != 0)
            ReadWord();
        return depth < MaxDepth && extras <= 3 && Enum.IsDefined((Kind)number) ? (Kind)number : throw Damaged();
    }

    private Vertex ReadVertex()
    {
        ReadOnlySpan<byte> cell = Take(8 * dimensions);
        return isLittleEndian
            ? new(BinaryPrimitives.ReadDoubleLittleEndian(cell), BinaryPrimitives.ReadDoubleLittleEndian(cell[8..]))
            : new(BinaryPrimitives.ReadDoubleBigEndian(cell), BinaryPrimitives.ReadDoubleBigEndian(cell[8..]));
    }

    private int ReadCount(int itemSize) => ReadWord() is var count && count <= rest.Length / itemSize ? (int)count : throw Damaged();

    private uint ReadWord() =>
        isLittleEndian ? BinaryPrimitives.ReadUInt32LittleEndian(Take(4)) : BinaryPrimitives.ReadUInt32BigEndian(Take(4));

    private ReadOnlySpan<byte> Take(int length)
    {
        ReadOnlySpan<byte> taken = length <= rest.Length ? rest[..length] : throw Damaged();
        rest = rest[length..];
        return taken;
    }

    private readonly SpatialDataException Damaged() => new(Code.DamagedFile, $"A shape is damaged", record);
}
