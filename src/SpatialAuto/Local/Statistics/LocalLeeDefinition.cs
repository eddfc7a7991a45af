using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>(Wx)_i (Wy)_i, where x and y are standardized with the n divisor.</summary>
internal sealed class LocalLeeDefinition : SeveralColumnsDefinition
{
    public static LocalLeeDefinition Instance { get; } = new();

    public override LocalStatistic Statistic => LocalStatistic.Lee;

    public override string Name => "Lee's L";

    public override bool HasPermutationMoments => false;

    public override Cluster ClusterOf(bool upperTail, Quadrant? quadrant) => LocalMoranDefinition.Instance.ClusterOf(upperTail, quadrant);

    public override LocalCalculation Bind(StatisticInput input, LocalNull moved) => new Calculation(input);

    private sealed class Calculation(StatisticInput input) : LocalCalculation(input, input.Partners[0]), IRowStatistic
    {
        public override double[] Own { get; } = input.Weights.Lag(input.Values.Z);

        public double[][] Features { get; } = [input.Values.Z, input.Partners[0].Z];

        public override LocalFigures Figures(int area) => LocalFigures.WithoutMoments(Own[area] * Lags[area]);

        /// <summary>Each lag's error is multiplied by at most the other's largest value.</summary>
        public double Tolerance(int area)
        {
            int degree = Weights.Degree(area);
            double error =
                ConditionalPermutation.SumTolerance(Values, degree) * Lagged.Largest
                + ConditionalPermutation.SumTolerance(Lagged, degree) * Values.Largest;
            return Math.Pow(ErrorScale(area), 2) * error;
        }

        [MethodImpl(Kernel.Hot)]
        public void Combine(int area, ReadOnlySpan<Lanes> sums, Span<Lanes> results)
        {
            for (int i = 0; i < results.Length; i++)
                results[i] = sums[i] * sums[results.Length + i];
        }
    }
}
