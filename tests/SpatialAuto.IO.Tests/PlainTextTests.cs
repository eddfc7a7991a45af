using System.Text;

namespace SpatialAuto.IO.Tests;

/// <summary>The quick reading of ordinary text gives what the full parser and the careful reading of numbers give.</summary>
public class PlainTextTests : FileTest
{
    [Fact]
    public void ATitleOfTwoWordsDoesNotMakeBlanksTheDelimiter() =>
        Assert.Equal(',', Table.Read(Folder.Write("t.csv", "Cases 2020\nWard name,Cases\nWard 1,12\nWard 2,15\nWard 3,9\n")).Delimiter);

    [Fact]
    public void AShortRowBetweenSingleBlanksIsRefused() =>
        Check.Refused(() => Table.Read(Folder.Write("t.txt", "id a b\nA1 1 2\nA2 3\nA3 4 5\nA4 6 7\n")), "row 3", "which is absent");

    [Theory]
    [InlineData(0, 30), InlineData(120, 250)]
    public void CellsAreThoseOfTheFullParser(int plainCopies, int longest)
    {
        // Long plain stretches take the scan of whole vectors.
        string[] pieces =
        [
            .. new[] { ",", ",", ",", ",", "\n", "\r\n", "\r", "\"", "\"\"", "\"a,b\"", " ", "\t", "1", "x", "税", "\u3000", "#", "!" },
            .. Enumerable.Range(0, plainCopies).SelectMany(_ => new[] { ",", "12" }),
        ];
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
            string text = string.Concat(random.GetItems(pieces, random.Next(1, longest)));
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

    [Fact]
    public void AWideTableGivesItsCountsInAnyOrderAndSkipsItsEmptyAndTextColumns()
    {
        const int Rows = 300;
        const int Width = 290;
        string CellAt(int row, int column) =>
            column == 40 ? "NA"
            : column == 70 ? "word"
            : (row + column) % 97 == 0 ? ""
            : $"{row * column % 13}";
        string Line(string first, Func<int, string> cell) => string.Join(',', Enumerable.Range(0, Width).Select(cell).Prepend(first));
        IEnumerable<string> lines = Enumerable.Range(0, Rows).Select(row => Line($"{row}", column => CellAt(row, column)));
        string path = Folder.Write("wide.csv", string.Join('\n', lines.Prepend(Line("id", column => $"g{column}"))));
        Dataset data = Dataset.Open(path, new() { Id = "id" });
        int[] numeric = [.. Enumerable.Range(0, Width).Except([40, 70])];
        Assert.Equal(numeric.Select(column => $"g{column}"), data.ValueColumns());
        new Random(1).Shuffle(numeric);
        foreach (int column in numeric)
        {
            IEnumerable<double> expected = Enumerable
                .Range(0, Rows)
                .Select(row => CellAt(row, column) == "" ? double.NaN : row * column % 13);
            Assert.Equal(expected, data.Numbers($"g{column}").Values.ToArray());
        }
    }

    private static string[] Outcomes(Table table) =>
        [.. table.Columns.Select(column => Record.Exception(column.Numbers)?.Message ?? string.Join(' ', column.Numbers()))];
}
