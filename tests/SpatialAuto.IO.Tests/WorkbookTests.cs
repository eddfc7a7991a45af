using System.Globalization;
using System.Text;

namespace SpatialAuto.IO.Tests;

/// <summary>Cells as the libraries that write workbooks spell them.</summary>
public sealed class WorkbookTests : FileTest
{
    private const string CalculateOnOpening = "<calcPr fullCalcOnLoad=\"1\"/>";

    [Theory]
    [InlineData("00000", "1001", "01001"), InlineData("00000_ ", "1001", "01001"), InlineData("[$-409]00000;@", "7", "00007")]
    [InlineData(@"000\-0000", "600001", "060-0001"), InlineData("&quot;R&quot;000", "12", "R012"), InlineData("00000", "2.5", "2.5")]
    [InlineData("0.0", "1.26", "1.26"), InlineData("#,##0", "1001", "1001"), InlineData("00&quot; kg&quot;", "7", "7")]
    [InlineData("0 kg", "7", "7"), InlineData("G/標準", "7", "7"), InlineData("[Magenta]0.0", "123456789.125", "123456789.125")]
    [
        InlineData("[$-411]ggge&quot;年&quot;m&quot;月&quot;d&quot;日&quot;", "43983", "2020-06-01"),
        InlineData("yyyy年m月d日", "43983", "2020-06-01")
    ]
    [InlineData("yyyy", "43983", "2020"), InlineData("&quot;T&quot;0", "5", "T5"), InlineData(@"00\.000", "1001", "01.001")]
    [InlineData(@"[&lt;=99999]00000;00000\-0000", "1001", "01001"), InlineData(@"[&lt;=99999]00000;00000\-0000", "10011234", "01001-1234")]
    [InlineData("yyyy-mm-ddThh:mm:ss.000", "43983.5", "2020-06-01T12:00:00")]
    public void AFormatCountsWhereItMakesAnIdOrADate(string format, string stored, string seen) =>
        Assert.Equal(seen, Read($"<c s=\"1\"><v>{stored}</v></c>", format).Column("v").Text(0));

    [Theory]
    [InlineData("", "2020-06-01"), InlineData("<workbookPr date1904=\"true\"/>", "2024-06-02")]
    public void TheBuiltInDatesOfEastAsiaAreDates(string settings, string seen) =>
        Assert.Equal(seen, Read("<c s=\"2\"><v>43983</v></c>", settings: settings).Column("v").Text(0));

    [Theory]
    [InlineData("s=\"1\" t=\"str\""), InlineData("t=\"str\" s=\"1\"")]
    public void TextStaysTextUnderADateFormat(string attributes) =>
        Assert.Equal("01/02/2020", Read($"<c {attributes}><v>01/02/2020</v></c>", "yyyy-mm-dd").Column("v").Text(0));

