using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>The number of an area's neighbors that share its category. It counts links, whatever their weights.</summary>
internal sealed class LocalJoinCountDefinition : LocalDefinition
{
    public static LocalJoinCountDefinition Instance { get; } = new();

    public override LocalStatistic Statistic => LocalStatistic.JoinCount;

    public override string Name => "like neighbors";

    public override InputKind Input => InputKind.Categories;
    public override bool HasQuadrants => false;

    public override IReadOnlyList<TestMethod> Tests => [TestMethod.Hypergeometric];

    public override TestMethod? OwnTest => TestMethod.Hypergeometric;

    public override IReadOnlyList<LocalNull> Nulls => [LocalNull.Conditional];

    public override Cluster ClusterOf(bool upperTail, Quadrant? quadrant) => upperTail ? Cluster.Positive : Cluster.Negative;

    public override LocalCalculation Bind(StatisticInput input, LocalNull moved) => new Calculation(input);

    private sealed class Calculation : LocalCalculation
    {
        private readonly IReadOnlyList<string> names;
        private readonly string? wanted;
        private readonly int[] sizes;

        public Calculation(StatisticInput input)
            : base(input)
        {
            names = input.Categories;
            wanted = input.Category is null
                ? null
                : names
                    .OrderBy(name => name != input.Category)
                    .FirstOrDefault(name => name.Equals(input.Category, StringComparison.OrdinalIgnoreCase));
            if (input.Category is not null && wanted is null)
            {
                throw new SpatialDataException(
                    Code.UnmatchedCondition,
                    $"No area has the category '{input.Category:@value}'. {Setting.Category} takes one of: {Phrase.List([.. names], Limits.Categories):@names}."
                );
            }
            sizes = new int[names.Count];
            foreach (double category in Values.Raw)
                sizes[(int)category]++;
        }

        public override double[]? Own => null;

        public override bool Tests(int area) => wanted is null || CategoryOf(area) == wanted;

        public override string CategoryOf(int area) => names[(int)Values.Raw[area]];

        public override LocalFigures Figures(int area)
        {
            int like = 0;
            foreach (int neighbor in Weights.NeighborsOf(area))
                like += Values.Raw[neighbor] == Values.Raw[area] ? 1 : 0;
            double share = OthersAlike(area) / (N - 1);
            int neighbors = Weights.Degree(area);
            return LocalFigures.Of(like, neighbors * share, DrawVariance(N - 1, share * (1 - share), neighbors, neighbors));
        }

        /// <summary>The neighbors are drawn without replacement from the other areas. Each tail is summed on its own, to keep a small one's digits.</summary>
        public override Tails AnalyticTails(int area, LocalFigures figures)
        {
            int others = Values.Count - 1;
            int alike = OthersAlike(area);
            int neighbors = Weights.Degree(area);
            int fewest = Math.Max(0, neighbors - (others - alike));
            double logChance =
                SpecialFunctions.BinomialLn(alike, fewest)
                + SpecialFunctions.BinomialLn(others - alike, neighbors - fewest)
                - SpecialFunctions.BinomialLn(others, neighbors);
            double atLeast = 0;
            double atMost = 0;
            double total = 0;
            for (int like = fewest; like <= Math.Min(neighbors, alike); like++)
            {
                double chance = Math.Exp(logChance);
                total += chance;
                atLeast += like >= figures.Value ? chance : 0;
                atMost += like <= figures.Value ? chance : 0;
                logChance += Math.Log(
                    (double)(alike - like) * (neighbors - like) / ((like + 1.0) * (others - alike - neighbors + like + 1))
                );
            }

            // Dividing by the total cancels the rounding of the first chance.
            return new(atLeast / total, atMost / total);
        }

        private int OthersAlike(int area) => sizes[(int)Values.Raw[area]] - 1;
    }
}
