namespace SpatialAuto.Cli.Tests;

/// <summary>The rank tests on tied values and on values with a trend in size.</summary>
public sealed class RankTrendTests : IDisposable
{
    private const string Georgia = "../shared/data/health/georgia.gpkg --id id";
    private const string Deaths = Georgia + " --value deaths_male --per pop_at_risk_male";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SharedFact]
    public void AutoKeepsARealTrendAndTheSentenceSaysWhatSizeExplains()
    {
        Row row = Tool.Rows($"global {Deaths} --test auto")[0];
        Assert.Equal("rank-trend", row["test"]);
        Assert.InRange(row.Number("p").Value, 0, 0.01);
        Check.Mentions(
            Tool.Succeed($"global {Deaths} --test auto").Output,
            "pop_at_risk_male is clustered",
            "but not beyond what size explains"
        );
        Check.Mentions(
            Tool.Succeed($"global {Deaths} --test rank").Output,
            "for places of their size, shows no",
            "With the trend kept, it is clustered"
        );
    }

    [SharedFact]
    public void AtlantasIncomesStandOutAndErrorsAreCalledPrecision()
    {
        const string Income = Georgia + " --value income --se income_se --label NAME";
        string[] rich =
        [
            .. Tool.Rows($"local {Income} --test auto").Where(row => row["cluster"] == "high-high").Select(row => row["label"]),
        ];
        Assert.Superset(new HashSet<string> { "Fulton", "Forsyth", "Cherokee" }, rich.ToHashSet());
        Check.Mentions(Tool.Succeed($"local {Income} --test rank").Output, "for places of their precision");
    }

    [Fact]
    public void WithoutATrendNothingIsSaidOfSize()
    {
        Outcome outcome = Tool.Succeed($"global {Tool.Sids} --test auto");
        Assert.DoesNotContain("their size", outcome.Output);
        Assert.DoesNotContain("seed", outcome.Errors);
        Assert.Equal(
            Tool.Rows($"local {Tool.Sids} --test rank").Select(row => row["p"]),
            Tool.Rows($"local {Tool.Sids} --test rank-trend").Select(row => row["p"])
        );
    }

    [SharedFact]
    public void RareCasesClusterAtEverySeed() =>
        Assert.InRange(AssertSteady("../shared/data/health/meningococcal.gpkg --id id --value casesC --per POPULATION"), 0, 0.02);

    [Theory]
    [InlineData(""), InlineData("--covariate NWBIR74"), InlineData("--rate empirical-bayes"), InlineData("--stat geary")]
    public void TheSeedMovesPOnlyByMonteCarloError(string options) => AssertSteady($"{Tool.Sids} {options}");

    [Theory]
    [InlineData("global --stat moran,getis-ord"), InlineData("global --with SID79"), InlineData("local"), InlineData("local --stat losh")]
    [InlineData("local --with SID79 --stat lee"), InlineData("local --with SID79,NWBIR74 --stat geary")]
    public void RedrawsGiveTheSameBytesOnAnyThreads(string command) =>
        Assert.Equal(
            Tool.Succeed($"{command} {Tool.Sids} --test rank-trend --format csv --threads 1").Output,
            Tool.Succeed($"{command} {Tool.Sids} --test rank-trend --format csv --threads 5").Output
        );

    [Fact]
    public void AShuffleBySizeCountsOnlyWhatLiesBeyondTheTrendAgainstAuto()
    {
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable
            .Range(0, 100)
            .Select(cell => $"{cell + 1},{100 + cell},{cell / 25.0 + Math.Pow(random.NextDouble(), 4)}");
        string table = folder.Write("t.csv", string.Join('\n', rows.Prepend("id,people,v")));
        string command = $"simulate --grid 10x10 --data {table} --value v --population people --shuffle by-size --replicates 60";
        Row[] rates = [.. Tool.Rows(command).Where(row => row["scope"] == "map")];
        Assert.InRange(rates.Single(row => row["test"] == "auto").Number("rejection_rate").Value, 0, 0.15);
        Assert.InRange(rates.Single(row => row["test"] == "rank-trend").Number("rejection_rate").Value, 0.9, 1);
        Check.Mentions(Tool.Succeed(command.Replace("60", "2")).Output, "auto counts only clusters beyond it");
    }

    /// <summary>Returns the global p-value.</summary>
    private static double AssertSteady(string arguments)
    {
        const int Draws = 9_999;
        double[] Tails(string command, int seed) =>
            [
                .. Tool.Rows($"{command} {arguments} --test auto --alternative folded --permutations {Draws} --seed {seed}")
                    .Select(row => row.Number("p") ?? 1),
            ];
        foreach (string command in new[] { "global", "local" })
        {
            double[][] bySeed = [.. Enumerable.Range(1, 4).Select(seed => Tails(command, seed))];
            for (int row = 0; row < bySeed[0].Length; row++)
            {
                double mean = bySeed.Average(tails => tails[row]);
                Assert.All(bySeed, tails => Check.Share(mean, tails[row], Draws));
            }
        }
        return 2 * Tails("global", 1)[0];
    }
}
