using System.Net;

namespace SpatialAuto.Cli.Tests;

/// <summary>The closing sentence, the report and the exit code say the same, for every statistic and test.</summary>
public sealed class ConclusionTests : IDisposable
{
    private const string Gate = "--permutations 499 --fail-if-significant";

    private static readonly string[] Variables =
    [
        "--value SID79 --per BIR79",
        "--value NWBIR74 --per BIR74",
        "--value SID79 --minus SID74",
    ];
    private static readonly string[] Forms = ["", "--with SID74", "--covariate NWBIR79", "--above 0.002"];
    private static readonly string[] NothingFound =
    [
        "no spatial pattern beyond",
        "not clustered beyond",
        "no joint spatial",
        "no more related",
        "no neighborhood stands out",
    ];

    private readonly TempFolder folder = new();

    public static TheoryData<string, string> Statistics
    {
        get
        {
            TheoryData<string, string> all = [];
            foreach (string label in StatisticCatalog.Global.Select(statistic => statistic.Label).Concat(["rao", "moran,rao"]))
                all.Add("global", label);
            foreach (StatisticInfo statistic in StatisticCatalog.Local)
                all.Add("local", statistic.Label);
            return all;
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory, MemberData(nameof(Statistics))]
    public void SentenceReportAndExitCodeAgree(string command, string statistic)
    {
        int runs = 0;
        foreach (
            string form in Forms.Where(form => Tool.Run($"{command} {Tool.Sids} {form} --stat {statistic} --permutations 9").ExitCode == 0)
        )
        {
            foreach ((int index, TestMethod test) in Enum.GetValues<TestMethod>().Index())
            {
                string variable = Variables[(index + form.Length) % Variables.Length];
                string arguments = $"{Tool.Counties} {variable} {form} --stat {statistic} --test {Labels.Of(test)} {Gate}";
                Outcome outcome = Tool.Run($"{command} {arguments}");
                if (outcome.ExitCode == 2 || outcome.Errors.Contains("needs non-negative") || outcome.Errors.Contains("count test needs"))
                    continue;
                runs++;
                string sentence = outcome.Output.TrimEnd().Split('\n')[^1];
                AssertAgrees(outcome, sentence);
                if (command == "local" && test is TestMethod.Auto or TestMethod.Exact or TestMethod.Permutation)
                    AssertReportAgrees(arguments, outcome, sentence);
            }
        }
        Assert.NotEqual(0, runs);
    }

    [Fact]
    public void RaosTestsGiveOneConclusion()
    {
        Outcome outcome = Tool.Run($"global {Tool.Counties} --value NWBIR74 --covariate NWBIR79 --stat rao --fail-if-significant");
        Assert.Equal(3, outcome.ExitCode);
        Check.Mentions(outcome.Output, "is spatially dependent", "Rao's lag score", "point to a spatial lag model");
    }

    [Fact]
    public void ARejectedModelStillSetsTheExitCodeAndAWarningSaysSo()
    {
        Outcome outcome = Tool.Run($"global {Tool.Counties} --value SID79 --per BIR79 --fail-if-significant");
        Assert.Equal(0, outcome.ExitCode);
        Check.Mentions(outcome.Errors, "warning: 'SID79': the exit code is set by the exact test, which is not significant");
    }

    [Theory]
    [
        InlineData("--value SID79 --minus SID74"),
        InlineData("--value SID74 --per BIR74"),
        InlineData("--value SID79 --per BIR79 --alternative less")
    ]
    public void ACorrelogramsSentenceNamesWhatSetsItsExitCode(string variable)
    {
        Outcome outcome = Tool.Run($"correlogram {Tool.Counties} {variable} --order 12 --adjust none --fail-if-significant");
        Assert.Equal(outcome.ExitCode == 3, outcome.Output.TrimEnd().Split('\n')[^1].Contains("adjusted p <"));
    }

    private static void AssertAgrees(Outcome outcome, string sentence)
    {
        Assert.True(outcome.ExitCode is 0 or 3, outcome.Errors);
        if (sentence.Contains("The data reject", StringComparison.Ordinal))
        {
            Check.Mentions(outcome.Errors, outcome.ExitCode == 3 ? "test, which is significant" : "test, which is not significant");
            return;
        }
        bool saysNothing = NothingFound.Any(sentence.Contains);
        Assert.True(saysNothing == (outcome.ExitCode == 0), sentence);
        Assert.DoesNotContain(saysNothing ? "point to" : "find no need", sentence);
    }

    private void AssertReportAgrees(string arguments, Outcome outcome, string sentence)
    {
        Assert.Equal(outcome.ExitCode, Tool.Run($"report {arguments} --out {folder.At("page.html")}").ExitCode);

        // The page has the hot spots, so it does not point to them.
        string finding = sentence.Split(" Yet the map as a whole")[0];
        Check.Mentions(WebUtility.HtmlDecode(File.ReadAllText(folder.At("page.html"))), finding);
    }
}
