namespace SpatialAuto.IO.Tests;

/// <summary>Tables parted by blanks, what is and is not a footnote or a total, and files of statistics programs.</summary>
public sealed class TableLayoutTests : FileTest
{
    [Theory]
    [InlineData("id x y\na 1.5 1\nb 2 2\n"), InlineData("  id     x   y\r\n   a   1.5   1\r\n   b     2   2\r\n")]
    [InlineData("id  x  y\ra  1,5  1\rb  2,0  2\r"), InlineData("id x y\n\"a\"   1.5   .\n\"b\"     2   2\n")]
    [
        InlineData("id w x\na  1.5\nb 3 2\n"),
        InlineData("id  x y\na\t1.5 1\nb  2 2\n"),
        InlineData("My table\n\nid  x  y\na  1.5  1\nb  2  2\n")
    ]
    [InlineData("My table\nid, x\na, 1.5\nb, 2\n"), InlineData("My table\nid\tx\na\t1.5\nb\t2\n")]
    public void BlanksPartCellsWhereNothingElseDoes(string text)
    {
        Table table = Csv(text, Listening with { Delimiter = text.StartsWith("id w", StringComparison.Ordinal) ? ' ' : null });
        Assert.Equal(["a", "b"], Texts(table, "id"));
        Assert.Equal([1.5, 2], table.Column("x").Numbers());
        Assert.DoesNotContain(Notices, notice => notice.IsWarning);
    }

    [Fact]
    public void ARowOfWordsThatDoesNotFitIsAnError()
    {
        const string Start = "id   x   y\na    1   2\nb    3   4\n";
        Check.Refused(() => Csv($"{Start}c        6\nd    7   8\n"), "row 4", "Write NA");
        Check.Refused(() => Csv($"{Start}New York 5 6\nd    7   8\n"), "row 4", "Quote");
        Assert.Equal([1, 3, double.NaN, 7], Csv($"{Start}\"New York\"   NA  6\nd    7   8\n").Column("x").Numbers());
    }

    [Fact]
    public void AColumnOfNamesWithBlanksIsWhole()
    {
        Assert.Equal(
            ["Ward 1", "Ward 2", "Ward 10", "Ward 11", "Ward 12"],
            Texts(Csv("area\nWard 1\nWard 2\nWard 10\nWard 11\nWard 12\n"), "area")
        );
        Assert.Empty(Notices);
    }

    [Fact]
    public void NotesThatStandApartMayOutnumberTheData()
    {
        Assert.Equal(["a", "b"], Texts(Csv("id,x\na,1\nb,2\n\nFrom the census\nof last year\nas it was printed\n"), "id"));
        Check.Mentions(Said, "3 lines from row 5 on");
    }

    [Fact]
    public void ATotalOfCoordinatesIsNoArea()
    {
        string rows = string.Concat(Enumerable.Range(0, 9).Select(area => $"A{area},{10 + area % 3},{50 + area / 3}\n"));
        Assert.Equal(9, Points($"id,x,y\n{rows}Total,99,459\n").Ids.Count);
        Check.Mentions(Said, "warning", "row 11", "total");
    }

    [Theory]
    [InlineData("-3 -2 -1 0 1 2 3"), InlineData("1 2 4 8 16 32 64 128 256 512 1024 2048"), InlineData("1 2 3 4 5 6 900")]
    public void APointThatIsNoTotalStays(string places)
    {
        string[] numbers = places.Split(' ');
        Assert.Equal(numbers, Points("id,x,y\n" + string.Concat(numbers.Select(x => $"{x},{x},0\n"))).Ids);
        Assert.Empty(Notices);
    }

    [Theory]
    [InlineData("<stata_dta><header>", "Stata"), InlineData("r\u0002\u0001\0\u0003\0", "Stata"), InlineData("$FL2@(#) SPSS", "SPSS")]
    [InlineData("HEADER RECORD*******LIBRARY", "SAS"), InlineData("RDX3\nX\n", "of R")]
    public void AFileOfAStatisticsProgramIsNamed(string start, string program) => Check.Refused(() => Csv(start), program, "as CSV");

    private AreaMap Points(string text) =>
        MapFile.Read(
            Folder.Write("points.csv", text),
            "id",
            new()
            {
                X = "x",
                Y = "y",
                Table = Listening,
            }
        );
}
