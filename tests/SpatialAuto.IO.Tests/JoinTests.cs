namespace SpatialAuto.IO.Tests;

public class JoinTests : FileTest
{
    [Theory]
    [
        InlineData("01100"),
        InlineData("1100"),
        InlineData("1100.0"),
        InlineData(" 1100 "),
        InlineData("１１００"),
        InlineData("\"1,100\""),
        InlineData("'01100"),
        InlineData("1.1e+03")
    ]
    public void IdsAreJoinedWhateverTheirSpellingAndOrder(string id) =>
        Assert.Equal([4, 1, 2, 3], Values(Open($"id,x\n10,3\n2,2\n{id},4\n1,1\n", "01100", "1", "2", "10")));

    [Fact]
    public void IdsThatDifferOnlyByZerosMustBeExact()
    {
        Assert.Equal([2, 1], Values(Open("id,x\n1,1\n01,2\n", "01", "1")));
        Check.Refused(() => Open("id,x\n001,1\n01,2\n", "01", "1"), "'001'", "01, 1");
    }

    [Fact]
    public void APrefixShowsBothSidesAndSuggestsAPattern()
    {
        const string Text = "id,x\nR13102,2\nR13101,1\n";
        Check.Refused(() => Open(Text, "13101", "13102"), "map has 13101, 13102", "table has R13102, R13101", "DatasetOptions.IdPattern");
        Assert.Equal([1, 2], Values(OpenWith(new() { IdPattern = @"\d+" }, Text, "13101", "13102")));
    }

    [Fact]
    public void ARepeatedIdSuggestsWhereWhichThenPicksRowsBeforeNeighborsAreBuilt()
    {
        const string Text = "id,year,x\na,2010,1\na,2020,2\nb,2010,oops\nc,2020,4\n";
        Check.Refused(() => Open(Text, "a", "b", "c"), "'a' is repeated", "row 2 and row 3", "DatasetOptions.Where");
        foreach (string condition in new[] { "year=2020", "YEAR!=2010.0" })
        {
            Dataset data = OpenWith(new() { Where = [condition] }, Text, "a", "b", "c");
            Assert.Equal(["a", "c"], data.Ids);
            Assert.Equal([2, 4], Values(data));
            Assert.Equal(0, data.Region().SelectAll().Weights.LinkCount);
        }
        Check.Refused(() => OpenWith(new() { Where = ["year=1999"] }, Text, "a", "b", "c"), "'1999'", "2010, 2020");
    }

    [Fact]
    public void RowsWithoutAnAreaAreNotedAndAreasWithoutARowAreMissing()
    {
        Assert.Equal([1, 2, double.NaN], Values(Open("id,x\ntotal,3\na,1\nb,2\n", "a", "b", "c")));
        Check.Mentions(Said, "note:", "1 row with no area", "total", "warning:", "missing for 1 area, left out: c");
        Check.Refused(() => Open("id,x\na,1\n", "a", "b", "c"), "only 1 of the map's 3", "DatasetOptions.Missing = MissingPolicy.Drop");
        Assert.Equal([1, double.NaN, double.NaN], Values(OpenWith(new() { Missing = MissingPolicy.Drop }, "id,x\na,1\n", "a", "b", "c")));
        Check.Refused(() => OpenWith(new() { Missing = MissingPolicy.Error }, "id,x\na,1\nb,2\n", "a", "b", "c"), "missing for 1 area: c");
    }

    [Fact]
    public void AllValuesSkipsIdsCoordinatesTextAndOtherRoles() =>
        Assert.Equal(
            ["x", "y2"],
            Open("id,zip_code,name,lat,pop,x,y2\n1,7,a,3,9,1,1\n2,8,b,4,9,2,oops\n3,8,c,4,9,2,2\n", "1", "2", "3").ValueColumns("pop")
        );

    [Fact]
    public void ARepeatedIdInATableOfPointsIsAnErrorToo() =>
        Check.Refused(
            () =>
                Dataset.Open(
                    Folder.Write("p.csv", "id,x,y\na,0,0\na,1,1\n"),
                    new()
                    {
                        Id = "id",
                        Map = new() { X = "x", Y = "y" },
                    }
                ),
            "'a' is repeated",
            "DatasetOptions.Where"
        );

