namespace SpatialAuto.IO.Tests;

public class WeightsFileTests : FileTest
{
    private static readonly string[] Ids = ["01", "2", "10", "7"];

    [Theory]
    [
        InlineData("w.gal", "4\n10 1\n2\n7 0\n\n1 1\n2\n2 2\n10 1\n"),
        InlineData("w.GAL", "0 4 towns CODE\r\n01 1\r\n2\r\n7 0\r\n2 2\r\n01 10\r\n10 1\r\n2")
    ]
    [
        InlineData("w.gwt", "0 4 towns CODE\n10 2 1\n1 2   1\n2 10 1\n2 1 1\n2 2 1\n"),
        InlineData("w.gwt", "4\n10 2 1\n1 2 1\n2 10 1\n2 1 1\n")
    ]
    [
        InlineData("w.csv", "from,to\n10,2\n1,2\n2,10\n2,1\n"),
        InlineData("w.csv", "focal,neighbor,weight\n10,2,1\n1,2,1\n2,10,1\n2,1,1\n7,7,0\n")
    ]
    public void FilesOfOtherToolsAreMatchedById(string name, string text) =>
        Assert.Equal([new Link(0, 1), new(1, 0), new(1, 2), new(2, 1)], WeightsFile.Read(Folder.Write(name, text), Ids).Links);

    [Theory]
    [
        InlineData("w.gal", "2\n1 1\n99\n99 1\n1\n", "'99' is not on the map"),
        InlineData("w.gal", "4\n1 1\n2\n2 1\n1\n", "truncated"),
        InlineData("w.gal", "1\n1 2\n2\n", "line 3")
    ]
    [
        InlineData("w.gwt", "0 4 a b\n1 2 x\n", "line 2"),
        InlineData("w.gwt", "0 4 a b\n1 2 -1\n", "(at 01, 2)"),
        InlineData("w.csv", "from,to,w\n1,2,3\n", "'weight'")
    ]
    public void FaultsAreNamed(string name, string text, string part) =>
        Check.Refused(() => WeightsFile.Read(Folder.Write(name, text), Ids), name, part);

    /// <summary>Users keep these files, so this text must stay readable in every release.</summary>
    [Theory]
    [
        InlineData("w.gal", "0 4 spatialauto code\n01 2\n2 10\n2 1\n01\n10 0\n\n7 0\n\n"),
        InlineData("w.gwt", "0 4 spatialauto code\n01 2 0.1\n01 10 1E-30\n2 01 3\n")
    ]
    [InlineData("w.csv", "from,to,weight\n01,2,0.1\n01,10,1E-30\n2,01,3\n")]
    public void OurOwnFilesRoundTrip(string name, string text)
    {
        var weights = SpatialWeights.FromLinks(4, [new(0, 1, 0.1), new(0, 2, 1e-30), new(1, 0, 3)]);
        WeightsFile.Write(Folder.At(name), weights, Ids, "code");
        Assert.Equal(text, File.ReadAllText(Folder.At(name)));
        Assert.Equal(
            (name == "w.gal" ? weights.Binary() : weights).Links,
            WeightsFile.Read(Folder.At(name), Ids, new() { OnNotice = Notices.Add }).Links
        );
        Assert.Empty(Notices);
    }

    [Fact]
    public void GeoDasDistancesAndPysalsZeroBasedRowsAreUnderstood()
    {
        Dataset data = Dataset.Open(Strip("a", "b", "c"), new() { OnNotice = Notices.Add });
        string path = Folder.Write("w.gwt", "0 3 towns Unknown\n0 1 0\n1 2 5.5\n2 1 7\n");
        Assert.Equal(
            [new Link(0, 1), new(1, 2), new(2, 1)],
            data.Region(new() { File = path, Style = WeightsStyle.Binary }).SelectAll().Weights.Links
        );
        Assert.Empty(Notices);
        data.Region(new() { File = path });
        Check.Mentions(Said, "If it holds distances", "NeighborOptions.Style = WeightsStyle.Equal");
    }

    [Theory]
    [InlineData("w.gal", "3\n1 1\n3\n2 0\n\n3 1\n1\n"), InlineData("w.gwt", "0 3 unknown unknown\n1 3 1\n3 1 1\n")]
    public void SpdepsRecordNumbersAreUsedWithAWarning(string name, string text)
    {
        Assert.Equal(
            [new Link(0, 2), new(2, 0)],
            WeightsFile.Read(Folder.Write(name, text), ["37009", "37005", "37171"], new() { OnNotice = Notices.Add }).Links
        );
        Check.Mentions(Said, "warning", "record numbers");
        Check.Refused(() => WeightsFile.Read(Folder.At(name), ["37009", "37005", "37171", "37053"]), "'1' is not on the map");
    }

    [Fact]
    public void AFileMayCoverAreasThatWhereRemoved()
    {
        Dataset data = Dataset.Open(Strip("a", "b", "c"), new() { Id = "id", Where = ["id!=a"] });
        Assert.Equal(
            [new Link(0, 1), new(1, 0)],
            data.Region(new() { File = Folder.Write("w.csv", "from,to\na,b\nb,a\nb,c\nc,b\n") }).SelectAll().Weights.Links
        );
    }
}
