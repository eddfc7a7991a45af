using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>Two places in the order of a <see cref="BoxIndex"/>.</summary>
internal readonly record struct Meeting(int Place, int LaterPlace);

/// <summary>A static R-tree, packed along a Z-order curve. A node holds its eight children's sides in vector lanes.</summary>
internal sealed class BoxIndex
{
    private const int Fanout = LaneBuffer.Width;

    // A node is four vectors: the left, bottom, right and top sides.
    private const int Sides = 4;

    // The curve runs through a grid of this many cells a side, whose two coordinates together fit a double.
    private const int GridSize = 1 << 25;

    // Keeps the scale finite when all boxes are one point.
    private const double SmallestExtent = 1e-300;

    private readonly int[] items;
    private readonly List<LaneBuffer> levels = [];

    [MethodImpl(Kernel.Hot)]
    public BoxIndex(Box[] boxes)
    {
        Box all = Box.Empty;
        foreach (Box box in boxes)
            all = all.Union(box);
        double scale = GridSize / Math.Max(SmallestExtent, Math.Max(all.Width, all.Height));
        double[] keys = new double[boxes.Length];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = Spread((boxes[i].Left - all.Left) * scale) | (Spread((boxes[i].Bottom - all.Bottom) * scale) << 1);
        items = RadixSort.Order(keys);

        Box[] children = AddLevel(boxes, items);
        while (children.Length > 1)
            children = AddLevel(children, Vectors.Range(children.Length));
    }

    /// <summary>The boxes in an order in which near ones mostly follow each other.</summary>
    public int ItemAt(int position) => items[position];

    /// <summary>Replaces the list's contents with the positions of the boxes that meet the query.</summary>
    public void Find(Box query, List<int> found)
    {
        found.Clear();
        Descend(levels.Count - 1, 0, query, lowest: 0, found);
        foreach (ref int place in CollectionsMarshal.AsSpan(found))
            place = items[place];
    }

    /// <summary>
    /// Replaces the list's contents with the pairs of a place and a later one whose box meets that place's query. Places count along
    /// the index's order. Near queries share one walk down the tree.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public void FindLater(int firstPlace, ReadOnlySpan<Box> queries, List<Meeting> found)
    {
        found.Clear();
        List<int> leaves = [];
        for (int start = 0; start < queries.Length; start += Fanout)
        {
            int end = Math.Min(queries.Length, start + Fanout);
            Box around = Box.Empty;
            foreach (Box query in queries[start..end])
                around = around.Union(query);
            leaves.Clear();
            if (levels.Count == 1)
                leaves.Add(0);
            else
                Descend(levels.Count - 1, 0, around, lowest: 1, leaves);
            foreach (int leaf in CollectionsMarshal.AsSpan(leaves))
            {
                for (int place = firstPlace + start; place < Math.Min(firstPlace + end, (leaf + 1) * Fanout); place++)
                {
                    // In the place's own leaf, the lanes up to its own are not later.
                    ulong later = ulong.MaxValue << Math.Max(0, place + 1 - leaf * Fanout);
                    for (ulong lanes = later & ChildrenMeeting(0, leaf, queries[place - firstPlace]); lanes != 0; lanes &= lanes - 1)
                        found.Add(new(place, leaf * Fanout + BitOperations.TrailingZeroCount(lanes)));
                }
            }
        }
    }

    /// <summary>Packs boxes into nodes in the given order, and returns the nodes' own boxes.</summary>
    [MethodImpl(Kernel.Hot)]
    private Box[] AddLevel(Box[] children, ReadOnlySpan<int> order)
    {
        var parents = new Box[Math.Max(1, (children.Length + Fanout - 1) / Fanout)];
        var nodes = new LaneBuffer(Sides * parents.Length);
        Span<double> sides = nodes.Values;

        // A lane without a child holds NaN, which meets nothing.
        sides[^(Sides * Fanout)..].Fill(double.NaN);
        for (int node = 0; node < parents.Length; node++)
        {
            Box parent = Box.Empty;
            int cell = node * Sides * Fanout;
            foreach (int child in order[(node * Fanout)..Math.Min(order.Length, (node + 1) * Fanout)])
            {
                ref Box box = ref children[child];
                sides[cell] = box.Left;
                sides[cell + Fanout] = box.Bottom;
                sides[cell + 2 * Fanout] = box.Right;
                sides[cell + 3 * Fanout] = box.Top;
                parent = parent.Union(box);
                cell++;
            }
            parents[node] = parent;
        }
        levels.Add(nodes);
        return parents;
    }

    /// <summary>A bit for each child of the node whose box meets the query.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong ChildrenMeeting(int level, int node, in Box query)
    {
        ReadOnlySpan<Lanes> sides = levels[level].Vectors.Slice(Sides * node, Sides);
        Lanes meets =
            Vector512.LessThanOrEqual(sides[0], Vector512.Create(query.Right))
            & Vector512.LessThanOrEqual(sides[1], Vector512.Create(query.Top))
            & Vector512.GreaterThanOrEqual(sides[2], Vector512.Create(query.Left))
            & Vector512.GreaterThanOrEqual(sides[3], Vector512.Create(query.Bottom));
        return meets.ExtractMostSignificantBits();
    }

    /// <summary>Collects the children at the lowest level that meet the query: places at level 0, and leaves at level 1.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Descend(int level, int node, in Box query, int lowest, List<int> found)
    {
        for (ulong lanes = ChildrenMeeting(level, node, query); lanes != 0; lanes &= lanes - 1)
        {
            int child = node * Fanout + BitOperations.TrailingZeroCount(lanes);
            if (level == lowest)
                found.Add(child);
            else
                Descend(level - 1, child, query, lowest, found);
        }
    }

    /// <summary>Puts a zero between the bits of an integer.</summary>
    private static ulong Spread(double value)
    {
        ulong bits = (uint)value;
        bits = (bits | (bits << 16)) & 0x0000FFFF0000FFFF;
        bits = (bits | (bits << 8)) & 0x00FF00FF00FF00FF;
        bits = (bits | (bits << 4)) & 0x0F0F0F0F0F0F0F0F;
        bits = (bits | (bits << 2)) & 0x3333333333333333;
        return (bits | (bits << 1)) & 0x5555555555555555;
    }
}
