using System.Text;

namespace SpatialAuto.IO.Tests;

/// <summary>The relatives of the faults in the tool's cases: other codes, code pages, systems, headers and curves.</summary>
public class MisreadTests : FileTest
{
    [Theory]
    [InlineData("-9999"), InlineData("99999"), InlineData("-999.9"), InlineData("9998"), InlineData("-99"), InlineData("-1")]
    [InlineData("-222222222"), InlineData("8888"), InlineData("-32768"), InlineData("65535"), InlineData("-3.4028235E+38")]
    public void ACodeFarFromTheRestIsNamed(string code)
    {
        Csv($"id,v\na,120\nb,{code}\nc,340\nd,215\ne,{code}\n").Column("v").Numbers();
        Notice warning = Assert.Single(Notices);
        Assert.Equal(("missing-code", code, 2L), (warning.Code, warning.Settings.Single().Value, warning.Facts["count"]));
    }

    [Theory]
    [InlineData("12 55 99 70"), InlineData("-1 0 1 2"), InlineData("-9 4 7 -3"), InlineData("9999 8200 150 7000"), InlineData("0 1 0 9")]
    [InlineData("-1 1 2 3"), InlineData("0.99 0.1 0.2 0.15"), InlineData("-999 -400 100 850"), InlineData("255 0 180 90")]
    public void RealValuesThatLookLikeCodesPass(string values)
    {
        Csv($"id,v\n{string.Concat(values.Split(' ').Select((value, row) => $"r{(char)('a' + row)},{value}\n"))}").Column("v").Numbers();
        Assert.Empty(Notices);
    }

    [Theory]
    [InlineData("88595", 28595, "Москва"), InlineData("8859-7", 28597, "Αθήνα"), InlineData("ISO 885915", 28605, "Œuvre €")]
    [
        InlineData("ANSI 1257", 1257, "Rīga"),
        InlineData("OEM 866", 866, "Москва"),
        InlineData("SJIS", 932, "横浜"),
        InlineData("Big5", 950, "臺北")
    ]
    [
        InlineData("GBK", 936, "北京"),
        InlineData("874", 874, "กรุงเทพ"),
        InlineData("LDID/201", 1251, "Київ"),
        InlineData("windows-1256\r\n", 1256, "القاهرة")
    ]
    public void ACodePageFileIsHonored(string name, int page, string text)
    {
        Folder.Write("t.cpg", name);
        Assert.Equal([text], Texts(Table.Read(Folder.Write("t.dbf", Dbf("name:C", [text], page)), Listening), "name"));
        Assert.Empty(Notices);
    }

    [Theory]
    [InlineData(0x01, 437, "Señor"), InlineData(0x02, 850, "São Tomé"), InlineData(0x64, 852, "Łódź"), InlineData(0x26, 866, "Москва")]
    [InlineData(0x6A, 737, "Αθήνα"), InlineData(0x7D, 1255, "חיפה"), InlineData(0xCB, 1253, "Αθήνα"), InlineData(0xCC, 1257, "Rīga")]
    [InlineData(0xC8, 65001, "Łódź")]
    public void TheLanguageByteIsHonoredUnlessTheTextIsUtf8(byte language, int page, string text)
    {
        byte[] bytes = Dbf("name:C", [text], page);
        bytes[29] = language;
        Assert.Equal([text], Texts(Table.Read(Folder.Write("t.dbf", bytes), Listening), "name"));
        Assert.Empty(Notices);
    }

    [Fact]
    public void AnUnknownCodePageIsNamedWithTheSettingThatAppliesToTheMap()
    {
        string map = Strip("a", "b");
        Folder.Write("map.dbf", Dbf("id:C", ["é", "b"], 1252));
        Folder.Write("map.cpg", "Klingon");
        Dataset.Open(
            map,
            new()
            {
                Id = "id",
                Data = Folder.Write("t.csv", "id,v\né,1\nb,2\n"),
                OnNotice = Notices.Add,
            }
        );
        Check.Mentions(Said, "'Klingon'", "MapOptions.Table.Encoding");
    }

    [Theory]
    [InlineData("urn:ogc:def:crs,crs:EPSG::27700,crs:EPSG::5701", 27700, 1), InlineData("EPSG:27700+5701", 27700, 1)]
    [InlineData("urn:ogc:def:crs:EPSG:6.6:4807", 4807, 0.9), InlineData("EPSG:4979", 4326, 1)]
    [InlineData(
        "COMPD_CS[\"c\",GEOGCS[\"g\",DATUM[\"WGS_1984\"],UNIT[\"degree\",0.01745329]],VERT_CS[\"v\",UNIT[\"metre\",1],AUTHORITY[\"EPSG\",\"5773\"]]]",
        4326,
        1
    )]
    [InlineData("GEOGCRS[\"n\",DATUM[\"d\"],AXIS[\"lat\",north,ANGLEUNIT[\"grad\",0.015707963267949]],ID[\"EPSG\",4807]]", 4807, 0.9)]
    [InlineData("GEOGCS[\"r\",DATUM[\"WGS_1984\"],UNIT[\"Radian\",1.0]]", null, 180 / Math.PI)]
    [InlineData(
        "PROJCS[\"p\",GEOGCS[\"g\",DATUM[\"WGS_1984\"],UNIT[\"Grad\",0.0157],AUTHORITY[\"EPSG\",\"4326\"]],UNIT[\"Meter\",1]]",
        null,
        1
    )]
    public void TheHorizontalSystemAndItsUnitAreFound(string text, int? epsg, double degreesPerUnit)
    {
        CoordinateSystem system = CoordinateSystem.Parse(text, AreaMap.Grid(2, 2).Shapes);
        Assert.Equal(epsg, system.Epsg);
        Check.Close(degreesPerUnit, system.DegreesPerUnit, 1e-12);
    }

