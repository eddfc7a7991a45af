using System.Text;
using NetTopologySuite.Geometries;

namespace SpatialAuto.IO.Tests;

public class MapTests : FileTest
{
    [Theory]
    [InlineData("POINT", "1", "A shape has the type 'POINT'"), InlineData("Point", "null", "A coordinate is not a usable number")]
    public void ABadShapeIsNamedWithItsFileOnce(string type, string x, string problem)
    {
        string path = Folder.Write("bad.geojson", $$"""{"type":"Feature","geometry":{"type":"{{type}}","coordinates":[{{x}},2]} }""");
        string message = Assert.Throws<SpatialDataException>(() => Dataset.Open(path).Geography).Message;
        Assert.StartsWith($"{path}: {problem}", message, StringComparison.Ordinal);
        Assert.Contains("at record 1", message, StringComparison.Ordinal);
    }

    [Fact]
    public void RecordsWithOneIdAreOneAreaAndMustAgree()
    {
        AreaMap map = Map(
            Shapefile(
                [
                    [Square(0, 0)],
                    [Square(1, 0)],
                    [Square(2, 0)],
                    [Square(3, 0)],
                ],
                "id:C x:N part:N",
                "a|5|1",
                "b|6|2",
                "a|5.0|3",
                "c|7|4"
            )
        );
        Assert.Equal([5, 6, 7], map.Numbers("x"));
        Assert.Equal([1, 2], Contiguity.Rook(map.Geometries).NeighborsOf(0).ToArray());
        Check.Mentions(Said, "note:", "4 records were merged by 'id' into 3 areas");
        Check.Refused(() => map.Numbers("part"), "area a disagree on 'part' (1 and 3)");
    }

    [Fact]
    public void RecordsWithNoIdOrShapeOrMarkedDeletedGoAndTheRestStayAligned()
    {
        AreaMap map = Map(
            Shapefile(
                [
                    [Square(0, 0)],
                    null,
                    [Square(2, 0)],
                    [Square(3, 0)],
                    [Square(4, 0)],
                ],
                "id:C x:N",
                "|0",
                "b|1",
                "c|2",
                "*d|3",
                "e|4"
            )
        );
        Assert.Equal(["c", "e"], map.Ids);
        Assert.Equal(map.Geometries.Select(shape => shape.EnvelopeInternal.MinX), map.Numbers("x"));
        Check.Mentions(Said, "deleted left out: record 4", "no 'id' left out: record 1", "no shape or coordinates left out: b");
        Assert.All(Notices, notice => Assert.True(notice.IsWarning));
    }

    [Theory]
    [InlineData(932, "横浜市", 5), InlineData(1252, "Zürich", 15), InlineData(65001, "横浜市", 25)]
    public void BareUpperCaseAndMeasuredShapefilesAreRead(int codePage, string name, int type)
    {
        Folder.Write("MAP.DBF", Dbf("id:C", [name, "b"], codePage));
        AreaMap map = Map(
            Folder.Write(
                "MAP.SHP",
                Shp(
                    [
                        [Square(0, 0)],
                        [Square(1, 0)],
                    ],
                    type
                )
            )
        );
        Assert.Equal([name, "b"], map.Ids);
        Assert.Equal((2, null), (Contiguity.Rook(map.Geometries).LinkCount, map.Crs));
    }

    [Fact]
    public void OddButHarmlessDbfFilesAreRead()
    {
        Folder.Write(
            "map.dbf",
            Dbf("id:N x:N twice:C twice:C junk:N day:D", ["9876543210|1.5|p|q|1..x|0000", "20.000|*****|p|q|?|never"], padding: 263)
        );
        AreaMap map = Map(
            Folder.Write(
                "map.shp",
                Shp(
                    [
                        [Square(0, 0)],
                        [Square(1, 0)],
                    ]
                )
            )
        );
        Assert.Equal(["9876543210", "20"], map.Ids);
        Assert.Equal([1.5, double.NaN], map.Numbers("x"));
        Check.Refused(() => map.Numbers("twice"), "2 columns");
    }

    [Fact]
    public void BrokenRingsStillGiveTheRightNeighbors()
    {
        static double[] Reversed(double[] ring) => [.. ring.Chunk(2).Reverse().SelectMany(point => point)];
        double[][][] shapes =
        [
            [Square(11, 11), Reversed(Square(10, 10, 3))], // The hole comes first, and both run the wrong way.
            [Square(11, 11)[..8]], // Its enclave, unclosed.
            [
                [13, 10, 15, 12, 15, 10, 13, 12, 13, 10],
            ], // A bow tie.
            [
                [15, 10, 15, 12, 17, 12, 16, 11, 17, 10, 16, 10, 16, 11, 15.5, 10, 15, 10],
            ], // It touches itself.
            [Square(0, 0), [30, 30, 31, 31]], // With a ring of two points.
        ];
        AreaMap map = Map(Shapefile(shapes, "id:C", "host", "enclave", "tie", "knot", "far"));
        Assert.Equal(
            [(0, 1), (0, 2), (2, 3)],
            Contiguity.Rook(map.Geometries).Links.Where(link => link.From < link.To).Select(link => (link.From, link.To))
        );
        Assert.Equal((8, 1), (map.Geometries[0].Area, ((Polygon)map.Geometries[0]).NumInteriorRings));
    }

