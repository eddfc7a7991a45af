namespace SpatialAuto.Tests;

public class SimulationTests
{
    private static readonly SpatialWeights Grid = Contiguity.QueenGrid(20, 5).RowStandardized();

    [Fact]
    public void TheExactTestHoldsItsLevelAndThePermutationTestDoesNot()
    {
        const int Maps = 1500;
        double[] permutation =
        [
            .. new[] { 1.0, 5, 20 }.Select(steepness =>
            {
                IReadOnlyList<RejectionRate> rates = Calibration.Run(
                    Grid,
                    Calibration.GridPopulations(20, 5, steepness),
                    new() { Replicates = Maps, Permutations = 199 }
                );
                Assert.All(rates.Where(rate => rate.Test == SimulatedTest.ExactSampling), rate => Check.Share(0.05, rate.Rate, Maps));
                return rates.First(rate => rate.Test == SimulatedTest.Permutation).Rate;
            }),
        ];
        Assert.Equal(permutation.Order(), permutation);
        Assert.InRange(permutation[^1], 0.1, 0.2);
    }

    [Theory]
    [InlineData(Alternative.TwoSided), InlineData(Alternative.Greater), InlineData(Alternative.Less), InlineData(Alternative.Folded)]
    public void RememberedDecisionsEqualFreshTests(Alternative alternative)
    {
        var random = new Random(1);
        SpatialWeights weights = Contiguity.QueenGrid(5, 4).RowStandardized();
        double[] populations = random.Populations(20, 2);
        ErrorVariances variances = ErrorVariances.FromPopulation(populations);
        var options = new LocalOptions
        {
            Alternative = alternative,
            Alpha = 0.2,
            Permutations = 9,
        };
        double[][] maps = [.. Enumerable.Range(0, 120).Select(_ => random.Noise(populations))];
        var counter = new RejectionCounter(weights, variances, options);
        foreach (double[] map in maps)
            counter.Add(new(map), 1);
        Assert.Equal(
            maps.Count(map => Moran.ExactTest(map, weights, variances, options).P < 0.2),
            counter.Rejections(SimulatedTest.ExactSampling, null)
        );
        Assert.Equal(
            maps.Count(map => LocalMoran.ExactTest(map, weights, variances.Fit(map).Variances, options)[7].P < 0.2),
            counter.Rejections(SimulatedTest.ExactFitted, 7)
        );
    }

    [Fact]
    public void APlantedClusterIsFoundAndAFloorBreaksTheSamplingModel()
    {
        double[] populations = Calibration.GridPopulations(20, 5, 100);
        var options = new CalibrationOptions { Replicates = 200, Permutations = 99 };
        double[] means = [.. Enumerable.Range(0, 100).Select(cell => cell % 20 >= 15 ? 1.0 : 0)];
        Assert.All(Calibration.Run(Grid, populations, options with { Means = means }).Take(4), rate => Assert.Equal(1, rate.Rate));
        ILookup<SimulatedTest, double> local = Calibration
            .Run(Grid, populations, options with { Floor = 0.5 })
            .Skip(4)
            .ToLookup(rate => rate.Test, rate => rate.Rate);
        Assert.InRange(local[SimulatedTest.ExactSampling].Max(), 0.3, 1);
        Assert.InRange(local[SimulatedTest.ExactFitted].Max(), 0, 0.12);
    }

    // R 4.2's shapiro.test.
    [Theory]
    [
        InlineData(4, 0.709873927928, 0.0150392909875),
        InlineData(5, 0.787695084681, 0.0640824917632),
        InlineData(8, 0.868699047287, 0.146372856563)
    ]
    [
        InlineData(11, 0.926130117034, 0.373041235359),
        InlineData(12, 0.906284320769, 0.191144892783),
        InlineData(50, 0.986495053637, 0.8334923582)
    ]
    [InlineData(999, 0.997439981162, 0.118190642407)]
    public void ShapiroWilkMatchesR(int n, double w, double p)
    {
        (double W, double P) result = ShapiroWilk.Test(
            [
                .. Enumerable
                    .Range(1, n)
                    .Select(k => (double)k)
                    .Select(i =>
                        Math.Sin(i * i) + Math.Cos(3 * i) + Math.Sin(7 * i) + 0.3 * Math.Sin(i) * Math.Sin(i) + Math.Cos(i * i * i)
                    ),
            ]
        );
        Check.Close(w, result.W, 1e-10);
        Check.Close(p, result.P, 1e-8);
    }

    [Fact]
    public void CriticalValuesAreTheQuantilesOfAllArrangements()
    {
        double[] x = new Random(2).Normals(8);
        SpatialWeights weights = new Random(3).Irregular(8);
        double[] all = [.. Cases.Arrangements(x).Select(map => Dense.Moran(map, weights))];
        TestResult theory = Moran.NormalTest(x, weights);
        IReadOnlyList<CriticalValue> points = CriticalValues.ForData(x, weights);
        Assert.All(points, point => Check.Share(point.Level, all.Average(value => point.Rejects(value) ? 1.0 : 0), 40_000));
        Check.Close(
            theory.Expected.Value + 1.6448536269514722 * Math.Sqrt(theory.Variance.Value),
            points.Single(point => point is { Tail: Tail.Upper, Level: 0.05 }).NormalTheory,
            1e-12
        );
    }

    [Fact]
    public void SkewedDataSpreadTheCriticalValues()
    {
        var options = new CriticalValueOptions { Datasets = 60, Permutations = 20_000 };
        SpatialWeights weights = Contiguity.QueenGrid(5, 5).RowStandardized();
        Assert.All(
            CriticalValues
                .Simulate(weights, options)
                .Zip(CriticalValues.Simulate(weights, options with { Distribution = DataDistribution.Lognormal })),
            pair => Assert.True(pair.Second.StandardDeviation > 2 * pair.First.StandardDeviation)
        );
    }
}
