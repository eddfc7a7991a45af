using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>Local tests whose null hypothesis redraws the whole map: the total null, LOSH and the count tests.</summary>
internal sealed class WholeMapTally(LocalStatistic statistic, SpatialWeights weights, double[] observed, double[] tolerances)
{
    private readonly TailCounts counts = new(weights.Count);
    private readonly LaneBuffer scatter = new(statistic == LocalStatistic.Losh ? weights.Count : 0);

    /// <summary>Counts, for each area, the random maps whose statistic is at least and at most the observed one.</summary>
    public static TailCounts Count(
        LocalStatistic statistic,
        CenteredValues values,
        SpatialWeights weights,
        double[] observed,
        IMapSource source,
        TestOptions options
    )
    {
        double[] tolerances = new double[weights.Count];
        for (int area = 0; area < tolerances.Length; area++)
        {
            double scale = statistic == LocalStatistic.Losh ? 1 : Vectors.Sum(weights.WeightsOf(area));
            tolerances[area] =
                1e-11 * Math.Abs(observed[area])
                + 4 * scale * values.Largest * ConditionalPermutation.SumTolerance(values, weights.Degree(area));
        }
        WholeMapTally[] tallies = RandomMaps.Run(
            source,
            options,
            () => new WholeMapTally(statistic, weights, observed, tolerances),
            (tally, maps, _, used) => tally.Add(maps, used)
        );
        return TailCounts.Merge([.. tallies.Select(tally => tally.counts)]);
    }

    [MethodImpl(Kernel.Hot)]
    private void Add(ReadOnlySpan<Lanes> maps, int used)
    {
        ulong usedLanes = (1UL << used) - 1;
        ReadOnlySpan<Lanes> scatters = scatter.Vectors;
        Lanes scale = statistic == LocalStatistic.Losh ? FillScatter(maps) : Vector512.Create((maps.Length - 1.0) / maps.Length);
        for (int area = 0; area < maps.Length; area++)
        {
            Lanes value =
                statistic == LocalStatistic.Moran ? maps[area] * Lag(maps, area, out _)
                : statistic == LocalStatistic.Geary ? SquaredDifferences(maps, area) * scale
                : Lag(scatters, area, out double total) * scale * (1 / total);

            // A map on which LOSH is undefined gives NaN, and ties.
            ulong below = Vector512.LessThan(value, Vector512.Create(observed[area] - tolerances[area])).ExtractMostSignificantBits();
            ulong above = Vector512.GreaterThan(value, Vector512.Create(observed[area] + tolerances[area])).ExtractMostSignificantBits();
            counts.AtLeast[area] += (int)ulong.PopCount(~below & usedLanes);
            counts.AtMost[area] += (int)ulong.PopCount(~above & usedLanes);
        }
    }

    /// <summary>Stores each area's squared distance from its local mean, and returns one over their mean.</summary>
    [MethodImpl(Kernel.Hot)]
    private Lanes FillScatter(ReadOnlySpan<Lanes> maps)
    {
        Span<Lanes> scatters = scatter.Vectors;
        Lanes sum = Lanes.Zero;
        for (int area = 0; area < maps.Length; area++)
        {
            if (weights.Degree(area) == 0)
                continue;
            Lanes residual = maps[area] - Lag(maps, area, out double total) * (1 / total);
            sum += scatters[area] = residual * residual;
        }
        return Vector512.Create((double)weights.Derived.LinkedCount) / sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Lag(ReadOnlySpan<Lanes> maps, int area, out double total)
    {
        ReadOnlySpan<int> neighbors = weights.NeighborsOf(area);
        ReadOnlySpan<double> row = weights.WeightsOf(area);
        Lanes sum = Lanes.Zero;
        total = 0;
        for (int k = 0; k < row.Length; k++)
        {
            sum += maps[neighbors[k]] * row[k];
            total += row[k];
        }
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes SquaredDifferences(ReadOnlySpan<Lanes> maps, int area)
    {
        Lanes sum = Lanes.Zero;
        for (int k = weights.Offsets[area]; k < weights.Offsets[area + 1]; k++)
        {
            Lanes difference = maps[area] - maps[weights.Columns[k]];
            sum += difference * difference * weights.Values[k];
        }
        return sum;
    }
}
