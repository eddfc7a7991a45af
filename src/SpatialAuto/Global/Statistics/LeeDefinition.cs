namespace SpatialAuto;

/// <summary>L = (Wx)'(Wy) / Σ (row sum)², for x and y standardized with the n divisor. That is x'Vy, with V = W'W.</summary>
internal sealed class LeeDefinition : PairShuffleDefinition
{
    public static LeeDefinition Instance { get; } = new();

    public override GlobalStatistic Statistic => GlobalStatistic.Lee;

    public override string Name => "Lee's L";

    public override IReadOnlyList<TestMethod> Tests =>
        [TestMethod.Randomization, TestMethod.Permutation, TestMethod.Rank, TestMethod.RankTrend];

    public override GlobalCalculation Bind(StatisticInput input) => new Calculation(input);

    private sealed class Calculation : GlobalCalculation
    {
        // The variance is a difference of terms this many times larger.
        private const double MomentRounding = 1e-12;

        private readonly StatisticInput input;
        private readonly SpatialWeights weights;
        private readonly double sum;
        private readonly double rowSquares;

        public Calculation(StatisticInput input)
        {
            this.input = input;
            weights = input.Weights;
            sum = Vectors.Dot(weights.Lag(input.Values.Z), weights.Lag(input.Partners[0].Z));
            rowSquares = Vectors.PowerSum(weights.Lag(Vectors.Filled(weights.Count, 1)), 2);
        }

        public override double Value => sum / rowSquares;

        public override IMapSource Shuffles => input.RandomPairs;

        public override IMapPass Pass => PairPass.Of(weights);

        public override DrawnSums Draws(double[][] sums) => new(sum, sums[1], 1 / rowSquares, PairPass.Rounding * rowSquares);

        public override NullMoments Moments(TestMethod test)
        {
            // Q_ij = (x_i y_j + x_j y_i) / 2. Since x and y sum to 0, the rest of a row is minus its diagonal.
            double n = weights.Count;
            double[] products = [.. input.Values.Z.Zip(input.Partners[0].Z, (x, y) => x * y)];
            double total = Vectors.Sum(products);
            double squares = Vectors.PowerSum(products, 2);
            var ofValues = new MantelSums(-total, (n * n + total * total) / 2 - squares, squares, total, squares, -squares);
            (double mean, double variance) = MantelSums.Moments(weights.Derived.Cached(SumsOfV), ofValues, n);
            double expected = mean / rowSquares;
            return new(expected, variance / (rowSquares * rowSquares), MomentRounding * (expected * expected + 1 / n));
        }

        /// <summary>Forms V a row at a time, since on a large map it has too many entries to keep.</summary>
        private MantelSums SumsOfV()
        {
            (int[] starts, int[] sources, double[] incoming) = weights.Derived.Transpose();
            var sums = new MantelSums(0, 0, 0);
            double[] row = new double[weights.Count];
            List<int> filled = [];
            for (int area = 0; area < weights.Count; area++)
            {
                for (int link = starts[area]; link < starts[area + 1]; link++)
                    AddRow(sources[link], incoming[link], row, filled);
                double diagonal = row[area];
                row[area] = 0;
                double rest = 0;
                double squares = 0;
                foreach (int column in filled)
                {
                    rest += row[column];
                    squares += row[column] * row[column];
                    row[column] = 0;
                }
                filled.Clear();
                sums = new(
                    sums.Total + rest,
                    sums.Squares + squares,
                    sums.RowSquares + rest * rest,
                    sums.Diagonal + diagonal,
                    sums.DiagonalSquares + diagonal * diagonal,
                    sums.DiagonalByRow + diagonal * rest
                );
            }
            return sums;
        }

        private void AddRow(int area, double factor, double[] row, List<int> filled)
        {
            for (int link = weights.Offsets[area]; link < weights.Offsets[area + 1]; link++)
            {
                int column = weights.Columns[link];
                if (row[column] == 0)
                    filled.Add(column);
                row[column] += factor * weights.Values[link];
            }
        }
    }
}
