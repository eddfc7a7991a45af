using MathNet.Numerics.Distributions;

namespace SpatialAuto.Tests;

/// <summary>The checks of the models, the choice that rests on them, and how many draws it makes.</summary>
public class ChoiceTests
{
    private const int Maps = 1000;
    private static readonly StudyRegion Region = Cases.Grid(15, 10);
    private static readonly double[] People = [.. new Random(1).Populations(150, 2).Select(size => Math.Ceiling(20 * size))];

    [Theory]
    [InlineData("normal", TestMethod.Exact), InlineData("rare", TestMethod.Poisson), InlineData("common", TestMethod.Binomial)]
    public void ATrueModelIsMostlyChosenAndRarelyWarnedOf(string truth, TestMethod expected)
    {
        var random = new Random(2);
        StudySample[] samples = [.. Enumerable.Range(0, Maps).Select(_ => Draw(truth, random))];
        Assert.InRange(samples.Average(sample => AutoTest.ForLocal(sample).Test == expected ? 1.0 : 0), 0.8, 0.95);
        Assert.InRange(samples.Average(sample => sample.Models.Checks(expected, null).Any(check => check.Failed) ? 1.0 : 0), 0, 0.025);
    }

    [Theory]
    [InlineData("skewed", Assumption.Shape), InlineData("trend", Assumption.ConstantMean), InlineData("noisy-cities", Assumption.Variances)]
    [InlineData("overdispersed", Assumption.Dispersion), InlineData("rare", Assumption.EnoughEvents)]
    public void EachCheckCatchesItsFault(string truth, Assumption assumption)
    {
        StudySample sample = Draw(truth, new(3));
        TestMethod test = truth == "overdispersed" ? TestMethod.Poisson : TestMethod.Exact;
        LocalResults results = LocalAnalysis.Run(
            sample,
            new()
            {
                Test = test,
                VarianceModel = VarianceModel.Fitted,
                Permutations = 99,
            }
        );
        Assert.Contains(results.FailedChecks, check => check.Assumption == assumption);
        Assert.Equal(AutoTest.ForLocal(sample), results.GetAutoResults().Choice);
        Assert.NotEqual(test, results.GetAutoResults().Test);
    }

    [Fact]
    public void TheChoiceIgnoresWhereTheRowsLie()
    {
        double[] x = new Random(4).Noise(People);
        TestChoice Choose(IEnumerable<double> values, IEnumerable<double> people) =>
            AutoTest.ForGlobal(Region.Select(new("x", values.ToArray()) { Populations = new("people", people.ToArray()) }));
        TestChoice asGiven = Choose(x, People);
        TestChoice sorted = Choose(x.Order(), People.Zip(x).OrderBy(row => row.Second).Select(row => row.First));
        Assert.Equal(asGiven.Test, sorted.Test);
        Assert.All(asGiven.Checks.Zip(sorted.Checks), pair => Check.Close(pair.First.P.Value, pair.Second.P, 1e-4));
    }

    [Fact]
    public void EquallyReliableAreasAreShuffledAndOtherStatisticsAreRanked()
    {
        Assert.Equal(TestMethod.Permutation, AutoTest.ForLocal(Region.Select(new("x", People))).Test);
        Assert.Equal(TestMethod.Rank, AutoTest.ForLocal(Draw("normal", new(5)), LocalStatistic.GStar).Test);
        Assert.Equal(
            TestMethod.Rank,
            AutoTest.ForLocal(Region.Select(new("x", People) { Covariates = [new("c", new Random(1).Normals(150))] })).Test
        );
    }

    [Theory]
    [InlineData(LocalStatistic.Moran, Adjustment.Fdr), InlineData(LocalStatistic.Geary, Adjustment.Bonferroni)]
    public void ALoneAreaCanPassTheAdjustment(LocalStatistic statistic, Adjustment adjustment)
    {
        // A corner has three neighbors, and only it has the three highest values around it.
        double[] x = new Random(6).Uniforms(2500);
        x[0] = 3;
        x[1] = 3.1;
        x[50] = 3.2;
        x[51] = 3.3;
        StudySample sample = Cases.Grid(50, 50).Select(new("x", x));
        var options = new LocalAnalysisOptions
        {
            Test = TestMethod.Auto,
            Statistic = statistic,
            Adjustment = adjustment,
        };
        LocalResults results = LocalAnalysis.Run(sample, options);
        Assert.Equal((109_999, Cluster.HighHigh), (results.Permutations, results[0].Cluster));
        Assert.Equal(0, LocalAnalysis.Run(sample, options with { Permutations = 9_999 }).Significant);
    }

