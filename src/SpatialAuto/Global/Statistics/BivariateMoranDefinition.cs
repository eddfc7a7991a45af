namespace SpatialAuto;

/// <summary>(n / S0) x'Wy / n, for x and y standardized with the n divisor.</summary>
internal sealed class BivariateMoranDefinition : PairShuffleDefinition
{
    public static BivariateMoranDefinition Instance { get; } = new();

    public override GlobalStatistic Statistic => GlobalStatistic.BivariateMoran;

    public override string Name => "bivariate Moran's I";

    public override IReadOnlyList<TestMethod> Tests => [TestMethod.Permutation, TestMethod.Rank, TestMethod.RankTrend];

    public override GlobalCalculation Bind(StatisticInput input) => new Calculation(input);

    private sealed class Calculation(StatisticInput input) : GlobalCalculation
    {
        private readonly double sum = Vectors.Dot(input.Values.Z, input.Weights.Lag(input.Partners[0].Z));
        private readonly double scale = input.Weights.Derived.LinkedCount / (input.Weights.TotalWeight * input.Values.Count);

        public override double Value => scale * sum;

        public override IMapSource Shuffles => input.RandomPairs;

        public override IMapPass Pass => PairPass.Of(input.Weights);

        public override DrawnSums Draws(double[][] sums) => new(sum, sums[0], scale, PairPass.Rounding * input.Weights.TotalWeight);
    }
}