    [Fact]
    public void DegreesWithoutACrsDrawAWarningOnlyWhenDistanceMatters()
    {
        Dataset data = Dataset.Open(
            Shapefile(
                [
                    [Square(139.25, 35.25)],
                    [Square(140.25, 35.25)],
                ],
                "id:C",
                "a",
                "b"
            ),
            new() { OnNotice = Notices.Add }
        );
        data.Region();
        Assert.Empty(Notices);
        Assert.Equal(Metric.Euclidean, data.Geography.Metric);
        Check.Mentions(Said, "look like degrees", "DatasetOptions.Metric = Metric.GreatCircle");
    }

    [Fact]
    public void TheIslandWarningSuggestsASnapThatWorks()
    {
        Dataset data = Dataset.Open(
            Shapefile(
                [
                    [Square(0, 0)],
                    [Square(1, 0)],
                    [Square(2.00034, 0)],
                    [Square(9, 9)],
                ],
                "id:C",
                "a",
                "b",
                "c",
                "d"
            ),
            new() { Id = "id", OnNotice = Notices.Add }
        );
        data.Region().SelectAll();
        Check.Mentions(Said, "2 islands", "c, d", "WeightsSpec.Snap = 0.0004");
        Assert.Equal([0, 1, 2], data.Region(new() { Rule = data.DefaultRule() with { Snap = 0.0004 } }).SelectAll().Areas);
    }

    [Fact]
    public void APointLayerIsJoinedByPlaceInItsOwnSystemOnly()
    {
        string Layer(string crs) =>
            $$"""{"type":"FeatureCollection",{{crs}}"features":[{{string.Join(',', new[] { "1,1", "1,0.5", "2.5,0.5", "50,50" }.Select(at => $$"""{"type":"Feature","properties":{"id":4},"geometry":{"type":"Point","coordinates":[{{at}}]} }"""))}}]}""";
        DatasetOptions options = new() { Data = Folder.Write("p.geojson", Layer("")), Aggregate = Aggregation.Count };
        File.WriteAllLines(
            Folder.At("grid.geojsonl"),
            Enumerable
                .Range(0, 4)
                .Select(x =>
                    $$"""{"type":"Feature","properties":{"id":{{x + 1}} },"geometry":{"type":"Polygon","coordinates":[[[{{x}},0],[{{x + 1}},0],[{{x + 1}},1],[{{x}},1]]]} }"""
                )
        );
        List<Notice> notices = [];
        Assert.Equal(
            [2, 0, 1, 0],
            Dataset.Open(Folder.At("grid.geojsonl"), options with { Id = "id", OnNotice = notices.Add }).Numbers("count").Values.ToArray()
        );
        Assert.Equal(("points-outside", (object)1), (notices.Single().Code, (object)Convert.ToInt32(notices[0].Facts["count"], null)));
        Folder.Write(
            "p.geojson",
            Layer(
                """
                "crs":{"type":"name","properties":{"name":"EPSG:4269"}},
                """
            )
        );
        Assert.Equal(
            "different-coordinate-systems",
            Assert.Throws<SpatialDataException>(() => Dataset.Open(Folder.At("grid.geojsonl"), options)).Code
        );
    }

    [Fact]
    public void CategoriesInMemoryKeepTheirNames()
    {
        Column zones = Column.FromCategories("zone", ["town", "farm", null, "wood"]);
        Dataset data = Dataset.FromGeometries(
            ["a", "b", "c", "d"],
            [.. Enumerable.Range(0, 4).Select(x => new NetTopologySuite.Geometries.Point(x, 0))],
            [zones]
        );
        Assert.Equal(["town", "farm", "", "wood"], data.Texts("zone"));
        Assert.Equal(["farm", "town", "wood"], data.Categories("zone").Categories);
    }

    private static double[] Values(Dataset data) => data.Numbers("x").Values.ToArray();

    private Dataset Open(string table, params string[] ids) => OpenWith(new(), table, ids);

    private Dataset OpenWith(DatasetOptions options, string table, params string[] ids) =>
        Dataset.Open(Strip(ids), options with { Id = "id", Data = Folder.Write("table.csv", table), OnNotice = Notices.Add });
}