    [Theory]
    [
        InlineData("<c><f>1+1</f></c>", ""),
        InlineData("<c><f>1+1</f><v/></c>", ""),
        InlineData("<c t=\"n\"><f t=\"shared\" si=\"0\"/><v></v></c>", "")
    ]
    [InlineData("<c>\n <f>1+1</f>\n <v>0</v>\n</c>", CalculateOnOpening)]
    [InlineData("<x:c xmlns:x=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"><x:f>1+1</x:f></x:c>", "")]
    public void AFormulaWithNoResultIsEmptyAndDrawsOneWarningWhenUsed(string cell, string settings)
    {
        Table table = Read(cell, settings: settings);
        Assert.Equal([5, 6], table.Column("w").Numbers());
        Assert.Empty(Notices);
        Assert.Equal([double.NaN, 2], table.Column("v").Numbers());
        Assert.Equal("", table.Column("v").Text(0));
        Assert.Equal("uncalculated-formulas", Assert.Single(Notices).Code);
    }

    [Theory]
    [InlineData("<c><f>1-1</f><v>0</v></c>", "", 0), InlineData("<c><v>0</v></c>", CalculateOnOpening, 0)]
    [InlineData("<c><f>1/2</f><v>0.5</v></c>", CalculateOnOpening, 0.5), InlineData("<c s=\"1\"></c>", "", double.NaN)]
    [InlineData("<c t=\"str\"><f>\"\"</f><v></v></c>", CalculateOnOpening, double.NaN)]
    public void SavedResultsAreReadInSilence(string cell, string settings, double value)
    {
        Table table = Read(cell, settings: settings);
        Assert.Equal([value, 2], table.Column("v").Numbers());
        Assert.Equal([5, 6], table.Column("w").Numbers());
        Assert.Empty(Notices);
    }

    [Fact]
    public void AMergedNumberDrawsAWarningOnlyWhereItCountsTwice()
    {
        const string Merge = "<mergeCells><mergeCell ref=\"B2:B3\"/></mergeCells>";
        TableColumn column = Read("<c><v>34</v></c>", after: Merge).Column("v");
        Assert.Equal([34], column.Numbers([1]));
        Assert.Equal([34, 34], column.Coordinates());
        Assert.Empty(Notices);
        Assert.Equal([34, 34], column.Numbers());
        Assert.Equal("merged-cells", Assert.Single(Notices).Code);
    }

    [Fact]
    public void EveryRowOfALongSheetIsMended()
    {
        const int Rows = 3_000;
        string more = string.Concat(Enumerable.Repeat("<row><c><v>1</v></c><c><f>1+1</f></c><c><v>3</v></c></row>", Rows));
        Assert.Equal(Rows, Read("<c><v>1</v></c>", moreRows: more).Column("v").Numbers().Count(double.IsNaN));
        Check.Mentions(Said, "formulas from row 4 on");
        Assert.Equal(Rows, Convert.ToInt32(Assert.Single(Notices).Facts["count"], CultureInfo.InvariantCulture));
    }

    [Fact]
    public void AStrayCellFarAwayMeetsTheLimitAtOnce() =>
        Check.Refused(() => Read("<c/>", moreRows: "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>"), "the limit is", "Delete");

    /// <summary>Two rows of id, v and w, with the given cell as the first v. Style 1 has the format, and style 2 is a built-in Japanese date.</summary>
    private Table Read(string cell, string format = "General", string settings = "", string moreRows = "", string after = "")
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Text(string text) => $"<c t=\"str\"><v>{text}</v></c>";
        (string Name, string Xml)[] parts =
        [
            (
                "xl/workbook.xml",
                $"""<workbook {Main} xmlns:r="{Relations}">{settings}<sheets><sheet name="s" sheetId="1" r:id="a"/></sheets></workbook>"""
            ),
            (
                "xl/_rels/workbook.xml.rels",
                $"""
                <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">
                <Relationship Id="a" Type="{Relations}/worksheet" Target="sheet.xml"/>
                <Relationship Id="b" Type="{Relations}/styles" Target="styles.xml"/></Relationships>
                """
            ),
            (
                "xl/styles.xml",
                $"""
                <styleSheet {Main}><numFmts><numFmt numFmtId="164" formatCode="{format}"/></numFmts>
                <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="31"/></cellXfs></styleSheet>
                """
            ),
            (
                "xl/sheet.xml",
                $"""
                <worksheet {Main}><sheetData><row>{Text("id")}{Text("v")}{Text("w")}</row>
                <row>{Text("a")}{cell}<c><v>5</v></c></row><row>{Text(
                    "b"
                )}<c><v>2</v></c><c><v>6</v></c></row>{moreRows}</sheetData>{after}</worksheet>
                """
            ),
        ];
        return Table.Read(Folder.Write("t.xlsx", Zip([.. parts.Select(part => (part.Name, Encoding.UTF8.GetBytes(part.Xml)))])), Listening);
    }
}
