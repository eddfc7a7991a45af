using SpatialAuto.Levels;

namespace SpatialAuto.Cli.Tests;

/// <summary>Small seeded versions of the studies in docs/calibration.md. Each also shows that the default test fails it.</summary>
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
