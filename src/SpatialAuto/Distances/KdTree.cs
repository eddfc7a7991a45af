using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>A balanced k-d tree. Node 1 is the root, and node i has the children 2i and 2i + 1.</summary>
internal sealed class KdTree
{
    private const int LeafSize = 16;

    private readonly Point3[] original;
    private readonly (Point3 Point, int Area)[] items;
    private readonly (double Split, int Axis, int FirstArea)[] nodes;

    public KdTree(Point3[] points)
    {
        original = points;
        items = new (Point3, int)[points.Length];
        Point3 low = points.FirstOrDefault();
        Point3 high = low;
        for (int i = 0; i < points.Length; i++)
        {
            Point3 p = points[i];
            items[i] = (p, i);
            low = new(Math.Min(low.X, p.X), Math.Min(low.Y, p.Y), Math.Min(low.Z, p.Z));
            high = new(Math.Max(high.X, p.X), Math.Max(high.Y, p.Y), Math.Max(high.Z, p.Z));
        }
        Diagonal = (high - low).Length;
        nodes = new (double, int, int)[4 * (points.Length / LeafSize) + 4];
        Build(1, 0, points.Length, low, high);
    }

    public double Diagonal { get; }

    /// <summary>All areas, leaf by leaf.</summary>
    public int[] AreasByPlace() => Array.ConvertAll(items, item => item.Area);

    public void FindWithin(int area, double radius, List<int> found) => FindWithin(1, 0, items.Length, area, radius, found);

    [MethodImpl(Kernel.Hot)]
    private void FindWithin(int node, int start, int end, int area, double radius, List<int> found)
    {
        Point3 center = original[area];
        if (end - start <= LeafSize)
        {
            for (int i = start; i < end; i++)
            {
                Point3 offset = items[i].Point - center;
                if (offset.Dot(offset) <= radius * radius && items[i].Area != area)
                    found.Add(items[i].Area);
            }
            return;
        }
        double beyond = center.Along(nodes[node].Axis) - nodes[node].Split;
        int middle = (start + end) / 2;
        if (beyond <= radius)
            FindWithin(2 * node, start, middle, area, radius, found);
        if (-beyond <= radius)
            FindWithin(2 * node + 1, middle, end, area, radius, found);
    }

    [MethodImpl(Kernel.Hot)]
    private int Build(int node, int start, int end, Point3 low, Point3 high)
    {
        if (end - start <= LeafSize)
        {
            int first = int.MaxValue;
            for (int i = start; i < end; i++)
                first = Math.Min(first, items[i].Area);
            nodes[node].FirstArea = first;
            return first;
        }
        Point3 size = high - low;
        int axis =
            size.X >= size.Y && size.X >= size.Z ? 0
            : size.Y >= size.Z ? 1
            : 2;
        int middle = (start + end) / 2;
        double split = Select(start, end - 1, middle, axis);
        Point3 Cut(Point3 p) => new(axis == 0 ? split : p.X, axis == 1 ? split : p.Y, axis == 2 ? split : p.Z);
        int earliest = Math.Min(Build(2 * node, start, middle, low, Cut(high)), Build(2 * node + 1, middle, end, Cut(low), high));
        nodes[node] = (split, axis, earliest);
        return earliest;
    }

    /// <summary>Hoare's selection: puts the item of the given rank in its place, and returns its coordinate.</summary>
    [MethodImpl(Kernel.Hot)]
    private double Select(int left, int right, int rank, int axis)
    {
        while (left < right)
        {
            // Knuth's multiplicative hash picks the pivot, so that sorted or gridded points are no worse than others.
            double pivot = items[left + (int)((uint)(left + right) * 2654435761UL % (uint)(right - left))].Point.Along(axis);
            int i = left;
            int j = right;
            while (i <= j)
            {
                while (items[i].Point.Along(axis) < pivot)
                    i++;
                while (items[j].Point.Along(axis) > pivot)
                    j--;
                if (i > j)
                    break;
                (items[i], items[j]) = (items[j], items[i]);
                i++;
                j--;
            }
            if (j < rank)
                left = i;
            if (rank < i)
                right = j;
        }
        return items[rank].Point.Along(axis);
    }

    /// <summary>One thread's search for the k nearest points, ordered by distance and then by position.</summary>
    public sealed class NearestSearch(KdTree tree, int k)
    {
        private readonly double[] squares = new double[k];
        private readonly int[] areas = new int[k];
        private Point3 center;
        private int self;

        public void Find(int area, List<int> found)
        {
            center = tree.original[area];
            self = area;
            Array.Fill(squares, double.PositiveInfinity);
            Visit(1, 0, tree.items.Length);
            found.AddRange(areas.AsSpan());
        }

        [MethodImpl(Kernel.Hot)]
        private void Visit(int node, int start, int end)
        {
            if (end - start <= LeafSize)
            {
                foreach (ref var item in tree.items.AsSpan(start, end - start))
                {
                    Point3 offset = item.Point - center;
                    double square = offset.Dot(offset);
                    if (!Beats(square, item.Area, k - 1) || item.Area == self)
                        continue;
                    int slot = k - 1;
                    for (; slot > 0 && Beats(square, item.Area, slot - 1); slot--)
                    {
                        squares[slot] = squares[slot - 1];
                        areas[slot] = areas[slot - 1];
                    }
                    squares[slot] = square;
                    areas[slot] = item.Area;
                }
                return;
            }
            double beyond = center.Along(tree.nodes[node].Axis) - tree.nodes[node].Split;
            int middle = (start + end) / 2;
            int left = 2 * node;
            int right = left + 1;

            // The near side first. The far side can only win by distance, or on a tie by holding an earlier area.
            if (beyond < 0 || (beyond == 0 && tree.nodes[left].FirstArea < tree.nodes[right].FirstArea))
            {
                Visit(left, start, middle);
                if (Beats(beyond * beyond, tree.nodes[right].FirstArea, k - 1))
                    Visit(right, middle, end);
            }
            else
            {
                Visit(right, middle, end);
                if (Beats(beyond * beyond, tree.nodes[left].FirstArea, k - 1))
                    Visit(left, start, middle);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private bool Beats(double square, int area, int slot) => square <= squares[slot] && (square < squares[slot] || area < areas[slot]);
    }
}
