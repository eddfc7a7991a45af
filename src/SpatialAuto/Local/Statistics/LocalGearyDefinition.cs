using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>c_i = Σ w (u_i − u_j)², where u is standardized with the n − 1 divisor.</summary>
internal sealed class LocalGearyDefinition : LocalDefinition
{
    public static LocalGearyDefinition Instance { get; } = new();

    public override LocalStatistic Statistic => LocalStatistic.Geary;

    public override string Name => "Geary's c";

    public override IReadOnlyList<TestMethod> Tests =>
        [
            TestMethod.Normal,
            TestMethod.Randomization,
            TestMethod.Permutation,
            TestMethod.Poisson,
            TestMethod.Binomial,
            TestMethod.Rank,
            TestMethod.RankTrend,
        ];

    public override int Direction => -1;

    public override Cluster ClusterOf(bool upperTail, Quadrant? quadrant) =>
        (upperTail, quadrant) switch
        {
            (false, _) => Cluster.Negative,
            (true, Quadrant.HighHigh) => Cluster.HighHigh,
            (true, Quadrant.LowLow) => Cluster.LowLow,
            (true, _) => Cluster.OtherPositive,
        };

    public override LocalCalculation Bind(StatisticInput input, LocalNull moved) => new Calculation(input, moved);

    private sealed class Calculation(StatisticInput input, LocalNull moved) : LocalCalculation(input)
    {
        private readonly double cubes = Vectors.PowerSum(input.Values.Z, 3);
        private readonly double fourths = Vectors.PowerSum(input.Values.Z, 4);

        // u² over z².
        private readonly double unit = (input.Values.Count - 1.0) / input.Values.Count;

        public override NeighborTerm Term => NeighborTerm.SquaredDifference;

        public override LocalFigures Figures(int area)
        {
            double value = 0;
            for (int link = Weights.Offsets[area]; link < Weights.Offsets[area + 1]; link++)
            {
                double difference = Z[area] - Z[Weights.Columns[link]];
                value += Weights.Values[link] * difference * difference;
            }
            (double total, double squares) = WeightSums(area);
            (double mean, double variance) =
                moved == LocalNull.Total ? TotalMoments(total, squares) : ConditionalMoments(Z[area], total, squares);
            return LocalFigures.Of(unit * value, unit * total * mean, unit * unit * variance, direction: -1);
        }

        public override WholeMapKernel CreateKernel() => AddMaps;

        [MethodImpl(Kernel.Hot)]
        public override Lanes OfNeighborhood(ReadOnlySpan<Lanes> members, ReadOnlySpan<double> row)
        {
            Lanes sum = Lanes.Zero;
            for (int k = 0; k < row.Length; k++)
            {
                Lanes difference = members[0] - members[k + 1];
                sum += difference * difference * row[k];
            }
            return sum * unit;
        }

        /// <summary>From the means of d² and d⁴, for d the difference of two values, and of d² d'² for two that share their first value.</summary>
        private (double MeanSquare, double Variance) TotalMoments(double total, double squares)
        {
            double mean = 2 * N / (N - 1);
            double fourth = (2 * fourths + 6 * N) / (N - 1);
            double shared = (N * (fourths + 3 * N) / (N - 1) - fourth) / (N - 2);
            return (mean, Difference(squares * fourth + (total * total - squares) * shared, total * total * mean * mean));
        }

        /// <summary>From the binomial expansions of (z_i − z_j)² and (z_i − z_j)⁴, summed over j.</summary>
        private (double MeanSquare, double Variance) ConditionalMoments(double own, double total, double squares)
        {
            double square = own * own;
            double mean = N * (square + 1) / (N - 1);
            double fourth = (N * square * square + 6 * N * square - 4 * own * cubes + fourths) / (N - 1);
            return (mean, DrawVariance(N - 1, Difference(fourth, mean * mean), total, squares));
        }

        [MethodImpl(Kernel.Hot)]
        private void AddMaps(ReadOnlySpan<Lanes> maps, WholeMapTally tally)
        {
            SpatialWeights weights = Weights;
            for (int area = 0; area < maps.Length; area++)
            {
                Lanes sum = Lanes.Zero;
                for (int link = weights.Offsets[area]; link < weights.Offsets[area + 1]; link++)
                {
                    Lanes difference = maps[area] - maps[weights.Columns[link]];
                    sum += difference * difference * weights.Values[link];
                }
                tally.Record(area, sum * unit);
            }
        }
    }
}
