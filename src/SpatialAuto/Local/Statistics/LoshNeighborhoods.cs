using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>
/// LOSH's permutation test on large maps. Only the areas within two links are redrawn, from all the map's values. The map's mean
/// of e², which they hardly move, comes from a pool of whole shuffles.
/// </summary>
internal sealed class LoshNeighborhoods
{
    private const int Width = LaneBuffer.Width;
    private const int FewestAreas = 10_000;
    private const int MostMeanNeighbors = 50;
    private const int PooledMaps = 64;
    private const int AreasPerTask = 256;

    private readonly SpatialWeights means;
    private readonly TieRange[] observed;
    private readonly StagedDraws stages;
    private readonly long seed;

    // The values in a random order, and then its first ones again: any eight in a row are eight draws.
    private readonly double[] deck;
    private readonly Lanes[] inverseMeans = new Lanes[PooledMaps / Width];

    private LoshNeighborhoods(LocalCalculation calculation, TestOptions options)
    {
        means = calculation.Weights.RowStandardized();
        observed = TieRange.AroundObserved(calculation);
        stages = new(means.Count, options);
        seed = options.Seed;
        var maps = new LaneBuffer(means.Count);
        for (int batch = 0; batch < inverseMeans.Length; batch++)
        {
            new ShuffleSource(calculation.Values.Z).Draw(seed, batch * Width, maps.Vectors);
            inverseMeans[batch] = Vector512.Create((double)calculation.Weights.Derived.LinkedCount) / SumOfScatters(maps.Vectors);
        }
        deck = [.. Enumerable.Range(0, means.Count + Width).Select(area => maps.Vectors[area % means.Count][0])];
    }

    public static bool Suits(SpatialWeights weights) =>
        weights.Count > FewestAreas && weights.LinkCount <= (long)MostMeanNeighbors * weights.Count;

    public static StagedDraws Count(LocalCalculation calculation, int[] areas, TestOptions options)
    {
        var test = new LoshNeighborhoods(calculation, options);
        test.stages.Run(
            areas,
            TestOptions.DefaultPermutations,
            test.stages.Of,
            request =>
            {
                // Later stages have few areas with many draws each.
                int[][] tasks = [.. request.Areas.Chunk(request.First == 0 ? AreasPerTask : 1)];
                Work.For(
                    tasks.Length,
                    options,
                    () => new Worker(test),
                    (worker, task) => Array.ForEach(tasks[task], area => worker.Draw(area, request))
                );
            }
        );
        return test.stages;
    }

    [MethodImpl(Kernel.Hot)]
    private Lanes SumOfScatters(ReadOnlySpan<Lanes> maps)
    {
        Lanes sum = Lanes.Zero;
        for (int area = 0; area < maps.Length; area++)
        {
            Lanes residual = means.Degree(area) == 0 ? Lanes.Zero : maps[area];
            for (int link = means.Offsets[area]; link < means.Offsets[area + 1]; link++)
                residual -= maps[means.Columns[link]] * means.Values[link];
            sum += residual * residual;
        }
        return sum;
    }

    private sealed class Worker(LoshNeighborhoods test)
    {
        private readonly SpatialWeights means = test.means;
        private readonly Dictionary<int, int> slots = [];

        // For each neighbor, its own slot and then those of its neighbors.
        private readonly List<int> layout = [];
        private Lanes[] drawn = [];

        [MethodImpl(Kernel.Hot)]
        public void Draw(int area, DrawRequest request)
        {
            Load(area);
            var rng = new Rng(test.seed, RandomStream.Neighborhoods, ((long)request.First << 32) | (uint)area);
            StagedDraws stages = test.stages;
            int end = request.First + request.Draws;
            while (stages.Draws[area] < end && !stages.IsSettled(area))
            {
                foreach (ref Lanes values in drawn.AsSpan(0, slots.Count))
                    values = Vector512.LoadUnsafe(ref test.deck[rng.Below(means.Count)]);
                int used = Math.Min(Width, end - stages.Draws[area]);
                Lanes statistics = MeanScatter(area) * test.inverseMeans[rng.Below(test.inverseMeans.Length)];
                (int atLeast, int atMost) = test.observed[area].Count(statistics, (1UL << used) - 1);
                stages.Counts.AtLeast[area] += atLeast;
                stages.Counts.AtMost[area] += atMost;
                stages.Draws[area] += used;
            }
        }

        private void Load(int area)
        {
            slots.Clear();
            layout.Clear();
            void Place(int member) => layout.Add(slots.TryAdd(member, slots.Count) ? slots.Count - 1 : slots[member]);
            foreach (int neighbor in means.NeighborsOf(area))
            {
                Place(neighbor);
                foreach (int second in means.NeighborsOf(neighbor))
                    Place(second);
            }
            if (drawn.Length < slots.Count)
                drawn = new Lanes[2 * slots.Count];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Lanes MeanScatter(int area)
        {
            ReadOnlySpan<int> places = CollectionsMarshal.AsSpan(layout);
            int[] offsets = means.Offsets;
            double[] weights = means.Values;
            Lanes sum = Lanes.Zero;
            for (int link = offsets[area], next = 0; link < offsets[area + 1]; link++)
            {
                int neighbor = means.Columns[link];
                Lanes residual = drawn[places[next++]];
                for (int second = offsets[neighbor]; second < offsets[neighbor + 1]; second++)
                    residual -= drawn[places[next++]] * weights[second];

                // An area with no neighbors of its own has no residual.
                sum += residual * residual * (offsets[neighbor] == offsets[neighbor + 1] ? 0 : weights[link]);
            }
            return sum;
        }
    }
}
