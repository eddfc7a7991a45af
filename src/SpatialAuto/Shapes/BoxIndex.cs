using System.Runtime.CompilerServices;

namespace SpatialAuto;

internal readonly record struct Box(double Left, double Bottom, double Right, double Top)
{
    public static Box Empty => new(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);

    public double Width => Right - Left;
    public double Height => Top - Bottom;

    [MethodImpl(Kernel.Hot)]
    public static Box Around(params ReadOnlySpan<Vertex> vertices)
    {
        (double left, double bottom, double right, double top) = Empty;
        foreach ((double x, double y) in vertices)
        {
            left = double.MinNative(left, x);
            right = double.MaxNative(right, x);
            bottom = double.MinNative(bottom, y);
            top = double.MaxNative(top, y);
        }
        return new(left, bottom, right, top);
    }

    public Box Union(Box other) =>
        new(Math.Min(Left, other.Left), Math.Min(Bottom, other.Bottom), Math.Max(Right, other.Right), Math.Max(Top, other.Top));

    public Box Grown(double margin) => new(Left - margin, Bottom - margin, Right + margin, Top + margin);

    // Without short circuits, which would be mispredicted.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meets(Box other) => other.Left <= Right & other.Right >= Left & other.Bottom <= Top & other.Top >= Bottom;

    public bool Contains(Box other) => other.Left >= Left && other.Right <= Right && other.Bottom >= Bottom && other.Top <= Top;
}

/// <summary>A static R-tree, packed along a Z-order curve.</summary>
internal sealed class BoxIndex
{
    private const int Fanout = 8;

    private readonly int[] items;
    private readonly List<Box[]> levels = [];

    public BoxIndex(Box[] boxes)
    {
        Box all = Box.Empty;
        foreach (Box box in boxes)
            all = all.Union(box);
        double scale = (1 << 25) / Math.Max(1e-300, Math.Max(all.Width, all.Height));
        items = RadixSort.Order(
            Array.ConvertAll(
                boxes,
                box => (double)(Spread((box.Left - all.Left) * scale) | (Spread((box.Bottom - all.Bottom) * scale) << 1))
            )
        );
        levels.Add(Vectors.Pick<Box>(boxes, items));
        while (levels[^1].Length > Fanout)
        {
            Box[] children = levels[^1];
            Box[] parents = new Box[(children.Length + Fanout - 1) / Fanout];
            for (int i = 0; i < children.Length; i++)
                parents[i / Fanout] = i % Fanout == 0 ? children[i] : parents[i / Fanout].Union(children[i]);
            levels.Add(parents);
        }
    }

    /// <summary>The boxes in an order in which near ones mostly follow each other.</summary>
    public int ItemAt(int position) => items[position];

    /// <summary>Replaces the list's contents with the positions of the boxes that meet the query.</summary>
    public void Find(Box query, List<int> found)
    {
        found.Clear();
        Descend(levels.Count - 1, 0, query, found);
    }

    [MethodImpl(Kernel.Hot)]
    private void Descend(int level, int start, in Box query, List<int> found)
    {
        Box[] boxes = levels[level];
        for (int i = start; i < Math.Min(boxes.Length, start + Fanout); i++)
        {
            if (!boxes[i].Meets(query))
                continue;
            if (level == 0)
                found.Add(items[i]);
            else
                Descend(level - 1, i * Fanout, query, found);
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
