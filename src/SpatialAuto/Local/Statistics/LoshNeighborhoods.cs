using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>
/// LOSH's permutation test on large maps. Only the areas within two links are redrawn, from all the map's values or as the rank test has it. The map's mean
/// of e², which they hardly move, comes from a pool of whole shuffles.
/// </summary>
internal sealed class LoshNeighborhoods
{
    private const int Width = LaneBuffer.Width;
    private const int FewestAreas = 10_000;
    private const int MostMeanNeighbors = 50;
    private const int PooledMaps = 64;

    private readonly SpatialWeights means;
    private readonly TieRange[] observed;
    private readonly ScoreRedraws? redraws;

    // The values in a random order, and then its first ones again: any eight in a row are eight draws.
    private readonly double[] deck;
    private readonly Lanes[] inverseMeans = new Lanes[PooledMaps / Width];

    private LoshNeighborhoods(LocalCalculation calculation, TestOptions options)
    {
        means = calculation.Weights.RowStandardized();
        observed = TieRange.AroundObserved(calculation);

        redraws = calculation.Redraws;
        RedrawSource? redrawn = redraws is null ? null : new(redraws, Vectors.Range(means.Count));
        var maps = new LaneBuffer(means.Count);
        for (int batch = 0; batch < inverseMeans.Length; batch++)
        {
            if (redrawn is not null)
                redrawn.DrawColumn(column: 0, options.Seed, batch * Width, maps.Vectors);
            else
                new ShuffleSource(calculation.Values.Z).Draw(options.Seed, batch * Width, maps.Vectors);
            inverseMeans[batch] = Vector512.Create((double)calculation.Weights.Derived.LinkedCount) / SumOfScatters(maps.Vectors);
        }
        deck = [.. Enumerable.Range(0, means.Count + Width).Select(area => maps.Vectors[area % means.Count][0])];
    }

    public static bool Suits(SpatialWeights weights) =>
        weights.Count > FewestAreas && weights.LinkCount <= (long)MostMeanNeighbors * weights.Count;

    public static StagedDraws Count(LocalCalculation calculation, int[] areas, TestOptions options)
    {
        var test = new LoshNeighborhoods(calculation, options);
        var stages = new StagedDraws(calculation.Weights.Count, options);
        stages.RunByArea(areas, stages.Of, () => new Worker(test));
        return stages;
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

    private sealed class Worker(LoshNeighborhoods test) : IAreaDrawer
    {
        private readonly SpatialWeights means = test.means;

        // The areas within two links, and for each area of the map its place among them, where it has one.
        private readonly List<int> members = [];
        private readonly int[] slots = new int[test.means.Count];

        // For each neighbor: its own slot and weight, then the slots and weights of its neighbors.
        private readonly List<Term> terms = [];
        private readonly List<int> termEnds = [];
        private LaneBuffer drawn = new(0);

        [MethodImpl(Kernel.Hot)]
        public void Load(int area)
        {
            members.Clear();
            terms.Clear();
            termEnds.Clear();
            for (int link = means.Offsets[area]; link < means.Offsets[area + 1]; link++)
            {
                // An area with no neighbors of its own has no residual.
                int neighbor = means.Columns[link];
                AddTerm(neighbor, means.Degree(neighbor) == 0 ? 0 : means.Values[link]);
                for (int second = means.Offsets[neighbor]; second < means.Offsets[neighbor + 1]; second++)
                    AddTerm(means.Columns[second], means.Values[second]);
                termEnds.Add(terms.Count);
            }
            if (drawn.Vectors.Length < members.Count)
                drawn = new(2 * members.Count);
        }

        [MethodImpl(Kernel.Hot)]
        public DrawnRound Draw(int area, ref Rng rng, int wanted)
        {
            // Copies, which stay in registers.
            Rng own = rng;
            double[] deck = test.deck;
            int areas = means.Count;
            Span<Lanes> values = drawn.Vectors[..members.Count];
            if (test.redraws is { } redraws)
            {
                for (int member = 0; member < values.Length; member++)
                    redraws.Draw(column: 0, members[member], own.Next(), values.Slice(member, 1));
            }
            else
            {
                foreach (ref Lanes eight in values)
                    eight = Vector512.LoadUnsafe(ref deck[own.Below(areas)]);
            }
            Lanes statistics = MeanScatter(values) * test.inverseMeans[own.Below(test.inverseMeans.Length)];
            rng = own;

            int used = Math.Min(Width, wanted);
            (int atLeast, int atMost) = test.observed[area].Count(statistics, (1UL << used) - 1);
            return new(used, atLeast, atMost);
        }

        private void AddTerm(int member, double weight)
        {
            // A slot left from another area's turn points past the members, or at a different one.
            if (slots[member] >= members.Count || members[slots[member]] != member)
            {
                slots[member] = members.Count;
                members.Add(member);
            }
            terms.Add(new(slots[member], weight));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Lanes MeanScatter(ReadOnlySpan<Lanes> values)
        {
            ReadOnlySpan<Term> all = CollectionsMarshal.AsSpan(terms);
            Lanes sum = Lanes.Zero;
            int start = 0;
            foreach (int end in CollectionsMarshal.AsSpan(termEnds))
            {
                Lanes residual = values[all[start].Slot];
                foreach (ref readonly Term term in all[(start + 1)..end])
                    residual -= values[term.Slot] * Vectors.Spread(term.Weight);
                sum += residual * residual * Vectors.Spread(all[start].Weight);
                start = end;
            }
            return sum;
        }

        private readonly record struct Term(int Slot, double Weight);
    }
}