    [Fact]
    public void TruncatedOrMismatchedFilesAreErrors()
    {
        string path = Strip("a", "b", "c");
        byte[] shapes = File.ReadAllBytes(path);
        byte[] table = File.ReadAllBytes(Folder.At("map.dbf"));
        Check.Refused(() => Map(Folder.Write("map.shp", shapes[..^136])), "map.shp", "truncated");
        Check.Refused(
            () =>
                Map(
                    Folder.Write(
                        "map.shp",
                        Shp(
                            [
                                [Square(0, 0)],
                            ]
                        )
                    )
                ),
            "1 shapes",
            "3 records"
        );
        Folder.Write("map.dbf", table[..^5]);
        Check.Refused(() => Map(Folder.Write("map.shp", shapes)), "map.dbf", "truncated");
        Folder.Write("map.dbf", [.. table[..4], 255, 255, 255, 255, .. table[8..]]);
        Check.Refused(() => Map(path), "4,294,967,295 records");
    }

    [Fact]
    public void ArchivesAreReadByLayerAndWithinLimits()
    {
        (string, byte[])[] Layer(string name) =>
            [
                (
                    $"{name}.shp",
                    Shp(
                        [
                            [Square(0, 0)],
                        ]
                    )
                ),
                ($"{name}.DBF", Dbf("id:C", [Path.GetFileName(name)])),
            ];
        Assert.Equal(["one"], Map(Folder.Write("a.zip", Zip([.. Layer("data/one"), ("__MACOSX/data/._one.shp", [0])]))).Ids);
        string both = Folder.Write("b.zip", Zip([.. Layer("one"), .. Layer("two")]));
        Assert.Equal(["two"], Map(both, layer: "two").Ids);
        Check.Refused(() => Map(both), "MapOptions.Layer", "one, two");

        byte[] huge = Zip(Layer("one"));
        BitConverter.GetBytes(4_000_000_000).CopyTo(huge, huge.AsSpan().IndexOf("PK\u0001\u0002"u8) + 24);
        Check.Refused(() => Map(Folder.Write("c.zip", huge)), "4,000,000,000 bytes", "limit");
    }

    [Fact]
    public void GeoJsonIsReadWithItsQuirks()
    {
        string text = GeoJson(
            ("\"id\":\"横浜\",\"x\":1.5", Square(139, 35)),
            ("\"id\":2,\"x\":NaN", Square(140, 35)[..8]),
            ("\"id\":3", null),
            ("\"id\":\"NaN\",\"x\":\"2\"", Square(0, 0))
        );
        AreaMap map = Map(Folder.Write("m.geojson", [.. Encoding.Unicode.GetPreamble(), .. Encoding.Unicode.GetBytes(text)]));
        Assert.Equal(["横浜", "2", "NaN"], map.Ids);
        Assert.Equal([1.5, double.NaN, 2], map.Numbers("x"));
        Assert.Equal((2, 4326), (Contiguity.Rook(map.Geometries).LinkCount, map.Crs.Epsg));
        Assert.Null(Map(Folder.Write("m.json", GeoJson(("\"id\":1", Square(5e5, 4e6))))).Crs);
        Check.Refused(() => Map(Folder.Write("m.json", new string('[', 100) + new string(']', 100))), "m.json", "depth");
    }

    [Fact]
    public void TopoJsonArcsAreDecodedAndReversed()
    {
        AreaMap map = Map(Folder.Write("m.topojson", Topology));
        Assert.Equal([new Envelope(139, 140, 35, 36), new(140, 141, 35, 36)], map.Geometries.Select(shape => shape.EnvelopeInternal));
        Assert.Equal((2, 2), (map.Geometries.Sum(shape => shape.Area), Contiguity.Rook(map.Geometries).LinkCount));
    }

    [Fact]
    public void TheSampleReadsAsAnIndependentReaderReadsIt()
    {
        string path = Repository.At("samples/nc-sids/counties.shp");
        AreaMap map = Map(path, "FIPS");
        var features = NetTopologySuite.IO.Esri.Shapefile.ReadAllFeatures(path);
        Assert.Equal(features.Select(feature => feature.Attributes["FIPS"]), map.Ids);
        Assert.All(features.Zip(map.Geometries), pair => Assert.True(pair.First.Geometry.EqualsTopologically(pair.Second)));
    }
}
