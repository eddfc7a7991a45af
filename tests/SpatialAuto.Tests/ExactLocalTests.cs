namespace SpatialAuto.Tests;

public class ExactLocalTests
{
    [Theory]
    [
        InlineData(4, 0),
        InlineData(4, 3),
        InlineData(5, 7),
        InlineData(6, 2),
        InlineData(9, 7),
        InlineData(30, 0),
        InlineData(30, 7),
        InlineData(70, 1)
    ]
    public void AgreesWithDenseOnRandomMaps(int n, double decades)
    {
        for (int seed = 0; seed < 200 / n / 2; seed++)
        {
            var random = new Random(seed);
            double[] populations = random.Populations(n, decades);
            AssertAgrees(
                random.Noise(populations),
                random.Irregular(n, Math.Min(n - 2, 6)),
                populations,
                Enumerable.Range(0, Math.Min(n, 8))
            );
        }
    }

    [Theory]
    [InlineData(0, 30, 1e-25), InlineData(0, 3000, 1e-60), InlineData(7, 30, 1e-6), InlineData(2, 300, 1e-30)]
    public void KeepsItsDigitsInFarTails(double decades, double height, double deeperThan)
    {
        var random = new Random(1);
        SpatialWeights weights = Contiguity.QueenGrid(10, 10).RowStandardized();
        foreach (int sign in new[] { 1, -1 })
        {
            double[] populations = random.Populations(100, decades);
            double[] x = random.Noise(populations);
            x[44] += sign * height * Math.Sqrt(8);
            foreach (int neighbor in weights.NeighborsOf(44))
                x[neighbor] += height;
            Assert.InRange(AssertAgrees(x, weights, populations, [44, 45, 0]), double.Epsilon, deeperThan);
        }
    }

    [Fact]
    public void HandlesARatioOfZero()
    {
        double[] x = [0, 3, -1, 2, -4, 5, -2, -3, 0];
        SpatialWeights weights = Contiguity.RookGrid(3, 3);
        Assert.Equal(0, LocalMoran.ExactTest(x, weights)[0].Value);
        AssertAgrees(x, weights, new Random(2).Populations(9, 3), [0, 8]);
    }

    [Theory]
    [InlineData(true, 0), InlineData(true, 7), InlineData(false, 7)]
    public void HandlesAnAreaThatNeighborsAllOthers(bool equalWeights, double decades)
    {
        var random = new Random(3);
        var weights = SpatialWeights.FromLinks(
            40,
            Cases.Mutual(Enumerable.Range(1, 39).Select(area => new Link(0, area, equalWeights ? 1 : 0.1 + random.NextDouble())))
        );
        double[] populations = random.Populations(40, decades);
        AssertAgrees(random.Noise(populations), weights, populations, [0, 1]);
    }

    [Theory]
    [InlineData(1, 0), InlineData(3, 4)]
    public void ResidualsAgreeWithDense(int terms, double decades)
    {
        var random = new Random(4);
        double[] populations = random.Populations(50, decades);
        double[] x = random.Noise(populations);
        double[][] covariates = [.. Enumerable.Range(0, terms).Select(_ => random.Uniforms(50))];
        AssertAgrees(x, random.Irregular(50, 30), populations, Enumerable.Range(0, 10), covariates);
    }

    [Fact]
    public void TabulatedSumsMatchDirectSums()
    {
        double[] variances = ErrorVariances.FromPopulation(new Random(5).Populations(5000, 7)).Relative.ToArray();
        var table = new VarianceSums(variances, Numerics.Vectors.ConstantBasis(5000));
        double[] sums = new double[table.Length];
        foreach (double u in new[] { 1e-9, 0.003, 1, 17.5, 1e8 })
        {
            table.Evaluate(u, sums);
            double damping = variances.Average(s => 1 / (1 + u * s));
            Check.Close(variances.Sum(s => Math.Log(1 + u * s)) + Math.Log(damping), sums[0], 1e-12, 1e-12);
            Check.Close(variances.Average(s => s / (1 + u * s)), sums[1], 1e-12);
            Check.Close(u / damping, sums[2], 1e-12);
        }
    }

    [Fact]
    public void ThePatternThatAttainsTheLimitGetsAFiniteZ()
    {
        double[] x = new double[2500];
        (x[0], x[1], x[50]) = (-Math.Sqrt(2), 1, 1);
        LocalResult corner = LocalMoran.ExactTest(x, Contiguity.RookGrid(50, 50))[0];
        Assert.Equal(0, corner.P);
        Assert.InRange(corner.Z.Value, -1e4, -38);
    }

    /// <summary>Compares both tails, and returns the least one.</summary>
    private static double AssertAgrees(
        double[] x,
        SpatialWeights weights,
        double[] populations,
        IEnumerable<int> areas,
        params double[][] covariates
    )
    {
        ErrorVariances variances = ErrorVariances.FromPopulation(populations);
        LocalResults Run(Alternative alternative) =>
            covariates.Length == 0
                ? LocalMoran.ExactTest(x, weights, variances, new() { Alternative = alternative })
                : LocalMoran.ResidualExactTest(
                    RegressionFit.Fit(x, [.. covariates.Select(column => new Column("c", column))]),
                    weights,
                    variances,
                    new() { Alternative = alternative }
                );
        LocalResults upper = Run(Alternative.Greater);
        LocalResults lower = Run(Alternative.Less);
        return areas.Min(area =>
        {
            (double greater, double less) = Dense.Tails(Dense.Star(Dense.Of(weights), area), x, populations, covariates);
            Check.Close(greater, upper[area].P, 1e-8);
            Check.Close(less, lower[area].P, 1e-8);
            return Math.Min(greater, less);
        });
    }
}