    [Theory]
    [InlineData(TestMethod.Poisson, 0.2), InlineData(TestMethod.Poisson, 1.5), InlineData(TestMethod.Binomial, 0.8)]
    public void DrawingNeighborhoodsAgreesWithDrawingWholeMaps(TestMethod model, double risk)
    {
        const int Draws = 1999;
        var random = new Random(7);
        SpatialWeights weights = Contiguity.QueenGrid(40, 30).RowStandardized();
        double[] people = [.. random.Populations(1200, 1).Select(size => Math.Ceiling(50 * size))];
        double[] events =
        [
            .. people.Select(size =>
                model == TestMethod.Poisson ? Poisson.Sample(random, size * risk) : (double)Binomial.Sample(random, risk, (int)size)
            ),
        ];
        var counts = new EventCounts(events, people);
        foreach (LocalDefinition statistic in LocalRegistry.All.Where(each => each.Tests.Contains(model)))
        {
            var options = new LocalOptions { Alternative = Alternative.Greater, Permutations = Draws };
            var input = new StatisticInput(new(counts.Rates()), weights);
            LocalResults near = new LocalTests(statistic, input, options).Counts(counts, model);
            TailCounts whole = WholeMapTally.Count(statistic.Bind(input, default), new CountSource(people, events.Sum(), model), options);
            double[] expected = [.. Enumerable.Range(0, 1200).Select(area => whole.Of(area, Draws).Toward(statistic.Direction).Greater)];

            // Stopping at 40 draws in a tail leaves a sixth of p as its standard error.
            double[] errors = [.. expected.Select((p, area) => Math.Abs(near[area].P.Value - p) / (0.005 + Math.Min(p, 1 - p)))];
            Assert.InRange(errors.Order().ElementAt(1080), 0, 0.3);
            Check.Close(expected.Count(p => p < 0.05), near.SignificantBeforeAdjustment, 0.2);
        }
    }

    [Fact]
    public void WithRareEventsANeighborhoodsTailIsThatOfAllItsOutcomes()
    {
        var random = new Random(8);
        SpatialWeights line = Contiguity.RookGrid(1200, 1).RowStandardized();
        double[] people = random.Populations(1200, 1);
        double[] events = [.. people.Select(size => (double)Poisson.Sample(random, size * 0.1))];
        var counts = new EventCounts(events, people);
        LocalResults results = LocalMoran.CountTest(counts, line, TestMethod.Poisson, new() { Alternative = Alternative.Greater });
        foreach (int area in Enumerable.Range(1, 1198).OrderBy(area => results[area].P).Where((_, rank) => rank is 20 or 60 or 300 or 700))
        {
            double[] rates = counts.Rates();
            double observed = Dense.LocalMoran(rates, line, area);
            double tail = 0;
            for (int outcome = 0; outcome < 8 * 8 * 8; outcome++)
            {
                double chance = 1;
                foreach ((int member, int count) in new[] { (area - 1, outcome % 8), (area, outcome / 8 % 8), (area + 1, outcome / 64) })
                {
                    rates[member] = count / people[member];
                    chance *= Poisson.PMF(people[member] * counts.OverallRate, count);
                }
                tail += Dense.LocalMoran(rates, line, area) >= observed - 1e-9 ? chance : 0;
            }

            // An area stops once both tails hold 40 draws.
            Check.Share(tail, results[area].P, (int)Math.Min(9_999, StagedDraws.FewestInTail / Math.Min(tail, 1 - tail)));
        }
    }

    private static StudySample Draw(string truth, Random random)
    {
        StudySample Values(Func<double, double> draw) =>
            Region.Select(new("x", People.Select(draw).ToArray()) { Populations = new("people", People) });
        StudySample Counts(Func<double, int> draw) =>
            Region.Select(new("x", People.Select(size => (double)draw(size)).ToArray()) { Per = new("people", People) });
        return truth switch
        {
            "normal" => Values(size => Normal.Sample(random, 0, 1 / Math.Sqrt(size))),
            "skewed" => Values(_ => LogNormal.Sample(random, 0, 1)),
            "trend" => Values(size => Normal.Sample(random, Math.Log(size), 1)),
            "noisy-cities" => Values(size => Normal.Sample(random, 0, Math.Sqrt(size))),
            "rare" => Counts(size => Poisson.Sample(random, size * 0.004)),
            "common" => Counts(size => Binomial.Sample(random, 0.4, (int)size)),
            _ => Counts(size => Poisson.Sample(random, size * 0.01 * Gamma.Sample(random, 2, 2))),
        };
    }
}
