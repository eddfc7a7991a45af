using System.Text;
using NetTopologySuite.Geometries;

namespace SpatialAuto.Reporting;

/// <summary>The shapes of a map, and whether their coordinates are longitude and latitude.</summary>
/// <param name="Geometries">One polygon, line or point for each area.</param>
/// <param name="IsGeographic">If true, longitudes are shortened by the cosine of the latitude.</param>
public sealed record Basemap(IReadOnlyList<Geometry> Geometries, bool IsGeographic);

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

    /// <summary>The number of areas beyond the frame.</summary>
    public int Outside { get; }

    /// <summary>An area's rings, each as its first x and y and then the steps to the next vertices. A point has no steps.</summary>
    public IEnumerable<int[]> Rings(int area)
    {
        List<int> steps = [];
        foreach (int ring in shapes.RingsOf(area))
        {
            steps.Clear();
            int x = 0;
            int y = 0;
            for (int i = shapes.RingStarts[ring]; i < shapes.RingStarts[ring + 1] - (shapes.IsOpen(ring) ? 0 : 1) || steps.Count == 0; i++)
            {
                Vertex exact = toGrid(shapes.Vertices[i]);
                int dx = (int)Math.Round(Math.Clamp(exact.X, -1e8, 1e8)) - x;
                int dy = (int)Math.Round(Math.Clamp(exact.Y, -1e8, 1e8)) - y;
                bool endsLine = shapes.IsOpen(ring) && i == shapes.RingStarts[ring + 1] - 1;
                if (steps.Count > 0 && Math.Abs(dx) + Math.Abs(dy) < 3 && !endsLine)
                    continue;
                steps.AddRange(dx, dy);
                x += dx;
                y += dy;
            }

            // A speck of an islet goes; an area that is all specks stays as a small triangle.
            if (steps.Count >= 6 || shapes.IsPoint(area) || shapes.IsLine(area))
                yield return [.. steps];
            else if (ring == shapes.AreaStarts[area])
                yield return [steps[0], steps[1], 3, 0, -2, 3];
        }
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
                for (int area = 0; area < shapes.Count; area++)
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

    private static IEnumerable<(double X, double Y)> Vertices(int[] steps)
    {
        (double X, double Y) at = default;
        return steps.Chunk(2).Select(step => at = (at.X + step[0], at.Y + step[1]));
    }
}