    [Theory]
    [InlineData("code,Men,,Women,\n,2020,2021,2020,2021", "Women 2020")]
    [InlineData(",Men,,Women,\ncode,2020,2021,2020,2021", "Women 2020")]
    [InlineData("Cases by sex\n\n,Men,,Women,\ncode,all,new,all,new", "Women all")]
    public void LabelsUnderASpanningOneNameTheirColumns(string header, string name) =>
        Assert.Equal([3, 7, 11], Csv($"{header}\nA1,1,2,3,4\nA2,5,6,7,8\nA3,9,10,11,12\n").Column(name).Numbers());

    [Theory]
    [InlineData("\"code\" \"v\"\n\"1\" \"A 1\" 1.5\n\"2\" \"A 2\" 2.5\n"), InlineData("code\tv\n1\tA1\t1.5\n2\tA2\t2.5\n")]
    [InlineData("\"code\";\"v\"\n\"x\";\"A1\";1,5\n\"y\";\"A2\";2,5\n")]
    public void RsRowNamesGetAColumnOfTheirOwn(string text) => Assert.Equal([1.5, 2.5], Csv(text).Column("v").Numbers());

    [Fact]
    public void DecimalCommasAreNotTakenForRowNamesNorUnitsForFlags()
    {
        Check.Refused(() => Csv("id,v\n1,3,5\n2,4,5\n3,1,5\n"), "3 cells under a header of 2");
        Check.Refused(() => Csv("id\tv\na\t12 m\nb\t13\nc\t14\n").Column("v").Numbers(), "'12 m' is not a number");
    }

    [Fact]
    public void ABottomCodedValueIsItsLimitAndNIsMissingOnlyAmongNumbers()
    {
        Table table = Csv("id,v,answer\n01,\"2,500-\",Y\n02,N,N\n03,(D),N\n04,4100,Y\n05,3900,N\n");
        Assert.Equal([2500, double.NaN, double.NaN, 4100, 3900], table.Column("v").Numbers());
        Assert.Equal("censored-values", Assert.Single(Notices).Code);
        Assert.Equal((ColumnType.Text, 2), (ColumnSummary.Of(table)[2].Type, ColumnSummary.Of(table)[2].Distinct));
    }

    [Fact]
    public void AnExactNameOnTheMapWinsOverALooseOneInTheTable()
    {
        string map = Shapefile(
            [
                [Square(0, 0)],
                [Square(1, 0)],
            ],
            "id:C POP:N",
            "a|1",
            "b|2"
        );
        Dataset dataset = Dataset.Open(map, new() { Id = "id", Data = Folder.Write("t.csv", "id,pop\na,10\nb,20\n") });
        Assert.Equal([1, 10, 10], new[] { "POP", "pop", "Pop" }.Select(name => dataset.Numbers(name).Values.Span[0]));
    }

    [Theory]
    [InlineData("xl/workbook.bin", ".xlsb"), InlineData("content.xml", ".ods")]
    public void OtherSpreadsheetsAreNamed(string entry, string kind) =>
        Check.Refused(() => Table.Read(Folder.Write("t.xlsx", Zip((entry, [1])))), kind, "Save it as .xlsx or CSV");

    [Fact]
    public void AnArcIsCutAlikeFromBothSides()
    {
        // A half disc, and the rest of the square around it.
        static byte[] Part(int type, params double[] xy) =>
            [1, .. BitConverter.GetBytes(type), .. BitConverter.GetBytes(xy.Length / 2), .. xy.SelectMany(BitConverter.GetBytes)];
        static byte[] Surface(byte[] arc, byte[] line) => [1, 10, 0, 0, 0, 1, 0, 0, 0, 1, 9, 0, 0, 0, 2, 0, 0, 0, .. arc, .. line];
        var builder = new ShapeListBuilder();
        foreach (
            byte[] shape in new[]
            {
                Surface(Part(8, 1, 0, 0, 1, -1, 0), Part(2, -1, 0, 1, 0)),
                Surface(Part(8, -1, 0, 0, 1, 1, 0), Part(2, 1, 0, 1, 2, -1, 2, -1, 0)),
            }
        )
        {
            new WkbReader(shape, 0).AddTo(builder);
            builder.EndArea();
        }
        ShapeList shapes = builder.Build();
        Check.Close(Math.PI / 2, shapes[0].Area, 0.001);
        Check.Close(4, shapes[0].Area + shapes[1].Area, 1e-12);
        Assert.Equal(2, Contiguity.Rook(shapes).LinkCount);
    }

    [Fact]
    public void FeaturesAfterRecordSeparatorsAreRead()
    {
        string Point(int x) =>
            $"\u001E{{\"type\":\"Feature\",\"id\":{x}.0e1,\"geometry\":{{\"type\":\"Point\",\"coordinates\":[{x},0]}}}}\n";
        Assert.Equal(["10", "20"], Map(Folder.Write("map.geojsons", Encoding.UTF8.GetBytes(Point(1) + Point(2)))).Ids);
    }

    [Fact]
    public void RunningOutOfMemoryIsNotCalledADamagedFile() =>
        Assert.ThrowsAny<OutOfMemoryException>(() => InputFile.Guard("t.csv", "file", () => new long[int.MaxValue]));

    [Fact]
    public void AReplacedFileKeepsItsPermissions()
    {
        string path = Folder.Write("private.csv", "old");
        const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, OwnerOnly);
        SafeOutput.Write(path, stream => stream.Write("new"u8));
        Assert.Equal("new", File.ReadAllText(path));
        Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(path) == OwnerOnly);
    }
}
