namespace SpatialAuto;

/// <summary>G_i = (Wx)_i / Σ x_j, over j ≠ i.</summary>
internal sealed class LocalGDefinition : ShareDefinition
{
    public static LocalGDefinition Instance { get; } = new();

    public override LocalStatistic Statistic => LocalStatistic.G;

    public override string Name => "G";

    public override LocalCalculation Bind(StatisticInput input, LocalNull moved) => new Calculation(input);

    private sealed class Calculation(StatisticInput input) : ShareCalculation(input)
    {
        public override LocalFigures Figures(int area)
        {
            (double mean, double variance) = ConditionalLag(area);
            double othersTotal = Difference(N * Values.Mean, Values.Raw[area]);
            return Share(Lags[area] - mean, variance, WeightSums(area).Total / (N - 1), othersTotal);
        }
    }
}
