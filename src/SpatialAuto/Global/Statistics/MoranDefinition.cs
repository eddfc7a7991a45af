namespace SpatialAuto;

/// <summary>I = (n / S0) z'Az / z'z.</summary>
internal sealed class MoranDefinition : GlobalDefinition
{
    public static MoranDefinition Instance { get; } = new();

    public override GlobalStatistic Statistic => GlobalStatistic.Moran;

    public override string Name => "Moran's I";

    public override IReadOnlyList<TestMethod> Tests => EveryTest;

    public override IReadOnlyList<TestMethod> ResidualTests => EveryResidualTest;

    /// <summary>Cliff and Ord's moments: under randomization if a kurtosis is given, and otherwise under normality.</summary>
    public static (double Expected, double Variance) Moments(SpatialWeights weights, double? kurtosis)
    {
        double n = weights.Derived.LinkedCount;
        (double s1, double s2) = weights.Derived.RelativeSums;
        double expected = -1 / (n - 1);
        double secondMoment = kurtosis is { } b
            ? (n * ((n * n - 3 * n + 3) * s1 - n * s2 + 3) - b * ((n * n - n) * s1 - 2 * n * s2 + 6)) / ((n - 1) * (n - 2) * (n - 3))
            : (n * n * s1 - n * s2 + 3) / (n * n - 1);
        return (expected, secondMoment - expected * expected);
    }

    public override GlobalCalculation Bind(StatisticInput input) => new Calculation(input);

    private sealed class Calculation(StatisticInput input) : RatioCalculation(input, input.Weights.Derived.LinkedCount)
    {
        public override IMapPass Pass => LinkPass.Of(Weights).CrossOnly;

        public override SymmetricMatrix RatioForm => Weights.Derived.Symmetric;

        protected override (double Expected, double Variance) Moments(double? kurtosis) => MoranDefinition.Moments(Weights, kurtosis);

        protected override double[] Combine(double[][] sums) => sums[0];
    }
}
