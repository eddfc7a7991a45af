using System.Text;
using NetTopologySuite.Geometries;

namespace SpatialAuto.Reporting;

/// <summary>The shapes of a map, and whether their coordinates are longitude and latitude.</summary>
/// <param name="Geometries">One polygon, line or point for each area.</param>
/// <param name="IsGeographic">If true, longitudes are shortened by the cosine of the latitude.</param>
public sealed record Basemap(IReadOnlyList<Geometry> Geometries, bool IsGeographic)
{
    /// <summary>The length of a planar map's unit, for the scale bar. When null, the bar is in the map's own units.</summary>
    public double? MetersPerUnit
    {
        get;
        init =>
            field = value is null or (> 0 and < double.PositiveInfinity)
                ? value
                : throw new InvalidOptionException(Code.InvalidOption, $"The length of a map's unit must be positive.");
    }
}

/// <summary>Shapes projected onto an integer grid, with y down, and thinned to what the grid can show.</summary>
internal sealed class MapOutline
{
    private readonly ShapeList shapes;
    private readonly Func<Vertex, Vertex> toGrid;

    /// <summary>The frame holds the focus, so that a far island that was not tested does not shrink the rest.</summary>
    public MapOutline(Basemap map, ReadOnlySpan<int> focus)
    {
        shapes = ShapeList.From(map.Geometries);
        Box box = Box.Empty;
        Box east = Box.Empty;
        static Vertex Eastward(Vertex vertex) => vertex.X < 0 ? vertex with { X = vertex.X + 360 } : vertex;
        foreach (int area in focus)
        {
            box = box.Union(Box.Around(shapes.VerticesOf(area)));
            if (map.IsGeographic)
                east = east.Union(Box.Around(Array.ConvertAll(shapes.VerticesOf(area).ToArray(), Eastward)));
        }
        bool acrossDateLine = map.IsGeographic && east.Width < box.Width - 30;
        if (acrossDateLine)
            box = east;

        double aspect = map.IsGeographic ? Math.Max(0.1, double.CosPi((box.Top + box.Bottom) / 360)) : 1;
        double span = Math.Max(box.Width * aspect, box.Height);
        double size = focus.Length > 5000 ? 12_000 : 4_000;
        double margin = size / 60;
        double scale = span > 0 ? size / span : 1;
        Width = Math.Ceiling(box.Width * aspect * scale + 2 * margin);
        Height = Math.Ceiling(box.Height * scale + 2 * margin);
        FrameArea = Width * Height / (aspect * scale * scale);
        Scale = MapScale.Of(map, box, scale);
        toGrid = vertex =>
            new(
                ((acrossDateLine ? Eastward(vertex) : vertex).X - box.Left) * aspect * scale + margin,
                (box.Top - vertex.Y) * scale + margin
            );
        Outside = Enumerable
            .Range(0, shapes.Count)
            .Count(area =>
                !shapes.IsEmpty(area)
                && toGrid(shapes.VerticesOf(area)[0]) is var first
                && !new Box(0, 0, Width, Height).Contains(Box.Around(first))
            );
    }

    public IEnumerable<int> Lines => Enumerable.Range(0, shapes.Count).Where(shapes.IsLine);

    public int Count => shapes.Count;

    public double Width { get; }
    public double Height { get; }

    public MapScale Scale { get; }

    /// <summary>The frame's area in the map's own coordinates.</summary>
    public double FrameArea { get; }

    /// <summary>The number of areas beyond the frame.</summary>
    public int Outside { get; }

    /// <summary>An area's rings, each as its first x and y and then the steps to the next vertices. A point has no steps.</summary>
    public IEnumerable<int[]> Rings(int area)
    {
        List<int> steps = [];
        foreach (int ring in shapes.RingsOf(area))
        {
            ReadOnlySpan<Vertex> vertices = shapes.Ring(ring);
            bool isOpen = shapes.IsOpen(ring);
            Thin(isOpen || vertices.Length == 1 ? vertices : vertices[..^1], keepsEnd: isOpen, steps);

            // A speck of an islet goes; an area that is all specks stays as a small triangle.
            if (steps.Count >= 6 || shapes.IsPoint(area) || shapes.IsLine(area))
                yield return [.. steps];
            else if (ring == shapes.AreaStarts[area])
                yield return [steps[0], steps[1], 3, 0, -2, 3];
        }
    }

