using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>Sampled areas that lie inside a larger one, with the smallest such, and how many were sampled.</summary>
internal sealed record NestedAreas(List<(int Inner, int Outer)> Pairs, int Sampled);

/// <summary>Finds areas that lie on top of each other: copies of one shape, and small areas inside larger ones.</summary>
internal static class Overlays
{
    // Nested levels cover most of a map, so a sample finds them. The work is this many passes over the areas' boxes.
    private const int MostSamples = 200;
    private const int BoxTests = 3_000_000;
    private const int FewestSamples = 20;

    /// <summary>The groups of two or more areas that have the same vertices, wherever their rings start.</summary>
    public static List<int[]> Stacks(ShapeList shapes)
    {
        double[] prints = new double[shapes.Count];
        for (int area = 0; area < prints.Length; area++)
            prints[area] = Fingerprint(shapes, area);
        int[] order = RadixSort.Order(prints);
        return [.. RadixSort.TiedRuns(prints, order).Select(run => order[run])];
    }

    public static NestedAreas Nested(ShapeList shapes, bool isGeographic)
    {
        var boxes = new Box[shapes.Count];
        for (int area = 0; area < boxes.Length; area++)
            boxes[area] = Box.Around(shapes.VerticesOf(area));
        int samples = Math.Min(shapes.Count, Math.Clamp(BoxTests / shapes.Count, FewestSamples, MostSamples));
        List<(int, int)> pairs = [];
        for (int sample = 0; sample < samples; sample++)
        {
            int inner = (int)((long)sample * shapes.Count / samples);
            if (SmallestAround(shapes, boxes, inner, isGeographic) is >= 0 and var outer)
                pairs.Add((inner, outer));
        }
        return new(pairs, samples);
    }

    /// <summary>A sum of hashes, cut to the 53 bits that a double holds, so that a million shapes collide once in 20,000 maps.</summary>
    [MethodImpl(Kernel.Hot)]
    private static double Fingerprint(ShapeList shapes, int area)
    {
        ulong sum = 0;
        for (int ring = shapes.AreaStarts[area]; ring < shapes.AreaStarts[area + 1]; ring++)
        {
            ReadOnlySpan<Vertex> vertices = shapes.Ring(ring);
            // A ring ends where it starts, and that vertex must count once. A line's start is its own.
            foreach ((double x, double y) in vertices[(vertices.Length > 1 && vertices[0] == vertices[^1] ? 1 : 0)..])
                sum += Rng.Mix(Rng.Mix(BitConverter.DoubleToUInt64Bits(x + 0.0)) + 3 * BitConverter.DoubleToUInt64Bits(y + 0.0));
        }
        return sum >> 11;
    }

    [MethodImpl(Kernel.Hot)]
    private static int SmallestAround(ShapeList shapes, Box[] boxes, int inner, bool isGeographic)
    {
        // Levels are often simplified apart, so the inner area may stick out a little.
        Box own = boxes[inner];
        Box core = own.Grown(-0.1 * Math.Min(own.Width, own.Height));
        int found = -1;
        for (int outer = 0; outer < boxes.Length; outer++)
        {
            if (!boxes[outer].Contains(core) || outer == inner || (isGeographic && DateLine.Spans(boxes[outer])))
                continue;
            bool isCloser = found < 0 || Size(shapes, outer) < Size(shapes, found);
            if (
                isCloser
                && InnerPoint(shapes, inner) is { } point
                && Covers(shapes, outer, point)
                && Size(shapes, outer) > Size(shapes, inner)
            )
            {
                found = outer;
            }
        }
        return found;
    }

    private static double Size(ShapeList shapes, int area) => shapes.RingsOf(area).Sum(ring => Rings.SignedArea(shapes.Ring(ring)));

    private static bool Covers(ShapeList shapes, int area, Vertex point) =>
        shapes.RingsOf(area).Count(ring => Rings.Contains(shapes.Ring(ring), point)) % 2 == 1;

    /// <summary>The middle of the longest stretch that a level line through the first ring has inside the area.</summary>
    private static Vertex? InnerPoint(ShapeList shapes, int area)
    {
        Box first = Box.Around(shapes.Ring(shapes.AreaStarts[area]));
        double y = (first.Bottom + first.Top) / 2;
        List<double> crossings = [];
        foreach (int ring in shapes.RingsOf(area))
        {
            ReadOnlySpan<Vertex> vertices = shapes.Ring(ring);
            for (int i = 1; i < vertices.Length; i++)
            {
                Vertex from = vertices[i - 1];
                Vertex to = vertices[i];
                if (Math.Min(from.Y, to.Y) <= y && y < Math.Max(from.Y, to.Y))
                    crossings.Add(from.X + (to.X - from.X) * (y - from.Y) / (to.Y - from.Y));
            }
        }
        crossings.Sort();
        return crossings.Chunk(2).MaxBy(stretch => stretch[^1] - stretch[0]) is [var left, var right] ? new((left + right) / 2, y) : null;
    }
}
