using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>A window of the observed map, by its slots from the center outward.</summary>
internal readonly record struct FoundWindow(ArraySegment<int> Slots, double Statistic, bool IsHigh);

/// <summary>Finds the regions of the observed map.</summary>
internal static class RegionSearch
{
    private const int CentersPerTask = 256;

    // Statistics that agree to so many digits are of one set of areas, summed from different centers.
    private const int SameDigits = 9;

    /// <summary>Each center's best window, best first, without those that share an area with a better one.</summary>
    public static IEnumerable<FoundWindow> Disjoint(ScanWindows windows, ScanStatistic statistic, RunOptions options)
    {
        var best = new FoundWindow[windows.Centers.Length];
        Work.ForRanges(
            best.Length,
            CentersPerTask,
            options with
            {
                Progress = null,
            },
            (start, end) =>
            {
                for (int center = start; center < end; center++)
                    best[center] = BestAround(windows.Centers[center], statistic);
            }
        );
        return WithoutOverlaps(best, RadixSort.Order(Array.ConvertAll(best, window => -Math.Round(window.Statistic, SameDigits))));
    }

    private static IEnumerable<FoundWindow> WithoutOverlaps(FoundWindow[] best, int[] order)
    {
        bool[] isTaken = new bool[best.Length];
        foreach (int center in order)
        {
            FoundWindow window = best[center];
            if (window.Statistic <= 0 || window.Slots.Any(slot => isTaken[slot]))
                continue;
            foreach (int slot in window.Slots)
                isTaken[slot] = true;
            yield return window;
        }
    }

    [MethodImpl(Kernel.Hot)]
    private static FoundWindow BestAround(CenterWindows center, ScanStatistic statistic)
    {
        double[] terms = statistic.Terms;
        double[] sizes = statistic.Sizes;
        FoundWindow best = default;
        double bound = 0;
        double sum = 0;
        double size = 0;
        for (int index = 0; index < center.Slots.Length; index++)
        {
            sum += terms[center.Slots[index]];
            size += sizes[center.Slots[index]];
            if (Math.Abs(sum) * center.Scales[index] <= bound)
                continue;
            double value = statistic.Of(sum, size, center.Scales[index]);
            if (value <= best.Statistic)
                continue;
            best = new(new(center.Slots, 0, index + 1), value, sum > 0);
            bound = statistic.BoundFor(value);
        }
        return best;
    }
}
