using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;
using NetTopologySuite.Triangulate.QuadEdge;

namespace SpatialAuto;

/// <summary>Binary weights between points that have no other point between them, in three senses. Each graph holds the next.</summary>
/// <remarks>
/// None depends on the order of the points. Points at one place are neighbors, and share their other neighbors. Points on one line
/// form a chain. Of four or more points on one circle, only those next to each other are linked, so a square grid gives rook neighbors.
/// </remarks>
public static class ProximityGraphs
{
    // Relative to lengths or in radians: what is this near to a circle or line lies on it.
    private const double Rounding = 1e-9;

    /// <summary>Links points whose Voronoi cells share an edge.</summary>
    /// <param name="points">The points.</param>
    /// <param name="options">Threads and cancellation.</param>
    /// <returns>Symmetric weights of 1.</returns>
    /// <exception cref="SpatialDataException">The points cannot be triangulated, or too many lie at one place.</exception>
    public static SpatialWeights Delaunay(PointSpace points, RunOptions? options = null) => Build(points, options, (_, _, _, _) => true);

    /// <summary>Links two points if no other lies in or on the circle that has them as its diameter.</summary>
    /// <inheritdoc cref="Delaunay"/>
    public static SpatialWeights Gabriel(PointSpace points, RunOptions? options = null) => Build(points, options, IsGabriel);

    /// <summary>Links two points if no other is nearer to both than they are to each other.</summary>
    /// <inheritdoc cref="Delaunay"/>
    public static SpatialWeights Relative(PointSpace points, RunOptions? options = null) =>
        Build(points, options, (sites, links, a, b) => IsGabriel(sites, links, a, b) && HasEmptyLune(sites, a, b));

    /// <summary>If any point lies in the circle, then so does a Delaunay neighbor of one end.</summary>
    private static bool IsGabriel(PointSpace sites, List<int>[] links, int a, int b)
    {
        Point3 first = sites.PointAt(a);
        Point3 second = sites.PointAt(b);
        bool Blocks(int other)
        {
            Point3 toFirst = first - sites.PointAt(other);
            Point3 toSecond = second - sites.PointAt(other);
            return other != a && other != b && toFirst.Dot(toSecond) <= Rounding * toFirst.Length * toSecond.Length;
        }
        return !links[a].Exists(Blocks) && !links[b].Exists(Blocks);
    }

    private static bool HasEmptyLune(PointSpace sites, int a, int b)
    {
        double limit = sites.Distance(a, b) * (1 - Rounding);
        List<int> near = [];
        sites.FindWithin(a, limit, near);
        return !near.Exists(other => Math.Max(sites.Distance(a, other), sites.Distance(b, other)) < limit);
    }

    private static SpatialWeights Build(PointSpace points, RunOptions? options, Func<PointSpace, List<int>[], int, int, bool> keeps)
    {
        int[][] stacks = [.. Vectors.Range(Require.NotNull(points).Count).GroupBy(points.PointAt).Select(stack => stack.ToArray())];
        int[] siteOf = new int[points.Count];
        foreach ((int site, int[] stack) in stacks.Index())
            Array.ForEach(stack, area => siteOf[area] = site);
        Limits.CheckLinks(stacks.Sum(stack => (long)stack.Length * stack.Length), $"Merge the points that lie at one place.");
        var sites = (PointSpace)points.Subset(Array.ConvertAll(stacks, stack => stack[0]));
        List<int>[] links = Triangulate(Flatten(sites), options?.CancellationToken ?? default);
        void Find(int area, List<int> found)
        {
            int site = siteOf[area];
            found.AddRange(stacks[site].Where(other => other != area));
            found.AddRange(
                links[site]
                    .Where(other => keeps(sites, links, Math.Min(site, other), Math.Max(site, other)))
                    .SelectMany(other => stacks[other])
            );
        }
        return NeighborRows.Collect(points.Count, options, () => Find);
    }

