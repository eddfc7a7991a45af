using MathNet.Numerics.Distributions;
using SpatialAuto.Numerics;

namespace SpatialAuto.Tests;

public class ExactGlobalTests
{
    [Theory]
    [
        InlineData("queen"),
        InlineData("knn"),
        InlineData("decay"),
        InlineData("disconnected"),
        InlineData("village"),
        InlineData("hub"),
        InlineData("skewed")
    ]
    public void SparseAndDenseRoutesAgreeIntoTheFarTail(string kind)
    {
        const int N = 324;
        var random = new Random(1);
        SpatialWeights grid = Contiguity.QueenGrid(18, 18);
        SpatialWeights weights = (
            kind switch
            {
                "knn" => DistanceWeights.NearestNeighbors(random.Points(N), 5),
                "decay" => DistanceWeights.Exponential(random.Points(N), 0.03, cutoff: 0.15),
                "disconnected" => SpatialWeights.FromLinks(
                    N,
                    grid.Links.Where(link => link.From / 108 == link.To / 108 && link.From != 7 && link.To != 7)
                ),
                "hub" => SpatialWeights.FromLinks(
                    N,
                    grid.Links.Union(Cases.Mutual(Enumerable.Range(1, N - 1).Select(area => new Link(0, area))))
                ),
                _ => grid,
            }
        ).RowStandardized();
        double[] populations =
            kind == "village"
                ? [.. random.Uniforms(N).Select((u, area) => area == 100 ? 1 : 1e7 * (0.3 + u))]
                : random.Populations(N, kind == "skewed" ? 5 : 1.5);
        ErrorVariances variances = ErrorVariances.FromPopulation(populations);

        double[] noise = random.Noise(populations);
        double[] smooth = random.Normals(N);
        for (int pass = 0; pass < 12; pass++)
            smooth = weights.Lag(smooth);
        double size = 1 / Math.Sqrt(populations.Average() * smooth.Average(value => value * value));
        List<double> tails = [];
        foreach (double signal in new[] { 0, 0.3, 0.6, 1, 1.5, 2.5, 5, 30, 300, 3000 }.TakeWhile(_ => !tails.Exists(p => p < 1e-30)))
        {
            var tests = new GlobalTests(
                [.. noise.Zip(smooth, (a, b) => a + signal * size * b)],
                weights,
                new() { Alternative = Alternative.Folded }
            );
            foreach (GlobalStatistic statistic in new[] { GlobalStatistic.Moran, GlobalStatistic.Geary })
            {
                TestResult dense = tests.Exact(GlobalRegistry.Of(statistic), variances, ExactRoute.Dense);
                TestResult sparse = tests.Exact(GlobalRegistry.Of(statistic), variances, ExactRoute.Sparse);
                Assert.Null(dense.Caveat ?? sparse.Caveat);
                Check.Close(dense.P, sparse.P, 1e-8);
                tails.Add(dense.P);
            }
        }
        Assert.True(tails.Max() > 0.1 && tails.Min() < 1e-30, $"The tails ran only from {tails.Max()} to {tails.Min()}.");
    }

