using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>H_i: the neighbors' weighted mean of e², over the map's mean of e², where e is a value minus its local mean.</summary>
internal sealed class LoshDefinition : LocalDefinition
{
    public static LoshDefinition Instance { get; } = new();

    public override LocalStatistic Statistic => LocalStatistic.Losh;

    public override string Name => "LOSH";

    public override IReadOnlyList<TestMethod> Tests =>
        [TestMethod.Permutation, TestMethod.ChiSquare, TestMethod.Rank, TestMethod.RankTrend];

    /// <summary>The local means reach two links away, so no value can be held.</summary>
    public override IReadOnlyList<LocalNull> Nulls => [LocalNull.Total];

    public override bool HasPermutationMoments => false;

    /// <summary>Its only analytic test answers to all their names.</summary>
    public override TestMethod Resolve(TestMethod test) =>
        test is TestMethod.Normal or TestMethod.Randomization ? TestMethod.ChiSquare : test;

    public override bool RedrawsNeighborhoods(SpatialWeights weights) => LoshNeighborhoods.Suits(weights);

    public override Cluster ClusterOf(bool upperTail, Quadrant? quadrant) => upperTail ? Cluster.Heterogeneous : Cluster.Homogeneous;

    public override LocalCalculation Bind(StatisticInput input, LocalNull moved) => new Calculation(input);

    private sealed class Calculation : LocalCalculation
    {
        private readonly double[] scatter;
        private readonly double scatterMean;
        private readonly double scatterVariance;

        public Calculation(StatisticInput input)
            : base(input)
        {
            scatter = [.. Z.Select((own, area) => Weights.Degree(area) == 0 ? 0 : Math.Pow(own - Lags[area] / WeightSums(area).Total, 2))];
            double linked = Weights.Derived.LinkedCount;
            scatterMean = Vectors.Sum(scatter) / linked;

            // Within ten roundings of zero, the residuals are noise.
            if (scatterMean <= 100 * Values.Resolution * Values.Resolution)
                throw new SpatialDataException(Code.ConstantValues, $"Every value equals its neighbors' mean, so LOSH is undefined.");
            scatterVariance = Difference(Vectors.PowerSum(scatter, 2) / linked, scatterMean * scatterMean);
        }

        public override LocalFigures Figures(int area)
        {
            (double total, double squares) = WeightSums(area);
            double value = 0;
            for (int link = Weights.Offsets[area]; link < Weights.Offsets[area + 1]; link++)
                value += Weights.Values[link] * scatter[Weights.Columns[link]];
            double scale = 1 / (scatterMean * total);
            return LocalFigures.Of(
                scale * value,
                1,
                scale * scale * DrawVariance(Weights.Derived.LinkedCount, scatterVariance, total, squares)
            );
        }

        /// <summary>Ord and Getis take 2H / variance as chi-square with 2 / variance degrees of freedom.</summary>
        public override Tails AnalyticTails(int area, LocalFigures figures)
        {
            if (!(figures.Variance > 0))
                return Tails.Tied;
            double shape = 1 / figures.Variance;
            double x = figures.Value * shape;
            return new(SpecialFunctions.GammaUpperRegularized(shape, x), SpecialFunctions.GammaLowerRegularized(shape, x));
        }

        /// <summary>The statistic divides by the weights' total.</summary>
        public override double ErrorScale(int area) => 1;

        public override StagedDraws DrawNeighborhoods(int[] areas, TestOptions options) => LoshNeighborhoods.Count(this, areas, options);

        public override WholeMapKernel CreateKernel()
        {
            var scratch = new LaneBuffer(Weights.Count);
            return (maps, tally) => AddMaps(maps, scratch.Vectors, tally);
        }

        [MethodImpl(Kernel.Hot)]
        private void AddMaps(ReadOnlySpan<Lanes> maps, Span<Lanes> scatters, WholeMapTally tally)
        {
            Lanes sum = Lanes.Zero;
            for (int area = 0; area < maps.Length; area++)
            {
                if (Weights.Degree(area) == 0)
                    continue;
                Lanes residual = maps[area] - Lag(maps, area, out double total) * (1 / total);
                scatters[area] = residual * residual;
                sum += scatters[area];
            }
            Lanes inverseMean = Vector512.Create((double)Weights.Derived.LinkedCount) / sum;
            for (int area = 0; area < maps.Length; area++)
                tally.Record(area, Lag(scatters, area, out double total) * inverseMean * (1 / total));
        }
    }
}
