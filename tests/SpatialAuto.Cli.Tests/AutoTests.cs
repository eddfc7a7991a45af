namespace SpatialAuto.Cli.Tests;

/// <summary>The rank test and the automatic choice, as the tool presents them.</summary>
public sealed class AutoTests : IDisposable
{
    private const string Habits = Tool.Towns + " --data samples/towns/habits.csv";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void OneNoteSaysWhatWasChosenAndTheTestColumnHasIt()
    {
        Outcome outcome = Tool.Succeed($"local {Tool.Sids} --test auto --strict");
        Assert.Single(outcome.Errors.Split('\n'), line => line.Contains("was chosen"));
        Check.Mentions(outcome.Errors, "the rank test was chosen, because the counts vary more");

        Assert.All(Tool.Rows($"global {Tool.Sids} --test auto"), row => Assert.Equal("rank", row["test"]));
        Assert.All(Tool.Rows($"correlogram {Habits} --value skiing --test auto"), row => Assert.Equal("permutation", row["test"]));
    }

    [Fact]
    public void XIsTheScoreAndRawIsTheValue()
    {
        Row[] plain = Tool.Rows($"local {Tool.Sids} --test permutation");
        Row[] ranked = Tool.Rows($"local {Tool.Sids} --test rank");
        Assert.Equal(plain.Select(row => row["x"]), ranked.Select(row => row["raw"]));
        Assert.Equal(plain.Select(row => row["x"]), plain.Select(row => row["raw"]));
        Check.Close(1, ranked.Average(row => row.Number("x") * row.Number("x")), 0.2);
        Assert.EndsWith(
            "floor,label,raw,with,category,cluster_id,kind",
            Tool.Succeed($"local {Tool.Sids} --label NAME --format csv").Output.Split('\n')[0]
        );
    }

    [Theory]
    [InlineData("global --stat moran,geary,getis-ord"), InlineData("global --covariate BIR79"), InlineData("correlogram")]
    [InlineData("local --stat geary"), InlineData("local --stat g"), InlineData("local --stat g-star"), InlineData("local --stat losh")]
    [InlineData("local --covariate BIR79"), InlineData("local --rate empirical-bayes"), InlineData("local --null total")]
    public void RankAndAutoServeEveryStatistic(string command)
    {
        Row[] ranked = Tool.Rows($"{command} {Tool.Sids} --test rank --permutations 999");
        Assert.All(ranked, row => Assert.InRange(row.Number("p").Value, 0.001, 1));
        Assert.Equal(
            ranked.Select(row => row["p"]),
            Tool.Rows($"{command} {Tool.Sids} --test auto --permutations 999").Select(row => row["p"])
        );
    }

    [Theory]
    [InlineData("global"), InlineData("local"), InlineData("local --test poisson"), InlineData("correlogram --test exact")]
    public void ARejectedModelWarnsAndTheSentenceGivesWhatAutoFinds(string command)
    {
        Outcome rejected = Tool.Succeed($"{command} {Tool.Sids}");
        string autoSentence = Tool.Succeed($"{command.Split(' ')[0]} {Tool.Sids} --test auto").Output.TrimEnd().Split('\n')[^1];
        Check.Mentions(rejected.Errors, "warning: 'SID74': the data reject", "--test auto");
        Assert.StartsWith($"{autoSentence.Split(" Yet the map")[0]} The data reject", rejected.Output.TrimEnd().Split('\n')[^1]);
    }

    [Fact]
    public void APopulationItselfIsShuffled() =>
        Check.Mentions(
            Tool.Succeed($"global {Tool.Counties} --value BIR74 --population BIR74").Output,
            "The data reject",
            "permutation p ="
        );

    [Fact]
    public void TheReportChoosesUnlessATestOrVarianceIsGiven()
    {
        string Page(string options)
        {
            Tool.Succeed($"report {Tool.Sids} {options} --out {folder.At("page.html")}");
            return File.ReadAllText(folder.At("page.html"));
        }
        Check.Mentions(Page(""), "local rank test");
        Check.Mentions(Page("--variance sampling"), "The data reject the exact test");
    }

    [Fact]
    public void ChosenTestsAreAdjustedAsOneFamily()
    {
        Row[] rows = Tool.Rows(
            $"global {Tool.Towns} --data samples/towns/jobs-2020.csv --all-values --per total --test auto --stat moran --adjust bonferroni"
        );
        Assert.True(rows.DistinctBy(row => row["test"]).Count() > 1);
        Assert.All(rows, row => Assert.Equal(Math.Min(1, rows.Length * row.Number("p").Value), row.Number("p_adjusted")));
    }

    [Fact]
    public void SimulateGivesAllThreeScopesForEveryTestThatApplies()
    {
        string[] Tests(string shuffle, string scope) =>
            [
                .. Tool.Rows($"simulate {Tool.Sids} --shuffle {shuffle} --replicates 2 --permutations 99")
                    .Where(row => row["scope"] == scope)
                    .Select(row => row["test"]),
            ];
        Assert.Equal(
            ["permutation", "exact-sampling", "exact-equal", "exact-fitted", "poisson", "binomial", "rank", "auto", "rank-trend"],
            Tests("scatter", "map")
        );
        Assert.Equal(
            ["permutation", "exact-sampling", "exact-equal", "exact-fitted", "rank", "auto", "rank-trend"],
            Tests("by-size", "global")
        );
        Assert.Equal(700, Tests("by-size", "local").Length);
        Assert.Equal(2, Tool.Run($"simulate {Habits} --value skiing --shuffle by-size").ExitCode);
    }

    [Theory]
    [InlineData("global --test permutation --variance fitted", "--variance fitted has no effect")]
    [InlineData("local --test auto --variance equal", "--variance equal has no effect")]
    [InlineData("correlogram --variance equal", "--variance equal has no effect")]
    [InlineData("local --null total", "--null total has no effect")]
    [InlineData("local --test poisson --null total", "--null total has no effect")]
    [InlineData("local --permutations 99", "--permutations has no effect")]
    [InlineData("global --stat getis-ord", "small areas are noisier")]
    [InlineData("global --stat moran,getis-ord", "small areas are noisier")]
    public void NotesFollowTheTestsThatReallyRun(string command, string note) =>
        Check.Mentions(Tool.Succeed($"{command} {Tool.Sids}").Errors, note);
}