    [Theory]
    [InlineData(4, 0, 0), InlineData(5, 4, 0), InlineData(12, 7, 0), InlineData(60, 2, 0), InlineData(12, 2, 2), InlineData(60, 4, 3)]
    public void BothRoutesAgreeWithAnEigendecomposition(int n, double decades, int terms)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var random = new Random(seed);
            SpatialWeights weights = random.Irregular(n, 2);
            double[] populations = random.Populations(n, decades);
            double[] x = random.Noise(populations);
            double[][] covariates = [.. Enumerable.Range(0, terms).Select(_ => random.Uniforms(n))];
            CenteredValues values =
                terms == 0 ? new(x) : RegressionFit.Fit(x, [.. covariates.Select(column => new Column("c", column))]).Centered;
            var tests = new GlobalTests(new(values, weights), new() { Alternative = Alternative.Greater });
            foreach (ExactRoute route in new[] { ExactRoute.Dense, ExactRoute.Sparse })
            {
                double P(GlobalStatistic statistic) =>
                    tests.Exact(GlobalRegistry.Of(statistic), ErrorVariances.FromPopulation(populations), route).P;
                Check.Close(
                    Dense.Tails(Dense.Symmetric(Dense.Of(weights)), x, populations, covariates).Greater,
                    P(GlobalStatistic.Moran),
                    1e-8
                );
                Check.Close(
                    Dense.Tails(Dense.Laplacian(Dense.Of(weights)), x, populations, covariates).Less,
                    P(GlobalStatistic.Geary),
                    1e-8
                );
            }
        }
    }

    /// <summary>With two distinct eigenvalues the tail is that of an F ratio. One against many puts the saddle beside a pole.</summary>
    [Theory]
    [
        InlineData(1, 1, 3),
        InlineData(2, 5, 0.01),
        InlineData(50, 50, 0.02),
        InlineData(1, 20_000, 0.002),
        InlineData(1, 20_000, 1e-5),
        InlineData(20_000, 1, 1e7),
        InlineData(300, 3, 1e6)
    ]
    public void MatchesTheBetaDistribution(int positives, int negatives, double size)
    {
        ExactTail tail = QuadraticRatio.Tail(
            [.. Enumerable.Repeat(1.0, positives), .. Enumerable.Repeat(-size, negatives)],
            Math.Min(1, size)
        );
        Assert.Null(tail.Caveat);
        Check.Close(Beta.CDF(negatives / 2.0, positives / 2.0, 1 / (1 + size)), tail.Tails.Greater, 1e-9);
        Check.Close(Beta.CDF(positives / 2.0, negatives / 2.0, size / (1 + size)), tail.Tails.Less, 1e-9);
    }

    [Fact]
    public void ATailBelowTheSmallestDoubleKeepsAFiniteZ()
    {
        var random = new Random(2);
        double[] x = [.. random.Normals(2500).Select((noise, cell) => cell % 50 + 2 * noise)];
        TestResult result = Moran.ExactTest(
            x,
            Contiguity.QueenGrid(50, 50).RowStandardized(),
            ErrorVariances.FromPopulation(random.Populations(2500, 2))
        );
        Assert.Equal((0, null), (result.P, result.Caveat));
        Assert.InRange(result.Z.Value, 38, 200);
    }

    [Fact]
    public void AnAttainedBoundIsReportedAsAnUpperBound()
    {
        TestResult result = Moran.ExactTest(
            [.. Enumerable.Range(0, 36).Select(cell => (double)((cell + cell / 6) % 2))],
            Contiguity.RookGrid(6, 6)
        );
        Assert.InRange(result.P, 0, 1e-15);
        var ring = SpatialWeights.FromLinks(8, Cases.Mutual(Enumerable.Range(0, 8).Select(area => new Link(area, (area + 1) % 8))));
        result = Moran.ExactTest([1, 0, 1, 0, 1, 0, 1, 0], ring);
        Assert.Contains("upper bound", result.Caveat);
        Assert.InRange(result.Z.Value, -100, -8);
    }

    // The quantiles are mpmath's.
    [Theory]
    [InlineData(-700, 37.2950796326474), InlineData(-20_000, 199.968911956566)]
    public void NormalQuantileOfAnUnderflowingTail(double logTail, double z) =>
        Check.Close(z, Numerics.Normal.UpperQuantileOfLog(logTail), 1e-12);

    [Fact]
    public void CancellationStopsTheWork() =>
        Assert.Throws<OperationCanceledException>(
            () =>
                Moran.ExactTest(
                    new Random(3).Normals(2500),
                    Contiguity.QueenGrid(50, 50),
                    options: new() { CancellationToken = new(canceled: true) }
                )
        );

    [Fact]
    public void RadixSortMatchesAStableSort()
    {
        var random = new Random(4);
        double[] values =
        [
            .. random
                .Normals(3000)
                .Select(
                    (z, i) =>
                        (i % 3) switch
                        {
                            0 => Math.Round(z),
                            1 => 1e9 + z / 1000,
                            _ => z * Math.Pow(10, i % 200 - 100),
                        }
                ),
        ];
        Assert.Equal(Enumerable.Range(0, values.Length).OrderBy(i => values[i]), RadixSort.Order(values));
    }
}
