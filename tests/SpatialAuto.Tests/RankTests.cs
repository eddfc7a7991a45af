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
    public void TiedValuesGetTheMeanScoreOfTheRanksThatTheyShare()
    {
        // The mean of the normal quantile over the shared ranks, by the midpoint rule.
        static double MeanQuantile(double from, double to) =>
            Enumerable.Range(0, 200_000).Average(step => Normal.InvCDF(0, 1, from + (to - from) * (step + 0.5) / 200_000));
        double[] scores = SizeMatchedRanks.Scores([0, 5, 0, 0, 2, 0, 2, 0, 0, 7]);
        Check.Close(MeanQuantile(0, 0.6), scores[0], 1e-4);
        Check.Close(MeanQuantile(0.6, 0.8), scores[4], 1e-4);
        Check.Close(Normal.InvCDF(0, 1, 9.625 / 10.25), scores[9], 1e-12);
    }

    [Theory]
    [InlineData(2), InlineData(5), InlineData(1000)]
    public void NeitherTheSeedNorTheIdsMoveAScoreWhenValuesAndSizesTie(int distinctSizes)
    {
        var random = new Random(2);
        double[] people = [.. Enumerable.Range(0, 300).Select(_ => 1.0 + random.Next(distinctSizes))];
        double[] tied = [.. random.Normals(300).Select(z => Math.Max(0, Math.Round(z, 1)))];
        ErrorVariances sizes = ErrorVariances.FromPopulation(people);
        double[] scores = SizeMatchedRanks.Scores(tied, sizes);
        Assert.Equal(scores, SizeMatchedRanks.Scores(tied, sizes, seed: 2, ids: [.. tied.Select((_, area) => $"a{area}")]));
        Assert.All(
            scores.Index().GroupBy(area => (people[area.Index], tied[area.Index])),
            alike => Assert.Single(alike.DistinctBy(area => area.Item))
        );
        Assert.Empty(NoticesOf(tied[..100], people[..100]));
    }

    [Theory]
    [InlineData(LocalStatistic.Moran), InlineData(LocalStatistic.Geary), InlineData(LocalStatistic.G)]
    public void RedrawnNeighborsMatchAPlainSimulation(LocalStatistic statistic)
    {
        const int Draws = 20_000;
        var random = new Random(5);
        double[] people = random.Populations(36, 2);
        double[] x = [.. people.Select(size => Math.Max(0, Math.Log(size / people.Average()) + Normal.Sample(random, 1, 1)))];
        StudySample sample = Cases.Grid(6, 6).Select(new("x", x) { Populations = new("people", people) });
        ScoredColumn column = sample.InputOf(TestMethod.RankTrend, new()).Redraws.Columns[0];
        Assert.NotNull(column.Shifts);
        NormalSpan[][] ties = column.Scores.Ties;

        // An untied draw takes the untied score that lies as far up among all areas' untied draws.
        bool IsIn(NormalSpan tie, double z) => z > tie.Low && z <= tie.High;
        double[] untied = [.. column.Scores.Own.Where(span => span.Low == span.High).Select(span => span.Mean).Order()];
        double[] pool = [.. random.Normals(360_000).Where((z, draw) => !ties[draw % 36].Any(tie => IsIn(tie, z))).Order()];
        double Redraw(int area)
        {
            double z = Normal.Sample(random, 0, 1);
            int rank = Math.Min(untied.Length - 1, (int)((long)~Array.BinarySearch(pool, z) * untied.Length / pool.Length));
            double score = ties[area].Where(tie => IsIn(tie, z)).Select(tie => tie.Mean).DefaultIfEmpty(untied[rank]).First();
            return score + column.Shifts[random.Next(36)];
        }

        LocalResults results = LocalAnalysis.Run(
            sample,
            new()
            {
                Statistic = statistic,
                Test = TestMethod.RankTrend,
                Permutations = 200_000,
                Alternative = Alternative.Greater,
            }
        );
        double[] scores = column.Values.Raw;
        foreach (int area in Enumerable.Range(0, 36).Where(area => x[area] > 0))
        {
            int[] neighbors = sample.Weights.NeighborsOf(area).ToArray();
            double Term(double other) =>
                statistic switch
                {
                    LocalStatistic.Moran => (scores[area] - scores.Average()) * other,
                    LocalStatistic.Geary => -Math.Pow(scores[area] - other, 2),
                    _ => other,
                };
            double observed = neighbors.Sum(other => Term(scores[other]));
            double share = Enumerable
                .Range(0, Draws)
                .Average(_ => neighbors.Sum(other => Term(Redraw(other))) >= observed - 1e-9 ? 1.0 : 0);
            Check.Share(results[area].P.Value, share, Draws / 2);
        }
    }

    [Theory]
    [InlineData(TestMethod.Rank), InlineData(TestMethod.RankTrend)]
    public void AZeroIsNeverCalledHigh(TestMethod test)
    {
        for (int seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            double[] people = random.Populations(100, 3);
            double[] events = [.. people.Select(size => (double)Poisson.Sample(random, 2 * Math.Sqrt(size / people.Average())))];
            var variable = new Variable("x", events) { Per = new("people", people), EmpiricalBayes = seed % 3 == 0 };
            LocalResults results = LocalAnalysis.Run(
                Cases.Grid(10, 10).Select(variable),
                new()
                {
                    Test = test,
                    Permutations = 99,
                    Alpha = 0.5,
                    Adjustment = Adjustment.None,
                }
            );
            LocalResult[] zeros = [.. results.Where((_, area) => events[area] == 0)];
            Assert.NotEmpty(zeros);
            Assert.DoesNotContain(
                zeros,
                row => row.Quadrant is Quadrant.HighHigh or Quadrant.HighLow || row.Cluster is Cluster.HighHigh or Cluster.HighLow
            );
        }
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
