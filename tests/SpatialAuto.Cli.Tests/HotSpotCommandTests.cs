using System.Xml.Linq;

namespace SpatialAuto.Cli.Tests;

/// <summary>The rows, maps and sentences of hot spots, and the spots that are known to be on real maps.</summary>
public sealed class HotSpotCommandTests : IDisposable
{
    private const string Sids = $"hotspots {Tool.Sids} --label NAME";
    private const string Field = "../shared/data/field";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ASpotsFiguresAreThoseOfItsAreas()
    {
        Assert.StartsWith(
            "variable,spot,direction,name,areas,observed,expected,value,map_value,ratio,found_by,p,x,y\n",
            Tool.Succeed($"{Sids} --format csv").Output.ReplaceLineEndings("\n")
        );
        Row[] spots = Tool.Rows(Sids);
        Row[] areas = Tool.Rows($"{Sids} --rows areas");
        Dictionary<string, Row> counties = Row.ReadAll(Repository.At("samples/nc-sids/sids.csv")).ToDictionary(row => row["FIPS"]);
        double Cell(Row area, string column) => counties[area["id"]].Number(column).Value;
        double rate = areas.Sum(area => Cell(area, "SID74")) / areas.Sum(area => Cell(area, "BIR74"));
        Assert.Equal([("high", "Halifax"), ("low", "Forsyth")], spots.Select(spot => (spot["direction"], spot["name"])));
        foreach (Row spot in spots)
        {
            Row[] members = Array.FindAll(areas, area => area["spot"] == spot["spot"]);
            double observed = members.Sum(area => Cell(area, "SID74"));
            double expected = rate * members.Sum(area => Cell(area, "BIR74"));
            Assert.Equal((members.Length, observed), (spot.Number("areas"), spot.Number("observed")));
            Check.Close(observed / expected, spot.Number("ratio").Value, 1e-12);
            Assert.Equal(spot["name"], members.MaxBy(area => Math.Abs(Cell(area, "SID74") - rate * Cell(area, "BIR74")))["label"]);
        }
        Check.Mentions(Tool.Succeed(Sids).Output, "The rate is high in 10 areas with Halifax: 3.77 per 1,000, against 2.02 for the map.");
    }

    [Theory]
    [InlineData("gpkg"), InlineData("geojson"), InlineData("shp"), InlineData("parquet")]
    public void AMapHoldsOneDissolvedShapeForEachSpot(string extension)
    {
        Tool.Succeed($"{Sids} --out {folder.At($"spots.{extension}")} --plot {folder.At("spots.svg")}");
        AreaMap written = MapFile.Read(folder.At($"spots.{extension}"));
        AreaMap counties = MapFile.Read(Repository.At("samples/nc-sids/counties.shp"));
        Row[] areas = Tool.Rows($"{Sids} --rows areas");
        Assert.Equal(2, written.Geometries.Count);
        foreach (int spot in new[] { 1, 2 })
        {
            double area = counties.Geometries.Where((_, county) => areas[county].Number("spot") == spot).Sum(shape => shape.Area);
            Check.Close(area, written.Geometries[spot - 1].Area, 1e-9);
        }
        Assert.Contains("Halifax", XDocument.Load(folder.At("spots.svg")).Root.Value);
    }

    [Theory]
    [InlineData("gpkg"), InlineData("geojson"), InlineData("shp"), InlineData("parquet"), InlineData("csv"), InlineData("md")]
    public void AMapWithoutSpotsIsStillWritten(string extension)
    {
        string path = folder.At($"none.{extension}");
        Outcome outcome = Tool.Succeed($"hotspots {Tool.Towns} --data samples/towns/habits.csv --value gaming --out {path}");
        Check.Mentions(outcome.Errors, "no hot or cold spot");
        Assert.NotEmpty(File.ReadAllBytes(path));
    }

    [Theory]
    [InlineData("high"), InlineData("low")]
    public void ADirectionGivesOnlyItsSide(string side) =>
        Assert.Equal([side], Tool.Rows($"{Sids} --direction {side}").Select(spot => spot["direction"]).Distinct());

    [Fact]
    public void ResidualsHaveNoRatio()
    {
        Row[] spots = Tool.Rows($"hotspots {Tool.Towns} --data samples/towns/habits.csv --value skiing --covariate reading");
        Assert.Equal([""], spots.Select(spot => spot["ratio"]).Distinct());
    }

    [SharedTheory]
    [InlineData($"{Field}/st-louis.gpkg --id id --value homicides --per person_years --label name", "St. Louis City", 2, 2)]
    [InlineData("../shared/data/health/meningococcal.gpkg --id id --value casesB --per POPULATION --label GEN", "Aachen", 5, 25)]
    [InlineData($"{Field}/chorley.csv --x x --y y --metric euclidean --value case --per people", "(355.", 4, 4)]
    public void KnownSpotsAreFound(string input, string name, int fewest, int most)
    {
        Row first = Tool.Rows($"hotspots {input}")[0];
        Assert.Equal("high", first["direction"]);
        Assert.Contains(name, first["name"]);
        Assert.InRange(first.Number("areas").Value, fewest, most);
    }

    [SharedTheory]
    [InlineData($"{Field}/us-homicide.gpkg --id id --value homicides --per person_years")]
    [InlineData(
        "../shared/data/japan-municipalities/municipalities.topojson --data ../shared/data/ssdse/SSDSE-A-2024.csv --value A1303 --per A1101"
    )]
    public void OnAStronglyClusteredMapTheOutlinesFollowTheValues(string input)
    {
        Row[] spots = Tool.Rows($"hotspots {input} --threads 1");
        Assert.All(spots, spot => Assert.Equal(spot["direction"] == "high", spot.Number("ratio") > 1));
        Row[] areas = Tool.Rows($"hotspots {input} --rows areas --threads 3");
        Assert.Equal(
            spots.Select(spot => spot.Number("areas")),
            spots.Select(spot => (double?)areas.Count(area => area["spot"] == spot["spot"]))
        );
        Row[] hot = Array.FindAll(areas, area => area["direction"] == "high");
        Assert.InRange((double)hot.Length / areas.Length, 0.05, 0.25);
        Assert.InRange(hot.Count(area => area.Number("value") < spots[0].Number("map_value")) / (double)hot.Length, 0, 0.08);
    }
}
