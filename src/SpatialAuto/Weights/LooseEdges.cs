using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>Geometric tests between the edges that share no vertices with a neighbor's.</summary>
internal sealed class LooseEdges
{
    // A vertex computed on a slanted line misses it by some units in the last place, more after a trip through text.
    private const double RelativeRounding = 2e-14;

    private readonly List<(Vertex A, Vertex B, int Area)> edges = [];
    private readonly Box[] boxes;
    private readonly BoxIndex index;
    private readonly double rounding;

    /// <summary>Takes the edges whose first vertex passes the filter.</summary>
    [MethodImpl(Kernel.Hot)]
    public LooseEdges(ShapeList shapes, Func<int, bool> include)
    {
        for (int area = 0, ring = 0; area < shapes.Count; area++)
        {
            for (; ring < shapes.AreaStarts[area + 1]; ring++)
            {
                for (int i = shapes.RingStarts[ring]; i < shapes.RingStarts[ring + 1] - 1; i++)
                {
                    if (include(i) && shapes.Vertices[i] != shapes.Vertices[i + 1])
                        edges.Add((shapes.Vertices[i], shapes.Vertices[i + 1], area));
                }
            }
        }

        boxes = new Box[edges.Count];
        for (int i = 0; i < boxes.Length; i++)
        {
            Box box = boxes[i] = Box.Around(edges[i].A, edges[i].B);
            rounding = Math.Max(rounding, RelativeRounding * Vectors.MaxAbs([box.Left, box.Right, box.Bottom, box.Top]));
        }
        index = new(boxes);
    }

    /// <summary>
    /// A round snap distance that links the islands lying within a hair (a hundredth of their own size) of another area,
    /// or null when they are true islands.
    /// </summary>
    public static double? SuggestSnap(ShapeList shapes, IReadOnlyList<int> islands)
    {
        var areaIndex = new BoxIndex(
            [
                .. Enumerable
                    .Range(0, shapes.Count)
                    .Select(area => Box.Around(shapes.VerticesOf(area)))
                    .Select(box => box == Box.Empty ? default : box),
            ]
        );
        List<int> near = [];
        double widest = 0;
        foreach (int island in islands.Where(area => !shapes.IsEmpty(area)).Take(200))
        {
            Box box = Box.Around(shapes.VerticesOf(island));
            double hair = 0.01 * Math.Sqrt(Math.Abs(shapes.RingsOf(island).Sum(ring => Rings.SignedArea(shapes.Ring(ring)))));
            areaIndex.Find(box.Grown(hair), near);
            near.Remove(island);
            if (near.Count == 0)
                continue;
            double gap = new LooseEdges(
                shapes.Regroup(
                    [
                        [island],
                        near,
                    ]
                ),
                _ => true
            ).GapFromFirstArea(hair);
            if (gap <= hair)
                widest = Math.Max(widest, gap);
        }
        if (widest == 0)
            return null;
        double unit = Math.Pow(10, Math.Floor(Math.Log10(widest)));
        return (Math.Floor(widest / unit * 1.001) + 1) * unit;
    }

    /// <summary>The pairs of areas, not yet linked, that touch (queen) or run together for more than twice the tolerance (rook).</summary>
    public IEnumerable<(int, int)> TouchingPairs(SpatialWeights known, bool rook, double snap, RunOptions? options)
    {
        const int Chunk = 4096;
        double tolerance = snap + rounding;
        var chunks = new Dictionary<(int, int), double>[(edges.Count + Chunk - 1) / Chunk];
        Work.ForRanges(
            edges.Count,
            Chunk,
            options,
            (start, end) =>
            {
                Dictionary<(int, int), double> contact = chunks[start / Chunk] = [];
                List<int> near = [];
                for (int i = start; i < end; i++)
                {
                    (Vertex a, Vertex b, int area) = edges[i];
                    index.Find(boxes[i].Grown(tolerance), near);
                    foreach (int other in near)
                    {
                        (Vertex c, Vertex d, int otherArea) = edges[other];
                        if (otherArea <= area || known.NeighborsOf(area).BinarySearch(otherArea) >= 0)
                            continue;
                        double length =
                            rook ? SharedLength(a, b, c, d, tolerance)
                            : Gap(a, b, c, d) <= tolerance ? double.PositiveInfinity
                            : 0;
                        if (length > 0)
                            contact[(area, otherArea)] = contact.GetValueOrDefault((area, otherArea)) + length;
                    }
                }
            }
        );
        return chunks.All(chunk => chunk.Count == 0)
            ? []
            : chunks
                .SelectMany(chunk => chunk)
                .GroupBy(pair => pair.Key, pair => pair.Value)
                .Where(lengths => lengths.Sum() > 2 * tolerance)
                .Select(lengths => lengths.Key);
    }

    private double GapFromFirstArea(double reach)
    {
        List<int> near = [];
        double gap = double.PositiveInfinity;
        for (int i = 0; i < edges.Count && edges[i].Area == 0; i++)
        {
            index.Find(boxes[i].Grown(reach), near);
            foreach (int other in near)
            {
                if (edges[other].Area != 0)
                    gap = Math.Min(gap, Gap(edges[i].A, edges[i].B, edges[other].A, edges[other].B));
            }
        }
        return gap;
    }

    private static double Gap(Vertex a, Vertex b, Vertex c, Vertex d)
    {
        bool crossing =
            Rings.Cross(a, b, c) * Rings.Cross(a, b, d) < 0
            && Rings.Cross(c, d, a) * Rings.Cross(c, d, b) < 0
            && Box.Around(a, b).Meets(Box.Around(c, d));
        return crossing ? 0 : Math.Min(Math.Min(Gap(a, b, c), Gap(a, b, d)), Math.Min(Gap(c, d, a), Gap(c, d, b)));
    }

    private static double Gap(Vertex a, Vertex b, Vertex point)
    {
        (double along, double across, double length) = Locate(a, b, point);
        return double.Hypot(along - Math.Clamp(along, 0, length), across);
    }

    /// <summary>The length over which cd lies beside ab, provided it stays within the tolerance all that way.</summary>
    private static double SharedLength(Vertex a, Vertex b, Vertex c, Vertex d, double tolerance)
    {
        (double alongC, double acrossC, double length) = Locate(a, b, c);
        (double alongD, double acrossD, _) = Locate(a, b, d);
        double from = Math.Max(0, Math.Min(alongC, alongD));
        double to = Math.Min(length, Math.Max(alongC, alongD));
        bool Near(double along) => Math.Abs(acrossC + (acrossD - acrossC) * (along - alongC) / (alongD - alongC)) <= tolerance;
        return to > from && Near(from) && Near(to) ? to - from : 0;
    }

    private static (double Along, double Across, double Length) Locate(Vertex a, Vertex b, Vertex point)
    {
        double length = double.Hypot(b.X - a.X, b.Y - a.Y);
        return (((point.X - a.X) * (b.X - a.X) + (point.Y - a.Y) * (b.Y - a.Y)) / length, Rings.Cross(a, b, point) / length, length);
    }
}
