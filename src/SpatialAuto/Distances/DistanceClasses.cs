using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>For each area and class of distance, how many other areas lie in it, and the sums of two columns over them.</summary>
internal sealed class DistanceClasses
{
    // So that a distance on a class's upper end, as on a grid, falls within it.
    private const double Slack = 1 + 1e-12;

    private const int AreasPerTask = 256;

    private DistanceClasses(int areas, int classes)
    {
        Classes = classes;
        Sums = new ClassSums[areas * classes];
    }

    public int Classes { get; }

    /// <summary>Area by area, then class by class.</summary>
    public ClassSums[] Sums { get; }

    /// <summary>Cuts the distances from 0 to the largest into classes of equal width, upper ends included.</summary>
    public static DistanceClasses Of(Space space, int classes, double[] x, double[] y, RunOptions options)
    {
        var result = new DistanceClasses(space.Count, classes);
        Blocks? blocks = space is PointSpace points ? new(points, x, y) : null;
        double largest = blocks?.LargestDistance() ?? space.Extent;
        if (!(largest > 0))
            throw new SpatialDataException(Code.CoincidentPoints, $"All areas lie at one place, so they have no distances to go by.");
        double[] limits =
        [
            .. Enumerable.Range(1, classes).Select(step => step == classes ? double.PositiveInfinity : step * largest / classes * Slack),
        ];
        double[] chords = space is PointSpace sphere ? Array.ConvertAll(limits, sphere.ToChord) : limits;
        Work.ForRanges(
            space.Count,
            AreasPerTask,
            options,
            (start, end) =>
            {
                for (int position = start; position < end; position++)
                {
                    int area = blocks?.AreaAt(position) ?? position;
                    Span<ClassSums> own = result.Sums.AsSpan(area * classes, classes);
                    if (blocks is not null)
                        blocks.Add(area, chords, own);
                    for (int other = 0; blocks is null && other < space.Count; other++)
                        own[ClassOf(space.Distance(area, other), limits)] += new ClassSums(1, x[other], y[other]);

                    // The area is at distance 0 from itself.
                    own[0] -= new ClassSums(1, x[area], y[area]);
                }
            }
        );
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ClassOf(double distance, double[] limits, int from = 0)
    {
        int found = from;
        while (found > 0 && distance <= limits[found - 1])
            found--;
        while (distance > limits[found])
            found++;
        return found;
    }

    /// <summary>Points in compact blocks. Seen from any one area, most blocks lie wholly in one class and are added at once.</summary>
    private sealed class Blocks
    {
        private const int VectorsPerBlock = 8;
        private const int Size = VectorsPerBlock * LaneBuffer.Width;

        private readonly PointSpace space;
        private readonly int[] order;
        private readonly (Point3 Center, double Radius, ClassSums Total)[] blocks;

        // By position in the order, and NaN past the last point, which then lies within no distance.
        private readonly double[][] coordinates;
        private readonly double[] x;
        private readonly double[] y;

        public Blocks(PointSpace space, double[] first, double[] second)
        {
            this.space = space;
            order = Vectors.Range(space.Count);
            Split(order);
            double[] Padded(Func<int, double> value) =>
                [
                    .. Enumerable
                        .Range(0, (order.Length + Size - 1) / Size * Size)
                        .Select(position => position < order.Length ? value(order[position]) : double.NaN),
                ];
            coordinates = [.. Enumerable.Range(0, 3).Select(axis => Padded(area => space.PointAt(area).Along(axis)))];
            x = Padded(area => first[area]);
            y = Padded(area => second[area]);
            blocks =
            [
                .. order
                    .Chunk(Size)
                    .Select(areas =>
                    {
                        Point3 center = areas.Aggregate(default(Point3), (sum, area) => sum + space.PointAt(area)) * (1.0 / areas.Length);
                        double radius = areas.Max(area => (space.PointAt(area) - center).Length) * Slack;
                        return (
                            center,
                            radius,
                            new ClassSums(areas.Length, areas.Sum(area => first[area]), areas.Sum(area => second[area]))
                        );
                    }),
            ];
        }

        public int AreaAt(int position) => order[position];

        public double LargestDistance()
        {
            // A double sweep gives a long pair at once, which rules out nearly all blocks.
            int Farthest(int from) => order.MaxBy(area => (space.PointAt(area) - space.PointAt(from)).Length);
            int first = Farthest(0);
            int second = Farthest(first);
            double longest = (space.PointAt(first) - space.PointAt(second)).Length;
            for (int a = 0; a < blocks.Length; a++)
            {
                for (int b = 0; b <= a; b++)
                {
                    if ((blocks[a].Center - blocks[b].Center).Length + blocks[a].Radius + blocks[b].Radius > longest)
                        longest = Math.Max(longest, Longest(Members(a), Members(b)));
                }
            }
            return space.FromChord(longest);
        }

        [MethodImpl(Kernel.Hot)]
        public void Add(int area, double[] chords, Span<ClassSums> sums)
        {
            Point3 point = space.PointAt(area);
            int nearest = 0;
            for (int block = 0; block < blocks.Length; block++)
            {
                (Point3 center, double radius, ClassSums total) = blocks[block];
                double distance = (center - point).Length;

                // Blocks follow each other closely, so the last one's class is a good start.
                nearest = ClassOf(distance - radius, chords, nearest);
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
                    longest = Math.Max(longest, (space.PointAt(a) - space.PointAt(b)).Length);
            }
            return longest;
        }

        /// <summary>Halves the points along their widest axis, at a whole number of blocks.</summary>
        private void Split(Span<int> areas)
        {
            if (areas.Length <= Size)
                return;
            int[] members = areas.ToArray();
            double[] widest = Enumerable
                .Range(0, 3)
                .Select(axis => Array.ConvertAll(members, area => space.PointAt(area).Along(axis)))
                .OrderByDescending(along => along.Max() - along.Min())
                .First();
            Vectors.Pick<int>(members, RadixSort.Order(widest)).CopyTo(areas);
            int half = (areas.Length / Size + 1) / 2 * Size;
            Split(areas[..half]);
            Split(areas[half..]);
        }
    }
}

/// <summary>A number of areas, and the sums of two columns over them.</summary>
internal readonly record struct ClassSums(double Count, double X, double Y)
{
    public static ClassSums operator +(ClassSums a, ClassSums b) => new(a.Count + b.Count, a.X + b.X, a.Y + b.Y);

    public static ClassSums operator -(ClassSums a, ClassSums b) => new(a.Count - b.Count, a.X - b.X, a.Y - b.Y);
}
