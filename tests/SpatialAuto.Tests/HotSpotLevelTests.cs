using SpatialAuto.Levels;

namespace SpatialAuto.Tests;

/// <summary>The false alarms and the outlines of hot spots, in small seeded versions of the studies in docs/calibration.md.</summary>
public class HotSpotLevelTests
{
    [Theory]
    [InlineData("zeros-40"), InlineData("skewed")]
    public void MapsWithoutGeographySeldomHaveASpot(string truth)
    {
        StudyMap map = Counties();
        Assert.InRange(SpotStudy.FalseAlarms(150, replicate => Truths.Draw(truth, map, replicate)), 0, 0.09);
    }

    [Fact]
    public void APlantedBeltIsOutlined()
    {
        SpotScore score = SpotStudy.Outlines(Counties(), "belt-3", maps: 30, medianEvents: 15);
        Assert.InRange(score.WithHot, 27, 30);
        Assert.InRange(score.TrulyRaised, 0.9, 1);
        Assert.InRange(score.Covered, 0.7, 1);
    }

    private static StudyMap Counties() => StudyMap.NorthCarolina(Repository.At("samples"), Repository.Shared("data"));
}
