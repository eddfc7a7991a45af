using MathNet.Numerics.Distributions;

namespace SpatialAuto.Cli.Tests;

/// <summary>Maps on which the usual way to a spot fails: a huge city, an outbreak among zeros, and many outliers at once.</summary>
public sealed class SpotEdgeTests : IDisposable
{
    private const int Side = 12;
    private const int City = 66;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(2), InlineData(5), InlineData(20)]
    public void ACityIsASpotHoweverHighItRaisesTheMap(double risk)
    {
        var random = new Random(1);
        double People(int area) => area == City ? 300_000 : 10_000;
        string input = Table(area => Poisson.Sample(random, People(area) * 0.01 * (area == City ? risk : 1)), People);
        Assert.Equal([$"P{City}"], Tool.Rows($"hotspots {input}").Select(spot => spot["name"]));
    }

    [Theory]
    [InlineData(30, 0, "high"), InlineData(970, 1000, "low"), InlineData(1, 0, "none")]
    public void AFirstOutbreakStandsOutFromAnUnvaryingRest(int count, int elsewhere, string outlier)
    {
        string input = Table(area => area == City ? count : elsewhere, _ => 1000);
        Assert.Equal(outlier, Tool.Rows($"rates {input}")[City]["outlier"]);
        Assert.Equal(outlier == "none" ? 0 : 3, Tool.Run($"hotspots {input} --fail-if-significant").ExitCode);
    }

    [Fact]
    public void ASteadySpotsOutliersLetNoNoiseThroughTheGate()
    {
        string Night(int seed)
        {
            var random = new Random(seed);
            return Table(area => Poisson.Sample(random, area % Side < 4 && area / Side < 4 ? 300 : 100), _ => 10_000);
        }
        Tool.Succeed($"hotspots {Night(0)} --direction high --rows areas --out {folder.At("before.csv")}");
        string since = $"--direction high --permutations 199 --baseline {folder.At("before.csv")} --fail-if-significant";
        Assert.InRange(Enumerable.Range(1, 40).Count(seed => Tool.Run($"hotspots {Night(seed)} {since}").ExitCode != 0), 0, 2);
    }

    [Fact]
    public void AnAmountPerAnExpectedOneHasNoUnit()
    {
        string Spots(double unit)
        {
            var random = new Random(2);
            double Cost(int area) => unit * 1000 * (1 + random.NextDouble() + (area < 2 * Side ? 0.6 : 0));
            string input = Table(Cost, _ => unit * 1500, "expected_cost");
            return string.Concat(Tool.Rows($"hotspots {input} --rows areas").Select(area => area["spot"]));
        }
        Assert.NotEmpty(Spots(1));
        Assert.Equal(Spots(1), Spots(1.0 / (1 << 20)));
    }

    [Fact]
    public void ARasterOfSpotsIsABaseline()
    {
        var random = new Random(1);
        string Row(int y) => string.Join(' ', Enumerable.Range(0, Side).Select(x => random.Next(10) + (x < 4 && y < 4 ? 50 : 0)));
        string cells = string.Join('\n', Enumerable.Range(0, Side).Select(Row));
        string raster = folder.Write("r.asc", $"ncols {Side}\nnrows {Side}\nxllcorner 0\nyllcorner 0\ncellsize 1000\n{cells}\n");
        string spots = $"hotspots {raster} --value band1 --direction high";
        Tool.Succeed($"{spots} --out {folder.At("before.tif")}");
        Assert.Equal(["ongoing"], Tool.Rows($"{spots} --baseline {folder.At("before.tif")}").Select(spot => spot["status"]));
    }

    private string Table(Func<int, double> value, Func<int, double> people, string per = "people")
    {
        string Line(int area) =>
            FormattableString.Invariant(
                $"P{area},{1000 * (area % Side) + area * area % 97},{1000 * (area / Side) + area * area % 89},{value(area)},{people(area)}"
            );
        string path = folder.Write("t.csv", string.Join('\n', Enumerable.Range(0, Side * Side).Select(Line).Prepend($"id,x,y,v,{per}")));
        return $"{path} --id id --x x --y y --value v --per {per}";
    }
}
