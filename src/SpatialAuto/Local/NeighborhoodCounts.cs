using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>
/// The local count test on large maps. Only an area and its neighbors are redrawn, at the overall risk, while the rest of the map
/// keeps its counts. That would be exact if the risk were known. Estimating it makes the test cautious, by about the
/// neighborhood's share of all events.
/// </summary>
internal sealed class NeighborhoodCounts
{
    // On smaller maps that share matters, and with more neighbors whole maps are the cheaper.
    private const int FewestAreas = 1_000;
    private const int MostMeanNeighbors = 50;

    private const int VectorsPerRound = 8;

    private readonly LocalCalculation calculation;
    private readonly double[] populations;
    private readonly TieRange[] observed;
    private readonly bool binomial;
    private readonly bool countsNonEvents;
    private readonly double risk;

    private NeighborhoodCounts(LocalCalculation calculation, EventCounts events, TestMethod model)
    {
        this.calculation = calculation;
        populations = events.Populations;
        observed = TieRange.AroundObserved(calculation);

        binomial = model == TestMethod.Binomial;
        countsNonEvents = binomial && events.OverallRate > 0.5;
        risk = countsNonEvents ? 1 - events.OverallRate : events.OverallRate;
    }

    public static bool Suits(SpatialWeights weights) =>
        weights.Count > FewestAreas && weights.LinkCount <= (long)MostMeanNeighbors * weights.Count;

    /// <summary>Counts the draws whose statistic is at least, and at most, the observed one.</summary>
    public static StagedDraws Count(
        LocalCalculation calculation,
        int direction,
        int[] areas,
        EventCounts events,
        TestMethod model,
        TestOptions options
    )
    {
        var test = new NeighborhoodCounts(calculation, events, model);
        var stages = new StagedDraws(calculation.Weights.Count, options);
        stages.RunByArea(areas, area => stages.Of(area).Toward(direction), () => new Worker(test));
        return stages;
    }

    private sealed class Worker(NeighborhoodCounts test) : IAreaDrawer
    {
        private readonly CenteredValues values = test.calculation.Values;
        private readonly SpatialWeights weights = test.calculation.Weights;
        private readonly List<int> members = [];
        private readonly List<CountTable> tables = [];
        private LaneBuffer counts = new(0);
        private LaneBuffer scores = new(0);

        // How far one event moves each member's z.
        private double[] steps = [];

        // The sums of z and z² over the areas that are not redrawn.
        private double restSum;
        private double restSquares;

        public DrawnRound Draw(int area, ref Rng rng, int wanted)
        {
            const int Round = VectorsPerRound * LaneBuffer.Width;
            Span<double> drawn = counts.Values;
            for (int member = 0; member < members.Count; member++)
                tables[member].Draw(ref rng, drawn.Slice(member * Round, Round));
            return Tally(area, Math.Min(Round, wanted));
        }

        public void Load(int area)
        {
            members.Clear();
            members.Add(area);
            members.AddRange(weights.NeighborsOf(area));
            while (tables.Count < members.Count)
                tables.Add(new());
            if (scores.Vectors.Length < members.Count)
            {
                counts = new(members.Count * VectorsPerRound);
                scores = new(members.Count);
                steps = new double[members.Count];
            }

            // A rate is 1 minus that of the non-events.
            double perRate = (test.countsNonEvents ? -1 : 1) / values.Deviation;
            restSum = 0;
            restSquares = values.Count;
            for (int member = 0; member < members.Count; member++)
            {
                tables[member].Load(test.populations[members[member]], test.risk, test.binomial);
                steps[member] = perRate / test.populations[members[member]];
                double z = values.Z[members[member]];
                restSum -= z;
                restSquares -= z * z;
            }
        }

        /// <summary>Standardizes the drawn rates with the mean and deviation that the whole map would then have.</summary>
        [MethodImpl(Kernel.Hot)]
        private DrawnRound Tally(int area, int draws)
        {
            ReadOnlySpan<Lanes> drawn = counts.Vectors;
            ReadOnlySpan<double> row = weights.WeightsOf(area);
            Span<Lanes> z = scores.Vectors[..members.Count];
            Lanes atZero = Vector512.Create(((test.countsNonEvents ? 1 : 0) - values.Mean) / values.Deviation);
            double perArea = 1.0 / values.Count;
            int atLeast = 0;
            int atMost = 0;
            for (int vector = 0; vector * LaneBuffer.Width < draws; vector++)
            {
                Lanes sum = Vector512.Create(restSum);
                Lanes squares = Vector512.Create(restSquares);
                for (int member = 0; member < z.Length; member++)
                {
                    Lanes score = atZero + drawn[member * VectorsPerRound + vector] * Vectors.Spread(steps[member]);
                    z[member] = score;
                    sum += score;
                    squares += score * score;
                }
                Lanes mean = sum * perArea;
                Lanes inverseDeviation = Lanes.One / Vector512.Sqrt(squares * perArea - mean * mean);
                foreach (ref Lanes score in z)
                    score = (score - mean) * inverseDeviation;

                int used = Math.Min(LaneBuffer.Width, draws - vector * LaneBuffer.Width);
                (int above, int below) = test.observed[area].Count(test.calculation.OfNeighborhood(z, row), (1UL << used) - 1);
                atLeast += above;
                atMost += below;
            }
            return new(draws, atLeast, atMost);
        }
    }
}
