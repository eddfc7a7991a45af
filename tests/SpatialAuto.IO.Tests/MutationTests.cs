using System.Text;

namespace SpatialAuto.IO.Tests;

/// <summary>Cut and flipped bytes give a result or a clear error, and never take much memory. A hang would fail the run.</summary>
public class MutationTests : FileTest
{
    // SPATIALAUTO_MUTANTS asks for a longer run.
    private static readonly int Mutants = int.TryParse(Environment.GetEnvironmentVariable("SPATIALAUTO_MUTANTS"), out int given)
        ? given
        : 600;
    private const long MostBytes = 64 << 20;

    private static readonly Dictionary<string, string> Copied = new()
    {
        ["curves.gpkg"] = "formats/c_MULTISURFACE.gpkg",
        ["map.geojsonl"] = "formats/s.geojsonl",
        ["deltas.parquet"] = "parquet-delta-types/v2.parquet",
        ["native.parquet"] = "parquet-native-geometry/native.parquet",
        ["r.big.tif"] = "tif-bigtiff-big-endian/be.tif",
        ["r.scaled.tif"] = "raster-scale/r.tif",
        ["strict.xlsx"] = "workbooks/strict.xlsx",
        ["estat.tsv"] = "eurostat/estat.tsv",
    };

    [Theory]
    [
        InlineData("map.shp"),
        InlineData("map.shx"),
        InlineData("map.dbf"),
        InlineData("map.prj"),
        InlineData("map.cpg"),
        InlineData("map.zip"),
        InlineData("map.geojson")
    ]
    [
        InlineData("map.topojson"),
        InlineData("map.gpkg"),
        InlineData("curves.gpkg"),
        InlineData("map.geojsonl"),
        InlineData("t.csv.gz"),
        InlineData("t.zip"),
        InlineData("strict.xlsx"),
        InlineData("estat.tsv"),
        InlineData("t.csv"),
        InlineData("t.xlsx"),
        InlineData("w.gal"),
        InlineData("w.gwt"),
        InlineData("w.csv"),
        InlineData("w.txt"),
        InlineData("w.swm"),
        InlineData("w.dbf"),
        InlineData("map.parquet"),
        InlineData("r.asc"),
        InlineData("r.xyz"),
        InlineData("r.tif"),
        InlineData("lines.shp")
    ]
    [InlineData("deltas.parquet"), InlineData("native.parquet"), InlineData("r.big.tif"), InlineData("r.scaled.tif")]
    public void EveryParserSurvives(string name)
    {
        WriteValidFiles();
        WriteOtherFormats();
        WriteGridsLinesAndMatrices();
        byte[] valid = File.ReadAllBytes(Folder.At(name));
        Use(name);
        var random = new Random(name.Sum(letter => letter));
        for (int mutant = 0; mutant < Mutants; mutant++)
        {
            byte[] bytes = mutant % 4 == 0 ? valid[..random.Next(valid.Length)] : [.. valid];
            for (int flips = mutant % 4; flips > 0; flips--)
            {
                // A database is mostly empty pages, so flips go where there is something.
                int at = Enumerable
                    .Range(0, name.EndsWith(".gpkg", StringComparison.Ordinal) ? 50 : 1)
                    .Select(_ => random.Next(bytes.Length))
                    .MaxBy(index => bytes[index] != 0);
                bytes[at] = random.Next(3) switch
                {
                    0 => (byte)(bytes[at] ^ (1 << random.Next(8))),
                    1 => 255,
                    _ => "0-,\"\n [9e"u8[random.Next(9)],
                };
            }
            Folder.Write(name, bytes);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() => Use(name));
            Assert.True(error is null or SpatialDataException, $"Mutant {mutant}: {error}");
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
        }
    }

    private void WriteOtherFormats()
    {
        foreach ((string name, string source) in Copied)
            File.Copy(Repository.At($"tests/Cases/{source}"), Folder.At(name));
        byte[] table = File.ReadAllBytes(Folder.At("t.csv"));
        Folder.Write("t.zip", Zip(("t.csv", table)));
        using var packed = new System.IO.Compression.GZipStream(
            File.Create(Folder.At("t.csv.gz")),
            System.IO.Compression.CompressionLevel.Fastest
        );
        packed.Write(table);
    }

    private void WriteGridsLinesAndMatrices()
    {
        Folder.Write("w.txt", ",a,b,c,d\na,0,1,0,0\nb,1,0,2.5,0\nc,0,1,0,1\nd,0,0,1,0\n");
        Folder.Write("w.dbf", Dbf("id:C NID:C WEIGHT:N", ["a|b|1", "b|a|0.5"]));
        Folder.Write(
            "w.swm",
            [
                .. "id;Unknown\n"u8,
                .. new[] { 2, 0, 1, 1, 2 }.SelectMany(BitConverter.GetBytes),
                .. new[] { 1.0, 1.0 }.SelectMany(BitConverter.GetBytes),
                2,
                0,
                0,
                0,
                0,
                0,
                0,
                0,
            ]
        );
        Folder.Write("r.xyz", "x y z\n0 0 1\n1 0 2\n0 1 3\n1 1 5\n");
        AreaMap raster = MapFile.Read(Folder.Write("r.asc", "ncols 3\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 1\n1 2 -9999\n4 3 9\n"));
        SpatialWeights cells = Dataset.FromMap(raster).Region().SelectAll().Weights;
        ResultTables.Local(raster.Ids, [("v", LocalMoran.ExactTest(raster.Numbers("band1"), cells))]).WriteMap(Folder.At("r.tif"), raster);
        Folder.Write(
            "lines.shp",
            Shp(
                [
                    [
                        [0, 0, 1, 1],
                    ],
                    [
                        [1, 1, 2, 0],
                        [5, 5, 6, 6],
                    ],
                ],
                type: 13
            )
        );
    }

    private void Use(string name)
    {
        if (name.StartsWith("r.", StringComparison.Ordinal) || name == "lines.shp")
        {
            Dataset dataset = Dataset.Open(Folder.At(name), new() { Threads = 1 });
            Assert.Equal(dataset.Ids.Count, dataset.Region().Ids.Count);
            Assert.All(dataset.Map.Attributes.Columns, column => Assert.DoesNotContain(column.Numbers(), double.IsInfinity));
            return;
        }
        if (name.StartsWith("w.", StringComparison.Ordinal))
        {
            WeightsFile.Read(Folder.At(name), name == "w.swm" ? ["1", "2"] : ["a", "b", "c", "d"]);
            return;
        }
        AreaMap map = MapFile.Read(
            Folder.At(ShapefileParts.Extensions.Contains(Path.GetExtension(name)) ? "map.shp" : name),
            Copied.ContainsKey(name) ? null : "id"
        );
        ColumnSummary.Of(map.Attributes);
        if (map.HasGeometry)
        {
            Assert.All(map.Geometries, shape => Assert.False(shape.IsEmpty));
            Contiguity.Rook(map.Geometries, options: new() { Threads = 1 });
            Assert.True(double.IsFinite(PointSpace.FromCentroids(map.Geometries).Distance(0, map.Ids.Count - 1)));
        }
        if (name is not ("map.topojson" or "deltas.parquet"))
        {
            Assert.DoesNotContain(
                map.Numbers(Copied.ContainsKey(name) ? map.Attributes.Columns[name == "estat.tsv" ? 2 : ^1].Name : "x"),
                double.IsInfinity
            );
        }
    }

    private void WriteValidFiles()
    {
        Folder.Write("map.prj", CoordinateSystem.Wgs84.Wkt);
        AreaMap map = Map(
            Shapefile(
                [
                    [Square(0, 0, 3), Square(1, 1)],
                    [Square(1, 1)],
                    [Square(3, 0)],
                    [Square(4, 0), Square(9, 9)],
                ],
                "id:C",
                "a",
                "b",
                "c",
                "d"
            )
        );
        SpatialWeights weights = Contiguity.Queen(map.Geometries);
        ResultTable table = ResultTables
            .Local(map.Ids, [("税", LocalMoran.ExactTest([1, 2, 4, 3], weights))])
            .WithoutColumns("lag", "value", "expected", "variance", "z", "p", "p_adjusted");
        foreach (string name in new[] { "map.shp", "map.geojson", "map.gpkg", "map.parquet" })
            table.WriteMap(Folder.At(name), map);
        foreach (string name in new[] { "w.gal", "w.gwt", "w.csv" })
            WeightsFile.Write(Folder.At(name), weights, map.Ids);
        Folder.Write(
            "map.zip",
            Zip([.. ShapefileParts.Extensions.Select(extension => ("map" + extension, File.ReadAllBytes(Folder.At("map" + extension))))])
        );
        Folder.Write("map.topojson", Topology);
        Folder.Write(
            "t.csv",
            Encoding
                .GetEncoding(932)
                .GetBytes("表 1\n\nid,name,x\n番号,名前,税\n1,\"横浜,市\",\"1,234.5\"\n2,川崎,-\n3,相模原,4\n\n注: 概数\n")
        );
        Folder.Write("t.xlsx", Xlsx(("one", ["id|x", "a|1", "b|2.5"])));
    }
}
