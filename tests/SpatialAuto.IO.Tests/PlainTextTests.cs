using System.Text;

namespace SpatialAuto.IO.Tests;

/// <summary>The quick reading of ordinary text gives what the full parser and the careful reading of numbers give.</summary>
public class PlainTextTests : FileTest
{
    [Fact]
    public void CellsAreThoseOfTheFullParser()
    {
        string[] pieces = [",", ",", ",", ",", "\n", "\r\n", "\r", "\"", "\"\"", "\"a,b\"", " ", "\t", "1", "x", "税", "\u3000", "#", "!"];
        var random = new Random(1);
        static string Shown(IEnumerable<SheetRow> rows) =>
            string.Join(
                '/',
                rows.Where(row => row.Filled > 0)
                    .Select(row =>
                        $"{row.Line}:{row.Filled}:{row.Extent}:{string.Join('|', Enumerable.Range(0, row.Count).Select(cell => row[cell]))}"
                    )
            );
        int compared = 0;
        for (int trial = 0; trial < 20_000; trial++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(1, 30)));
            if (DelimitedBytes.TrySplit(Encoding.UTF8.GetBytes(text), 0, ',', default) is not { } quick)
                continue;
            Assert.Equal((text, Shown(DelimitedReader.Parse(text, ',', "t", new()))), (text, Shown(quick)));
            compared++;
        }
        Assert.InRange(compared, 2_000, 18_000);
    }

    [Theory]
    [InlineData(3), InlineData(300)]
    public void NumbersAreThoseOfTheCarefulReading(int width)
    {
        string[] cells =
        [
            "0",
            "7",
            "-0",
            "12",
            "",
            "NA",
            "1.234",
            "0.125",
            "-2.5",
            ".5",
            "5.",
            "1e-05",
            "1.234E5",
            "+3",
            "-",
            "1e999",
            "1e",
            "0.1234567890123456789",
            "123456789012345678901",
            "99999999.9999999",
            "1,5",
            " 4",
        ];
        var random = new Random(width);
        for (int trial = 0; trial < 900 / width; trial++)
        {
            string header = string.Join(';', Enumerable.Range(0, width).Select(column => $"c{column}"));
            string text =
                header
                + string.Concat(Enumerable.Range(0, 3).Select(row => $"\n{row};{string.Join(';', random.GetItems(cells, width - 1))}"));

            // A named encoding takes the full parser.
            Assert.Equal(Outcomes(Csv(text, new() { HeaderRow = 1, Encoding = "utf-8" })), Outcomes(Csv(text, new() { HeaderRow = 1 })));
        }
    }

    private static string[] Outcomes(Table table) =>
        [.. table.Columns.Select(column => Record.Exception(column.Numbers)?.Message ?? string.Join(' ', column.Numbers()))];
}
