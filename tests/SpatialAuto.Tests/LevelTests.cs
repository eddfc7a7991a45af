using SpatialAuto.Levels;

namespace SpatialAuto.Tests;

/// <summary>Small seeded versions of the studies in docs/calibration.md.</summary>
public class LevelTests
{
    private static readonly Lazy<StudyMap> Japan = new(() => StudyMap.Japan(Repository.Shared("data")));
    private static readonly StudyMap Counties = StudyMap.NorthCarolina(Repository.At("samples"), Repository.Shared("data"));

    [SharedTheory]
    [InlineData(Shuffle.Scatter), InlineData(Shuffle.BySize)]
    public void RealColumnsWithoutGeographyRarelyShowACluster(Shuffle shuffle)
    {
        StudySample[] samples = [.. Japan.Value.Columns.Value.Select(column => Japan.Value.OfValues(column))];
        Assert.Equal(120, samples.Length);
        Assert.InRange(LevelStudy.FalseClusters(samples, shuffle, SimulatedTest.Auto, 1), 0, Limit(0.05, 120, 2));
        Assert.InRange(LevelStudy.FalseClusters(samples[..10], shuffle, SimulatedTest.ExactSampling, 1), 0.5, 1);
    }

    [SharedFact]
    public void TheRealMapsKeepTheirClusters() =>
        Assert.InRange(
            Japan.Value.Columns.Value.Average(column => Contender.Auto.Local(Japan.Value.OfValues(column), 1).Significant),
            95,
            150
        );

    [Theory]
    [InlineData(Shuffle.Scatter), InlineData(Shuffle.BySize)]
    public void NorthCarolinaWithoutGeographyRarelyShowsACluster(Shuffle shuffle)
    {
        StudySample[] sids = [StudyMap.Sids(Repository.At("samples"), "SID74", "BIR74")];
        Assert.InRange(LevelStudy.FalseClusters(sids, shuffle, SimulatedTest.Auto, 600), 0, 0.06);
        Assert.InRange(LevelStudy.FalseClusters(sids, shuffle, SimulatedTest.ExactSampling, 200), 0.12, 1);
    }

    [Theory]
    [InlineData("normal-0", false), InlineData("normal-0.5", true), InlineData("normal-1", true), InlineData("t3", true)]
    [InlineData("lognormal", true), InlineData("poisson", false), InlineData("negative-binomial", true)]
    [InlineData("t3+covariate", true), InlineData("negative-binomial+covariate", true)]
    public void NoAreaIsFlaggedTooOften(string truth, bool defaultFails) => AssertLevel(Counties, truth, Contender.Auto, defaultFails);

    // These maps keep each column's trend with size, which is real clustering to `auto`. Only `rank` sets it aside.
    [SharedFact]
    public void NoAreaIsFlaggedTooOftenOnRealColumns() =>
        AssertLevel(StudyMap.Tokyo(Repository.Shared("data")), "real", Contender.Rank, defaultFails: true);

    [Theory]
    [InlineData("normal-0", "default"), InlineData("poisson", "poisson")]
    public void ATrueModelKeepsItsPowerAndBeatsPermutation(string truth, string ownTest)
    {
        double Power(Contender test) => LevelStudy.Power(Counties, truth, test, 600);
        double auto = Power(Contender.Auto);
        Assert.InRange(auto, 0.9 * Power(Contender.Named(ownTest)), 1);
        Assert.InRange(Power(Contender.Permutation), 0, auto);
    }

    [Theory]
    [InlineData("zeros-84"), InlineData("zeros-40"), InlineData("grades"), InlineData("zeros-84+covariate"), InlineData("trend-scattered")]
    public void AtOneSeedNoAreaIsFlaggedTooOften(string truth)
    {
        const int Maps = 400;
        FalsePositives level = LevelStudy.Measure(Counties, truth, Contender.RankTrend, Maps, permutations: 1999);
        Check.Share(0.05, level.Global, Maps);

        // The worst of a hundred areas lies up to four standard errors above their rate.
        Assert.InRange(level.WorstArea, 0.02, 0.05 + 4 * Math.Sqrt(0.05 * 0.95 / Maps));
    }

    [Theory]
    [InlineData(GlobalStatistic.Geary), InlineData(GlobalStatistic.GetisOrd), InlineData(GlobalStatistic.Pearson)]
    [InlineData(GlobalStatistic.BivariateMoran), InlineData(GlobalStatistic.Lee)]
    public void EveryGlobalStatisticHoldsItsLevelOnZeros(GlobalStatistic statistic)
    {
        const int Maps = 600;
        bool Rejects(int replicate)
        {
            Variable variable = Truths.Draw("zeros-40", Counties, replicate).Variable;
            double[] other = Truths.Draw("zeros-40", Counties, Maps + replicate).Variable.Values.ToArray();

            // The shuffles of pairs allow the two to be related within an area.
            if (statistic is GlobalStatistic.BivariateMoran or GlobalStatistic.Lee)
                other = [.. other.Zip(variable.Values.ToArray(), (own, shared) => own + shared)];
            if (statistic is not (GlobalStatistic.Geary or GlobalStatistic.GetisOrd))
                variable = variable with { With = [new("y", other)] };
            var options = new GlobalAnalysisOptions
            {
                Statistics = [statistic],
                Tests = [TestMethod.Rank],
                Permutations = 399,
                Seed = replicate,
                Threads = 1,
            };
            return GlobalAnalysis.Run(Counties.Region.Select(variable), options)[0].P < 0.05;
        }
        Check.Share(0.05, Enumerable.Range(0, Maps).Average(replicate => Rejects(replicate) ? 1.0 : 0), Maps);
    }

    [Theory]
    [InlineData(1), InlineData(100)]
    public void FewMapsOfGammaRisksHaveAnOutlier(double events) =>
        Assert.InRange(ScanStudy.Outliers(Counties, events, lognormal: false, 400), 0, 0.06);

    [Theory]
    [InlineData("strata"), InlineData("fitted")]
    public void AutoHoldsItsLevelOnExpectedCounts(string truth)
    {
        FalsePositives level = LevelStudy.Measure(Counties, truth, Contender.Auto, 400, permutations: 3999);
        Check.Share(0.05, level.Global, 400);
        Assert.InRange(level.Maps, 0, 0.06);
    }

    private static double Limit(double rate, int maps, double errors) => rate + errors * Math.Sqrt(rate * (1 - rate) / maps);

    private static void AssertLevel(StudyMap map, string truth, Contender test, bool defaultFails)
    {
        // The worst of a hundred or more areas lies up to four standard errors above their rate.
        const int Maps = 500;
        double limit = Limit(0.05, Maps, 4);
        FalsePositives level = LevelStudy.Measure(map, truth, test, Maps, permutations: 399);
        Check.Share(0.05, level.Global, Maps);
        Assert.InRange(level.WorstArea, 0.05, limit);
        if (defaultFails)
            Assert.InRange(LevelStudy.Measure(map, truth, Contender.Default, Maps).WorstArea, limit, 1);
    }
}
