using System.Net;

namespace SpatialAuto.Cli.Tests;

/// <summary>The one command, from two files to a page.</summary>
public sealed class ReportCommandTests : IDisposable
{
    private const string Files = "samples/nc-sids/counties.shp samples/nc-sids/sids.csv";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void TwoFilesAndAValueGiveTheReport()
    {
        string page = Page($"{Files} --value SID74 --per BIR74 --title 'Deaths <1974>'");
        Check.Mentions(page, "Deaths <1974>", "10 areas with Halifax: 3.77 per 1,000, against 2.02", "as with --id FIPS", "--label NAME");
        Check.Mentions(page, "in 100 areas", "queen, row-standardized", "(Moran 1950)", "(Kulldorff 1997)", "The seed was 1.");
    }

    [Fact]
    public void WithoutAValueItOffersACommandThatRuns()
    {
        string listing = Tool.Succeed(Files).Output;
        Check.Mentions(listing, "SID74", "NWSHARE74");
        string offered = listing.TrimEnd().Split('\n')[^1].Trim()["spatialauto ".Length..];
        Check.Mentions(Page(offered), "<h1");
    }

    [Theory]
    [InlineData("moran", "global"), InlineData("lisa", "local")]
    public void OtherToolsWordsArePointedToTheirCommand(string word, string command)
    {
        Outcome outcome = Tool.Run($"{word} {Tool.Sids}");
        Assert.Equal(2, outcome.ExitCode);
        Check.Mentions(outcome.Errors, $"spatialauto {command}");
    }

    [Fact]
    public void ADirectionAndLabelsOfSeveralColumnsReachThePage()
    {
        string page = Page($"{Files} --value SID74 --per BIR74 --direction low --label NAME,FIPS");
        Check.Mentions(page, "The rate is low", "Forsyth, 37067");
        Assert.DoesNotContain("The rate is high", page);
    }

    [Fact]
    public void APlotOfARejectedTestCarriesTheCaution()
    {
        Tool.Succeed($"local {Tool.Sids} --plot {folder.At("p.svg")} --alpha 0.1 --adjust holm");
        Check.Mentions(System.Xml.Linq.XDocument.Load(folder.At("p.svg")).Root.Value, "reject", "p < 0.1", "Holm");
    }

    [SharedFact]
    public void JapansDownloadsNeedNoId() =>
        Check.Mentions(
            Page(
                "../shared/data/japan-municipalities/municipalities.topojson ../shared/data/ssdse/SSDSE-A-2024.csv --value A1303 --per A1101"
            ),
            "is clustered",
            "The share is high in",
            "%, against 28"
        );

    private string Page(string arguments)
    {
        Tool.Succeed($"{arguments} --out {folder.At("page.html")}");
        return WebUtility.HtmlDecode(File.ReadAllText(folder.At("page.html")));
    }
}
