namespace SpatialAuto;

/// <summary>Links lines that meet or cross anywhere.</summary>
internal static class LineMatcher
{
    // A junction that was computed lies this near its line, relative to the coordinates.
    private const double Rounding = 1e-14;

    public static SpatialWeights Match(ShapeList shapes, bool rook, double snap, RunOptions? options)
    {
        if (rook || Enumerable.Range(0, shapes.Count).Any(area => !shapes.IsLine(area) && !shapes.IsEmpty(area)))
        {
            throw new SpatialDataException(
                Code.UnsuitableShapes,
                $"Lines have queen neighbors only, and only on a map of lines alone. Use {Setting.Rule} queen, knn:K or band:D."
            );
        }
        List<(Segment Edge, int Area)> edges = [];
        int[] starts = new int[shapes.Count + 1];
        for (int area = 0; area < shapes.Count; area++)
        {
            foreach (int ring in shapes.RingsOf(area))
            {
                ReadOnlySpan<Vertex> line = shapes.Ring(ring);
                for (int i = 1; i < line.Length; i++)
                {
                    if (line[i] != line[i - 1])
                        edges.Add((new(line[i - 1], line[i]), area));
                }
            }
            starts[area + 1] = edges.Count;
        }
        double reach = snap + Rounding * shapes.Vertices.Take(shapes.VertexCount).Max(vertex => Math.Abs(vertex.X) + Math.Abs(vertex.Y));
        var index = new BoxIndex([.. edges.Select(edge => edge.Edge.Box)]);
        Action<int, List<int>> CreateFinder()
        {
            List<int> near = [];
            return (area, found) =>
            {
                for (int own = starts[area]; own < starts[area + 1]; own++)
                {
                    index.Find(edges[own].Edge.Box.Grown(reach), near);
                    foreach (int other in near)
                    {
                        // Both lines must reach the same verdict, whatever the rounding.
                        if (edges[other].Area != area && edges[Math.Min(own, other)].Edge.GapTo(edges[Math.Max(own, other)].Edge) <= reach)
                            found.Add(edges[other].Area);
                    }
                }
            };
        }
        return NeighborRows.Collect(shapes.Count, options, CreateFinder);
    }
}
