using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>I_i = z_i (Wz)_i.</summary>
internal sealed class LocalMoranDefinition : LocalDefinition
{
    public static LocalMoranDefinition Instance { get; } = new();

    public override LocalStatistic Statistic => LocalStatistic.Moran;

    public override string Name => "Moran's I";

    public override IReadOnlyList<TestMethod> Tests => EveryTest;

    public override IReadOnlyList<TestMethod> ResidualTests => EveryResidualTest;

    /// <summary>The tail says whether the neighbors are like the area. On skewed data that can differ from the lag's side of the mean.</summary>
    public override Cluster ClusterOf(bool upperTail, Quadrant? quadrant) =>
        (quadrant is Quadrant.HighHigh or Quadrant.HighLow, upperTail) switch
        {
            (true, true) => Cluster.HighHigh,
            (true, false) => Cluster.HighLow,
            (false, true) => Cluster.LowLow,
            (false, false) => Cluster.LowHigh,
        };

    public override LocalCalculation Bind(StatisticInput input, LocalNull moved) => new Calculation(input, moved);

    private sealed class Calculation(StatisticInput input, LocalNull moved) : LocalCalculation(input)
    {
        // An area with less than this share of its variance left by the covariates is fitted exactly.
        private const double FullLeverage = 1e-12;

        private readonly double kurtosis = Vectors.PowerSum(input.Values.Z, 4) / input.Values.Count;

        public override LocalFigures Figures(int area)
        {
            double own = IsAtMean(area) ? 0 : Z[area];
            double value = own * Lags[area];
            if (moved == LocalNull.Conditional)
            {
                (double mean, double variance) = ConditionalLag(area);
                return LocalFigures.Of(value, own * mean, own * own * variance);
            }

            // Anselin's moments: the terms of one neighbor twice, then of two different neighbors.
            (double total, double squares) = WeightSums(area);
            double expected = -total / (N - 1);
            double single = squares * (N - kurtosis) / (N - 1);
            double paired = (total * total - squares) * (2 * kurtosis - N) / ((N - 1) * (N - 2));
            return LocalFigures.Of(value, expected, Difference(single + paired, expected * expected));
        }

        public override Func<int, LocalFigures> CreateFigures()
        {
            if (!Values.AreResiduals)
                return Figures;
            var form = new StarForm(Weights, Values.Basis);
            return area => ResidualFigures(area, form);
        }

        public override Tails FromNeighborTails(int area, Tails tails) => TimesOwnValue(area, tails);

        public override double StarProduct(int area) => Z[area] * Lags[area];

        public override WholeMapKernel CreateKernel() => AddMaps;

        [MethodImpl(Kernel.Hot)]
        public override Lanes OfNeighborhood(ReadOnlySpan<Lanes> members, ReadOnlySpan<double> row)
        {
            Lanes lag = Lanes.Zero;
            for (int k = 0; k < row.Length; k++)
                lag += members[k + 1] * Vectors.Spread(row[k]);
            return members[0] * lag;
        }

        /// <summary>The moments for normal errors of equal variance.</summary>
        private LocalFigures ResidualFigures(int area, StarForm form)
        {
            form.Load(area, N);
            (double own, double cross, double lag) = form.Projected;
            (double mean, double variance) = QuadraticRatio.Moments(cross, (own * lag + cross * cross) / 2, N - Values.Basis.Length);
            return LocalFigures.Of(StarProduct(area), mean, own < FullLeverage ? 0 : Math.Max(0, variance));
        }

        [MethodImpl(Kernel.Hot)]
        private void AddMaps(ReadOnlySpan<Lanes> maps, WholeMapTally tally)
        {
            for (int area = 0; area < maps.Length; area++)
                tally.Record(area, maps[area] * Lag(maps, area, out _));
        }
    }
}
