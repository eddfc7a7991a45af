using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>One thread's counts for the local tests that redraw the whole map.</summary>
internal sealed class WholeMapTally(TieRange[] observed)
{
    private readonly TailCounts counts = new(observed.Length);
    private ulong usedLanes;

    /// <summary>Counts, for each area, the random maps whose statistic is at least and at most the observed one.</summary>
    public static TailCounts Count(LocalCalculation calculation, IMapSource source, TestOptions options)
    {
        TieRange[] observed = TieRange.AroundObserved(calculation);
        var workers = RandomMaps.Run(
            source,
            options,
            () => (Tally: new WholeMapTally(observed), Kernel: calculation.CreateKernel()),
            (worker, maps, _, used) =>
            {
                worker.Tally.usedLanes = (1UL << used) - 1;
                worker.Kernel(maps, worker.Tally);
            }
        );
        return TailCounts.Merge([.. workers.Select(worker => worker.Tally.counts)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(int area, Lanes statistics)
    {
        (int atLeast, int atMost) = observed[area].Count(statistics, usedLanes);
        counts.AtLeast[area] += atLeast;
        counts.AtMost[area] += atMost;
    }
}

/// <summary>The values of a statistic that tie with the observed one.</summary>
internal readonly record struct TieRange(double Low, double High)
{
    // A random map is standardized in another order of operations than the observed one was.
    private const double RelativeRounding = 1e-11;

    public static TieRange[] AroundObserved(LocalCalculation calculation)
    {
        CenteredValues values = calculation.Values;
        var ranges = new TieRange[values.Count];
        for (int area = 0; area < ranges.Length; area++)
        {
            int degree = calculation.Weights.Degree(area);
            double value = degree == 0 ? 0 : calculation.Figures(area).Value;

            // The statistics are quadratic, so an error in a sum is multiplied by up to four times the largest value.
            double inputError = 4 * calculation.ErrorScale(area) * values.Largest * ConditionalPermutation.SumTolerance(values, degree);
            double tolerance = RelativeRounding * Math.Abs(value) + inputError;
            ranges[area] = new(value - tolerance, value + tolerance);
        }
        return ranges;
    }

    /// <summary>How many of the used lanes lie in each tail. An undefined statistic is NaN, and ties.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int AtLeast, int AtMost) Count(Lanes statistics, ulong usedLanes)
    {
        ulong below = Vector512.LessThan(statistics, Vector512.Create(Low)).ExtractMostSignificantBits();
        ulong above = Vector512.GreaterThan(statistics, Vector512.Create(High)).ExtractMostSignificantBits();
        return ((int)ulong.PopCount(~below & usedLanes), (int)ulong.PopCount(~above & usedLanes));
    }
}
