using SpatialAuto.Levels;

namespace SpatialAuto.Tests;

/// <summary>The scan's level and power, in small seeded versions of the studies in docs/calibration.md.</summary>
public class ScanLevelTests
{
    [Theory]
    [
        InlineData("zeros-84"),
        InlineData("zeros-40"),
        InlineData("skewed"),
        InlineData("trend-scattered"),
        InlineData("strata"),
        InlineData("fitted")
    ]
    public void AutoHoldsItsLevel(string truth) => Assert.InRange(ScanStudy.Level(Counties(), truth, 300), 0.003, 0.09);

    [SharedFact]
    public void ANoisierPartOfTheMapIsSeldomARegion() =>
        Assert.InRange(ScanStudy.Level(StudyMap.Named(Repository.Shared("data"), "georgia"), "regional-equal", 150), 0, 0.12);

    [SharedFact]
    public void ScatteredRowsFoolThePoissonTestAndNotAuto()
    {
        RealColumn column = RealColumn.Named("scotland", "cases");
        StudyRegion region = column.Open(Repository.Shared("data")).RegionWithoutNeighbors();
        Variable cases = column.Sample(Repository.Shared("data")).Variable;
        Assert.InRange(ScanStudy.Scattered(region, cases, 400), 0.01, 0.08);
        Assert.InRange(ScanStudy.Scattered(region, cases, 40, TestMethod.Poisson), 0.9, 1);
    }

    [Fact]
    public void ItFindsPlantedCirclesTwiceAsOftenAsTheLocalTest()
    {
        (double scan, double local) = ScanStudy.Power(Counties(), size: 6, maps: 150);
        Assert.InRange(scan, Math.Max(0.2, 2 * local), 1);
    }

    private static StudyMap Counties() => StudyMap.NorthCarolina(Repository.At("samples"), Repository.Shared("data"));
}
