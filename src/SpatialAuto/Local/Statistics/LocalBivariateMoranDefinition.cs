namespace SpatialAuto;

/// <summary>u_i (Wv)_i, where u and v are standardized with the n − 1 divisor.</summary>
internal sealed class LocalBivariateMoranDefinition : SeveralColumnsDefinition
{
    public static LocalBivariateMoranDefinition Instance { get; } = new();

    public override LocalStatistic Statistic => LocalStatistic.Moran;

    public override string Name => "bivariate Moran's I";

    public override Cluster ClusterOf(bool upperTail, Quadrant? quadrant) => LocalMoranDefinition.Instance.ClusterOf(upperTail, quadrant);

    public override LocalCalculation Bind(StatisticInput input, LocalNull moved) => new Calculation(input);

    private sealed class Calculation(StatisticInput input) : LocalCalculation(input, input.Partners[0])
    {
        public override LocalFigures Figures(int area)
        {
            double factor = IsAtMean(area) ? 0 : Z[area] * (N - 1) / N;
            (double mean, double variance) = ConditionalLag(area);
            return LocalFigures.Of(factor * Lags[area], factor * mean, factor * factor * variance);
        }

        public override Tails FromNeighborTails(int area, Tails tails) => TimesOwnValue(area, tails);
    }
}
