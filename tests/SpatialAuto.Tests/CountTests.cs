using MathNet.Numerics.Distributions;
using SpatialAuto.Numerics;

namespace SpatialAuto.Tests;

public class CountTests(Xunit.Abstractions.ITestOutputHelper output)
{
    [Theory]
    [InlineData(7, 0.1), InlineData(50, 0.19), InlineData(30, 0.4), InlineData(20_000, 0.01), InlineData(1e7, 2e-6)]
    public void SamplersFollowTheirDistributions(double population, double risk)
    {
        const int Draws = 200_000;
        foreach (bool binomial in new[] { false, true })
        {
            var sampler = new CountSampler(population, risk, binomial);
            var rng = new Rng(1, RandomStream.Maps, 0);
            Dictionary<double, int> seen = new(Enumerable.Range(0, Draws).Select(_ => sampler.Draw(ref rng)).CountBy(k => k));
            double below = 0;
            for (int k = 0; k <= seen.Keys.Max(); k++)
            {
                below += (double)seen.GetValueOrDefault(k) / Draws;
                Check.Share(binomial ? Binomial.CDF(risk, (int)population, k) : Poisson.CDF(population * risk, k), below, Draws);
            }
        }
    }

    [Theory]
    [
        InlineData(TestMethod.Poisson, 3),
        InlineData(TestMethod.Poisson, 70),
        InlineData(TestMethod.Binomial, 25),
        InlineData(TestMethod.Binomial, 80)
    ]
    public void MapsHaveTheTotalAndTheRightMargins(TestMethod model, int events)
    {
        const int Draws = 40_000;
        var source = new CountSource([12, 1, 57, 30], events, model);
        var rng = new Rng(2, RandomStream.Maps, 0);
        double[][] maps = [.. Enumerable.Range(0, Draws).Select(_ => new double[4])];
        foreach (double[] map in maps)
            source.DrawCounts(ref rng, map);
        Assert.All(maps, map => Assert.Equal(events, map.Sum()));
        for (int k = 0; k <= 12; k++)
        {
            Check.Share(
                model == TestMethod.Poisson ? Binomial.PMF(0.12, events, k) : Hypergeometric.PMF(100, 12, events, k),
                maps.Average(map => map[0] == k ? 1.0 : 0),
                Draws
            );
        }
    }

    /// <summary>docs/calibration.md prints the table that this test writes to its output.</summary>
    [Fact]
    public void HoldsItsLevelWithRareEventsWhereTheOthersDoNot()
    {
        const int Maps = 2000;
        SpatialWeights weights = Contiguity.QueenGrid(10, 5).RowStandardized();
        double[] populations = [.. Calibration.GridPopulations(10, 5, 200).Select(Math.Ceiling)];
        var random = new Random(1);
        string[] names = ["permutation", "exact", "poisson", "binomial"];
        double[,] rates = new double[names.Length, 51];
        for (int map = 0; map < Maps; map++)
        {
            double[] events = [.. populations.Select(population => (double)Poisson.Sample(random, 0.002 * population))];
            var counts = new EventCounts(events, populations);
            var options = new LocalOptions
            {
                Permutations = 499,
                Seed = map,
                Threads = 1,
            };
            double[] x = counts.Rates();
            ErrorVariances variances = ErrorVariances.FromPopulation(populations);
            (TestResult Global, LocalResults Local)[] results =
            [
                (Moran.PermutationTest(x, weights, options), LocalMoran.PermutationTest(x, weights, options)),
                (Moran.ExactTest(x, weights, variances, options), LocalMoran.ExactTest(x, weights, variances, options)),
                .. new[] { TestMethod.Poisson, TestMethod.Binomial }.Select(model =>
                    (Moran.CountTest(counts, weights, model, options), LocalMoran.CountTest(counts, weights, model, options))
                ),
            ];
            for (int test = 0; test < names.Length; test++)
            {
                for (int slot = 0; slot <= 50; slot++)
                    rates[test, slot] += (slot == 50 ? results[test].Global.P : results[test].Local[slot].P) < 0.05 ? 1.0 / Maps : 0;
            }
        }
        double[][] byTest = [.. names.Select((_, test) => Enumerable.Range(0, 51).Select(slot => rates[test, slot]).ToArray())];
        foreach ((string name, double[] row) in names.Zip(byTest))
            output.WriteLine($"| {name} | {row[50]:0.000} | {row[..50].Min():0.000} to {row[..50].Max():0.000} |");

        double limit = 0.05 + 3.5 * Math.Sqrt(0.05 * 0.95 / Maps);
        Assert.All(byTest[2..], row => Assert.All(row, rate => Assert.InRange(rate, 0.02, limit)));
        Assert.All(byTest[..2], row => Assert.True(row.Max() > limit));
    }

    [Fact]
    public void RefusesWhatIsNotACount()
    {
        SpatialWeights weights = Contiguity.RookGrid(2, 2);
        Check.Refused(() => Moran.CountTest(new([1, 2.5, 3, 4], [9, 9, 9, 9]), weights), "whole events", "2.5");
        Check.Refused(
            () => Moran.CountTest(new([1, 20, 3, 4], [9, 9, 9, 9]), weights, TestMethod.Binomial),
            "no smaller than their events"
        );
        Check.Refused(() => new EventCounts([1, -2, 3, 4], [9, 9, 9, 9]), "negative");
    }
}
