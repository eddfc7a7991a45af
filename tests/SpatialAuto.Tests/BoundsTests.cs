using MathNet.Numerics.LinearAlgebra;

namespace SpatialAuto.Tests;

public class BoundsTests
{
    [Fact]
    public void TheSearchReportsItsProgress()
    {
        var progress = new Fractions();
        Spectrum.Of(Contiguity.QueenGrid(60, 60), new() { Threads = 1, Progress = progress });
        Assert.Contains(progress, fraction => fraction is > 0 and < 1);
        Assert.Equal(1, progress[^1]);
    }

    /// <summary>Maruyama's Table 1: points on a line, with weights that halve out to distance q.</summary>
    [Theory]
    [InlineData(10, 1, -1.066, 0.935), InlineData(10, 2, -0.541, 0.831), InlineData(10, 3, -0.482, 0.746)]
    [InlineData(20, 1, -1.041, 1.006), InlineData(20, 2, -0.526, 0.981), InlineData(20, 3, -0.457, 0.955)]
    [InlineData(30, 1, -1.029, 1.013), InlineData(30, 2, -0.519, 1.005), InlineData(30, 3, -0.449, 0.995)]
    [InlineData(40, 1, -1.023, 1.014), InlineData(40, 2, -0.514, 1.011), InlineData(40, 3, -0.444, 1.006)]
    [InlineData(50, 1, -1.018, 1.013), InlineData(50, 2, -0.512, 1.012), InlineData(50, 3, -0.441, 1.010)]
    public void MatchesMaruyamasTable(int n, int q, double lower, double upper)
    {
        AttainableBounds bounds = AttainableBounds.Of(
            SpatialWeights.FromLinks(
                n,
                Cases.Mutual(
                    from i in Enumerable.Range(0, n)
                    from gap in Enumerable.Range(1, q)
                    where i + gap < n
                    select new Link(i, i + gap, Math.Pow(2, 1 - gap))
                )
            )
        );
        Check.Close(lower, bounds.MoranLower, 0, 0.001);
        Check.Close(upper, bounds.MoranUpper, 0, 0.001);
    }

    [Theory]
    [InlineData(6), InlineData(50), InlineData(450)]
    public void EachBoundIsAttainedAndTheModifiedStatisticsMatchDense(int n)
    {
        var random = new Random(n);
        SpatialWeights weights = DistanceWeights.NearestNeighbors(random.Points(n), n < 10 ? 2 : 6).RowStandardized();
        AttainableBounds bounds = AttainableBounds.Of(weights);
        Matrix<double> m = Dense.Projection(n);
        Matrix<double> w = Dense.Of(weights);
        var moran = Dense.Symmetric(m * w * m).Evd(Symmetricity.Symmetric);
        var geary = Dense.Laplacian(w).Evd(Symmetricity.Symmetric);
        double[] lowest = [.. moran.EigenVectors.Column(0)];
        double[] highest = [.. moran.EigenVectors.Column(n - 1)];
        Assert.InRange(bounds.Accuracy, 0, 1e-6);
        Check.Close(Dense.Moran(lowest, weights), bounds.MoranLower, 1e-9);
        Check.Close(Dense.Moran(highest, weights), bounds.MoranUpper, 1e-9);
        Check.Close(Dense.Geary([.. geary.EigenVectors.Column(1)], weights), bounds.GearyLower, 1e-9, 1e-12);
        Check.Close(Dense.Geary([.. geary.EigenVectors.Column(n - 1)], weights), bounds.GearyUpper, 1e-9);
        Assert.Equal(
            (-1, -1),
            (Math.Round(ModifiedMoran.Of(lowest, weights).First, 9), Math.Round(ModifiedMoran.Of(lowest, weights).Second, 9))
        );
        Assert.Equal(
            (1, 1),
            (Math.Round(ModifiedMoran.Of(highest, weights).First, 9), Math.Round(ModifiedMoran.Of(highest, weights).Second, 9))
        );

        double[] x = random.Normals(n);
        double[] shares = [.. (CreateVector.Dense(x) * m * moran.EigenVectors).Select(c => c * c)];
        double[] lambda = [.. moran.EigenValues.Select(l => l.Real)];
        double absolute = shares.Zip(lambda, (share, l) => share * Math.Abs(l)).Sum();
        ModifiedMoran modified = ModifiedMoran.Of(x, weights);
        Assert.InRange(modified.RelativeAccuracy, 0, 1e-5);
        Check.Close(
            shares.Zip(lambda, (share, l) => share * l).Sum() / absolute,
            modified.First,
            Math.Max(1e-10, modified.RelativeAccuracy)
        );

        var maps = new Numerics.LaneBuffer(n);
        foreach ((int area, double z) in new CenteredValues(x).Z.Index())
            maps.Vectors[area] = System.Runtime.Intrinsics.Vector512.Create(z);
        var series = new AbsoluteForm(weights.Derived.Symmetric, Spectrum.Of(weights, new()).Moran, approximate: true);
        double approximate = series.Evaluate(maps.Vectors, new Numerics.LaneBuffer(2 * n).Vectors)[0] / n;

        // The series is promised to 1% of the largest eigenvalue; on maps of the size that uses it, its errors average out.
        Check.Close(absolute / shares.Sum(), approximate, 0, 0.01 * lambda.Max(Math.Abs));
        if (n > 400)
            Check.Close(absolute / shares.Sum(), approximate, 0.001);
    }

    [Fact]
    public void PermutationTestsMatchEnumerationAndMoransP()
    {
        double[] x = [3, 1, 4, 1, 5, 9];
        SpatialWeights weights = Contiguity.RookGrid(3, 2).RowStandardized();
        var options = new TestOptions { Alternative = Alternative.Greater, Permutations = 49_999 };
        ModifiedMoran result = ModifiedMoran.PermutationTest(x, weights, options);
        Check.Share(
            Cases.Arrangements(x).Average(map => ModifiedMoran.Of(map, weights).First >= result.First - 1e-10 ? 1.0 : 0),
            result.FirstP,
            options.Permutations
        );
        Assert.Equal(Moran.PermutationTest(x, weights, options).P, result.SecondP);
    }

    [Fact]
    public void SaysSoWhenNoPositiveIIsAttainable() =>
        Check.Refused(
            () =>
                ModifiedMoran.Of(
                    [1, 2, 3, 5, 8],
                    SpatialWeights.FromLinks(5, Cases.Mutual(Enumerable.Range(1, 4).Select(area => new Link(0, area))))
                ),
            "No values have a positive"
        );

    private sealed class Fractions : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
