using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>Points in compact blocks. Seen from any one area, most blocks lie wholly in one class and are added at once.</summary>
internal sealed class PointBlocks
{
    private const int VectorsPerBlock = 8;
    public const int Size = VectorsPerBlock * LaneBuffer.Width;

    private readonly Point3[] points;
    private readonly int[] order;
    private readonly Block[] blocks;

    // By position in the order, and NaN past the last point, which then lies within no distance.
    private readonly double[][] coordinates;
    private readonly double[] x;
    private readonly double[] y;

    public PointBlocks(Point3[] points, int[] order, double[] first, double[] second)
    {
        this.points = points;
        this.order = order;
        double[] Padded(Func<int, double> value) =>
            [
                .. Enumerable
                    .Range(0, (order.Length + Size - 1) / Size * Size)
                    .Select(position => position < order.Length ? value(order[position]) : double.NaN),
            ];
        coordinates = [.. Enumerable.Range(0, 3).Select(axis => Padded(area => points[area].Along(axis)))];
        x = Padded(area => first[area]);
        y = Padded(area => second[area]);
        Block BlockOf(int[] areas)
        {
            Point3 center = CenterOf(points, areas);
            double radius = areas.Max(area => (points[area] - center).Length) * DistanceClasses.Slack;
            return new(center, radius, new(areas.Length, areas.Sum(area => first[area]), areas.Sum(area => second[area])));
        }
        blocks = [.. order.Chunk(Size).Select(BlockOf)];
    }

    public static Point3 CenterOf(Point3[] points, int[] areas) =>
        areas.Aggregate(default(Point3), (sum, area) => sum + points[area]) * (1.0 / areas.Length);

    /// <summary>An order in which each run of this size lies close together.</summary>
    public static int[] CompactOrder(Point3[] points, int size)
    {
        int[] order = Vectors.Range(points.Length);
        Split(points, size, order);
        return order;
    }

    /// <summary>For each point and then each class, the sums over the points at such a distance, itself included.</summary>
    public ClassSums[] SumsByClass(double[] chords, RunOptions options)
    {
        var sums = new ClassSums[points.Length * chords.Length];
        void AddBlock(int block)
        {
            foreach (int area in Members(block))
                Add(area, chords, sums.AsSpan(area * chords.Length, chords.Length));
        }
        Work.For(blocks.Length, options, AddBlock);
        return sums;
    }

    public double LongestChord(bool onSphere)
    {
        // A double sweep gives a long pair at once, which rules out nearly all blocks.
        int Farthest(int from) => order.MaxBy(area => (points[area] - points[from]).Length);
        int first = Farthest(0);
        int second = Farthest(first);
        double longest = (points[first] - points[second]).Length;
        for (int a = 0; a < blocks.Length; a++)
        {
            for (int b = 0; b <= a; b++)
            {
                if (LongestPossible(blocks[a], blocks[b], onSphere) > longest)
                    longest = Math.Max(longest, Longest(Members(a), Members(b)));
            }
        }
        return longest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LongestPossible(in Block first, in Block second, bool onSphere)
    {
        double radii = first.Radius + second.Radius;
        double reach = (first.Center - second.Center).Length + radii;
        if (!onSphere)
            return reach;

        // For unit vectors |p − q|² = 4 − |p + q|², which rules out far more of the nearly opposite blocks.
        double leastSum = Math.Max(0, (first.Center + second.Center).Length - radii);
        return Math.Min(reach, Math.Sqrt(Math.Max(0, 4 * DistanceClasses.Slack - leastSum * leastSum)));
    }

    [MethodImpl(Kernel.Hot)]
    private void Add(int area, double[] chords, Span<ClassSums> sums)
    {
        Point3 point = points[area];
        int nearest = 0;
        for (int block = 0; block < blocks.Length; block++)
        {
            (Point3 center, double radius, ClassSums total) = blocks[block];
            double distance = (center - point).Length;

            // Blocks follow each other closely, so the last one's class is a good start.
            nearest = DistanceClasses.ClassOf(distance - radius, chords, nearest);
            int found = nearest;
            ClassSums counted = default;
            for (; distance + radius > chords[found]; found++)
            {
                ClassSums within = Within(block, point, chords[found]);
                sums[found] += within - counted;
                counted = within;
            }
            sums[found] += total - counted;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private ClassSums Within(int block, Point3 point, double chord)
    {
        ReadOnlySpan<Lanes> Of(double[] values) => MemoryMarshal.Cast<double, Lanes>(values.AsSpan(block * Size, Size));
        ReadOnlySpan<Lanes> east = Of(coordinates[0]);
        ReadOnlySpan<Lanes> north = Of(coordinates[1]);
        ReadOnlySpan<Lanes> up = Of(coordinates[2]);
        ReadOnlySpan<Lanes> first = Of(x);
        ReadOnlySpan<Lanes> second = Of(y);
        int count = 0;
        Lanes firstSum = Lanes.Zero;
        Lanes secondSum = Lanes.Zero;
        for (int i = 0; i < VectorsPerBlock; i++)
        {
            Lanes dx = east[i] - Vector512.Create(point.X);
            Lanes dy = north[i] - Vector512.Create(point.Y);
            Lanes dz = up[i] - Vector512.Create(point.Z);
            Lanes isWithin = Vector512.LessThanOrEqual(dx * dx + dy * dy + dz * dz, Vector512.Create(chord * chord));
            count += (int)ulong.PopCount(isWithin.ExtractMostSignificantBits());
            firstSum += first[i] & isWithin;
            secondSum += second[i] & isWithin;
        }
        return new(count, Vectors.Total(firstSum), Vectors.Total(secondSum));
    }

    private ReadOnlySpan<int> Members(int block) => order.AsSpan(block * Size, Math.Min(Size, order.Length - block * Size));

    private double Longest(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        double longest = 0;
        foreach (int a in first)
        {
            foreach (int b in second)
                longest = Math.Max(longest, (points[a] - points[b]).Length);
        }
        return longest;
    }

    /// <summary>Halves the points along their widest axis, at a multiple of the size.</summary>
    private static void Split(Point3[] points, int size, Span<int> areas)
    {
        if (areas.Length <= size)
            return;
        int[] members = areas.ToArray();
        double[] widest = Enumerable
            .Range(0, 3)
            .Select(axis => Array.ConvertAll(members, area => points[area].Along(axis)))
            .OrderByDescending(along => along.Max() - along.Min())
            .First();
        Vectors.Pick<int>(members, RadixSort.Order(widest)).CopyTo(areas);
        int half = (areas.Length / size + 1) / 2 * size;
        Split(points, size, areas[..half]);
        Split(points, size, areas[half..]);
    }

    private readonly record struct Block(Point3 Center, double Radius, ClassSums Total);
}
