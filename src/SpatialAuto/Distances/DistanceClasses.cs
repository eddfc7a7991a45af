using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>For each area and class of distance, how many other areas lie in it, and the sums of two columns over them.</summary>
internal static class DistanceClasses
{
    // So that a distance on a class's upper end, as on a grid, falls within it.
    public const double Slack = 1 + 1e-12;

    /// <summary>Cuts the distances from 0 to the largest into classes of equal width, upper ends included.</summary>
    /// <param name="space">The distances.</param>
    /// <param name="classes">The number of classes.</param>
    /// <param name="x">The first column.</param>
    /// <param name="y">The second.</param>
    /// <param name="mostGroups">With more points than this, each stands at the center of a small group of nearby ones.</param>
    /// <param name="options">Threads, progress and cancellation.</param>
    /// <returns>The sums, area by area and then class by class.</returns>
    public static ClassSums[] Of(Space space, int classes, double[] x, double[] y, int mostGroups, RunOptions options)
    {
        ClassSums[] sums;
        if (space is PointSpace places)
        {
            Point3[] points = [.. Enumerable.Range(0, space.Count).Select(places.PointAt)];
            var blocks = new PointBlocks(points, places.CompactOrder(PointBlocks.Size), x, y);
            double largest = places.FromChord(blocks.LongestChord(onSphere: places.Metric == Metric.GreatCircle));
            double[] chords = Array.ConvertAll(Limits(largest, classes), places.ToChord);
            int groupSize = (points.Length - 1) / mostGroups + 1;
            sums =
                groupSize > 1
                    ? OfGroups(points, [.. places.CompactOrder(groupSize).Chunk(groupSize)], chords, x, y, options)
                    : blocks.SumsByClass(chords, options);
        }
        else
        {
            sums = OfMatrix(space, Limits(space.Extent, classes), x, y, options);
        }

        // Each area is at distance 0 from itself.
        for (int area = 0; area < space.Count; area++)
            sums[area * classes] -= new ClassSums(1, x[area], y[area]);
        return sums;
    }

    private static ClassSums[] OfMatrix(Space space, double[] limits, double[] x, double[] y, RunOptions options)
    {
        var sums = new ClassSums[space.Count * limits.Length];
        void AddArea(int area)
        {
            for (int other = 0; other < space.Count; other++)
                sums[area * limits.Length + ClassOf(space.Distance(area, other), limits)] += new ClassSums(1, x[other], y[other]);
        }
        Work.For(space.Count, options, AddArea);
        return sums;
    }

    private static ClassSums[] OfGroups(Point3[] points, int[][] groups, double[] chords, double[] x, double[] y, RunOptions options)
    {
        double[] Totals(double[] values) => Array.ConvertAll(groups, group => group.Sum(area => values[area]));
        Point3[] centers = Array.ConvertAll(groups, group => PointBlocks.CenterOf(points, group));
        var blocks = new PointBlocks(centers, PointBlocks.CompactOrder(centers, PointBlocks.Size), Totals(x), Totals(y));
        ClassSums[] ofGroups = blocks.SumsByClass(chords, options);

        // All groups but the last have one size.
        foreach (ref ClassSums each in ofGroups.AsSpan())
            each = each with { Count = each.Count * points.Length / groups.Length };
        var sums = new ClassSums[points.Length * chords.Length];
        for (int group = 0; group < groups.Length; group++)
        {
            foreach (int area in groups[group])
                Array.Copy(ofGroups, group * chords.Length, sums, area * chords.Length, chords.Length);
        }
        return sums;
    }

    private static double[] Limits(double largest, int classes)
    {
        if (!(largest > 0))
            throw new SpatialDataException(Code.CoincidentPoints, $"All areas lie at one place, so they have no distances to go by.");
        return [.. Enumerable.Range(1, classes - 1).Select(step => step * largest / classes * Slack), double.PositiveInfinity];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int ClassOf(double distance, double[] limits, int from = 0)
    {
        int found = from;
        while (found > 0 && distance <= limits[found - 1])
            found--;
        while (distance > limits[found])
            found++;
        return found;
    }
}

/// <summary>A number of areas, and the sums of two columns over them.</summary>
internal readonly record struct ClassSums(double Count, double X, double Y)
{
    public static ClassSums operator +(ClassSums a, ClassSums b) => new(a.Count + b.Count, a.X + b.X, a.Y + b.Y);

    public static ClassSums operator -(ClassSums a, ClassSums b) => new(a.Count - b.Count, a.X - b.X, a.Y - b.Y);
}
