namespace SpatialAuto.Cli.Tests;

/// <summary>The help, tab completion, and what a report may show to the people it is sent to.</summary>
public sealed class FirstUseTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void HelpStartsWithExamplesListsEveryOptionAndFitsTheScreen() =>
        Assert.All(
            App.Verbs,
            verb =>
            {
                string[] lines = Tool.Succeed($"{verb.Name} --help").Output.ReplaceLineEndings("\n").Split('\n');
                Assert.InRange(Array.IndexOf(lines, "Examples:"), 2, 3);
                Assert.All(lines, line => Assert.InRange(line.Length, 0, 100));
                Assert.All(
                    verb.Options,
                    option => Assert.Single(lines, line => $"{line} ".StartsWith($"  {option.Name} ", StringComparison.Ordinal))
                );
            }
        );

    [Theory]
    [InlineData("spatialauto co", "correlogram concentration")]
    [InlineData("spatialauto local a.shp --per", "--per --permutations")]
    [InlineData("spatialauto local a.shp --islands ", "drop keep nearest error")]
    [InlineData("spatialauto global a.shp --test auto,ra", "auto,randomization auto,rank auto,rank-trend")]
    [InlineData("spatialauto global ", "")]
    public void CompletionOffersWhatCanFollow(string line, string offers) =>
        Assert.Equal(offers, Tool.Start("--complete spatialauto x y", null, ("COMP_LINE", line)).Finish().Output.Replace('\n', ' ').Trim());

    [Fact]
    public void AReportShowsLabelsNamesAndNoFolders()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 32)
            .Select(i => $"A{i % 16 + 1:00},Town {i % 16},{2020 + i / 16},{(i == 3 ? "" : i * i % 13)},{100 + i}");
        string table = folder.Write("tax.csv", $"code,name,year,D320101,A1101\nID,Place,When,地方税,総人口\n{string.Join('\n', rows)}");
        string errors = Tool.Succeed(
            $"report cases/formats/g.geojson --id code --data {table} --value D320101 --per A1101 --label name --by year --out={folder.At("r.html")}"
        ).Errors;
        string page = System.Net.WebUtility.HtmlDecode(File.ReadAllText(folder.At("r.html")));
        Check.Mentions(page, "<option>地方税 per 総人口, year 2021</option>", "--data tax.csv", "tax.csv: rows 1 to 2");
        Assert.Equal(2, page.Split("left out: Town 3.").Length);
        Assert.Contains("left out: Town 3.", errors);
        Assert.All([folder.Root, Repository.Root], path => Assert.DoesNotContain(path, page));
    }

    [Fact]
    public void ClusterIdsNumberTheConnectedAreasOfOneClass()
    {
        Row[] rows = Tool.Rows($"local {Tool.Counties} --value NWBIR74 --per BIR74 --test permutation --adjust none");
        Dictionary<string, Row> byId = rows.ToDictionary(row => row["id"]);
        (Row From, Row To)[] links = [.. Tool.Rows($"weights {Tool.Counties}").Select(link => (byId[link["from"]], byId[link["to"]]))];
        Assert.All(rows, row => Assert.Equal(row["cluster"] == "not-significant", row["cluster_id"] == ""));
        Assert.All(
            links,
            link => Assert.Equal(link.From["cluster"] == link.To["cluster"], link.From["cluster_id"] == link.To["cluster_id"])
        );
        Row[][] places =
        [
            .. rows.Where(row => row["cluster_id"] != "")
                .GroupBy(row => row.Number("cluster_id"))
                .OrderBy(place => place.Key)
                .Select(place => place.ToArray()),
        ];
        Assert.Equal(places.Select(place => place.Length).OrderDescending(), places.Select(place => place.Length));
        Assert.InRange(places.Length, 3, 10);
        foreach (Row[] place in places)
        {
            HashSet<Row> reached = [place[0]];
            for (int step = 0; step < place.Length; step++)
                reached.UnionWith([.. links.Where(link => reached.Contains(link.From) && place.Contains(link.To)).Select(link => link.To)]);
            Assert.Equal(place.Length, reached.Count);
        }
    }
}
