namespace SpatialAuto.Cli.Tests;

/// <summary>Rasters, Parquet and national tables give the value that GDAL or DuckDB would, or say why not.</summary>
public sealed class FormatTests : IDisposable
{
    private const string Cases = "tests/Cases";
    private const string Distances = "@distance-matrix/t.csv --id id --value v";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("@sparse-geotiff/r.tif --value band1", 256, 0.015005)]
    [InlineData("@aux-xml-nodata/r.tif --value band1", 21, 0.437870)]
    [InlineData("@tif-sidecars/aux-nodata.tif --value band1", 24, 0.096404)]
    [InlineData("@tif-sidecars/masked.tif --value band1", 24, 0.096404)]
    [InlineData("@float32-na/r.tif --value band1 --na -999.9", 23, 0.578850)]
    [InlineData("@asc-float32-nodata/grid.asc --value band1", 24, 0.096404)]
    [InlineData("@raster-scale/r.tif --value band2 --minus band1 --apply-scale --strict", 25, -0.034658)]
    [InlineData("@parquet-v2-columns/map.geojson --id id --data @parquet-v2-columns/t.parquet --value v", 25, 0.469982)]
    [InlineData("@dot-thousands/map.geojson --id id --data @dot-thousands/t.csv --value Total --decimal , --strict", 25, 0.297203)]
    [InlineData("@dash-is-zero/map.geojson --id id --data @dash-is-zero/t.csv --value v --zero -", 24, 0.342074)]
    [InlineData("@two-missing-codes/map.geojson --value v --na -99997 --na -99995", 21, 0.421383)]
    [InlineData($"{Distances} --space @distance-matrix/d.csv:matrix --weights inverse:1 --strict", 12, 0.275930)]
    public void TheValueIsRight(string arguments, int areas, double moran)
    {
        Row row = Tool.Rows(Paths($"global {arguments} --stat moran --test randomization"))[0];
        Assert.Equal((areas, moran), (row.Number("n"), Math.Round(row.Number("value").Value, 6)));
    }

    [Theory]
    [InlineData("global @raster-scale/r.tif --value band2 --minus band1", "warning: ", "--apply-scale")]
    [InlineData("global @tif-gcp/gcp.tif --value band1", "control points", "gdalwarp")]
    [InlineData("global @float32-na/r.tif --value band1 --na -99", "note: --na -99 matches no cell")]
    [InlineData("global @dot-thousands/map.geojson --id id --data @dot-thousands/t.csv --value Total", "warning: ", "--decimal ,")]
    [InlineData("global @dash-is-zero/map.geojson --id id --data @dash-is-zero/t.csv --value v --quiet", "'-'", "'...'", "--zero -")]
    [InlineData(
        "global @dash-is-zero/map.geojson --id id --data @dash-is-zero/t.csv --value v --aggregate sum --quiet",
        "rows",
        "--zero -"
    )]
    [InlineData("global @float32-na/r.tif --value band1 --zero -", "note: --zero - matches no cell")]
    [InlineData(
        "global @float32-na/r.tif --value band1 --apply-scale --same-crs",
        "--apply-scale has no effect",
        "--same-crs has no effect"
    )]
    [InlineData("global @two-missing-codes/map.geojson --value v", "--na -99997", "--na -99995")]
    [InlineData("local @chinese-korean-as-shift-jis/map.shp --id id --value v --label name", "Chinese or Korean", "--encoding")]
    [InlineData($"global {Distances} --weights @distance-matrix/d.csv", "looks like distances", "d.csv:matrix")]
    [InlineData("local @raster-crs-lost/r.tif --value band1 --out ~r.gpkg", "gets no coordinate system", "Write .tif")]
    [InlineData("local @raster-crs-lost/r.tif --value band1 --out ~r.shp", "gets no coordinate system")]
    [InlineData("local @raster-crs-lost/r.tif --value band1 --out ~r.parquet", "Write .tif")]
    [InlineData("local @crs-lost-silently/albers.parquet --value v --out ~r.gpkg", "gets no coordinate system", "Write .parquet")]
    [InlineData("weights @matrix-r-spaces/areas.csv --id k --weights @matrix-r-spaces/w.txt", "5 areas have 4 links")]
    [InlineData("weights @matrix-r-spaces/areas.csv --id k --weights @matrix-r-spaces/w-dataframe.csv", "5 areas have 4 links")]
    public void ItSays(string command, params string[] parts)
    {
        Outcome outcome = Tool.Succeed(Paths(command));
        Check.Mentions(outcome.Errors + outcome.Output, parts);
    }

    [Theory]
    [InlineData("global @lines-false-copies/roads.geojson --id id --value v")]
    [InlineData("global @tif-bigtiff-big-endian/be.tif --value band1")]
    [InlineData("global @dash-is-zero/map.geojson --id id --data @dash-is-zero/t.csv --value v --zero - --zero ...")]
    [InlineData("global @dash-is-zero/map.geojson --id id --data @dash-is-zero/t.csv --value v --missing zero")]
    [InlineData("local @chinese-korean-as-shift-jis/map.shp --id id --value v --label name --encoding gbk")]
    public void ItDoesNotWarn(string command) => Assert.DoesNotContain("warning", Tool.Succeed(Paths(command)).Errors);

    [Theory]
    [InlineData("w --na -9.0", false), InlineData("w --na NA", false), InlineData("w --na -8", true), InlineData("w --na none", true)]
    [InlineData("v --na -9", true), InlineData("v,w --na -9", false)]
    public void AMarkIsIdleIfNoColumnInUseHoldsIt(string valueAndMark, bool isIdle)
    {
        string table = folder.Write("t.csv", "x,y,v,w\n0,0,1,NA\n1,0,2,5\n2,0,4,-9\n3,0,3,6\n4,0,7,1\n5,0,7,2\n6,0,9,4\n");
        string errors = Tool.Succeed($"global {table} --x x --y y --weights knn:3 --value {valueAndMark}").Errors;
        Assert.Equal(isIdle, errors.Contains("matches no cell"));
    }

    [Fact]
    public void AMarkCannotMeanBothZeroAndMissing()
    {
        Outcome outcome = Tool.Run(Paths("global @dash-is-zero/map.geojson --id id --data @dash-is-zero/t.csv --value v --zero - --na -"));
        Assert.Equal(2, outcome.ExitCode);
        Check.Mentions(outcome.Errors, "'-' is given to both --zero and --na");
    }

    [Fact]
    public void AllOfAColumnsTextMarksAreNamedAtOnce()
    {
        folder.Write("t.csv", "x,y,v\n0,0,1\n1,0,k.A.\n2,0,3\n3,0,geheim\n4,0,5\n");
        Check.Mentions(Tool.Run(Paths("global ~t.csv --x x --y y --value v --weights knn:2")).Errors, "--na k.A. --na geheim");
    }

    [Fact]
    public void TwoSystemsCanBeDeclaredTheSame()
    {
        string points = string.Join(
            ',',
            Enumerable
                .Range(0, 30)
                .Select(i =>
                    $$$"""{"type":"Feature","properties":{},"geometry":{"type":"Point","coordinates":[{{{-81 + i * 0.1}}},35.6]}}"""
                )
        );
        folder.Write(
            "p.geojson",
            $$$"""{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"EPSG:32617"}},"features":[{{{points}}}]}"""
        );
        string command = Paths("global samples/nc-sids/counties.shp --data ~p.geojson --aggregate count");
        Check.Mentions(Tool.Run(command).Errors, "--same-crs");
        Assert.DoesNotContain("--same-crs", Tool.Succeed($"{command} --same-crs").Errors);
        Assert.Equal(100, Tool.Rows($"{command} --same-crs")[0].Number("n"));
    }

    private string Paths(string command) =>
        command
            .Replace("@", Repository.At($"{Cases}/"), StringComparison.Ordinal)
            .Replace("~", $"{folder.Root}/", StringComparison.Ordinal);
}
