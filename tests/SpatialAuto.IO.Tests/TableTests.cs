using System.Text;

namespace SpatialAuto.IO.Tests;

public class TableTests : FileTest
{
    [Theory]
    [
        InlineData(65001, false, "八潮市"),
        InlineData(65001, true, "Zürich"),
        InlineData(1200, true, "八潮市"),
        InlineData(1201, true, "Zürich"),
        InlineData(1200, false, "Zürich")
    ]
    [InlineData(932, false, "八潮市"), InlineData(932, false, "蕨"), InlineData(932, false, "ｻｯﾎﾟﾛ"), InlineData(932, false, "A地区")]
    [
        InlineData(1252, false, "Zürich"),
        InlineData(1252, false, "Orléans"),
        InlineData(1252, false, "Côte-d’Or"),
        InlineData(1252, false, "Água Açúcar"),
        InlineData(1252, false, "Île")
    ]
    public void EncodingsGiveTheSameText(int codePage, bool mark, string name)
    {
        Encoding encoding = Encoding.GetEncoding(codePage);
        Table table = Table.Read(
            Folder.Write("t.csv", [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes($"id,name,x\n1,{name},2\n2,Rome,3\n")])
        );
        Assert.Equal([name, "Rome"], Texts(table, "name"));
        Assert.Equal("id", table.Columns[0].Name);
    }

    [Fact]
    public void TheEncodingCanBeNamedAndAWrongOneIsAnError()
    {
        string path = Folder.Write("t.csv", Encoding.GetEncoding(1251).GetBytes("id,name\n1,Москва\n"));
        Assert.Equal(["Москва"], Texts(Table.Read(path, new() { Encoding = "cp1251" }), "name"));
        Table.Read(path, Listening);
        Check.Mentions(Said, "warning", "another script", "TableOptions.Encoding");
        Check.Refused(() => Table.Read(path, new() { Encoding = "utf-8" }), "line 2", "TableOptions.Encoding");
        Assert.Throws<InvalidOptionException>(() => Table.Read(path, new() { Encoding = "klingon" }));
    }

    [Theory]
    [
        InlineData("id,x\na,1.5\nb,2\n"),
        InlineData("id;x\r\na;1,5\r\nb;2"),
        InlineData("id\tx\ra\t1.5\rb\t2\r"),
        InlineData("sep=|\nid|x\na|1.5\nb|2\n")
    ]
    [
        InlineData("\"id\", \"x\"\n\"a\", \"1.5\"\n b , 2 \n"),
        InlineData("id,x,,\na,1.5,,\n,,,\nb,2,,\n"),
        InlineData("id;x;note, more\na;1,5;p, q\nb;2;r, s\n")
    ]
    [
        InlineData("Table 1\n\nid,x\na,1.5\n\nb,2\n\nSource: the census, 2020\n"),
        InlineData("Table 1,,\n,,\nid,x,y\na,1.5,1\nb,2,2\nNote: rounded,,\n")
    ]
    [
        InlineData("Source:,Census\n\nid,x\na,1.5\nb,2\n"),
        InlineData("Income, by town\nid,x,y\na,1.5,1\nb,2,2\n"),
        InlineData(",Income,\nid,x,y\na,1.5,1\nb,2,2\n")
    ]
    [
        InlineData("id,x,y\n,yen,people\na,1.5,1\nb,2,2\n"),
        InlineData("id,2019,x\na,7,1.5\nb,8,2\n"),
        InlineData("id,x,note\na,1.5,\"two\nlines\"\nb,2,5\" nail\n")
    ]
    public void LayoutsGiveTheSameTable(string text)
    {
        Table table = Csv(text);
        Assert.Equal(["a", "b"], Texts(table, "id"));
        Assert.Equal([1.5, 2], table.Column("x").Numbers());
        Assert.DoesNotContain(Notices, notice => notice.IsWarning);
    }

    [Fact]
    public void AnyOfThreeHeaderRowsNamesAColumn()
    {
        Table table = Csv("SET-A,Town,A1101,D3\n,年度,2020,2020\n地域コード,市,総人口,税\nR01,札幌,10,7\nR02,函館,20,8\nR03,小樽,30,9\n");
        Assert.Equal([1, 2, 3], table.HeaderRows);
        Check.Mentions(Said, "rows 1 to 3 were read as the header");
        Assert.Same(table.Column("A1101"), table.Column("総人口"));
        Assert.Equal([7, 8, 9], table.Column("税").Numbers());
    }

    [Fact]
    public void TheHeaderRowAndDelimiterCanBeGiven() =>
        Assert.Equal([3, 4], Csv("a b\n1 2\nid x\n1 3\n2 4\n", new() { HeaderRow = 3, Delimiter = ' ' }).Column("x").Numbers());

    [Fact]
    public void AGivenHeaderRowKeepsAFirstRowOfWordsAsData() =>
        Assert.Equal(["a", "b", "c"], Texts(Csv("id,u,v\na,secret,secret\nb,1,2\nc,3,4\n", new() { HeaderRow = 1 }), "id"));

