using System.Runtime.InteropServices;

namespace SpatialAuto.Numerics;

/// <summary>
/// An array of eight-lane vectors aligned to cache lines. Kernels always work on eight lanes, which the runtime splits
/// into whatever the processor has, and never fuse multiply with add: every machine then rounds alike.
/// </summary>
internal sealed class LaneBuffer
{
    public const int Width = 8;

    // A map of a few thousand areas is shuffled in less time than its buffer takes to allocate.
    private const int LargestKept = 20_000;

    private const int MostKept = 10;

    [ThreadStatic]
    private static List<LaneBuffer>? spares;

    private readonly double[] storage;
    private readonly int offset;
    private readonly int length;

    public LaneBuffer(int length)
    {
        this.length = length;
        storage = GC.AllocateArray<double>(checked((length + 1) * Width), pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(storage, 0) & 63) / sizeof(double);
    }

    public Span<double> Values => storage.AsSpan(offset, length * Width);

    public Span<Lanes> Vectors => MemoryMarshal.Cast<double, Lanes>(Values);

    /// <summary>A buffer with any contents: one that this thread has returned, if it fits.</summary>
    public static LaneBuffer Rent(int length)
    {
        if (spares is not [.., var kept] || kept.length != length)
        {
            spares = null;
            return new(length);
        }
        spares.RemoveAt(spares.Count - 1);
        return kept;
    }

    public void Return()
    {
        spares ??= [];
        if (length <= LargestKept && spares.Count < MostKept)
            spares.Add(this);
    }
}
