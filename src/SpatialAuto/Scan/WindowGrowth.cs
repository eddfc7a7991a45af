using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>One thread's way to list the areas around a center, nearest first.</summary>
internal interface IWindowGrowth
{
    /// <summary>The center and then the others, up to a number. The list is good until the next call.</summary>
    ReadOnlySpan<int> Around(int center, int most);

    /// <summary>Clears the scales of those entries of the last list at which no window may end.</summary>
    void KeepEnds(Span<float> scales);
}

/// <summary>
/// Circles. Places at equal distances enter one at a time, the lesser coordinates first, and the areas at one place together. Without
/// coordinates, all at one distance enter together.
/// </summary>
internal sealed class DistanceGrowth(Space space) : IWindowGrowth
{
    // A search that finds too few is repeated with so much more radius, and the next starts a little beyond what this one needed.
    private const double Widening = 1.2;
    private const double Margin = 1.04;

    // Longer runs in one bucket are not worth sorting by insertion.
    private const int LongestInserted = 16;

    private readonly PointSpace? points = space as PointSpace;
    private readonly List<int> found = [];
    private Candidate[] unsorted = [];
    private Candidate[] sorted = [];
    private int[] starts = [];
    private int[] areas = [];
    private double lastRadius;
    private int lastCount = 1;

    [MethodImpl(Kernel.Hot)]
    public ReadOnlySpan<int> Around(int center, int most)
    {
        // Even a window of the center alone must know of the others at its place.
        Gather(center, Math.Max(1, most - 1));
        if (areas.Length < found.Count + 1)
        {
            int room = 2 * found.Count + 2;
            unsorted = new Candidate[room];
            sorted = new Candidate[room];
            starts = new int[room];
            areas = new int[room];
        }
        SortByDistance(center);
        int count = Math.Min(most, found.Count + 1);
        areas[0] = center;
        for (int index = 1; index < count; index++)
            areas[index] = sorted[index - 1].Area;
        lastRadius = space.Distance(center, areas[count - 1]);
        lastCount = count;
        return areas.AsSpan(0, count);
    }

    [MethodImpl(Kernel.Hot)]
    public void KeepEnds(Span<float> scales)
    {
        var last = new Candidate(0, areas[0]);
        for (int index = 0; index < Math.Min(scales.Length, found.Count); index++)
        {
            Candidate next = sorted[index];
            if (next.Square == last.Square && points?.AreAtOnePlace(last.Area, next.Area) != false)
                scales[index] = 0;
            last = next;
        }
    }

    /// <summary>Finds at least so many of the nearest others. The radius only decides how many more come with them.</summary>
    private void Gather(int center, int wanted)
    {
        found.Clear();
        if (points is null || 2 * wanted >= space.Count)
        {
            found.AddRange(Enumerable.Range(0, space.Count).Where(area => area != center));
            return;
        }
        double radius = Math.Max(Margin * lastRadius * Math.Sqrt((double)wanted / lastCount), space.Extent / space.Count);
        while (found.Count < wanted)
        {
            found.Clear();
            space.FindWithin(center, radius, found);
            radius *= Widening;
        }
    }

    /// <summary>In the plane, squared distances are about evenly spread, so a pass into buckets leaves little to sort.</summary>
    [MethodImpl(Kernel.Hot)]
    private void SortByDistance(int center)
    {
        int count = found.Count;
        double farthest = 0;
        for (int index = 0; index < count; index++)
        {
            double square = SquaredDistance(center, found[index]);
            unsorted[index] = new(square, found[index]);
            farthest = square > farthest ? square : farthest;
        }
        double scale = farthest > 0 ? (count - 1) / farthest : 0;
        Array.Clear(starts, 0, count + 1);
        foreach (Candidate candidate in unsorted.AsSpan(0, count))
            starts[(int)(candidate.Square * scale) + 1]++;
        int fullest = 0;
        for (int bucket = 0; bucket < count; bucket++)
        {
            fullest = Math.Max(fullest, starts[bucket + 1]);
            starts[bucket + 1] += starts[bucket];
        }
        foreach (Candidate candidate in unsorted.AsSpan(0, count))
            sorted[starts[(int)(candidate.Square * scale)]++] = candidate;

        // Each start has moved to its bucket's end.
        for (int bucket = 0; fullest > LongestInserted && bucket < count; bucket++)
        {
            int start = bucket == 0 ? 0 : starts[bucket - 1];
            if (starts[bucket] - start > LongestInserted)
                sorted.AsSpan(start..starts[bucket]).Sort(Compare);
        }
        for (int index = 1; index < count; index++)
        {
            Candidate next = sorted[index];
            int slot = index;
            while (slot > 0 && next.Square <= sorted[slot - 1].Square && Compare(next, sorted[slot - 1]) < 0)
            {
                sorted[slot] = sorted[slot - 1];
                slot--;
            }
            sorted[slot] = next;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SquaredDistance(int center, int other)
    {
        if (points is null)
            return Math.Pow(space.Distance(center, other), 2);
        Point3 offset = points.PointAt(other) - points.PointAt(center);
        return offset.Dot(offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Compare(Candidate first, Candidate second) =>
        first.Square < second.Square ? -1
        : first.Square > second.Square ? 1
        : TieOrder(first.Area).CompareTo(TieOrder(second.Area));

    private (double X, double Y, double Z, int Area) TieOrder(int area)
    {
        Point3 point = points?.PointAt(area) ?? default;
        return (point.X, point.Y, point.Z, area);
    }

    private readonly record struct Candidate(double Square, int Area);
}

/// <summary>An area, then its neighbors, then theirs. A ring enters whole, since its areas have no order.</summary>
internal sealed class LinkGrowth(SpatialWeights weights) : IWindowGrowth
{
    private readonly List<int> areas = [];
    private readonly HashSet<int> seen = [];
    private readonly HashSet<int> ringEnds = [];

    public ReadOnlySpan<int> Around(int center, int most)
    {
        areas.Clear();
        seen.Clear();
        ringEnds.Clear();
        areas.Add(center);
        seen.Add(center);
        int ringStart = 0;
        while (ringStart < areas.Count && areas.Count <= most)
        {
            int ringEnd = areas.Count;
            ringEnds.Add(ringEnd - 1);
            for (int index = ringStart; index < ringEnd; index++)
            {
                foreach (int neighbor in weights.NeighborsOf(areas[index]))
                {
                    if (seen.Add(neighbor))
                        areas.Add(neighbor);
                }
            }
            ringStart = ringEnd;
        }
        return System.Runtime.InteropServices.CollectionsMarshal.AsSpan(areas)[..Math.Min(most, areas.Count)];
    }

    public void KeepEnds(Span<float> scales)
    {
        for (int index = 0; index < scales.Length; index++)
            scales[index] = ringEnds.Contains(index) ? scales[index] : 0;
    }
}
