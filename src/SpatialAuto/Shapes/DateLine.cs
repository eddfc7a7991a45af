namespace SpatialAuto;

/// <summary>Lays out boundaries in longitude and latitude so that planar tests give the answers of the globe.</summary>
internal static class DateLine
{
    // An edge this wide has its ends near the two sides of the map, and goes the short way round.
    private const double Jump = 270;
    private const double Turn = 360;

    // Files put the map's side at 180, give or take their precision.
    private const double SideRounding = 1e-9;

    public static bool Spans(Box box) => box.Width > Jump;

    /// <summary>
    /// Cuts rings where they jump across the map, and repeats on the west side what reaches its east side. The result is for
    /// boundaries only: a cut piece is a ring that goes there and back.
    /// </summary>
    public static ShapeList Unwrap(ShapeList shapes)
    {
        Box all = Box.Around(shapes.Vertices.AsSpan(0, shapes.VertexCount));
        if (!Spans(all) || !shapes.HasPolygonsOnly)
            return shapes;
        var builder = new ShapeListBuilder(shapes.VertexCount);
        for (int area = 0; area < shapes.Count; area++)
        {
            foreach (int ring in shapes.RingsOf(area))
            {
                foreach (Vertex[] piece in Cut(shapes.Ring(ring).ToArray()))
                {
                    builder.AddOrientedRing(piece, shapes.IsHole[ring]);
                    if (Box.Around(piece).Right >= all.Left + Turn - SideRounding)
                        builder.AddOrientedRing(Array.ConvertAll(piece, vertex => Shift(vertex, -Turn)), shapes.IsHole[ring]);
                }
            }
            builder.EndArea();
        }
        return builder.Build();
    }

    private static IEnumerable<Vertex[]> Cut(Vertex[] ring)
    {
        List<Vertex> piece = [ring[0]];
        bool wasCut = false;
        for (int i = 1; i < ring.Length; i++)
        {
            if (Jumps(ring, i))
            {
                // Each side of the map gets its own copy of the crossing edge.
                double turn = ring[i].X < ring[i - 1].X ? Turn : -Turn;
                piece.Add(Shift(ring[i], turn));
                yield return ThereAndBack(piece);
                piece = [Shift(ring[i - 1], -turn)];
                wasCut = true;
            }
            piece.Add(ring[i]);
        }
        yield return wasCut ? ThereAndBack(piece) : ring;
    }

    /// <summary>An edge from side to side is meant as drawn when the ring comes up one side and goes back down the other.</summary>
    private static bool Jumps(Vertex[] ring, int end)
    {
        Vertex from = ring[end - 1];
        Vertex to = ring[end];
        if (Math.Abs(to.X - from.X) <= Jump)
            return false;
        Vertex before = ring[end > 1 ? end - 2 : ring.Length - 2];
        Vertex after = ring[end + 1 < ring.Length ? end + 1 : 1];
        bool isFullWidth = Math.Abs(Math.Abs(to.X - from.X) - Turn) <= SideRounding;
        bool turnsBack = before.X == from.X && after.X == to.X && (from.Y - before.Y) * (after.Y - to.Y) < 0;
        return !(isFullWidth && turnsBack);
    }

    private static Vertex[] ThereAndBack(List<Vertex> path) => [.. path, .. Enumerable.Reverse(path).Skip(1)];

    private static Vertex Shift(Vertex vertex, double degrees) => vertex with { X = vertex.X + degrees };
}
