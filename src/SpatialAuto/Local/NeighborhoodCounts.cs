using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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

    private const int AreasPerTask = 64;
    private const int VectorsPerRound = 8;

    private readonly LocalCalculation calculation;
    private readonly double[] populations;
    private readonly TieRange[] observed;
    private readonly StagedDraws stages;
    private readonly long seed;
    private readonly bool binomial;
    private readonly bool countsNonEvents;
    private readonly double risk;

    private NeighborhoodCounts(LocalCalculation calculation, EventCounts events, TestMethod model, TestOptions options)
    {
        this.calculation = calculation;
        populations = events.Populations;
        observed = TieRange.AroundObserved(calculation);
        stages = new(populations.Length, options);
        seed = options.Seed;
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
        var test = new NeighborhoodCounts(calculation, events, model, options);
        test.stages.Run(
            areas,
            TestOptions.DefaultPermutations,
            area => test.stages.Of(area).Toward(direction),
            request =>
            {
                // Later stages have few areas with many draws each.
                int size = request.First == 0 ? AreasPerTask : 1;
                Work.For(
                    (request.Areas.Length + size - 1) / size,
                    options,
                    () => new Worker(test),
                    (worker, task) =>
                    {
                        foreach (int area in request.Areas.AsSpan(task * size, Math.Min(size, request.Areas.Length - task * size)))
                            worker.Draw(area, request);
                    }
                );
            }
        );
        return test.stages;
    }

    private sealed class Worker(NeighborhoodCounts test)
    {
        private readonly CenteredValues values = test.calculation.Values;
        private readonly SpatialWeights weights = test.calculation.Weights;
        private readonly List<int> members = [];
        private readonly List<CountTable> tables = [];
        private LaneBuffer counts = new(0);
        private LaneBuffer scores = new(0);

        // The sums of z and z² over the areas that are not redrawn.
        private double restSum;
        private double restSquares;

        public void Draw(int area, DrawRequest request)
        {
            Load(area);
            var rng = new Rng(test.seed, RandomStream.Neighborhoods, ((long)request.First << 32) | (uint)area);
            StagedDraws stages = test.stages;
            int end = request.First + request.Draws;
            while (stages.Draws[area] < end && !stages.IsSettled(area))
            {
                Span<double> drawn = counts.Values;
                const int Round = VectorsPerRound * LaneBuffer.Width;
                for (int member = 0; member < members.Count; member++)
                    tables[member].Draw(ref rng, drawn.Slice(member * Round, Round));
                Tally(area, Math.Min(Round, end - stages.Draws[area]));
            }
        }

        private void Load(int area)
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
            }
            restSum = 0;
            restSquares = values.Count;
            for (int member = 0; member < members.Count; member++)
            {
                tables[member].Load(test.populations[members[member]], test.risk, test.binomial);
                double z = values.Z[members[member]];
                restSum -= z;
                restSquares -= z * z;
            }
        }

        /// <summary>Standardizes the drawn rates with the mean and deviation that the whole map would then have.</summary>
        [MethodImpl(Kernel.Hot)]
        private void Tally(int area, int draws)
        {
            ReadOnlySpan<int> areas = CollectionsMarshal.AsSpan(members);
            ReadOnlySpan<Lanes> drawn = counts.Vectors;
            Span<Lanes> z = scores.Vectors[..areas.Length];

            // A rate is 1 minus that of the non-events.
            double perRate = (test.countsNonEvents ? -1 : 1) / values.Deviation;
            Lanes atZero = Vector512.Create(((test.countsNonEvents ? 1 : 0) - values.Mean) / values.Deviation);
            double perArea = 1.0 / values.Count;
            for (int vector = 0; vector * LaneBuffer.Width < draws; vector++)
            {
                Lanes sum = Vector512.Create(restSum);
                Lanes squares = Vector512.Create(restSquares);
                for (int member = 0; member < z.Length; member++)
                {
                    z[member] = atZero + drawn[member * VectorsPerRound + vector] * (perRate / test.populations[areas[member]]);
                    sum += z[member];
                    squares += z[member] * z[member];
                }
                Lanes mean = sum * perArea;
                Lanes inverseDeviation = Lanes.One / Vector512.Sqrt(squares * perArea - mean * mean);
                foreach (ref Lanes score in z)
                    score = (score - mean) * inverseDeviation;

                int used = Math.Min(LaneBuffer.Width, draws - vector * LaneBuffer.Width);
                Lanes statistics = test.calculation.OfNeighborhood(z, weights.WeightsOf(area));
                (int atLeast, int atMost) = test.observed[area].Count(statistics, (1UL << used) - 1);
                test.stages.Counts.AtLeast[area] += atLeast;
                test.stages.Counts.AtMost[area] += atMost;
            }
            test.stages.Draws[area] += draws;
        }
    }
}
