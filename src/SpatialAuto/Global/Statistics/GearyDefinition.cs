namespace SpatialAuto;

/// <summary>C = (n − 1) z'Lz / (S0 z'z), where L is the Laplacian of A, since z'Lz is half of Σ w (z_i − z_j)².</summary>
internal sealed class GearyDefinition : GlobalDefinition
{
    public static GearyDefinition Instance { get; } = new();

    public override GlobalStatistic Statistic => GlobalStatistic.Geary;

    public override string Name => "Geary's C";

    public override IReadOnlyList<TestMethod> Tests => EveryTest;

    public override IReadOnlyList<TestMethod> ResidualTests => EveryResidualTest;

    public override int Direction => -1;

    public override GlobalCalculation Bind(StatisticInput input) => new Calculation(input);

    private sealed class Calculation(StatisticInput input) : RatioCalculation(input, 1 - input.Weights.Derived.LinkedCount)
    {
        public override IMapPass Pass => LinkPass.Of(Weights);

        public override SymmetricMatrix RatioForm => Weights.Derived.Symmetric.NegativeLaplacian();

        protected override (double Expected, double Variance) Moments(double? kurtosis)
        {
            // The count m of all areas is n unless islands are kept; spdep then uses it in just these places.
            double m = Weights.Count;
            double n = Weights.Derived.LinkedCount;
            (double s1, double s2) = Weights.Derived.RelativeSums;
            if (kurtosis * n / m is not { } b)
                return (1, ((2 * s1 + s2) * (n - 1) - 4) / (2 * (m + 1)));
            double fromS1 = (n - 1) * s1 * (n * n - 3 * m + 3 - (n - 1) * b);
            double fromS2 = (n - 1) * s2 * (n * n + 3 * m - 6 - (n * n - m + 2) * b) / 4;
            return (1, (fromS1 - fromS2 + n * n - 3 - (n - 1) * (n - 1) * b) / (m * (n - 2) * (n - 3)));
        }

        protected override double[] Combine(double[][] sums)
        {
            double[] differences = [.. sums[0]];
            Vectors.AddScaled(differences, -1, sums[1]);
            return differences;
        }
    }
}
