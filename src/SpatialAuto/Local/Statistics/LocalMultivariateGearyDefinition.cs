using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>The mean of the variables' local Gearys.</summary>
internal sealed class LocalMultivariateGearyDefinition : SeveralColumnsDefinition
{
    public static LocalMultivariateGearyDefinition Instance { get; } = new();

    public override LocalStatistic Statistic => LocalStatistic.Geary;

    public override string Name => "multivariate Geary's c";

    public override int MostPartners => int.MaxValue;

    public override int Direction => -1;
    public override bool HasQuadrants => false;

    public override bool HasPermutationMoments => false;

    public override Cluster ClusterOf(bool upperTail, Quadrant? quadrant) => upperTail ? Cluster.Positive : Cluster.Negative;

    public override LocalCalculation Bind(StatisticInput input, LocalNull moved) => new Calculation(input);

    private sealed class Calculation : LocalCalculation, IRowStatistic
    {
        private readonly CenteredValues[] columns;

        public Calculation(StatisticInput input)
            : base(input)
        {
            columns = [input.Values, .. input.Partners];
            double[] squares = [.. Z.Select((_, area) => columns.Sum(column => column.Z[area] * column.Z[area]))];
            Features = [squares, .. columns.Select(column => column.Z)];
        }

        public override double[]? Own => null;
        public override NeighborTerm Term => NeighborTerm.SquaredDifference;

        /// <summary>Σ w |z_i − v|² is Σ w |v|² − 2 z_i · Σ w v, plus a constant.</summary>
        public double[][] Features { get; }

        public override LocalFigures Figures(int area)
        {
            double sum = 0;
            foreach (CenteredValues column in columns)
            {
                for (int link = Weights.Offsets[area]; link < Weights.Offsets[area + 1]; link++)
                    sum += Weights.Values[link] * Math.Pow(column.Z[area] - column.Z[Weights.Columns[link]], 2);
            }
            return LocalFigures.WithoutMoments(sum / columns.Length * (N - 1) / N);
        }

        public double Tolerance(int area) =>
            4
            * ErrorScale(area)
            * columns.Sum(column => column.Largest * ConditionalPermutation.SumTolerance(column, Weights.Degree(area)));

        [MethodImpl(Kernel.Hot)]
        public void Combine(int area, ReadOnlySpan<Lanes> sums, Span<Lanes> results)
        {
            sums[..results.Length].CopyTo(results);
            for (int column = 0; column < columns.Length; column++)
            {
                ReadOnlySpan<Lanes> lags = sums.Slice((column + 1) * results.Length, results.Length);
                double factor = -2 * columns[column].Z[area];
                for (int i = 0; i < results.Length; i++)
                    results[i] += lags[i] * factor;
            }
        }
    }
}
