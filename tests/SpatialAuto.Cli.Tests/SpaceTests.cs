namespace SpatialAuto.Cli.Tests;

/// <summary>The commands on distances find the patterns that were built into the synthetic towns.</summary>
public sealed class SpaceTests : IDisposable
{
    private const string Habits = Tool.Towns + " --data samples/towns/habits.csv --all-values";
    private const string Ages = "--space samples/towns/ages.csv";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("variogram", ""), InlineData("global", "--stat moran --test permutation"), InlineData("correlogram", "--bands 1")]
    public void EachHabitIsFoundInItsOwnSpace(string command, string options)
    {
        string[] Found(string space) =>
            [.. Tool.Rows($"{command} {Habits} {options} {space}").Where(row => row.Number("p") < 0.001).Select(row => row["variable"])];
        Assert.Equal(["skiing"], Found("--space geography"));
        Assert.Equal(["gardening", "gaming"], Found(Ages + ":js"));
    }

    [Fact]
    public void ModelSelectionKeepsTheDistanceThatWinsMostVariables()
    {
        Row[] chosen = Tool.Rows($"variogram {Habits} {Ages} --select-model");
        string model = $"--model {chosen[0]["correlated_model"]},{chosen[0]["uncorrelated_model"]}";
        string winner = new[] { "l2", "l1", "js", "wasserstein" }
            .SelectMany(distance => Tool.Rows($"variogram {Habits} {Ages}:{distance} --model {chosen[0]["correlated_model"]},6"))
            .GroupBy(row => row["variable"])
            .CountBy(rivals => rivals.MaxBy(row => row.Number("log_likelihood_ratio"))["space"])
            .MaxBy(tally => tally.Value)
            .Key;
        Assert.Equal([winner], chosen.Select(row => row["space"]).Distinct());
        Assert.Equal(
            Tool.Rows($"variogram {Habits} {Ages}:{winner[5..]} {model}").Select(row => row["log_likelihood_ratio"]),
            chosen.Select(row => row["log_likelihood_ratio"])
        );
    }

    [Fact]
    public void AreasThatASpaceLacksAreMissing()
    {
        string partial = folder.Write(
            "ages.csv",
            string.Join(
                '\n',
                File.ReadLines(Repository.At("samples/towns/ages.csv")).Where(line => !line.StartsWith("T02", StringComparison.Ordinal))
            )
        );
        Assert.Equal("missing", Tool.Rows($"local {Habits} --space {partial}")[1]["cluster"]);
        Assert.Equal(
            Tool.Succeed($"variogram {Habits} {Ages} --where code!=T02").Output,
            Tool.Succeed($"variogram {Habits} --space {partial}").Output
        );
    }

    [Fact]
    public void ComparingDatesFlagsTheIndustryThatMoved()
    {
        Row[] Jobs(int year, string more = "") =>
            Tool.Rows($"concentration {Tool.Towns} --data samples/towns/jobs-{year}.csv --reference total {more}");
        Row moved = Assert.Single(Jobs(2020, "--compare samples/towns/jobs-2010.csv"), row => row["unusual"] == "True");
        Assert.Equal("software", moved["variable"]);
        Assert.Equal(Jobs(2020)[2].Number("w_distance") - Jobs(2010)[2].Number("w_distance"), moved.Number("w_distance_change"));
    }

    [Theory]
    [InlineData("class,f0,m0,m5\nm5,8.2,5,0\nm0,3.2,0,5\nf0,0,3.2,8.2\n"), InlineData("m0,m5,f0\n0,5,3.2\n5,0,8.2\n3.2,8.2,0\n")]
    public void ACostMatrixIsMatchedByName(string costs)
    {
        string command =
            $"distances {folder.Write("t.csv", "id,m0,m5,f0\na,10,0,0\nb,0,1,3\n")} --id id --distance wasserstein --cost "
            + $"{folder.Write("cost.csv", costs)}";
        Check.Close(0.25 * 5 + 0.75 * 3.2, Tool.Rows(command)[0].Number("distance"), 1e-14);
        Check.Close(Math.Sqrt(0.25 * 25 + 0.75 * 3.2 * 3.2), Tool.Rows(command + " --order 2")[0].Number("distance"), 1e-14);
        folder.Write("cost.csv", costs.Replace(",5,", ",6,"));
        Check.Mentions(Tool.Run(command).Errors, "same both ways");
    }
}
