using System.Text;
using System.Text.Json;

namespace SpatialAuto.IO.Tests;

public class OutputTests : FileTest
{
    [Theory]
    [InlineData("out.geojson"), InlineData("out.gpkg"), InlineData("out.shp")]
    public void MapsKeepTheirShapesNamesDigitsAndCrs(string name)
    {
        AreaMap map = Map(Repository.At("samples/nc-sids/counties.shp"), "FIPS");
        double[] x = [.. Enumerable.Range(0, 100).Select(area => area is 0 or 1 or 17 or 18 ? 100 : Math.Sin(area))];
        LocalResults results = LocalMoran.ExactTest(x, Contiguity.Queen(map.Geometries));
        Assert.InRange(results[0].P.Value, 1e-300, 1e-30);
        ResultTables.Local(map.Ids, [("税", results)]).WriteMap(Folder.At(name), map);

        AreaMap written = Map(Folder.At(name));
        Assert.Equal(map.Ids, written.Ids);
        Assert.Equal(map.Crs, written.Crs);
        Assert.Equal(results.Select(area => area.P.Value), written.Numbers("p"));
        Assert.Equal(("税", "high-high"), (Texts(written.Attributes, "variable")[0], Texts(written.Attributes, "cluster")[0]));
        Assert.All(written.Numbers("expected"), value => Assert.True(double.IsNaN(value)));
        Assert.All(map.Geometries.Zip(written.Geometries), pair => Assert.True(pair.First.EqualsExact(pair.Second)));
        if (name == "out.shp")
        {
            Assert.Equal(
                map.Geometries.Sum(shape => shape.Area),
                NetTopologySuite.IO.Esri.Shapefile.ReadAllGeometries(Folder.At(name)).Sum(shape => shape.Area),
                9
            );
        }
    }

    [Fact]
    public void AGeoPackageOfSeveralLayersNeedsOneNamed()
    {
        AreaMap points = MapFile.Read(Folder.Write("p.csv", "id,x,y\na,0,0\nb,1,0\nc,2,0\nd,3.5,1\n"), "id", new() { X = "x", Y = "y" });
        string path = Folder.At("first.gpkg");
        ResultTables.Local(points.Ids, [("v", LocalMoran.ExactTest([1, 2, 4, 3], Contiguity.RookGrid(4, 1)))]).WriteMap(path, points);
        using (var database = SqliteFile.Open(path, Microsoft.Data.Sqlite.SqliteOpenMode.ReadWrite))
        {
            using var command = database.CreateCommand();
            command.CommandText =
                "CREATE TABLE second AS SELECT * FROM first WHERE id = 'd'; INSERT INTO gpkg_contents (table_name, "
                + "data_type) VALUES ('second', 'features');"
                + "INSERT INTO gpkg_geometry_columns VALUES ('second', 'geom', 'POINT', -1, 0, 0)";
            command.ExecuteNonQuery();
        }
        Check.Refused(() => Map(path), "MapOptions.Layer", "first, second");
        Assert.Equal("POINT (3.5 1)", Assert.Single(Map(path, layer: "second").Geometries).AsText());
    }

    [Fact]
    public void TextStaysTextAndNumbersStayNumbers()
    {
        string[] ids = ["=1+1", "-5", "a,\"b\"", "@SUM(A1)"];
        var weights = SpatialWeights.FromLinks(4, [new(0, 1), new(2, 3, 0.1 + 0.2)]);
        using MemoryStream csv = new();
        using MemoryStream json = new();
        ResultTables.Links(weights, ids).WriteCsv(csv, byteOrderMark: true);
        Assert.Equal(
            "\uFEFFfrom,to,weight\n'=1+1,-5,1\n\"a,\"\"b\"\"\",'@SUM(A1),0.30000000000000004\n",
            Encoding.UTF8.GetString(csv.ToArray())
        );
        Assert.Equal(weights.Links, WeightsFile.Read(Folder.Write("w.csv", csv.ToArray()), ids).Links);
        ResultTables.Links(weights, ids).WriteJson(json);
        Assert.Equal(
            [ids[0], ids[2]],
            JsonDocument.Parse(json.ToArray()).RootElement.EnumerateArray().Select(row => row.GetProperty("from").GetString())
        );
    }

    [Fact]
    public void AFailedOrCancelledWriteLeavesTheOldFileWhole()
    {
        string path = Folder.Write("out.csv", "old");
        Assert.Throws<SpatialDataException>(
            () => SafeOutput.Write(path, stream => throw new IOException($"The disk filled at {stream.Position}."))
        );
        Assert.Throws<OperationCanceledException>(() => SafeOutput.Write(path, stream => stream.WriteByte(1), new(canceled: true)));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder.Root))));
    }

    [Fact]
    public void AnInputIsNeverADestination()
    {
        string map = Strip("a");
        foreach (string output in new[] { map, Folder.At("map.dbf"), Folder.At("map.prj"), Folder.At("sub/../map.shp") })
            Assert.Throws<InvalidOptionException>(() => SafeOutput.CheckDestination(output, [map]));
        if (OperatingSystem.IsWindows())
            return;
        Directory.CreateSymbolicLink(Folder.At("link"), Folder.Root);
        Assert.Throws<InvalidOptionException>(() => SafeOutput.CheckDestination(Folder.At("link/map.shp"), [map]));
    }
}
