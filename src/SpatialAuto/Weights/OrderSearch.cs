using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>One thread's breadth-first search along compressed rows of links, an order at a time. Each area may start it once.</summary>
internal sealed class OrderSearch(int[] offsets, int[] columns)
{
    // Marked with the starting area plus one, so that nothing needs clearing between searches.
    private readonly int[] reachedFrom = new int[offsets.Length - 1];
    private readonly int[] queue = new int[offsets.Length - 1];
    private int mark;

    // The last order's stretch of the queue.
    private int orderStart;
    private int orderEnd;

    public void Start(int area)
    {
        mark = area + 1;
        reachedFrom[area] = mark;
        queue[0] = area;
        orderStart = 0;
        orderEnd = 1;
    }

    /// <summary>The areas that are one link farther than the last ones.</summary>
    [MethodImpl(Kernel.Hot)]
    public ReadOnlySpan<int> NextOrder()
    {
        int end = orderEnd;
        for (int place = orderStart; place < orderEnd && end < queue.Length; place++)
        {
            int area = queue[place];
            foreach (int next in columns.AsSpan(offsets[area]..offsets[area + 1]))
            {
                if (reachedFrom[next] == mark)
                    continue;
                reachedFrom[next] = mark;
                queue[end++] = next;
            }
        }
        orderStart = orderEnd;
        orderEnd = end;
        return queue.AsSpan(orderStart..orderEnd);
    }
}
