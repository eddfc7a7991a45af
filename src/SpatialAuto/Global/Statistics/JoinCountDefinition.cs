namespace SpatialAuto;

/// <summary>J_rs: half the sum of w over the links between categories r and s, either way round.</summary>
internal sealed class JoinCountDefinition : GlobalDefinition
{
    public static JoinCountDefinition Instance { get; } = new();

    public override GlobalStatistic Statistic => GlobalStatistic.JoinCount;

    public override string Name => "joins";

    public const string Unlike = "unlike";

    public override InputKind Input => InputKind.Categories;

    public override IReadOnlyList<TestMethod> Tests => [TestMethod.Randomization, TestMethod.Permutation];

    /// <summary>That of unlike joins, which are few when neighbors are alike.</summary>
    public override int Direction => -1;

    public override string Verdict(bool positive) =>
        positive
            ? "is clustered: neighbors share a category more often than chance would have it"
            : "is dispersed: neighbors share a category less often than chance would have it";

    public override GlobalCalculation Bind(StatisticInput input) => BindRows(input).Last();

    public override IEnumerable<GlobalCalculation> BindRows(StatisticInput input)
    {
        var joins = new Joins(input);
        int count = input.Categories.Count;
        (int First, int Second)[] pairs =
        [
            .. Enumerable.Range(0, count).SelectMany(first => Enumerable.Range(first, count - first).Select(second => (first, second))),
        ];
        foreach ((int first, int second) in pairs)
            yield return new Calculation(joins, $"{input.Categories[first]}:{input.Categories[second]}", [(first, second)]);
        yield return new Calculation(joins, Unlike, Array.FindAll(pairs, pair => pair.First != pair.Second));
    }

    /// <summary>What all rows share.</summary>
    private sealed class Joins
    {
        public Joins(StatisticInput input)
        {
            Input = input;
            int count = input.Categories.Count;
            double[] categories = input.Values.Raw;
            Sizes = new double[count];
            Observed = new double[count * count];
            foreach (double category in categories)
                Sizes[(int)category]++;
            foreach ((int from, int to, double weight) in input.Weights.Links)
                Observed[(int)categories[from] * count + (int)categories[to]] += weight / 2;
        }

        public StatisticInput Input { get; }

        public double[] Sizes { get; }

        /// <summary>In the cells of <see cref="JoinPass"/>.</summary>
        public double[] Observed { get; }
    }

    private sealed class Calculation(Joins joins, string name, (int First, int Second)[] pairs) : GlobalCalculation
    {
        // The variance is a difference of terms this many times larger, and a count a sum of many weights.
        private const double Rounding = 1e-12;

        private readonly SpatialWeights weights = joins.Input.Weights;
        private readonly int sign = pairs[0].First == pairs[0].Second ? 1 : -1;

        public override string Pair => name;

        public override int? Direction => sign;

        public override double Value => Cells.Sum(cell => joins.Observed[cell]);

        public override IMapSource Shuffles => new ShuffleSource(joins.Input.Values.Raw);

        public override IMapPass Pass => new JoinPass(weights.Derived.Cached(weights.Derived.Banded.Lower), joins.Sizes.Length);

        private IEnumerable<int> Cells =>
            pairs
                .SelectMany(pair => new[] { pair.First * joins.Sizes.Length + pair.Second, pair.Second * joins.Sizes.Length + pair.First })
                .Distinct();

        /// <summary>Twice the count is Σ A_ij Q_ij, where Q marks the pairs of areas whose categories count.</summary>
        public override NullMoments Moments(TestMethod test)
        {
            double[] sizes = joins.Sizes;
            double[] partners = new double[sizes.Length];
            foreach (int cell in Cells)
            {
                (int own, int other) = Math.DivRem(cell, sizes.Length);
                partners[own] += own == other ? sizes[other] - 1 : sizes[other];
            }
            double marked = Vectors.Dot(sizes, partners);
            var ofCategories = new MantelSums(marked, marked, sizes.Zip(partners, (size, count) => size * count * count).Sum());
            double total = weights.TotalWeight;
            (double s1, double s2) = weights.Derived.RelativeSums;
            (double mean, double variance) = MantelSums.Moments(
                new(total, s1 * total * total / 2, s2 * total * total / 4),
                ofCategories,
                weights.Count
            );
            return new(mean / 2, variance / 4, Rounding * mean * mean);
        }

        public override DrawnSums Draws(double[][] sums)
        {
            double[] draws = new double[sums[0].Length];
            foreach (int cell in Cells)
                Vectors.AddScaled(draws, sign, sums[cell]);
            return new(sign * Value, draws, sign, Rounding * weights.TotalWeight);
        }
    }
}