    /// <summary>Any line in the map's coordinates, in the form of a ring. A closed one ends where it starts.</summary>
    public int[] Steps(Coordinate[] line)
    {
        List<int> steps = [];
        Thin(Array.ConvertAll(line, corner => new Vertex(corner.X, corner.Y)), keepsEnd: true, steps);
        return [.. steps];
    }

    public Box BoxOf(int area) => BoxAround(shapes.VerticesOf(area));

    /// <summary>The middle of an area's largest part, since that of them all may lie at sea.</summary>
    public Vertex CenterOf(int area)
    {
        Box box = shapes
            .RingsOf(area)
            .Select(ring => BoxAround(shapes.Ring(ring)))
            .DefaultIfEmpty()
            .MaxBy(part => part.Width + part.Height);
        return new((box.Left + box.Right) / 2, (box.Top + box.Bottom) / 2);
    }

    public void Draw(Svg svg, Box window, Classes classes) =>
        svg.Window(
            window,
            Width,
            Height,
            () =>
            {
                double pixel = Math.Max(Width / window.Width, Height / window.Height);
                bool outlined = shapes.Count <= 5000;
                foreach (int area in InPaintOrder(classes))
                {
                    var path = new StringBuilder();
                    foreach (int[] ring in Rings(area))
                    {
                        if (ring.Length == 2)
                        {
                            svg.Circle(
                                ring[0],
                                ring[1],
                                pixel * Math.Clamp(90 / Math.Sqrt(shapes.Count), 1, 5),
                                classes.ColorOf(area),
                                outlined ? Svg.Muted : "none",
                                Math.Round(0.4 * pixel, 2)
                            );
                        }
                        else if (shapes.IsLine(area))
                        {
                            svg.Polyline(Vertices(ring), classes.LineColorOf(area), 2 * pixel);
                        }
                        else
                        {
                            path.Append(
                                Invariant($"M{ring[0]} {ring[1]}l{string.Join(' ', ring.Skip(2).Select(step => Invariant($"{step}")))}z")
                            );
                        }
                    }
                    if (path.Length > 0)
                        svg.Shape(path.ToString(), classes.ColorOf(area), outlined ? "#777777" : classes.ColorOf(area), 0.4 * pixel);
                }
            }
        );

    public static IEnumerable<(double X, double Y)> Vertices(int[] steps)
    {
        (double X, double Y) at = default;
        return steps.Chunk(2).Select(step => at = (at.X + step[0], at.Y + step[1]));
    }

    private IEnumerable<int> InPaintOrder(Classes classes)
    {
        IEnumerable<int> areas = Enumerable.Range(0, shapes.Count);
        return shapes.HasPoints ? areas.OrderBy(area => Array.IndexOf(classes.PaintOrder, classes.ClassOf[area])) : areas;
    }

    private Box BoxAround(ReadOnlySpan<Vertex> vertices)
    {
        Box box = Box.Empty;
        foreach (Vertex vertex in vertices)
            box = box.Union(Box.Around(toGrid(vertex)));
        return box;
    }

    /// <summary>Fills the list with the steps between vertices, without those too short to see.</summary>
    private void Thin(ReadOnlySpan<Vertex> vertices, bool keepsEnd, List<int> steps)
    {
        steps.Clear();
        int x = 0;
        int y = 0;
        for (int i = 0; i < vertices.Length; i++)
        {
            Vertex exact = toGrid(vertices[i]);
            int dx = (int)Math.Round(Math.Clamp(exact.X, -1e8, 1e8)) - x;
            int dy = (int)Math.Round(Math.Clamp(exact.Y, -1e8, 1e8)) - y;
            bool isKeptEnd = keepsEnd && i == vertices.Length - 1;
            if (steps.Count > 0 && Math.Abs(dx) + Math.Abs(dy) < 3 && !isKeptEnd)
                continue;
            steps.AddRange(dx, dy);
            x += dx;
            y += dy;
        }
    }
}
