namespace SpatialAuto;

/// <summary>Draws whole maps under a null hypothesis.</summary>
internal interface IMapSource
{
    int Count { get; }

    /// <summary>Fills each lane with a map, which depends on the seed and the index of the first alone.</summary>
    void Draw(long seed, int first, Span<Lanes> maps);
}

/// <summary>A kernel that reduces each of eight maps to a few sums. Statistics that name the same pass share its draws.</summary>
internal interface IMapPass
{
    int SumCount { get; }

    /// <summary>A pass that takes these sums and then more, and so can stand in for this one.</summary>
    IMapPass? Fuller => null;

    void Sum(ReadOnlySpan<Lanes> maps, Span<Lanes> sums);
}

/// <summary>The engine of every test that needs whole random maps. It hands them to a kernel eight at a time, interleaved.</summary>
internal static class RandomMaps
{
    // A task on a small map takes several batches, to be worth handing out.
    private const int AreasPerTask = 8192;

    /// <summary>A batch: lane l of <c>maps[i]</c> is area i of map <c>first + l</c>. Lanes past the last map hold spare draws.</summary>
    public delegate void BatchHandler<in TState>(TState state, Span<Lanes> maps, int first, int used);

    public static TState[] Run<TState>(IMapSource source, TestOptions options, Func<TState> createState, BatchHandler<TState> kernel)
    {
        const int Width = LaneBuffer.Width;
        int n = source.Count;
        int total = options.Permutations;
        int mapsPerTask = Width * Math.Max(1, AreasPerTask / n);
        Worker<TState>[] workers = Work.For(
            (total + mapsPerTask - 1) / mapsPerTask,
            options,
            () => new Worker<TState>(LaneBuffer.Rent(n), createState()),
            (worker, task) =>
            {
                for (int first = task * mapsPerTask; first < Math.Min(total, (task + 1) * mapsPerTask); first += Width)
                {
                    source.Draw(options.Seed, first, worker.Maps.Vectors);
                    kernel(worker.State, worker.Maps.Vectors, first, Math.Min(Width, total - first));
                }
            }
        );
        workers[0].Maps.Return();
        return [.. workers.Select(worker => worker.State)];
    }

    /// <summary>Each of the pass's sums on every random map.</summary>
    public static double[][] Sums(IMapSource source, IMapPass pass, TestOptions options)
    {
        double[][] draws = Blank(pass, options);
        Run(
            source,
            options,
            () => new LaneBuffer(pass.SumCount),
            (sums, maps, first, used) =>
            {
                pass.Sum(maps, sums.Vectors);
                for (int sum = 0; sum < draws.Length; sum++)
                    Store(sums.Vectors[sum], draws[sum], first, used);
            }
        );
        return draws;
    }

    /// <summary>Room for each of the pass's sums on every map.</summary>
    public static double[][] Blank(IMapPass pass, TestOptions options)
    {
        double[][] draws = new double[pass.SumCount][];
        for (int sum = 0; sum < draws.Length; sum++)
            draws[sum] = new double[options.Permutations];
        return draws;
    }

    public static void Store(Lanes values, double[] target, int first, int used)
    {
        for (int lane = 0; lane < used; lane++)
            target[first + lane] = values[lane];
    }

    private sealed record Worker<TState>(LaneBuffer Maps, TState State);
}
