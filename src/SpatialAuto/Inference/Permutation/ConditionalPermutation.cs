namespace SpatialAuto;

/// <summary>For each area, how many random draws gave at least, and at most, the observed sum.</summary>
internal sealed class TailCounts(int areas)
{
    public int[] AtLeast { get; } = new int[areas];
    public int[] AtMost { get; } = new int[areas];

    public static TailCounts Merge(IReadOnlyList<TailCounts> parts)
    {
        TailCounts total = parts[0];
        foreach (TailCounts part in parts.Skip(1))
        {
            for (int area = 0; area < total.AtLeast.Length; area++)
            {
                total.AtLeast[area] += part.AtLeast[area];
                total.AtMost[area] += part.AtMost[area];
            }
        }
        return total;
    }

    public Tails Of(int area, int draws) => Tails.FromCounts(AtLeast[area], AtMost[area], draws);
}

/// <summary>
/// The engine of the local tests that hold an area's value and draw its neighbors' from all the others. Every area
/// reads the same table of draws (<see cref="DrawBlock"/>), which is made and used a block at a time.
/// </summary>
internal static class ConditionalPermutation
{
    /// <summary>Counts for the lags Σ w z_j, or for the squared differences Σ w (z_i − z_j)².</summary>
    public static TailCounts Count(
        CenteredValues values,
        SpatialWeights weights,
        double[] lags,
        bool squaredDifferences,
        TestOptions options
    )
    {
        List<int> bySum = new(squaredDifferences ? 0 : weights.Count);
        List<int> byPass = [];
        bool[] equalRows = weights.Derived.EqualRows;
        int mostNeighbors = 0;
        for (int area = 0; area < weights.Count; area++)
        {
            mostNeighbors = Math.Max(mostNeighbors, weights.Degree(area));
            if (weights.Degree(area) > 0)
                (!squaredDifferences && equalRows[area] ? bySum : byPass).Add(area);
        }
        SortedSums? sums = bySum.Count == 0 ? null : new(values, weights, lags, bySum);
        VectorPass? pass = byPass.Count == 0 ? null : new(values, weights, [.. byPass], squaredDifferences);

        int rows = DrawBlock.RowsFor(mostNeighbors);
        var workers = Work.For(
            (options.Permutations + rows - 1) / rows,
            options,
            () =>
            {
                var block = new DrawBlock(values.Z, mostNeighbors);
                return (
                    Block: block,
                    Counts: new TailCounts(weights.Count),
                    Sums: sums?.CreateTally(block),
                    Pass: pass?.CreateTally(block)
                );
            },
            (worker, index) =>
            {
                worker.Block.Fill(options.Seed, index * rows, Math.Min(rows, options.Permutations - index * rows));
                worker.Sums?.AddBlock(worker.Counts);
                worker.Pass?.AddBlock(worker.Counts);
            }
        );
        foreach (var worker in workers)
            worker.Sums?.Finish(worker.Counts);
        return TailCounts.Merge([.. workers.Select(worker => worker.Counts)]);
    }

    /// <summary>How far rounding can move a sum of k terms whose weights total 1.</summary>
    public static double SumTolerance(CenteredValues values, int k) => 2 * values.Resolution + k * Vectors.Epsilon * values.Largest;
}
