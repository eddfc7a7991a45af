namespace SpatialAuto;

/// <summary>What is summed over an area's neighbors j, with their weights.</summary>
internal enum NeighborTerm
{
    /// <summary>z_j.</summary>
    Value,

    /// <summary>(z_i − z_j)².</summary>
    SquaredDifference,
}

/// <summary>One thread's kernel for the rows of a <see cref="DrawBlock"/>.</summary>
internal interface IBlockTally
{
    /// <summary>Counts the rows that the block holds now.</summary>
    void AddBlock(TailCounts counts);

    /// <summary>Adds any counts that were kept back.</summary>
    void Finish(TailCounts counts) { }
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
        foreach (int area in request.Areas)
        {
            if (IsBySum(weights, term, area))
                bySum.Add(area);
            else
                byPass.Add(area);
        }
        List<Func<DrawBlock, IBlockTally>> kernels = [];
        if (bySum.Count > 0)
            kernels.Add(new SortedSums(values, weights, lags, bySum).CreateTally);
        if (byPass.Count > 0)
            kernels.Add(new VectorPass(values, weights, [.. byPass], term == NeighborTerm.SquaredDifference).CreateTally);
        return Run(values.Z, weights, kernels, request, options);
    }

    /// <summary>The same for a statistic of several columns, whose neighbors draw whole rows.</summary>
    public static TailCounts Count(IRowStatistic statistic, SpatialWeights weights, DrawRequest request, TestOptions options)
    {
        RowPass.Target[] targets = RowPass.Targets(statistic, weights, request.Areas);
        return Run(statistic.Features[0], weights, [block => new RowPass(statistic, weights, targets, block)], request, options);
    }

    /// <summary>How far rounding can move a sum of k terms whose weights total 1.</summary>
    public static double SumTolerance(CenteredValues values, int k) => 2 * values.Resolution + k * Vectors.Epsilon * values.Largest;

    private static TailCounts Run(
        double[] z,
        SpatialWeights weights,
        List<Func<DrawBlock, IBlockTally>> kernels,
        DrawRequest request,
        TestOptions options
    )
    {
        int mostNeighbors = request.Areas.Max(weights.Degree);
        int rows = DrawBlock.RowsFor(mostNeighbors);
        Worker CreateWorker()
        {
            var block = new DrawBlock(z, mostNeighbors);
            return new(block, new(weights.Count), kernels.ConvertAll(create => create(block)));
        }
        void AddBlock(Worker worker, int index)
        {
            worker.Block.Fill(options.Seed, request.First + index * rows, Math.Min(rows, request.Draws - index * rows));
            worker.Tallies.ForEach(tally => tally.AddBlock(worker.Counts));
        }
        Worker[] workers = Work.For((request.Draws + rows - 1) / rows, options, CreateWorker, AddBlock);
        foreach (Worker worker in workers)
            worker.Tallies.ForEach(tally => tally.Finish(worker.Counts));
        return TailCounts.Merge([.. workers.Select(worker => worker.Counts)]);
    }

    private sealed record Worker(DrawBlock Block, TailCounts Counts, List<IBlockTally> Tallies);
}
