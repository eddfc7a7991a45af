namespace SpatialAuto.Cli.Tests;

/// <summary>Two variables, categories and Rao's tests.</summary>
public sealed class PairTests : IDisposable
{
    private const string Columbus = "../shared/data/columbus/columbus.shp --id POLYID --metric euclidean --value CRIME";
    private const double Tolerance = 1e-8;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SharedFact]
    public void GlobalStatisticsMatchSpdep()
    {
        Row[] rows =
        [
            .. Tool.Rows($"global {Columbus} --with INC --stat lee --test randomization"),
            .. Tool.Rows($"global {Columbus} --with INC --stat bivariate-moran"),
            .. Tool.Rows($"global {Columbus} --above 35 --stat join-count --test randomization"),
            .. Tool.Rows($"global {Columbus} --covariate INC,HOVAL --stat rao"),
        ];
        foreach (Row expected in Reference("global").Where(row => !row["statistic"].EndsWith("-links", StringComparison.Ordinal)))
        {
            Row actual = rows.Single(row => expected["statistic"] == (row["pair"] is "" ? row["statistic"] : row["pair"]));

            // spdep's variance of Lee's L is not that of the shuffles. EnumerationTests holds ours to every arrangement.
            string[] columns = expected["statistic"] == "lee" ? ["value", "expected"] : ["value", "expected", "variance", "p"];
            foreach (string column in columns.Where(column => expected[column] != ""))
                Check.Close(expected.Number(column).Value, actual.Number(column), Tolerance, what: $"{expected["statistic"]} {column}");
        }
    }

    [SharedTheory]
    [InlineData("--with INC", "bivariate_moran", "value")]
    [InlineData("--with INC --stat lee", "lee", "value")]
    [InlineData("--with INC,HOVAL --stat geary", "multivariate_geary", "value")]
    [InlineData("--above 35 --stat join-count --category high", "joins", "value")]
    [InlineData("--above 35 --stat join-count --category high --alternative greater", "joins_p_greater", "p")]
    public void LocalStatisticsMatchSpdep(string options, string reference, string column) =>
        Assert.All(
            Reference("local").Zip(Tool.Rows($"local {Columbus} {options}")),
            pair =>
            {
                if (pair.First.Number(reference) is { } expected)
                    Check.Close(expected, pair.Second.Number(column), Tolerance);
                else
                    Assert.Null(pair.Second.Number(column));
            }
        );

    [SharedTheory]
    [InlineData("", 7.202722790, 0.034638326), InlineData("--x X --y Y", 6.909810978, 0.038797249)]
    public void DutilleulMatchesSpatialPack(string options, double degrees, double p)
    {
        Row row = Tool.Rows($"global {Columbus} --with INC --stat pearson --test dutilleul {options}").Single();
        Check.Close(-0.695589773, row.Number("value"), 0, 1e-9);
        Check.Close(degrees, row.Number("df"), 0, 1e-9);
        Check.Close(p, row.Number("p"), 0, 1e-9);
    }

    [Theory]
    [InlineData(0, "--value x --with slope", "degrees of freedom")]
    [InlineData(1, "--value one --stat join-count", "the one category 'farm'")]
    [InlineData(1, "--value x --above 5000 --stat join-count", "the one category 'low'")]
    [InlineData(1, "--value name --stat join-count", "200 categories")]
    [InlineData(1, "--value zone", "--stat join-count")]
    [InlineData(1, "--value v --covariate name", "200 categories")]
    [InlineData(2, "--value v --stat rao", "--covariate")]
    [InlineData(2, "--value v --stat lee", "--with")]
    [InlineData(0, "--value v --with slope", "no spatial pattern")]
    public void AwkwardInputIsExplained(int exitCode, string options, string part)
    {
        Outcome outcome = Tool.Run($"global {Points()} {options}");
        Assert.Contains(part, outcome.Errors + outcome.Output);
        Assert.Equal(exitCode, outcome.ExitCode);
    }

    [Theory]
    [InlineData("--value wet", "--value wet01")]
    [InlineData("--value wet --stat join-count", "--value wet01 --stat join-count")]
    [InlineData("--value v --covariate zone", "--value v --covariate town,wood")]
    [InlineData("--value v --with slope --per x", "--value rate --with slope_rate --population x")]
    public void TwoWaysOfSayingItAgree(string options, string spelledOut) =>
        Assert.All(
            Tool.Rows($"global {Points()} {spelledOut}").Zip(Tool.Rows($"global {Points()} {options}")),
            pair => Check.Close(pair.First.Number("p").Value, pair.Second.Number("p"), 1e-9)
        );

    [Fact]
    public void JoinCountsHaveARowForEachPairInOrder() =>
        Assert.Equal(
            "farm:farm farm:town farm:wood town:town town:wood wood:wood unlike".Split(),
            Tool.Rows($"global {Points()} --value zone --stat join-count --test permutation").Select(row => row["pair"])
        );

    private static Row[] Reference(string scope) => Row.ReadAll(Repository.Shared($"reference/columbus-pairs-{scope}.csv"));

    private string Points()
    {
        var random = new Random(1);
        string[] zones = ["town", "farm", "wood"];
        string Line(int area)
        {
            int x = 1000 + 10 * area;
            int slope = x + random.Next(50);
            int v = random.Next(1000);
            int zone = random.Next(3);
            bool wet = random.Next(3) == 0;
            return $"{x},{random.Next(300)},{slope},{v},farm,place {area},{zones[zone]},{(zone == 0 ? 1 : 0)},{(zone == 2 ? 1 : 0)},"
                + $"{wet},{(wet ? 1 : 0)},{(double)v / x},{(double)slope / x}\n";
        }
        folder.Write(
            "points.csv",
            "x,y,slope,v,one,name,zone,town,wood,wet,wet01,rate,slope_rate\n" + string.Concat(Enumerable.Range(0, 200).Select(Line))
        );
        return $"{folder.At("points.csv")} --x x --y y --permutations 999";
    }
}
