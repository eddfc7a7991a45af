using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>Draws whole maps under a null hypothesis.</summary>
internal interface IMapSource
{
    int Count { get; }

    /// <summary>Fills in the map with the given index, which depends on the seed and the index alone.</summary>
    void Draw(long seed, int index, Span<double> map);
}

/// <summary>The engine of every test that needs whole random maps. It hands them to a kernel eight at a time, interleaved.</summary>
internal static class RandomMaps
{
    /// <summary>A batch: lane l of <c>maps[i]</c> is area i of map <c>first + l</c>. Lanes past the last map hold spare draws.</summary>
    public delegate void BatchHandler<in TState>(TState state, Span<Lanes> maps, int first, int used);

    public static TState[] Run<TState>(IMapSource source, TestOptions options, Func<TState> createState, BatchHandler<TState> kernel)
    {
        const int Width = LaneBuffer.Width;
        int n = source.Count, total = options.Permutations, mapsPerTask = Width * Math.Max(1, 8192 / n);
        var workers = Work.For((total + mapsPerTask - 1) / mapsPerTask, options,
            () => (Apart: new double[n * Width], Together: new LaneBuffer(n), State: createState()), (worker, task) =>
        {
            for (int first = task * mapsPerTask; first < Math.Min(total, (task + 1) * mapsPerTask); first += Width)
            {
                // A shuffle jumps about, so each is made in its own array, which stays in the cache.
                for (int lane = 0; lane < Width; lane++) source.Draw(options.Seed, first + lane, worker.Apart.AsSpan(lane * n, n));
                Interleave(worker.Apart, worker.Together.Values);
                kernel(worker.State, worker.Together.Vectors, first, Math.Min(Width, total - first));
            }
        });
        return [.. workers.Select(worker => worker.State)];
    }

    public static void Store(Lanes values, double[] target, int first, int used)
    {
        for (int lane = 0; lane < used; lane++) target[first + lane] = values[lane];
    }

    [MethodImpl(Kernel.Hot)]
    private static void Interleave(double[] apart, Span<double> together)
    {
        nint n = apart.Length / LaneBuffer.Width;
        ref double from = ref MemoryMarshal.GetArrayDataReference(apart);
        foreach (ref Lanes lanes in MemoryMarshal.Cast<double, Lanes>(together))
        {
            lanes = System.Runtime.Intrinsics.Vector512.Create(
                from, Unsafe.Add(ref from, n), Unsafe.Add(ref from, 2 * n), Unsafe.Add(ref from, 3 * n),
                Unsafe.Add(ref from, 4 * n), Unsafe.Add(ref from, 5 * n), Unsafe.Add(ref from, 6 * n), Unsafe.Add(ref from, 7 * n));
            from = ref Unsafe.Add(ref from, 1);
        }
    }
}
