using NetTopologySuite.Geometries;

namespace SpatialAuto.Reporting.Tests;

/// <summary>From shapes or arrays in memory to the answer, with the tool's defaults and its checks.</summary>
public class FrontDoorTests
{
    private static readonly double[] X = [.. Enumerable.Range(0, 144).Select(point => 139 + point % 12 * 0.11 + point * point % 7 * 0.003)];
    private static readonly double[] Y = [.. Enumerable.Range(0, 144).Select(point => 60 + point / 12 * 0.07 + point * point % 5 * 0.003)];
    private static readonly Variable Slope = new("v", X.Select((x, point) => x + Math.Sin(point * point) / 3).ToArray());

    private readonly List<Notice> notices = [];

    private RegionOptions Listening => new() { OnNotice = notices.Add };

    [Fact]
    public void GeometriesGiveWhatTheFilesGive()
    {
        Dataset data = Dataset.Open(
            Repository.At("samples/nc-sids/counties.shp"),
            new() { Id = "FIPS", Data = Repository.At("samples/nc-sids/sids.csv") }
        );
        Geometry[] shapes = [.. data.Map.Geometries.Select(new GeometryFactory(new(), 4267).CreateGeometry)];
        Variable deaths = new("deaths", data.Numbers("SID74").Values) { Per = data.Numbers("BIR74") };

        StudySample sample = StudyRegion.FromShapes(shapes, data.Ids, options: Listening).Select(deaths);
        HotSpotResults found = HotSpotAnalysis.Run(sample);

        static IEnumerable<(string, double)> Gist(HotSpotResults results) =>
            results.Spots.Select(spot => (string.Join(' ', spot.Ids), spot.P));
        Assert.Equal(Gist(HotSpotAnalysis.Run(data.Region().Select(deaths))), Gist(found));
        Assert.Equal(data.Ids, found.Local.Select(area => area.Id));
        Assert.Equal(data.Ids, found.Rates.Areas.Select(area => area.Id));
        Assert.Equal(found.Scans[0].Regions[0].Areas.Select(area => data.Ids[area]), found.Scans[0].Regions[0].Ids);
        Check.Mentions(Report.Analyze(sample).ToHtml(), "10 areas with 37083", "queen, row-standardized");
        Assert.Empty(notices);
    }

    [Theory]
    [InlineData(4326), InlineData(3824)]
    public void AnSridOfDegreesGivesGreatCircles(int srid)
    {
        Geometry[] points = [.. X.Zip(Y, (x, y) => new Point(x, y) { SRID = srid })];
        IEnumerable<Link> Links(StudyRegion region) => region.SelectAll().Weights.Links;
        IEnumerable<Link> onSphere = Links(StudyRegion.FromCoordinates(X, Y, metric: Metric.GreatCircle));
        Assert.Equal(onSphere, Links(StudyRegion.FromShapes(points, options: Listening)));
        Assert.Equal(onSphere, Links(Dataset.FromGeometries([.. X.Select((_, point) => $"p{point}")], points, []).Region()));
        Assert.Equal(Metric.GreatCircle, PointSpace.FromCentroids(points).Metric);
        Assert.Equal(Metric.Euclidean, PointSpace.FromCentroids(points, Metric.Euclidean).Metric);
        Assert.Empty(notices);

        Assert.NotEqual(onSphere, Links(StudyRegion.FromCoordinates(X, Y, options: Listening)));
        Assert.Equal("unstated-coordinate-system", Assert.Single(notices).Code);
        points[3].SRID = 3857;
        Check.Refused(() => StudyRegion.FromShapes(points), $"{srid} and 3857");
    }

    [Fact]
    public void ASampleOutlivesTheArrayThatItCameFrom()
    {
        double[] buffer = Slope.Values.ToArray();
        StudySample sample = StudyRegion.FromCoordinates(X, Y, metric: Metric.GreatCircle).Select(new("v", buffer) { Per = new("x", X) });
        string before = Findings.HotSpots(HotSpotAnalysis.Run(sample));
        Array.Reverse(buffer);
        Assert.Equal(before, Findings.HotSpots(HotSpotAnalysis.Run(sample)));
    }

    [Fact]
    public void AScanOnWeightsWithoutLinksHasNoIslands()
    {
        RegionOptions options = Listening with { Space = () => PointSpace.FromCoordinates(X, Y) };
        var region = new StudyRegion([.. X.Select((_, point) => $"p{point}")], SpatialWeights.FromLinks(X.Length, []), options);
        Assert.Equal(X.Length, ScanAnalysis.Run(region.Select(Slope), new() { Permutations = 99 }).Sample.Areas.Length);
        Assert.Empty(notices);
    }

    [Fact]
    public void WhatTheToolChecksIsChecked()
    {
        StudyRegion region = StudyRegion.FromCoordinates(X, Y, metric: Metric.GreatCircle, options: Listening);
        region.Select(Slope with { Logarithms = ["vv"] });
        Assert.True(Assert.Single(notices).IsWarning);
        Check.Mentions(notices[0].Message, "'vv'", "no effect");

        Dataset data = Dataset.Open(Repository.At("samples/nc-sids/sids.csv"));
        Check.Refused(() => _ = new VariableReader(data, new() { Logarithms = ["BIRR74"] }), "BIRR74");
        Assert.Throws<InvalidOptionException>(
            () => data.Region(new() { File = "w.gal", Rule = WeightsSpec.Parse("queen") with { Order = 2 } })
        );
        Assert.Throws<InvalidOptionException>(() => (Slope with { Kind = VariableKind.Events }).ChangeFrom(Slope));
        Check.Refused(() => StudyRegion.FromCoordinates([1, 2], [1, 2], ["a", "a"]), "the id 'a'");
        Check.Refused(() => StudyRegion.FromCoordinates(X, Y, ["a"]), "ids");
    }

    [Fact]
    public void WordsRunNoTestAndFollowUpsHeedTheirToken()
    {
        double[] people = [.. X.Select(_ => 50_000.0)];
        double[] cases = [.. X.Select((_, point) => Math.Round(100 * Math.Exp(Math.Sin(point * 12.9898 * point))))];
        StudyRegion region = StudyRegion.FromCoordinates(X, Y, metric: Metric.GreatCircle);
        ScanResults scan = ScanAnalysis.Run(
            region.Select(new("cases", cases) { Per = new("people", people) }),
            new() { Permutations = 199 }
        );

        Assert.DoesNotContain("poisson", Findings.Scan(scan));
        Assert.ThrowsAny<OperationCanceledException>(() => scan.Conclude().RunFollowUpTests(new(canceled: true)));
        Assert.DoesNotContain("poisson", Findings.Scan(scan));
        scan.Conclude().RunFollowUpTests();
        Check.Mentions(Findings.Scan(scan), "The poisson test");
    }
}