    /// <summary>A stereographic projection keeps circles, and so the triangulation, except across the far side of the globe.</summary>
    private static Vertex[] Flatten(PointSpace sites)
    {
        Point3[] points = Array.ConvertAll(Vectors.Range(sites.Count), sites.PointAt);
        if (sites.Metric == Metric.Euclidean)
            return Array.ConvertAll(points, point => new Vertex(point.X - points[0].X, point.Y - points[0].Y));
        static Point3 Unit(Point3 vector) => vector * (1 / vector.Length);

        // The odd offset keeps the center, and the point opposite, off any place in particular.
        var offset = new Point3(1.1e-7, 2.3e-7, 3.7e-7);
        Point3 center = Unit(points.Aggregate(offset, (sum, point) => sum + point));
        Point3 east = Unit(center.Cross(Math.Abs(center.Z) < 0.9 ? new(0, 0, 1) : new(1, 0, 0)));
        Point3 north = center.Cross(east);
        return Array.ConvertAll(
            points,
            point => new Vertex(point.Dot(east) / (1 + point.Dot(center)), point.Dot(north) / (1 + point.Dot(center)))
        );
    }

    private static List<int>[] Triangulate(Vertex[] places, CancellationToken cancellation)
    {
        List<int>[] links = Array.ConvertAll(places, _ => new List<int>());
        foreach ((int first, int second) in Chain(places) ?? Edges(places, cancellation))
        {
            links[first].Add(second);
            links[second].Add(first);
        }
        return links;
    }

    /// <summary>The links along the line, if all the places lie on one.</summary>
    private static IEnumerable<(int, int)>? Chain(Vertex[] places)
    {
        double Along(Vertex place, Vertex toward) =>
            (place.X - places[0].X) * (toward.X - places[0].X) + (place.Y - places[0].Y) * (toward.Y - places[0].Y);
        Vertex far = places.DefaultIfEmpty().MaxBy(place => places.Length == 0 ? 0 : Along(place, place));
        if (places.Any(place => Math.Abs(Rings.Cross(places[0], far, place)) > Rounding * Along(far, far)))
            return null;
        int[] order = [.. Vectors.Range(places.Length).OrderBy(site => Along(places[site], far))];
        return order.Zip(order.Skip(1));
    }

    private static IEnumerable<(int, int)> Edges(Vertex[] places, CancellationToken cancellation)
    {
        Box box = Box.Around(places);
        var mesh = new QuadEdgeSubdivision(new Envelope(box.Left, box.Right, box.Bottom, box.Top), tolerance: 0);
        var triangulator = new IncrementalDelaunayTriangulator(mesh);

        // Each search starts from the last point, so near points should follow each other.
        var order = new BoxIndex(Array.ConvertAll(places, place => Box.Around(place)));
        for (int position = 0; position < places.Length; position++)
        {
            cancellation.ThrowIfCancellationRequested();
            int site = order.ItemAt(position);
            try
            {
                triangulator.InsertSite(new(places[site].X, places[site].Y, site));
            }
            catch (LocateFailureException)
            {
                throw new SpatialDataException(
                    Code.CoincidentPoints,
                    $"The points lie too close together to triangulate; round their coordinates, or use knn:K."
                );
            }
        }
        return mesh.GetPrimaryEdges(includeFrame: false)
            .Where(edge => HasVoronoiEdge(mesh, edge))
            .Select(edge => ((int)edge.Orig.Z, (int)edge.Dest.Z));
    }

    /// <summary>The angles that face an edge sum to a half turn when its four points lie on a circle, or one lies on the edge.</summary>
    private static bool HasVoronoiEdge(QuadEdgeSubdivision mesh, QuadEdge edge)
    {
        double Facing(QuadEdge side) =>
            mesh.IsFrameVertex(side.LNext.Dest)
                ? 0
                : NetTopologySuite.Algorithm.AngleUtility.AngleBetween(
                    side.Orig.Coordinate,
                    side.LNext.Dest.Coordinate,
                    side.Dest.Coordinate
                );
        return Facing(edge) + Facing(edge.Sym) < Math.PI - Rounding;
    }
}
