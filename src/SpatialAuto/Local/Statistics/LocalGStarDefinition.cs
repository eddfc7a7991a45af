namespace SpatialAuto;

/// <summary>G_i* = Σ w x_j / Σ x_j, with the area itself weighted as its heaviest neighbor.</summary>
internal sealed class LocalGStarDefinition : ShareDefinition
{
    public static LocalGStarDefinition Instance { get; } = new();

    public override LocalStatistic Statistic => LocalStatistic.GStar;

    public override string Name => "G*";

    /// <summary>Its moments move the area's own value too, as spdep's do.</summary>
    public override bool HasPermutationMoments => false;

    public override LocalCalculation Bind(StatisticInput input, LocalNull moved) => new Calculation(input);

    private sealed class Calculation(StatisticInput input) : ShareCalculation(input)
    {
        // Rows that sum to 1 are made to do so again with the area in them, as spdep's are.
        private readonly bool standardize = input.Weights.Derived.RowsSumToOne;

        public override LocalFigures Figures(int area)
        {
            (double total, double squares) = WeightSums(area);
            double self = Vectors.MaxAbs(Weights.WeightsOf(area));
            double scale = standardize ? 1 / (total + self) : 1;
            double variance = DrawVariance(N, 1, total + self, squares + self * self);
            return Share(scale * (Lags[area] + self * Z[area]), scale * scale * variance, scale * (total + self) / N, N * Values.Mean);
        }
    }
}
