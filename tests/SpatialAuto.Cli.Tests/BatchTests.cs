using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace SpatialAuto.Cli.Tests;

/// <summary>The gate, the baseline, Markdown and the summary of many variables.</summary>
public sealed class BatchTests : IDisposable
{
    private const int Side = 10;
    private const int Variables = 30;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("global --test auto"), InlineData("local --test auto"), InlineData("scan")]
    public void NoiseFiresTheGateOfEachResultButNotTheAdjustedOne(string command)
    {
        string run = $"{command} {Table()} --all-values --fail-if-significant";
        Outcome each = Tool.Run(run);
        Assert.Equal(3, each.ExitCode);
        Check.Mentions(each.Errors, "--gate adjusted would not fire");
        Assert.Equal(0, Tool.Run($"{run} --gate adjusted").ExitCode);
    }

    [Theory]
    [InlineData("global --test auto --gate adjusted"), InlineData("scan --gate adjusted"), InlineData("hotspots")]
    [InlineData("report --gate adjusted --format markdown")]
    public void AClusterAmongNoiseFiresTheAdjustedGateAndIsNamed(string command)
    {
        Outcome outcome = Tool.Run($"{command} {Table(Corner.SouthWest)} --all-values --fail-if-significant");
        Assert.Equal(3, outcome.ExitCode);
        Check.Mentions(outcome.Errors, "The exit code is 3, for v0.");
    }

    [Theory]
    [InlineData("csv"), InlineData("json"), InlineData("parquet"), InlineData("geojson"), InlineData("gpkg"), InlineData("shp")]
    public void OnlyANewSpotFiresAgainstABaseline(string extension)
    {
        string baseline = folder.At($"before.{extension}");
        Tool.Succeed($"{Spots(Corner.SouthWest)} --rows areas --out {baseline}");
        string Since(params Corner[] raised) => $"{Spots(raised)} --baseline {baseline}";

        Assert.Equal(0, Tool.Run($"{Since(Corner.SouthWest)} --seed 7 --fail-if-significant").ExitCode);
        Assert.Equal(["new", "ongoing"], Tool.Rows(Since(Corner.SouthWest, Corner.NorthEast)).Select(spot => spot["status"]).Order());
        Outcome moved = Tool.Run($"{Since(Corner.NorthEast)} --fail-if-significant");
        Assert.Equal(3, moved.ExitCode);
        Check.Mentions(moved.Output, "New since the baseline: high in", "Gone: high in");
    }

    [Fact]
    public void ABaselineOfSomethingElseIsNeverSilent()
    {
        string baseline = folder.At("before.csv");
        Tool.Succeed($"hotspots {Table()} --value v1 --rows areas --out {baseline}");
        Check.Mentions(Tool.Succeed($"{Spots(Corner.SouthWest)} --baseline {baseline}").Errors, "warning", "no result for 'v0'");

        File.WriteAllText(baseline, File.ReadAllText(baseline).Replace("\nP", "\nQ").Replace(",v1,", ",v0,"));
        Outcome otherAreas = Tool.Run($"{Spots(Corner.SouthWest)} --baseline {baseline}");
        Assert.Equal(1, otherAreas.ExitCode);
        Check.Mentions(otherAreas.Errors, "is of other areas");

        Tool.Succeed($"{Spots(Corner.SouthWest)} --out {baseline}");
        Check.Mentions(Tool.Run($"{Spots(Corner.SouthWest)} --baseline {baseline}").Errors, "error", "for each area");
    }

    [Fact]
    public void ManyVariablesEndInOneSummaryAndTheFileKeepsEveryNote()
    {
        Outcome outcome = Tool.Succeed($"scan {Table()} --all-values --out {folder.At("r.csv")} --notices {folder.At("n.json")}");
        Assert.InRange(outcome.Errors.Split('\n').Length, 1, 10);
        Check.Mentions(outcome.Errors, $"Of {Variables} variables");
        JsonElement[] notices = JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(folder.At("n.json")));
        Assert.Equal(Variables, notices.Count(notice => notice.GetProperty("code").GetString() == "test-chosen"));
    }

    [Theory]
    [InlineData($"global {Tool.Sids}"), InlineData($"local {Tool.Sids}"), InlineData($"scan {Tool.Sids}"), InlineData($"rates {Tool.Sids}")]
    [InlineData($"hotspots {Tool.Sids}"), InlineData($"report {Tool.Sids}"), InlineData($"correlogram {Tool.Sids}")]
    [InlineData($"bounds {Tool.Sids}"), InlineData($"weights {Tool.Counties}"), InlineData("inspect samples/nc-sids/sids.csv")]
    [InlineData("simulate --grid 4x4 --replicates 5"), InlineData("critical-values --grid 4x4 --datasets 2")]
    [InlineData("distances samples/towns/ages.csv --id code"), InlineData($"concentration {Tool.Towns} --data samples/towns/jobs-2020.csv")]
    [InlineData($"variogram {Tool.Towns} --data samples/towns/habits.csv --all-values")]
    public void EveryCommandWritesShortMarkdownAndItsMethods(string command)
    {
        Tool.Succeed($"{command} --out {folder.At("r.md")} --notices {folder.At("n.json")}");
        string[] lines = File.ReadAllLines(folder.At("r.md"));
        Assert.EndsWith(".", lines[0]);
        // No area of this map is a local cluster, and a sentence is all that the weights need.
        int fewestRows = command.Split(' ')[0] is "local" or "weights" ? 0 : 3;
        Assert.InRange(lines.Count(line => line.StartsWith('|')), fewestRows, 22);
        JsonElement[] notices = JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(folder.At("n.json")));
        JsonElement methods = notices.Single(notice => notice.GetProperty("code").GetString() == "methods");
        Assert.Equal(Invocation.Version, methods.GetProperty("facts").GetProperty("version").GetString());
    }

    [Fact]
    public void UsersTextStaysTextInMarkdown()
    {
        string input = Table(Corner.SouthWest);
        File.WriteAllText(folder.At("t.csv"), File.ReadAllText(folder.At("t.csv")).Replace("\nP", "\n[a](b)|<i>*@team*P"));
        string text = Tool.Succeed($"hotspots {input} --value v0 --format markdown").Output;
        Check.Mentions(text, @"\[a\](b)\|\<i\>\*@&#8288;team\*P");
        Assert.DoesNotContain("<i>", text);
    }

    private enum Corner
    {
        SouthWest,
        NorthEast,
    }

    private string Spots(params Corner[] raised) => $"hotspots {Table(raised)} --value v0 --direction high";

    /// <summary>Poisson noise in every column, and in the first three times the risk in nine areas of each given corner.</summary>
    private string Table(params Corner[] raised)
    {
        string Line(int area)
        {
            var random = new Random(area);
            (int x, int y) = (area % Side, area / Side);
            bool isRaised = (raised.Contains(Corner.SouthWest) && x < 3 && y < 3) || (raised.Contains(Corner.NorthEast) && x > 6 && y > 6);
            int people = random.Next(2000, 9000);
            int[] events = [.. Enumerable.Range(0, Variables).Select(_ => Poisson.Sample(random, 0.004 * people))];
            events[0] += isRaised ? Poisson.Sample(random, 0.008 * people) : 0;
            return $"P{area},{1000 * x + random.Next(300)},{1000 * y + random.Next(300)},{people},{string.Join(',', events)}";
        }
        string header = $"id,x,y,people,{string.Join(',', Enumerable.Range(0, Variables).Select(column => $"v{column}"))}";
        string path = folder.Write("t.csv", string.Join('\n', Enumerable.Range(0, Side * Side).Select(Line).Prepend(header)));
        return $"{path} --id id --x x --y y --per people";
    }
}
