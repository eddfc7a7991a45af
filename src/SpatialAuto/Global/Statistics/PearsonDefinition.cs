using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>The correlation of two variables, with Dutilleul's test of whether they are related.</summary>
internal sealed class PearsonDefinition : GlobalDefinition
{
    public static PearsonDefinition Instance { get; } = new();

    public override GlobalStatistic Statistic => GlobalStatistic.Pearson;

    public override string Name => "Pearson's r";

    public override InputKind Input => InputKind.SeveralColumns;

    public override IReadOnlyList<TestMethod> Tests => [TestMethod.Dutilleul, TestMethod.Rank, TestMethod.RankTrend];

    public override TestMethod? OwnTest => TestMethod.Dutilleul;

    public override bool Concludes => true;

    public override string NoVerdict(Alternative alternative) =>
        $"are no more {SideOf(alternative, "positively ", "negatively ")}related than two unrelated maps as smooth as these can be";

    public override string Verdict(bool positive) => $"are related: where one is high, the other tends to be {(positive ? "high" : "low")}";

    public override GlobalCalculation Bind(StatisticInput input) => new Calculation(input);

    private sealed class Calculation(StatisticInput input) : GlobalCalculation
    {
        private const int DistanceSteps = 13;

        // Classing every pair of points takes minutes on a million. The estimate's error falls with its groups, and its time grows with their square.
        private const int MostPointsInFull = 200_000;
        private const int GroupsInEstimate = 100_000;

        // With fewer, even a correlation of 0.8 is not significant.
        private const double FewDegrees = 4;

        private readonly double[] x = input.Values.Z;
        private readonly double[] y = input.Partners[0].Z;

        public override double Value => Math.Clamp(Vectors.Dot(x, y) / x.Length, -1, 1);

        public override DirectTest Test(TestOptions options)
        {
            double degrees = EffectiveSize(ByDistance(options)) - 2;

            // Where areas differ in size, likeness follows links more than distance. Either estimate of it falls short on a very
            // smooth map, since the mean is removed; the smaller size, less one, holds the level in docs/calibration.md.
            if (input.AreScores)
                degrees = Math.Min(degrees, EffectiveSize(OrderClasses.Of(input.Weights, x, y, options)) - 2) - 1;
            if (input.Redraws is { } redraws)
                degrees /= SharedUnevenness(redraws);
            if (!(degrees > 0 && double.IsFinite(degrees)))
            {
                return new(
                    Tails.Tied,
                    null,
                    null,
                    Caveat: "The two maps are so smooth that Dutilleul's test has no degrees of freedom left, so its p-value is set to 1."
                );
            }

            // df r² / (1 − r²) is F on 1 and df degrees of freedom, whose tail is an incomplete beta function of 1 − r².
            double r = Value;
            double tail = SpecialFunctions.BetaRegularized(degrees / 2, 0.5, (1 - r) * (1 + r)) / 2;
            string? caveat =
                degrees < FewDegrees
                    ? Invariant(
                        $"The two maps are so smooth that Dutilleul's test has only {degrees:0.0} degrees of freedom, too few to show any but a near-perfect relation."
                    )
                    : null;
            double? z = tail > 0 ? Math.Sign(r) * Normal.UpperQuantile(tail) : null;
            return new(Tails.FromSmaller(tail, r > 0), degrees, z, Caveat: caveat);
        }

        /// <summary>How many times the variance of r grows because ties quiet both variables in the same areas.</summary>
        private double SharedUnevenness(ScoreRedraws redraws)
        {
            double[] first = [.. Enumerable.Range(0, x.Length).Select(redraws.Columns[0].NullVariance)];
            double[] second = [.. Enumerable.Range(0, x.Length).Select(redraws.Columns[1].NullVariance)];
            return Math.Max(1, x.Length * Vectors.Dot(first, second) / (Vectors.Sum(first) * Vectors.Sum(second)));
        }

        private ClassSums[] ByDistance(TestOptions options)
        {
            Space space =
                input.Places?.Value
                ?? throw new InvalidOptionException(
                    Code.ConflictingOptions,
                    $"Dutilleul's test needs distances: a map, or {Setting.X} and {Setting.Y}."
                );
            Vectors.RequireLength(space.Count, x.Length, "places");
            bool inGroups = space is PointSpace { Count: > MostPointsInFull } && !options.FullPrecision;
            if (inGroups)
            {
                options.Note(
                    Code.DegreesEstimated,
                    $"Past {MostPointsInFull:@limit:N0} areas, Dutilleul's degrees of freedom are estimated, as a rule within 1%. {Setting.FullPrecision} computes them from all pairs."
                );
            }
            return DistanceClasses.Of(space, DistanceSteps, x, y, inGroups ? GroupsInEstimate : space.Count, options);
        }

        /// <summary>1 + tr(M Rx) tr(M Ry) / tr(M Rx M Ry), where R holds each pair's class's mean product, and M centers.</summary>
        private double EffectiveSize(ClassSums[] sums)
        {
            int n = x.Length;
            int classes = sums.Length / n;
            var products = new ClassSums[classes];
            for (int cell = 0; cell < sums.Length; cell++)
            {
                products[cell % classes] += new ClassSums(
                    sums[cell].Count,
                    x[cell / classes] * sums[cell].X,
                    y[cell / classes] * sums[cell].Y
                );
            }
            double[] RowSums(Func<ClassSums, double> product)
            {
                double[] rows = Vectors.Filled(n, 1);
                for (int cell = 0; cell < sums.Length; cell++)
                {
                    rows[cell / classes] +=
                        sums[cell].Count == 0 ? 0 : sums[cell].Count * product(products[cell % classes]) / products[cell % classes].Count;
                }
                return rows;
            }

            // With M = I − 11'/n, the traces need only tr(Rx Ry) and the row sums.
            double[] rowsOfX = RowSums(product => product.X);
            double[] rowsOfY = RowSums(product => product.Y);
            double meanOfX = Vectors.Sum(rowsOfX) / n;
            double meanOfY = Vectors.Sum(rowsOfY) / n;
            double plainTrace = n + products.Where(product => product.Count > 0).Sum(product => product.X * product.Y / product.Count);
            double trace = plainTrace - 2 * Vectors.Dot(rowsOfX, rowsOfY) / n + meanOfX * meanOfY;
            return 1 + (n - meanOfX) * (n - meanOfY) / trace;
        }
    }
}
