namespace SpatialAuto;

/// <summary>G = x'Ax / Σ x_i x_j, over i ≠ j.</summary>
internal sealed class GetisOrdDefinition : GlobalDefinition
{
    public static GetisOrdDefinition Instance { get; } = new();

    public override GlobalStatistic Statistic => GlobalStatistic.GetisOrd;

    public override string Name => "Getis-Ord G";

    public override IReadOnlyList<TestMethod> Tests =>
        [TestMethod.Randomization, TestMethod.Permutation, TestMethod.Rank, TestMethod.RankTrend];

    public override string Verdict(bool positive) =>
        $"has high values lying together {(positive ? "more" : "less")} than chance would put them";

    public override GlobalCalculation Bind(StatisticInput input) =>
        new Calculation(NonNegativeValues(input), input.Weights) { Redrawn = input.RedrawnMaps };

    /// <summary>Values from 0 to 1, whose products cannot overflow. Scores become the percentiles that they stand for.</summary>
    private static double[] NonNegativeValues(StatisticInput input)
    {
        double[] raw = input.Values.Raw;
        if (input.AreScores)
            return Array.ConvertAll(raw, score => Normal.UpperTail(-score));
        int negative = Array.FindIndex(raw, value => value < 0);
        if (negative >= 0)
        {
            throw new SpatialDataException(
                Code.InvalidValue,
                $"Getis-Ord G needs non-negative values, and one is {raw[negative]:@value}",
                negative
            );
        }
        double largest = Vectors.MaxAbs(raw);
        return Array.ConvertAll(raw, value => value / largest);
    }

    private sealed class Calculation : GlobalCalculation
    {
        // These moments cancel no digits, so a variance is real down to about the square of the rounding in G.
        private const double MomentRounding = 1e-24;

        // The relative error of a sum of positive terms.
        private const double SumRounding = 1e-13;

        private readonly double[] values;
        private readonly double[] linkedValues;
        private readonly SpatialWeights weights;
        private readonly double pairProducts;

        public Calculation(double[] values, SpatialWeights weights)
        {
            this.values = values;
            this.weights = weights;
            linkedValues = [.. values.Where((_, area) => weights.Degree(area) > 0)];
            if (linkedValues.Count(value => value > 0) < 2)
                throw new SpatialDataException(Code.InvalidValue, $"Getis-Ord G needs two or more positive values.");

            // Pair by pair, to avoid the cancellation in (Σx)² − Σx².
            double before = 0;
            foreach (double value in linkedValues)
            {
                pairProducts += 2 * value * before;
                before += value;
            }
        }

        public override double Value => LinkSum / pairProducts;

        public RedrawSource? Redrawn { get; init; }
        public override IMapSource Shuffles =>
            Redrawn is null ? new ShuffleSource(values) : new PercentileRedrawSource(Redrawn, weights, pairProducts);

        public override IMapPass Pass => LinkPass.Of(weights).CrossOnly;

        private double LinkSum => weights.Derived.Symmetric.QuadraticForm(values);

        /// <summary>
        /// Getis and Ord's moments, regrouped so that a large mean cancels no digits: with x = m + z, the numerator of G is
        /// z'Az + 2m d'z + a constant, where d holds the row sums of A.
        /// </summary>
        public override NullMoments Moments(TestMethod test)
        {
            double n = linkedValues.Length;
            double mean = Vectors.Sum(linkedValues) / n;
            double[] z = Array.ConvertAll(linkedValues, value => value - mean);
            double m2 = Vectors.PowerSum(z, 2);
            double m3 = Vectors.PowerSum(z, 3);
            double m4 = Vectors.PowerSum(z, 4);

            // The variances of z'Az and d'z, and their covariance, each over S0².
            double unevenness = weights.Derived.RelativeSums.S2 / 4 - 1 / n;
            double quadratic = m2 == 0 ? 0 : MoranDefinition.Moments(weights, n * m4 / (m2 * m2)).Variance * m2 * m2 / (n * n);
            double linear = unevenness * m2 / (n - 1);
            double covariance = -2 * unevenness * m3 / ((n - 1) * (n - 2));

            double expected = weights.TotalWeight / (n * (n - 1));
            double variance = (quadratic + 4 * mean * (mean * linear + covariance)) * Math.Pow(weights.TotalWeight / pairProducts, 2);
            return new(expected, variance, MomentRounding * expected * expected);
        }

        public override DrawnSums Draws(double[][] sums) => new(LinkSum, sums[0], 1 / pairProducts, SumRounding * LinkSum);
    }
}
