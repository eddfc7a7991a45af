using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace SpatialAuto;

/// <summary>
/// A ring that crosses itself has lobes of opposite sign. They cancel in its area, which can throw its centroid anywhere.
/// </summary>
internal static class SelfCrossing
{
    /// <summary>The area alone, with every lobe a ring of its own, or null if it needs no repair.</summary>
    public static ShapeList? Repair(ShapeList shapes, int area, Point3 planarCentroid, Metric metric)
    {
        if (shapes.IsPoint(area) || IsConvex(shapes, area))
            return null;

        // In the plane, a ring across the 180th meridian only seems to cross itself.
        Box box = Box.Around(shapes.VerticesOf(area));
        if (metric == Metric.GreatCircle && DateLine.Spans(box))
            return null;

        // An odd number of lobes turns once, like a simple ring, but then the centroid gives it away if it matters.
        bool isInside = box.Contains(Box.Around(new Vertex(planarCentroid.X, planarCentroid.Y)));
        if (isInside && shapes.RingsOf(area).All(ring => Math.Abs(Turns(shapes.Ring(ring))) == 1))
            return null;
        try
        {
            Geometry repaired = GeometryFixer.Fix(shapes[area]);
            return repaired.Area > 0 ? ShapeList.From([repaired]) : null;
        }
        catch (Exception error) when (error is not (OutOfMemoryException or SpatialDataException))
        {
            // NetTopologySuite fails in undocumented ways on rings whose coordinates span too many orders of magnitude.
            throw new SpatialDataException(Code.UnsuitableShapes, $"A ring crosses itself in a way that leaves it no center", area);
        }
    }

    /// <summary>The quick way out: one ring that only ever turns left has no reversed lobe.</summary>
    [MethodImpl(Kernel.Hot)]
    private static bool IsConvex(ShapeList shapes, int area)
    {
        ReadOnlySpan<Vertex> ring = shapes.VerticesOf(area);
        double leastBend = Rings.Cross(ring[^2], ring[0], ring[1]);
        for (int i = 2; i < ring.Length; i++)
            leastBend = double.MinNative(leastBend, Rings.Cross(ring[i - 2], ring[i - 1], ring[i]));
        return leastBend >= 0 && shapes.AreaStarts[area + 1] - shapes.AreaStarts[area] == 1;
    }

    /// <summary>How often the ring's direction goes round, which is ±1 for a simple ring and 0 for a figure of eight.</summary>
    private static int Turns(ReadOnlySpan<Vertex> ring)
    {
        int turns = 0;
        Vertex previous = default;
        for (int i = ring.Length - 1; i > 0 && previous == default; i--)
            previous = Step(ring, i);
        for (int i = 1; i < ring.Length; i++)
        {
            Vertex step = Step(ring, i);
            if (step == default)
                continue;

            // Count the passes through due east: upward when turning left, and downward when turning right.
            double bend = Rings.Cross(default, previous, step);
            if (bend > 0 && previous.Y < 0 && step.Y >= 0)
                turns++;
            else if (bend < 0 && previous.Y >= 0 && step.Y < 0)
                turns--;
            previous = step;
        }
        return turns;
    }

    private static Vertex Step(ReadOnlySpan<Vertex> ring, int end) => new(ring[end].X - ring[end - 1].X, ring[end].Y - ring[end - 1].Y);
}
