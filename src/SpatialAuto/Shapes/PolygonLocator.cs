using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>Finds the polygon that holds a point. A point on a border, or where polygons overlap, goes to the first of them.</summary>
internal sealed class PolygonLocator
{
    private const int EdgesPerSlab = 16;
    private const int PointsPerTask = 8192;

    private readonly ShapeList shapes;
    private readonly Box[] boxes;
    private readonly BoxIndex index;

    // For an area with many vertices: horizontal slabs, each with the edges that reach into it, by their first vertex.
    private readonly List<int>[]?[] slabs;

    private PolygonLocator(ShapeList shapes)
    {
        this.shapes = shapes;
        boxes = Array.ConvertAll(Vectors.Range(shapes.Count), area => Box.Around(shapes.VerticesOf(area)));
        index = new(boxes);
        slabs = Array.ConvertAll(Vectors.Range(shapes.Count), CutIntoSlabs);
    }

    /// <summary>Each point's area, or −1. A point is given by the first vertex of its shape.</summary>
    public static int[] Locate(ShapeList polygons, ShapeList points, RunOptions options)
    {
        var locator = new PolygonLocator(polygons);
        int[] areas = new int[points.Count];
        Work.ForRanges(
            points.Count,
            PointsPerTask,
            options,
            (start, end) =>
            {
                List<int> candidates = [];
                for (int point = start; point < end; point++)
                    areas[point] = points.IsEmpty(point) ? -1 : locator.Find(points.VerticesOf(point)[0], candidates);
            }
        );
        return areas;
    }

    /// <summary>1 if the edge crosses the ray to the right of the point, 0 if not, and null if the point lies on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int? Crossings(Vertex start, Vertex end, Vertex point)
    {
        // Taken from its lower end, an edge rounds alike for both its areas, so that no point falls between them.
        (Vertex low, Vertex high) = start.Y <= end.Y ? (start, end) : (end, start);
        if (point.Y < low.Y || point.Y > high.Y)
            return 0;
        double side = Rings.Cross(low, high, point);
        if (side == 0 && point.X >= Math.Min(low.X, high.X) && point.X <= Math.Max(low.X, high.X))
            return null;
        return side > 0 && point.Y < high.Y ? 1 : 0;
    }

    private int SlabOf(int area, double y, int count) =>
        (int)Math.Min(count - 1, (y - boxes[area].Bottom) / Math.Max(boxes[area].Height, double.Epsilon) * count);

    private List<int>[]? CutIntoSlabs(int area)
    {
        int count = Math.Min(1024, shapes.VerticesOf(area).Length / EdgesPerSlab);
        if (count < 4)
            return null;
        List<int>[] cut = [.. Enumerable.Range(0, count).Select(_ => new List<int>())];
        foreach (
            int vertex in shapes.RingsOf(area).SelectMany(ring => Enumerable.Range(shapes.RingStarts[ring], shapes.Ring(ring).Length - 1))
        )
        {
            int first = SlabOf(area, shapes.Vertices[vertex].Y, count);
            int second = SlabOf(area, shapes.Vertices[vertex + 1].Y, count);
            for (int slab = Math.Min(first, second); slab <= Math.Max(first, second); slab++)
                cut[slab].Add(vertex);
        }
        return cut;
    }

    [MethodImpl(Kernel.Hot)]
    private int Find(Vertex point, List<int> candidates)
    {
        index.Find(Box.Around(point), candidates);
        candidates.Sort();
        foreach (int area in candidates)
        {
            if (Holds(area, point))
                return area;
        }
        return -1;
    }

    [MethodImpl(Kernel.Hot)]
    private bool Holds(int area, Vertex point)
    {
        Vertex[] vertices = shapes.Vertices;
        int? crossings = 0;
        if (slabs[area] is { } cut)
        {
            foreach (int vertex in cut[SlabOf(area, point.Y, cut.Length)])
                crossings += Crossings(vertices[vertex], vertices[vertex + 1], point);
            return crossings % 2 != 0;
        }
        for (int ring = shapes.AreaStarts[area]; ring < shapes.AreaStarts[area + 1]; ring++)
        {
            for (int vertex = shapes.RingStarts[ring] + 1; vertex < shapes.RingStarts[ring + 1]; vertex++)
                crossings += Crossings(vertices[vertex - 1], vertices[vertex], point);
        }
        return crossings % 2 != 0;
    }
}
