using System.Diagnostics;

namespace SpatialAuto.IO.Tests;

/// <summary>LibreOffice writes workbooks of both kinds and both calendars. Every cell must read as the value that went in.</summary>
public sealed class WorkbookPeerTests : FileTest
{
    private const int Rows = 200;
    private const string Office = "urn:oasis:names:tc:opendocument:xmlns";

    private const string Styles = """
        <n:number-style s:name="Nid"><n:number n:decimal-places="0" n:min-integer-digits="5"/></n:number-style>
        <n:number-style s:name="Npink"><s:text-properties fo:color="#ff00ff"/><n:number n:decimal-places="1" n:min-integer-digits="1"/></n:number-style>
        <n:date-style s:name="Nday"><n:day/><n:text>.</n:text><n:month/><n:text>.</n:text><n:year/></n:date-style>
        <n:date-style s:name="Nera" n:language="ja" n:country="JP"><n:era n:calendar="gengou" n:style="long"/><n:year n:calendar="gengou"/>
        <n:text>年</n:text><n:month n:calendar="gengou"/><n:text>月</n:text><n:day n:calendar="gengou"/><n:text>日</n:text></n:date-style>
        """;

    private static readonly string[] Names = ["id", "name", "number", "pink", "day", "era", "formula"];

    [ProgramTheory("soffice")]
    [InlineData("xlsx"), InlineData("xls")]
    public void EveryCellReadsAsItWasWritten(string extension)
    {
        var random = new Random(1);
        (string Xml, string Seen)[][] rows = [.. Enumerable.Range(0, Rows).Select(row => DrawRow(row, random))];
        string[] firstDays = ["1899-12-30", "1904-01-01"];
        string[] sources = Array.ConvertAll(firstDays, day => Folder.Write($"{day}.fods", Spreadsheet(rows, day)));
        Convert(extension, sources);
        foreach (string day in firstDays)
        {
            Table table = Table.Read(Folder.At($"{day}.{extension}"), Listening);
            foreach ((int column, string name) in Names.Index())
                Assert.Equal(rows.Select(row => row[column].Seen), Texts(table, name));
        }
        Assert.Empty(Notices);
    }

    /// <summary>LibreOffice keeps 15 digits, so no number has more.</summary>
    private static (string Xml, string Seen)[] DrawRow(int row, Random random)
    {
        static string Cell(string style, string attributes) => $"<t:table-cell t:style-name=\"{style}\" {attributes}/>";
        static string Number(string style, double value) => Cell(style, $"o:value-type=\"float\" o:value=\"{value}\"");
        int id = 1 + 499 * row;
        double number = Math.Round(2e6 * random.NextDouble() - 1e6, random.Next(7));
        double eighths = random.Next(80_000) / 8.0;
        string day = $"{new DateTime(1990, 1, 1).AddDays(random.Next(15_000)):yyyy-MM-dd}";
        string date = $"o:value-type=\"date\" o:date-value=\"{day}\"";
        return
        [
            (Number("id", id), $"{id:00000}"),
            (Text($"町 é &amp; &lt;{row}"), $"町 é & <{row}"),
            (Number("Default", number), $"{number}"),
            (Number("pink", eighths), $"{eighths}"),
            (Cell("day", date), day),
            (Cell("era", date), day),
            (Cell("Default", $"t:formula=\"of:=MOD([.A{row + 2}];3)\""), $"{id % 3}"),
        ];
    }

    private static string Text(string text) => $"<t:table-cell o:value-type=\"string\"><x:p>{text}</x:p></t:table-cell>";

    private static string Spreadsheet((string Xml, string Seen)[][] rows, string firstDay)
    {
        static string Row(IEnumerable<string> cells) => $"<t:table-row>{string.Concat(cells)}</t:table-row>";
        IEnumerable<string> styles = Names.Select(name =>
            $"<s:style s:name=\"{name}\" s:family=\"table-cell\" s:data-style-name=\"N{name}\"/>"
        );
        return $"""
            <?xml version="1.0" encoding="UTF-8"?>
            <office:document xmlns:office="{Office}:office:1.0" xmlns:o="{Office}:office:1.0" xmlns:t="{Office}:table:1.0"
              xmlns:x="{Office}:text:1.0" xmlns:s="{Office}:style:1.0" xmlns:n="{Office}:datastyle:1.0" xmlns:of="{Office}:of:1.2"
              xmlns:fo="{Office}:xsl-fo-compatible:1.0" office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
            <o:automatic-styles>{Styles}{string.Concat(styles)}</o:automatic-styles>
            <o:body><o:spreadsheet><t:calculation-settings><t:null-date t:date-value="{firstDay}"/></t:calculation-settings>
            <t:table t:name="data">{Row(Names.Select(Text))}{string.Concat(rows.Select(row => Row(row.Select(cell => cell.Xml))))}</t:table>
            </o:spreadsheet></o:body></office:document>
            """;
    }

    /// <summary>A profile of its own keeps the run apart from any LibreOffice that is open.</summary>
    private void Convert(string extension, string[] sources)
    {
        string profile = $"-env:UserInstallation={new Uri(Folder.At("profile")).AbsoluteUri}";
        var start = new ProcessStartInfo("soffice", [profile, "--headless", "--convert-to", extension, "--outdir", Folder.Root, .. sources])
        {
            RedirectStandardOutput = true,
        };
        using Process process = Process.Start(start);
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output);
    }
}
