using System.Numerics;

namespace SpatialAuto;

/// <summary>The windows around one center: every prefix of its members.</summary>
/// <param name="Slots">The members from the center outward, by their slots.</param>
/// <param name="Scales">For the window that ends at each member, <see cref="ScanStatistic.FillScales"/>'s factor; 0 if that is no window.</param>
internal readonly record struct CenterWindows(int[] Slots, float[] Scales);

/// <summary>All the windows of a scan. Areas go by their slots, an order in which those that are near on the map are near in memory.</summary>
internal sealed class ScanWindows
{
    // Where there are too many windows, every area centers those up to this size, every second area those up to twice that, and so
    // on. A circle of a thousand areas hardly differs from its neighbor's.
    private const int SizeAtEveryCenter = 32;
    private const int CentersPerTask = 256;

    // A share that is exactly at the limit must not be lost to the rounding of a sum.
    private const double Slack = 1 + 1e-12;

    public ScanWindows(ScanGround ground, ScanStatistic statistic, ScanOptions options)
    {
        int[] areaOfSlot = ground.AreaOfSlot;
        int count = areaOfSlot.Length;
        int[] slotOfArea = Vectors.Invert(areaOfSlot);
        double[] sizes = statistic.Sizes;
        double limit = options.MaxShare * Vectors.Sum(sizes) * Slack;
        int mostByShare = MostAreasWithin(sizes, limit);
        int most = Math.Min(options.MaxAreas, mostByShare);
        IsThinned = (long)count * most > statistic.MostWindowsInFull;
        Centers = new CenterWindows[count];
        Oversized = [.. Vectors.Where(count, slot => sizes[slot] > limit).Select(slot => areaOfSlot[slot]).Order()];
        int[]? turns = IsThinned ? ground.TurnOfEachArea() : null;

        CenterWindows Build(IWindowGrowth growth, int center)
        {
            int turn = turns?[areaOfSlot[center]] ?? 0;
            int reach = turn > 0 ? (int)Math.Min(most, (long)SizeAtEveryCenter << BitOperations.TrailingZeroCount(turn)) : most;
            int[] slots = SlotsWithin(growth.Around(areaOfSlot[center], Math.Max(1, reach)), slotOfArea, sizes, limit);
            if (slots.Length == options.MaxAreas && slots.Length < mostByShare)
                IsCutByAreas = true;
            float[] scales = GC.AllocateUninitializedArray<float>(slots.Length);
            statistic.FillScales(slots, scales);
            growth.KeepEnds(scales);
            return new(slots, scales);
        }
        Work.For(
            (count + CentersPerTask - 1) / CentersPerTask,
            options with
            {
                Progress = null,
            },
            ground.CreateGrowth,
            (growth, task) =>
            {
                for (int center = task * CentersPerTask; center < Math.Min(count, (task + 1) * CentersPerTask); center++)
                    Centers[center] = Build(growth, center);
            }
        );
    }

    public CenterWindows[] Centers { get; }
    public long Count => Centers.Sum(center => (long)center.Slots.Length);
    public bool IsThinned { get; }

    /// <summary>The areas that alone exceed the largest share, and so lie in no window.</summary>
    public int[] Oversized { get; }

    /// <summary>Whether some window stopped at the most areas, short of the largest share.</summary>
    public bool IsCutByAreas { get; private set; }

    /// <summary>The areas' slots, up to the one that would take the window over the limit.</summary>
    [System.Runtime.CompilerServices.MethodImpl(Kernel.Hot)]
    private static int[] SlotsWithin(ReadOnlySpan<int> areas, int[] slotOfArea, double[] sizes, double limit)
    {
        int[] slots = GC.AllocateUninitializedArray<int>(areas.Length);
        double size = 0;
        for (int index = 0; index < slots.Length; index++)
        {
            slots[index] = slotOfArea[areas[index]];
            size += sizes[slots[index]];
            if (size > limit)
                return slots[..index];
        }
        return slots;
    }

    private static int MostAreasWithin(double[] sizes, double limit)
    {
        int count = 0;
        double total = 0;
        foreach (int slot in RadixSort.Order(sizes))
        {
            total += sizes[slot];
            if (total > limit)
                break;
            count++;
        }
        return count;
    }
}
