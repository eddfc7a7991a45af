using MathNet.Numerics.LinearAlgebra;

namespace SpatialAuto.Tests;

public class DistributionDistanceTests
{
    [Fact]
    public void TransportPlansAreFeasibleAndMeetTheirDualBound()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            int m = random.Next(1, 30);
            int n = random.Next(1, 30);
            bool degenerate = seed % 2 == 0;
            double[] supply = Shares(random, m, degenerate);
            double[] demand = Shares(random, n, degenerate);
            double[] costs =
            [
                .. random.Uniforms(m * n).Select(u => degenerate ? Math.Floor(seed % 4 * u) : u * Math.Pow(10, seed % 13 - 6)),
            ];
            TransportPlan plan = Transport.Solve(supply, demand, (i, j) => costs[i * n + j]);
            Check.Close(plan.Flows.Sum(flow => flow.Weight * costs[flow.From * n + flow.To]), plan.Cost, 1e-12);
            Check.Close(plan.Cost, plan.DualBound, 0, 1e-12 * costs.Max() + 1e-300);
            Assert.All(plan.Flows, flow => Assert.True(flow.Weight > 0));
            Assert.All(
                supply.Index(),
                source => Check.Close(source.Item, plan.Flows.Where(flow => flow.From == source.Index).Sum(flow => flow.Weight), 0, 1e-13)
            );
            Assert.All(
                demand.Index(),
                sink => Check.Close(sink.Item, plan.Flows.Where(flow => flow.To == sink.Index).Sum(flow => flow.Weight), 0, 1e-13)
            );
        }
    }

    [Theory]
    [InlineData(1), InlineData(2), InlineData(2.5)]
    public void TheSolverMatchesTheClosedFormOnALine(double order)
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            int n = random.Next(2, 25);
            double[] a = Shares(random, n, seed % 2 == 0);
            double[] b = seed % 10 == 0 ? a : Shares(random, n, seed % 2 == 0);
            Column[] classes = [.. a.Zip(b, (p, q) => new Column("c", new[] { p, q }))];
            var options = new ProfileOptions
            {
                Distance = ProfileDistance.Wasserstein,
                Order = order,
                ClassWidth = 5,
            };
            double closed = ProfileDistances.Compute(classes, options).Distance(0, 1);
            Check.Close(
                closed,
                ProfileDistances
                    .Compute(classes, options with { Costs = DistanceMatrix.Compute(n, (i, j) => 5 * Math.Abs(i - j)) })
                    .Distance(0, 1),
                1e-10
            );
            if (order == 1)
                Check.Close(Enumerable.Range(1, n).Sum(k => 5 * Math.Abs(a[..k].Sum() - b[..k].Sum())), closed, 1e-12, 1e-13);
        }
    }

    [Theory]
    [
        InlineData(ProfileDistance.L1, Normalization.Shares, 2),
        InlineData(ProfileDistance.L2, Normalization.None, 5),
        InlineData(ProfileDistance.L1, Normalization.Zscore, 4)
    ]
    [InlineData(ProfileDistance.Js, Normalization.Shares, 0.8325546111576977)]
    public void DisjointProfilesAreAsFarApartAsTheFormulasSay(ProfileDistance distance, Normalization normalization, double expected) =>
        Check.Close(
            expected,
            ProfileDistances
                .Compute(
                    [new("a", new[] { 3.0, 0 }), new("b", new[] { 0, 4.0 })],
                    new() { Distance = distance, Normalization = normalization }
                )
                .Distance(0, 1),
            1e-14
        );

    [Fact]
    public void ConcentrationSeesWhetherTheAreasAreNeighbors()
    {
        var line = PointSpace.FromCoordinates([0, 1, 2, 3], [0, 0, 0, 0]);
        ConcentrationIndices Of(params double[] amounts) =>
            ConcentrationIndices.Compute(amounts, space: line, neighbors: Contiguity.RookGrid(4, 1));
        ConcentrationIndices together = Of(7, 7, 0, 0);
        ConcentrationIndices apart = Of(7, 0, 0, 7);
        Assert.Equal(
            (0.5, 0.25, 0.5, Math.Log(2), 0.5, 2.0 / 3),
            (apart.Hhi, apart.L2, apart.Gini, apart.Theil, apart.WassersteinUniform, apart.Redistribution)
        );
        Assert.Equal(
            (1, 0.75, 0.5, 0.5),
            (together.WassersteinDistance, together.WassersteinAdjacent, apart.WassersteinDistance, apart.WassersteinAdjacent)
        );
        Assert.Equal(0, Of(3, 3, 3, 3).WassersteinDistance);
        Check.Refused(() => ConcentrationIndices.Compute([1, 1], [1, 0]), "reference is zero");
    }

    [Fact]
    public void TheVariogramsExactPIsUniformUnderTheNull()
    {
        const int Maps = 3000;
        var random = new Random(1);
        var variogram = new LinearVariogram(random.Points(30));
        double[] p = [.. Enumerable.Range(0, Maps).Select(_ => variogram.Test(random.Normals(30)).P).Order()];

        // Kolmogorov and Smirnov's 0.1% point.
        Assert.InRange(p.Select((value, rank) => Math.Abs(value - (rank + 0.5) / Maps)).Max(), 0, 1.95 / Math.Sqrt(Maps));
    }

    [Fact]
    public void AllSixLikelihoodsMatchTheMultivariateNormal()
    {
        const int N = 15;
        var random = new Random(2);
        PointSpace space = random.Points(N);
        double[] x = random.Normals(N);
        Matrix<double> d = Matrix<double>.Build.Dense(N, N, space.Distance);
        Matrix<double> sigma = d.MapIndexed((i, j, distance) => (d.Row(i).Average() + d.Row(j).Average() - distance) / 2);
        sigma /= sigma.Row(0).Sum();
        Matrix<double> diagonal = Matrix<double>.Build.DenseOfDiagonalVector(sigma.Diagonal());
        Matrix<double>[] shapes =
        [
            sigma,
            sigma,
            sigma.MapIndexed((i, j, s) => s / Math.Sqrt(sigma[i, i] * sigma[j, j])),
            diagonal,
            diagonal,
            Matrix<double>.Build.DenseIdentity(N),
        ];
        Vector<double> z = CreateVector.Dense(x) - x.Average();
        Vector<double> one = CreateVector.Dense(N, 1.0);
        z /= Math.Sqrt(z * z / N);
        foreach ((int index, Matrix<double> shape) in shapes.Index())
        {
            Vector<double> e = z - (index % 3 == 0 ? one * shape.Solve(z) / (one * shape.Solve(one)) : 0);
            double expected = -(N * Math.Log(2 * Math.PI * (e * shape.Solve(e)) / N) + Math.Log(shape.Determinant()) + N) / 2;
            Check.Close(-2 * expected + (index % 3 == 0 ? 4 : 2), new LinearVariogram(space).Aic(x, (VariogramModel)(index + 1)), 1e-10);
        }
    }

    [Fact]
    public void ABadSpaceIsExplained()
    {
        Check.Refused(() => new LinearVariogram(DistanceMatrix.Compute(4, (i, j) => int.PopCount(i ^ j))), "not positive definite", "L2");
        Check.Refused(
            () =>
                VariogramAnalysis.Run(
                    ["a", "b", "c", "d"],
                    [new("x", new[] { 1.0, 2, 3, 4 })],
                    [new("here", PointSpace.FromCoordinates([0, 1, 2, 1], [0, 0, 5, 0]))]
                ),
            "here",
            "coincide",
            "(at b, d)"
        );
    }

    private static double[] Shares(Random random, int count, bool degenerate)
    {
        double[] amounts = [.. random.Uniforms(count).Select((u, i) => degenerate ? Math.Floor(2 * u) + (i == 0 ? 1 : 0) : u)];
        return [.. amounts.Select(amount => amount / amounts.Sum())];
    }
}
