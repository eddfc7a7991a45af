using MathNet.Numerics.LinearAlgebra;
using SpatialAuto.Levels;

namespace SpatialAuto.Tests;

/// <summary>The degrees of freedom of Dutilleul's test, and its level.</summary>
public class DutilleulTests
{
    [Theory]
    [InlineData(30, Metric.Euclidean), InlineData(400, Metric.Euclidean), InlineData(300, Metric.GreatCircle)]
    public void DutilleulMatchesDenseMatrices(int n, Metric metric)
    {
        var random = new Random(n);
        double[] Draw(Func<int, double> value) => [.. Enumerable.Range(0, n).Select(value)];
        double[] east = Draw(_ => 170 * random.NextDouble());
        double[] north = Draw(_ => 80 * random.NextDouble());
        double[] x = Draw(area => east[area] / 60 + random.NextDouble());
        double[] y = Draw(area => Math.Sin(north[area] / 9) + random.NextDouble());
        PointSpace space = PointSpace.FromCoordinates(east, north, metric);
        Matrix<double> distances = Matrix<double>.Build.Dense(n, n, space.Distance);
        double width = distances.Enumerate().Max() / 13;
        Matrix<double> classes = distances.Map(distance => Math.Min(13, Math.Ceiling(distance / width)));
        Matrix<double> Centered(double[] values)
        {
            Vector<double> z = Vector<double>.Build.Dense(values) - values.Average();
            Dictionary<double, double> means = classes
                .EnumerateIndexed()
                .GroupBy(cell => cell.Item3)
                .ToDictionary(cells => cells.Key, cells => cells.Average(cell => z[cell.Item1] * z[cell.Item2]) * n / (z * z));
            return (Matrix<double>.Build.DenseIdentity(n) - 1.0 / n) * classes.Map(found => means[found], Zeros.Include);
        }
        Matrix<double> first = Centered(x);
        Matrix<double> second = Centered(y);
        Check.Close(
            first.Trace() * second.Trace() / (first * second).Trace() - 1,
            Bivariate.DutilleulTest(x, y, space).DegreesOfFreedom,
            1e-9
        );
    }

    [Fact]
    public void TheEstimateInGroupsIsCloseToAllPairs()
    {
        const int N = 6_001;
        var random = new Random(1);
        double[] Draw(Func<int, double> value) => [.. Enumerable.Range(0, N).Select(value)];
        double[] east = Draw(_ => random.NextDouble());
        double[] north = Draw(_ => random.NextDouble());
        double[] x = Draw(area => Math.Sin(5 * east[area]) + random.NextDouble());
        double[] y = Draw(area => Math.Cos(4 * north[area] + east[area]) + random.NextDouble());
        double[] Totals(int mostGroups)
        {
            ClassSums[] sums = DistanceClasses.Of(PointSpace.FromCoordinates(east, north), 13, x, y, mostGroups, new());
            ClassSums Products(int area, int step) =>
                new(sums[area * 13 + step].Count, x[area] * sums[area * 13 + step].X, y[area] * sums[area * 13 + step].Y);
            ClassSums Total(int step) => Enumerable.Range(0, N).Aggregate(default(ClassSums), (sum, area) => sum + Products(area, step));

            // The last three classes hold only the corners.
            return
            [
                .. Enumerable
                    .Range(0, 10)
                    .Select(Total)
                    .SelectMany(total => new[] { total.Count, total.X / total.Count, total.Y / total.Count }),
            ];
        }
        double[] full = Totals(N);
        double[] estimated = Totals(N / 3 + 1);
        Assert.NotEqual(full, estimated);
        Assert.All(full.Zip(estimated), pair => Check.Close(pair.First, pair.Second, 0.01, 0.002));
    }

    [Fact]
    public void ALargeMapIsToldOfTheEstimate()
    {
        // Fifty places, each with many areas, have nearly the degrees of freedom of the same places with a few.
        List<Notice> notices = [];
        double Degrees(int areas)
        {
            double[] Of(Func<int, double> value) => [.. Enumerable.Range(0, areas).Select(area => value(area % 50))];
            PointSpace line = PointSpace.FromCoordinates(Of(place => place), new double[areas]);
            var options = new TestOptions { OnNotice = notices.Add };
            return Bivariate
                .DutilleulTest(Of(place => Math.Sin(place / 3.0)), Of(place => Math.Cos(place / 4.0)), line, options)
                .DegreesOfFreedom.Value;
        }
        Check.Close(Degrees(5_000), Degrees(200_100), 0.01);
        Assert.Equal("degrees-estimated", Assert.Single(notices).Code);
    }

    [Fact]
    public void TheConcludingTestHoldsItsLevelWhereTheOthersFail()
    {
        PairRejections level = PairStudy.Measure(PairStudy.Grid(), 0.8, unequal: true, correlation: 0, 500);
        Assert.InRange(level.Concluding, 0.02, 0.08);
        Assert.All([level.PlainPearson, level.BivariateMoran, level.Lee], share => Assert.InRange(share, 0.12, 1));
        Assert.InRange(PairStudy.Measure(PairStudy.Grid(), 0, unequal: true, correlation: 0, 300).Dutilleul, 0.12, 1);
    }

    [SharedFact]
    public void TheConcludingTestHoldsItsLevelOnAreasOfUnequalExtent()
    {
        PairRejections level = PairStudy.Measure(PairStudy.Tokyo(Repository.Shared("data")), 0.95, unequal: false, correlation: 0, 1000);
        Assert.InRange(level.Concluding, 0.02, 0.08);
        Assert.InRange(level.Dutilleul, 0.1, 1);
    }
}
