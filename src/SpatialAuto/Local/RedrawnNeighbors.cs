using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>The local rank tests that hold an area's scores, where each of its neighbors redraws its own.</summary>
internal sealed class RedrawnNeighbors : IAreaDrawer
{
    private const int VectorsPerRound = ScoreRedraws.LongestRun / LaneBuffer.Width;

    // A redrawn tie differs from the observed one by rounding alone, and other draws hardly ever come this close.
    private const double TieTolerance = 1e-10;

    private readonly ScoreRedraws redraws;
    private readonly SpatialWeights weights;
    private readonly NeighborTerm term;
    private readonly IRowStatistic? rows;

    // The columns that the neighbors supply.
    private readonly int[] columns;
    private readonly bool needsSquares;

    // A run of vectors for each feature, as IRowStatistic takes them: the sum of the columns' squares if it is needed, then the columns.
    private readonly LaneBuffer sums;
    private readonly LaneBuffer results = new(VectorsPerRound);
    private readonly LaneBuffer drawn = new(VectorsPerRound);
    private TieRange observed;

    private RedrawnNeighbors(LocalCalculation calculation, ScoreRedraws redraws)
    {
        this.redraws = redraws;
        weights = calculation.Weights;
        term = calculation.Term;
        rows = calculation as IRowStatistic;
        columns = Vectors.Where(redraws.Columns.Count, column => rows is not null || redraws.Columns[column].Values == calculation.Lagged);
        needsSquares = term == NeighborTerm.SquaredDifference;
        sums = new((columns.Length + (needsSquares ? 1 : 0)) * VectorsPerRound);
    }

    /// <summary>Counts the draws whose sum over the neighbors is at least, and at most, the observed one.</summary>
    public static void Count(
        LocalCalculation calculation,
        ScoreRedraws redraws,
        StagedDraws stages,
        int[] areas,
        Func<int, Tails> tailsOf
    ) => stages.RunByArea(areas, tailsOf, () => new RedrawnNeighbors(calculation, redraws));

    public void Load(int area)
    {
        Span<Lanes> all = sums.Vectors;
        all.Clear();
        double total = 0;
        for (int link = weights.Offsets[area]; link < weights.Offsets[area + 1]; link++)
        {
            double weight = weights.Values[link];
            total += weight;
            for (int index = 0; index < columns.Length; index++)
            {
                double z = redraws.Columns[columns[index]].Values.Z[weights.Columns[link]];
                RunOf(index)[0] += Vectors.Spread(weight * z);
                if (needsSquares)
                    all[0] += Vectors.Spread(weight * z * z);
            }
        }
        double value = Combine(area)[0][0];
        double tolerance = TieTolerance * total + (rows?.Tolerance(area) ?? 0);
        observed = new(value - tolerance, value + tolerance);
    }

    [MethodImpl(Kernel.Hot)]
    public DrawnRound Draw(int area, ref Rng rng, int wanted)
    {
        sums.Vectors.Clear();
        Rng start = rng;
        for (int index = 0; index < columns.Length; index++)
        {
            // Every column of a row takes the same random words.
            rng = start;
            AddDraws(area, index, ref rng);
        }

        int draws = Math.Min(wanted, VectorsPerRound * LaneBuffer.Width);
        ReadOnlySpan<Lanes> statistics = Combine(area);
        int atLeast = 0;
        int atMost = 0;
        for (int vector = 0; vector * LaneBuffer.Width < draws; vector++)
        {
            int used = Math.Min(LaneBuffer.Width, draws - vector * LaneBuffer.Width);
            (int above, int below) = observed.Count(statistics[vector], (1UL << used) - 1);
            atLeast += above;
            atMost += below;
        }
        return new(draws, atLeast, atMost);
    }

    [MethodImpl(Kernel.Hot)]
    private void AddDraws(int area, int index, ref Rng state)
    {
        // Copies, which stay in registers.
        Rng rng = state;
        ScoreRedraws source = redraws;
        int column = columns[index];
        Span<Lanes> run = RunOf(index);
        Span<Lanes> squares = sums.Vectors[..VectorsPerRound];
        Span<Lanes> z = drawn.Vectors;
        for (int link = weights.Offsets[area]; link < weights.Offsets[area + 1]; link++)
        {
            source.Draw(column, weights.Columns[link], rng.Next(), z);
            Lanes weight = Vectors.Spread(weights.Values[link]);
            for (int vector = 0; vector < run.Length; vector++)
                run[vector] += weight * z[vector];
            for (int vector = 0; needsSquares && vector < squares.Length; vector++)
                squares[vector] += weight * z[vector] * z[vector];
        }
        state = rng;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Lanes> RunOf(int index) => sums.Vectors.Slice((index + (needsSquares ? 1 : 0)) * VectorsPerRound, VectorsPerRound);

    [MethodImpl(Kernel.Hot)]
    private ReadOnlySpan<Lanes> Combine(int area)
    {
        Span<Lanes> combined = results.Vectors;
        if (rows is not null)
        {
            rows.Combine(area, sums.Vectors, combined);
            return combined;
        }
        if (term == NeighborTerm.Value)
            return sums.Vectors;

        // Σ w (z_i − v)² is Σ w v² − 2 z_i Σ w v, plus a constant.
        double factor = -2 * redraws.Columns[columns[0]].Values.Z[area];
        for (int vector = 0; vector < combined.Length; vector++)
            combined[vector] = sums.Vectors[vector] + RunOf(0)[vector] * factor;
        return combined;
    }
}
