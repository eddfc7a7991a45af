namespace SpatialAuto;

/// <summary>What is summed over an area's neighbors j, with their weights.</summary>
internal enum NeighborTerm
{
    /// <summary>z_j.</summary>
    Value,

    /// <summary>(z_i − z_j)².</summary>
    SquaredDifference,
}

/// <summary>
/// The engine of the local tests that hold an area's value and draw its neighbors' from all the others. Every area
/// reads the same table of draws (<see cref="DrawBlock"/>), which is made and used a block at a time.
/// </summary>
internal static class ConditionalPermutation
{
    /// <summary>Whether an area's draws cost a search in sorted sums, rather than a pass over every row.</summary>
    public static bool IsBySum(SpatialWeights weights, NeighborTerm term, int area) =>
        term == NeighborTerm.Value && weights.Derived.EqualRows[area];

    /// <summary>Counts, for the given areas, over some rows of the table of draws.</summary>
    public static TailCounts Count(
        CenteredValues values,
        SpatialWeights weights,
        double[] lags,
        NeighborTerm term,
        DrawRequest request,
        TestOptions options
    )
    {
        List<int> bySum = new(request.Areas.Length);
        List<int> byPass = [];
        int mostNeighbors = 0;
        foreach (int area in request.Areas)
        {
            mostNeighbors = Math.Max(mostNeighbors, weights.Degree(area));
            if (IsBySum(weights, term, area))
                bySum.Add(area);
            else
                byPass.Add(area);
        }
        SortedSums? sums = bySum.Count == 0 ? null : new(values, weights, lags, bySum);
        VectorPass? pass = byPass.Count == 0 ? null : new(values, weights, [.. byPass], term == NeighborTerm.SquaredDifference);

        int rows = DrawBlock.RowsFor(mostNeighbors);
        Worker[] workers = Work.For(
            (request.Draws + rows - 1) / rows,
            options,
            () =>
            {
                var block = new DrawBlock(values.Z, mostNeighbors);
                return new Worker(block, new(weights.Count), sums?.CreateTally(block), pass?.CreateTally(block));
            },
            (worker, index) =>
            {
                worker.Block.Fill(options.Seed, request.First + index * rows, Math.Min(rows, request.Draws - index * rows));
                worker.Sums?.AddBlock(worker.Counts);
                worker.Pass?.AddBlock(worker.Counts);
            }
        );
        foreach (Worker worker in workers)
            worker.Sums?.Finish(worker.Counts);
        return TailCounts.Merge([.. workers.Select(worker => worker.Counts)]);
    }

    /// <summary>How far rounding can move a sum of k terms whose weights total 1.</summary>
    public static double SumTolerance(CenteredValues values, int k) => 2 * values.Resolution + k * Vectors.Epsilon * values.Largest;

    private sealed record Worker(DrawBlock Block, TailCounts Counts, SortedSums.Tally? Sums, VectorPass.Tally? Pass);
}