    [Fact]
    public void WorkbooksAreReadBySheet()
    {
        string path = Folder.Write("t.xlsx", Xlsx(("Notes", ["k|v", "a|b"]), ("2020", ["Title", "id|x", "1100|1.234", "1202|2,500.5"])));
        Assert.Equal([1.234, 2500.5], Table.Read(path, new() { Sheet = "2020" }).Column("x").Numbers());
        Assert.Equal(["1100", "1202"], Texts(Table.Read(path, new() { Sheet = "2" }), "id"));
        Assert.Equal("Notes", Table.Read(path, Listening).Sheet);
        Check.Mentions(Said, "TableOptions.Sheet", "Notes, 2020");
        Check.Refused(() => Table.Read(path, new() { Sheet = "2021" }), "'2021'", "Notes, 2020");
    }

    [Theory]
    [
        InlineData("1.234,5", 1234.5),
        InlineData("126,146,099", 126146099),
        InlineData("12 345", 12345),
        InlineData("12\u202F345,6", 12345.6),
        InlineData("4.5%", 4.5)
    ]
    [
        InlineData("１２．５", 12.5),
        InlineData("−3", -3),
        InlineData("1e-3", 0.001),
        InlineData("1,5E+3", 1500),
        InlineData("△7", -7),
        InlineData("1'234.5", 1234.5)
    ]
    [
        InlineData("$1,200.50", 1200.5),
        InlineData("0,123", 0.123),
        InlineData("1.234", 1.234),
        InlineData("12,34,567", 1234567),
        InlineData(".5", 0.5)
    ]
    public void NumbersAreReadAsPeopleSpellThem(string text, double value) =>
        Assert.Equal([value], Csv($"id,x\na,\"{text}\"\n").Column("x").Numbers());

    [Theory]
    [
        InlineData("id;x\na;1.234\nb;2,5\n", 1234),
        InlineData("id;x;y\na;1.234;2,5\nb;17;1\n", 1234),
        InlineData("id;x;y\na;1,234;2,5\nb;17;1\n", 1.234),
        InlineData("id,x\na,\"1,234\"\nb,483\n", 1234)
    ]
    public void OtherCellsSettleTheDecimalMark(string text, double first) => Assert.Equal(first, Csv(text).Column("x").Numbers()[0]);

    [Theory]
    [InlineData("id;x\na;1,234\nb;5,678\n"), InlineData("id,x\na,\"1,234\"\nb,\"5,678\"\n")]
    public void ATrulyAmbiguousColumnAsksForTheMark(string text)
    {
        Check.Refused(() => Csv(text).Column("x").Numbers(), "row 2", "'1,234'", "TableOptions.DecimalMark");
        Assert.Equal([1.234, 5.678], Csv(text, new() { DecimalMark = ',' }).Column("x").Numbers());
        Assert.Equal([1234, 5678], Csv(text, new() { DecimalMark = '.' }).Column("x").Numbers());
    }

    [Theory]
    [
        InlineData(""),
        InlineData("NA"),
        InlineData("N/A"),
        InlineData("NaN"),
        InlineData("-"),
        InlineData("***"),
        InlineData("X"),
        InlineData("…"),
        InlineData("#N/A"),
        InlineData("-9999"),
        InlineData("-9999.0")
    ]
    public void MissingMarksAreMissing(string mark) =>
        Assert.Equal(
            [double.NaN, 2, double.NaN],
            Csv($"id,x\na,{mark}\nb,2\nc,{mark}\n", new() { MissingMarks = ["-9999"] }).Column("x").Numbers()
        );

    [Theory]
    [
        InlineData("abc"),
        InlineData("1.2.3"),
        InlineData("12 34"),
        InlineData("Infinity"),
        InlineData("1e999"),
        InlineData("<5"),
        InlineData("2020-01-02"),
        InlineData("\"1,5\"")
    ]
    public void OtherTextIsAnErrorWithItsPlaceInAnyRow(string text)
    {
        for (int bad = 0; bad < 4; bad++)
        {
            string rows = string.Concat(Enumerable.Range(0, 4).Select(row => $"{(char)('a' + row)},{(row == bad ? text : "2.5")}\n"));
            Check.Refused(() => Csv("id,x\n" + rows).Column("x").Numbers(), "table.csv", $"row {bad + 2}", "'x'", $"'{text.Trim('"')}'");
        }
    }

    [Fact]
    public void NamesAreMatchedLooselyAndNearestOnesOffered()
    {
        Table table = Csv("id, Tax  Rate ,n,n\na,1,2,3\n");
        Assert.Equal([1], table.Column("tax rate").Numbers());
        Check.Refused(() => table.Column("taxrate"), "'taxrate'", "nearest names: Tax  Rate,");
        Check.Refused(() => table.Column("n"), "2 columns named 'n'");
    }

    [Fact]
    public void BrokenRowsAreNeverReadSilently()
    {
        Check.Refused(() => Csv("id,x\na,1\nb,2,5\nc,3\n"), "row 3", "3 cells under a header of 2");
        Check.Refused(() => Csv("id,name,x\na,\"Open,1\nb,Rome,2\n"), "row 2", "quote");
        Check.Refused(() => Csv("id,name,x\na,\"Open,1\nb,\"Rome\",2\n"), "row 2", "quote");
        Check.Refused(() => Csv("id,x\na,4.5%\nb,0.03\n").Column("x").Numbers(), "row 3", "% sign");
        Check.Refused(() => Csv("id,x\n"), "no rows");
        Assert.Equal([2, double.NaN], Csv("id,x,y\na,1,2\nb,3").Column("y").Numbers());
        Check.Mentions(Said, "warning", "fewer cells", "row 3");
    }
}
