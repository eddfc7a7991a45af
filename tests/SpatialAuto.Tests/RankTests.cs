using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearRegression;

namespace SpatialAuto.Tests;

public class RankTests
{
    [Fact]
    public void WithoutSizesTheScoresAreBloms()
    {
        double[] scores = SizeMatchedRanks.Scores([30, 10, 50, 20, 40]);
        Assert.All(
            scores.Zip([3, 1, 5, 2, 4]),
            pair => Check.Close(Normal.InvCDF(0, 1, (pair.Second - 0.375) / 5.25), pair.First, 1e-12, 1e-15)
        );
        Assert.Equal(scores, SizeMatchedRanks.Scores([30, 10, 50, 20, 40], ErrorVariances.FromPopulation([7, 7, 7, 7, 7])));
    }

    [Fact]
    public void TheScoresMatchWeightedRegressionsDoneThePlainWay()
    {
        const int N = 80;
        const int Width = 31;
        var random = new Random(1);
        double[] people = [.. random.Populations(N, 3).Order()];
        double[] x = random.Noise(people);
        (int[] Areas, double[] Weights) Window(int area)
        {
            int[] areas = [.. Enumerable.Range(Math.Clamp(area - Width / 2, 0, N - Width), Width)];
            double reach = areas.Max(other => Math.Abs(other - area)) + 1;
            return (areas, [.. areas.Select(other => 1 - Math.Abs(other - area) / reach)]);
        }
        double Ranked(int area)
        {
            (int[] areas, double[] w) = Window(area);
            return Normal.InvCDF(0, 1, (w.Where((_, j) => x[areas[j]] < x[area]).Sum() + 0.625) / (w.Sum() + 0.25));
        }

        double[] scores = SizeMatchedRanks.Scores(x, ErrorVariances.FromPopulation(people));
        for (int area = 0; area < N; area++)
        {
            (int[] areas, double[] w) = Window(area);
            int own = Array.IndexOf(areas, area);
            Matrix<double> design = Matrix<double>.Build.Dense(Width, 2, (j, k) => k == 0 ? 1 : Math.Log(people[areas[j]]));
            Matrix<double> weights = Matrix<double>.Build.DenseOfDiagonalArray(w);
            Vector<double> u = Vector<double>.Build.DenseOfEnumerable(areas.Select(Ranked));
            Vector<double> residuals = u - design * WeightedRegression.Weighted(design, u, weights);
            Vector<double> squares = residuals.PointwisePower(2);
            double total = (weights * squares).Sum();
            double leverage = (design * (design.Transpose() * weights * design).Inverse() * design.Transpose())[own, own];
            double logVariance = (design * WeightedRegression.Weighted(design, squares / (total / w.Sum()), weights))[own] - 1;
            Check.Close(
                residuals[own] / Math.Sqrt(total / (w.Sum() - 2) * (1 - leverage) * Math.Exp(logVariance)),
                scores[area],
                1e-9,
                1e-10
            );
        }
    }

    [Fact]
    public void RowOrderAndMonotoneChangesOfScaleDoNotMatter()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            int n = random.Next(4, 150);
            double[] people = [.. random.Populations(n, 1 + seed % 3).Select(Math.Ceiling)];
            double[] x = [1, 0, .. random.Normals(n - 2).Select(z => Math.Max(0, Math.Round(z)))];
            string[] ids = [.. Enumerable.Range(0, n).Select(area => $"a{area}")];
            int[] order = Combinatorics.GeneratePermutation(n, random);
            T[] Moved<T>(T[] column) => Array.ConvertAll(order, row => column[row]);

            double[] scores = SizeMatchedRanks.Scores(x, ErrorVariances.FromPopulation(people), seed, ids);
            double[] moved = SizeMatchedRanks.Scores(
                [.. Moved(x).Select(Math.Exp)],
                ErrorVariances.FromPopulation(Moved(people)),
                seed,
                Moved(ids)
            );
            Assert.All(Moved(scores).Zip(moved), pair => Check.Close(pair.First, pair.Second, 1e-8, 1e-8));
            Assert.All(scores, score => Assert.InRange(score, -8, 8));
        }
    }

    [Fact]
    public void TheSeedMattersOnlyWithTiesAndANoteSaysSo()
    {
        var random = new Random(2);
        double[] people = random.Populations(100, 2);
        double[] smooth = random.Normals(100);
        double[] tied = [.. smooth.Select(z => Math.Max(0, z))];
        Assert.Equal(SizeMatchedRanks.Scores(smooth, seed: 1), SizeMatchedRanks.Scores(smooth, seed: 2));
        Assert.NotEqual(SizeMatchedRanks.Scores(tied, seed: 1), SizeMatchedRanks.Scores(tied, seed: 2));
        Assert.Empty(NoticesOf(smooth, people));
        Assert.Equal("tied-values", Assert.Single(NoticesOf(tied, people)).Code);
    }

    [Theory]
    [InlineData(1, "rise"), InlineData(-1, "fall")]
    public void ATrendWithPopulationIsSetAsideAndNamed(int sign, string word)
    {
        var random = new Random(3);
        double[] people = random.Populations(100, 2);
        double[] x = [.. random.Normals(100).Zip(people, (z, size) => z + sign * Math.Log(size))];
        Check.Mentions(Assert.Single(NoticesOf(x, people)).Message, $"values {word} with population");
        double[] scores = SizeMatchedRanks.Scores(x, ErrorVariances.FromPopulation(people));
        Assert.InRange(MathNet.Numerics.Statistics.Correlation.Spearman(scores, people), -0.1, 0.1);
        Check.Refused(
            () => SizeMatchedRanks.Scores([.. people.Select(size => sign * size)], ErrorVariances.FromPopulation(people)),
            "same order"
        );
    }

    private static List<Notice> NoticesOf(double[] x, double[] people)
    {
        List<Notice> notices = [];
        LocalAnalysis.Run(
            Cases.Grid(10, 10).Select(new("x", x) { Populations = new("people", people) }),
            new() { Test = TestMethod.Rank, OnNotice = notices.Add }
        );
        return notices;
    }
}
