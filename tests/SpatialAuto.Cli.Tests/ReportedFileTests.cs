using System.IO.Compression;
using Microsoft.Data.Sqlite;

namespace SpatialAuto.Cli.Tests;

/// <summary>Made-up files, modeled on bug reports and downloads, each with the value that it must give.</summary>
public sealed class ReportedFileTests : IDisposable
{
    public const string Acs =
        "global cases/us-census/tracts.geojson --id GEOID --data-id GEO_ID --value B19013_001E --data cases/us-census";
    public const string Workbook = "global cases/workbooks/g.geojson --id code --data cases/workbooks";
    private const string Eurostat = "global cases/eurostat/nuts.geojson --id NUTS_ID --data cases/eurostat/estat.tsv --data-id geo";
    private const string Squares = "global cases/formats/g.geojson --id code --value v";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(
        "global cases/missing-code/tracts.geojson --id GEOID --data cases/missing-code/api.csv --value B19013_001E --na -666666666",
        0.794897
    )]
    [InlineData("global cases/weights-ids/pid.geojson --value v --weights cases/weights-ids/pid.gal --strict", 0.592490)]
    [InlineData("global cases/weights-ids/pid.geojson --id id --value v --weights cases/weights-ids/pid.gal --strict", 0.592490)]
    [InlineData(
        "global cases/weights-ids/sg.geojson --id POLYID --value v --weights cases/weights-ids/sg.gal --weights-ids record --strict",
        0.657974
    )]
    [InlineData($"{Acs}/acs.csv --strict", 0.784155)]
    [InlineData($"{Eurostat} --value 2021 --strict", 0.784155)]
    [InlineData(
        "global cases/distance-gwt/sites.csv --id SITE --value v --weights cases/distance-gwt/band.gwt --style equal --strict",
        0.359163
    )]
    [InlineData(
        "global cases/one-way-links/sg0.geojson --id id --value v --weights cases/one-way-links/once.csv --symmetric --strict",
        0.657974
    )]
    [InlineData("global cases/lines/lines.shp --id id --value v --weights cases/lines/ll.csv --strict", 0.890909)]
    [InlineData($"{Workbook}/mhead.csv --value Men --strict", -0.123412)]
    [InlineData($"{Workbook}/mhead.xlsx --value Men --strict", 0.354542)]
    [InlineData($"{Workbook}/mhead.xlsx --value 'Men cases' --strict", 0.354542)]
    public void MoransIIsRight(string command, double expected) => Check.Close(expected, Moran(command), 0, 5e-7);

    [Theory]
    [InlineData($"{Workbook}/merged.xlsx --value r --where region!=North", 8, "")]
    [InlineData($"{Workbook}/strict.xlsx --value r", 16, "")]
    [InlineData($"{Acs}/acs3.csv", 34, "missing for 2 areas")]
    [InlineData($"{Acs}/acs5.csv", 35, "such as '250,000+', were read as that limit")]
    [InlineData($"{Eurostat} --value 2022", 34, "flags")]
    public void TheRightAreasAreUsed(string command, int areas, string message)
    {
        Assert.Equal(areas, Tool.Rows(command)[0].Number("n"));
        Check.Mentions(Tool.Succeed(command).Errors, message);
    }

    [Theory]
    [InlineData("overlaps/blocks.geojson", 90), InlineData("overlaps/ovl.geojson", 84), InlineData("overlaps/over.geojson", 8)]
    [InlineData("seam/seam.geojson --snap 0.002 --strict", 84), InlineData("antimeridian/map.topojson --id id --islands keep", 2)]
    [InlineData("grads/grad.shp --weights band:58", 48), InlineData("grads/deg.geojson --weights band:58", 48)]
    [InlineData("feature-id/fid.geojson --id id --strict", 84), InlineData("formats/c_MULTISURFACE.gpkg", 84)]
    [InlineData("formats/s.geojsonl", 84), InlineData("formats/s.shz", 84)]
    public void TheLinksAreRight(string map, int links) => Assert.Equal(links, Tool.Rows($"weights cases/{map}").Length);

    [Theory]
    [InlineData(
        "global cases/stacked-panel/panel5.geojson --value v",
        "180 records have only 36 different shapes",
        "'year' tells them apart"
    )]
    [InlineData("global cases/seam/seam.geojson --value v", "warning: Hairline gaps", "--snap 0.002")]
    [InlineData(
        "global cases/one-way-links/sg0.geojson --id id --value v --weights cases/one-way-links/once.csv",
        "no link has its reverse",
        "--symmetric"
    )]
    [InlineData($"{Workbook}/pctmix.xlsx --value r", "error", "'8%' is text with a % sign")]
    [InlineData("global cases/lines/lines.shp --value v --weights rook", "Lines", "--weights queen")]
    public void TheMessageNamesTheCause(string command, string cause, string remedy) =>
        Check.Mentions(Tool.Run(command).Errors, cause, remedy);

    [Theory]
    [InlineData("--data cases/formats/g.gpkg"), InlineData("--data cases/formats/tab.gpkg"), InlineData("--data cases/formats/r7.txt")]
    [InlineData("--data cases/formats/s.geojsonl"), InlineData("--data cases/formats/s.shz")]
    public void OtherTablesGiveTheSameResult(string data) => Assert.Equal(Moran(Squares), Moran($"{Squares} {data} --strict"));

    [Fact]
    public void OtherWeightsFilesAndPackedTablesAreRead()
    {
        Row link = Assert.Single(
            Tool.Rows("weights cases/formats/g.geojson --id code --weights cases/formats/k.kwt --islands keep --style raw")
        );
        Assert.Equal(("A01", "A02", 0.5), (link["from"], link["to"], link.Number("weight")));
        Check.Close(Moran(Squares), Moran($"{Squares} --weights cases/formats/p.gwt"), 1e-12);
        Assert.Equal(16, Tool.Rows("global cases/formats/tab.gpkg --id code --value v --weights cases/formats/p.gwt")[0].Number("n"));

        string census = Repository.At("tests/Cases/us-census/acs.csv");
        using (ZipArchive archive = ZipFile.Open(folder.At("acs.zip"), ZipArchiveMode.Create))
        {
            archive.CreateEntryFromFile(census, "ACS-Data.csv");
            archive.CreateEntry("ACS-Column-Metadata.csv");
            archive.CreateEntry("ACS-Table-Notes.txt");
        }
        using (var packed = new GZipStream(File.Create(folder.At("acs.csv.gz")), CompressionLevel.Fastest))
            packed.Write(File.ReadAllBytes(census));
        foreach (string name in new[] { "acs.zip", "acs.csv.gz" })
            Check.Close(0.784155, Moran(Acs.Replace("--data cases/us-census", $"--data {folder.At(name)}")), 0, 5e-7);
    }

    [Fact]
    public void ABowTieLiesAmongItsNeighbors() =>
        Assert.Equal(
            ["2", "5", "7", "10"],
            Tool.Rows("weights cases/bow-tie/bowtie.geojson --weights knn:4").Where(link => link["from"] == "6").Select(link => link["to"])
        );

    [Theory]
    [InlineData("g-star", "hot", "cold"), InlineData("g", "hot", "cold"), InlineData("losh", "heterogeneous", "homogeneous")]
    [InlineData("moran", "high-high low-low", "high-low low-high"), InlineData("geary", "high-high low-low other-positive", "negative")]
    public void ALabelNeverContradictsTheTailThatGaveP(string statistic, string upper, string lower)
    {
        Row[] Run(string alternative) =>
            Tool.Rows(
                $"local cases/hot-spots/gs.geojson --value v --stat {statistic} --alternative {alternative} --adjust none --alpha 0.7"
            );
        Row[] greater = Run("greater");
        Row[] less = Run("less");
        foreach ((int area, Row row) in Run("two-sided").Index().Where(entry => entry.Item["cluster"] != "not-significant"))
            Assert.Contains(row["cluster"], (greater[area].Number("p") < less[area].Number("p") ? upper : lower).Split(' '));
        Assert.Subset($"{upper} not-significant".Split(' ').ToHashSet(), greater.Select(row => row["cluster"]).ToHashSet());
        Assert.Subset($"{lower} not-significant".Split(' ').ToHashSet(), less.Select(row => row["cluster"]).ToHashSet());
    }

    [Fact]
    public void HotSpotsOfNegativeValuesHaveAZButNoShare()
    {
        Row area = Tool.Rows("local cases/hot-spots/neg.geojson --value neg --stat g-star --test randomization --style binary")[18];
        Check.Close(6.051704, area.Number("z"), 0, 5e-7);
        Assert.Equal(("", "hot"), (area["value"], area["cluster"]));
    }

    [Fact]
    public void DbaseTextAndIdsAreReadAsWritten()
    {
        Check.Mentions(Tool.Succeed("inspect cases/dbase/cpg.shp --strict").Output, "Łódź0");
        Check.Mentions(Tool.Succeed("inspect cases/dbase/ldid.shp --strict").Output, "İzmir0");
        Assert.Equal("37001", Tool.Rows("local cases/dbase/fl.shp --id fips --value v")[0]["id"]);
    }

    [Fact]
    public void WrittenMapsKeepTheirSystem()
    {
        string Write(string map, string name) => Tool.Succeed($"local cases/output-crs/{map} --value v --out {folder.At(name)}").Errors;
        string SystemOf(string name)
        {
            using var database = new SqliteConnection($"Data Source={folder.At(name)};Pooling=false");
            database.Open();
            const string Query =
                "SELECT organization || ':' || organization_coordsys_id FROM gpkg_contents JOIN gpkg_spatial_ref_sys USING (srs_id)";
            using var command = new SqliteCommand(Query, database);
            return (string)command.ExecuteScalar();
        }
        Assert.DoesNotContain("web maps", Write("w84.shp", "a.geojson"));
        Assert.DoesNotContain("crs", File.ReadAllText(folder.At("a.geojson")));
        Check.Mentions(Write("esri.geojson", "b.geojson"), "web maps");
        Check.Mentions(File.ReadAllText(folder.At("b.geojson")), "ESRI::102003");
        Write("w84.shp", "a.gpkg");
        Write("esri.geojson", "b.gpkg");
        Assert.Equal(("EPSG:4326", "ESRI:102003"), (SystemOf("a.gpkg"), SystemOf("b.gpkg")));
        Assert.Equal(102003, MapFile.Read(folder.At("b.gpkg")).Crs.EsriCode);
    }

    [Fact]
    public void AGeoPackageThatIsOpenElsewhereIsNotReplaced()
    {
        string command = $"local cases/output-crs/w84.shp --value v --out {folder.At("x.gpkg")}";
        Tool.Succeed(command);
        using (var database = new SqliteConnection($"Data Source={folder.At("x.gpkg")};Pooling=false"))
        {
            database.Open();
            using var edit = new SqliteCommand("PRAGMA journal_mode = WAL; UPDATE x SET p = 7", database);
            edit.ExecuteNonQuery();
            Outcome refused = Tool.Run(command);
            Assert.Equal(1, refused.ExitCode);
            Check.Mentions(refused.Errors, "open in another program");
        }
        Tool.Succeed(command);
    }

    [Theory]
    [
        InlineData("", "--id POLYID"),
        InlineData("--id POLYID", ""),
        InlineData("--id POLYID", "--id id"),
        InlineData("--id POLYID", "--id POLYID")
    ]
    public void OurOwnWeightsFilesFitWhateverTheId(string written, string read)
    {
        foreach (string name in new[] { "w.gal", "w.gwt" })
        {
            Tool.Succeed($"weights cases/weights-ids/sg.geojson {written} --out {folder.At(name)}");
            Check.Close(
                0.657974,
                Moran($"global cases/weights-ids/sg.geojson --value v {read} --weights {folder.At(name)} --strict"),
                0,
                5e-7
            );
        }
    }

    [Fact]
    public void ThePrintedBandLeavesNoIsland()
    {
        const string Points = "weights cases/band/b2.csv --x x --y y --islands error --weights";
        string distance = Tool.Succeed($"{Points} band:auto").Errors.Split("distance of ")[1].TrimEnd().TrimEnd('.');
        Assert.Equal(Tool.Succeed($"{Points} band:auto").Output, Tool.Succeed($"{Points} band:{distance}").Output);
    }

    [SharedFact]
    public void InspectFindsASerialId() =>
        Check.Mentions(Tool.Succeed("inspect ../shared/data/columbus/columbus.shp").Output.TrimEnd().Split('\n')[^1], "POLYID");

    private static double Moran(string command) => Tool.Rows($"{command} --stat moran --test randomization")[0].Number("value").Value;
}
