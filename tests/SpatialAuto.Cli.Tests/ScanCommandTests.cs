using System.Globalization;

namespace SpatialAuto.Cli.Tests;

/// <summary>The scan as the tool runs it: SaTScan's results and known regions.</summary>
public sealed class ScanCommandTests : IDisposable
{
    private const string Health = "../shared/data/health";
    private const string Cases = "--id id --value cases --x x --y y";
    private const string NewYork = $"{Health}/new-york.csv {Cases} --per population --metric euclidean";
    private const string Pennsylvania = $"{Health}/pennsylvania-points.csv {Cases} --metric great-circle --test poisson";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SharedTheory]
    [
        InlineData("ny-high-50", $"{NewYork} --test poisson --max-share 0.5"),
        InlineData("ny-high-10", $"{NewYork} --test poisson --max-share 0.1")
    ]
    [
        InlineData("ny-low-50", $"{NewYork} --test poisson --max-share 0.5 --direction low"),
        InlineData("ny-bernoulli", $"{NewYork} --test binomial --max-share 0.5")
    ]
    [InlineData("neast-high-50", $"{Health}/neast-points.csv {Cases} --per population --test poisson --max-share 0.5")]
    [
        InlineData("pennlc-crude", $"{Pennsylvania} --per population --max-share 0.5"),
        InlineData("pennlc-adjusted", $"{Pennsylvania} --per expected --max-share 0.5")
    ]
    [InlineData(
        "pennlc-adjusted",
        $"{Health}/pennsylvania.gpkg --id id --data {Health}/pennsylvania-strata.csv --data-id county --value cases --per population --strata race,gender,age --test poisson --max-share 0.5"
    )]
    [InlineData("humberside-bernoulli", $"{Health}/humberside.csv {Cases} --per population --test binomial --max-share 0.5")]
    public void CountTestsFindSatScansRegions(string run, string arguments)
    {
        // Far weaker regions tie with each other, or fall outside any level.
        Row[] expected =
        [
            .. Row.ReadAll(Repository.Shared("reference/scan.csv"))
                .Where(row => row["run"] == run && (row.Number("p") ?? (row.Number("llr") < 2.5 ? 1 : 0)) < 0.995),
        ];
        Row[] areas = Tool.Rows($"scan {arguments} --alpha 0.999999 --rows areas");
        Assert.NotEmpty(expected);
        foreach (Row region in expected)
        {
            // Regions of equal strength may come in any order.
            string number = areas.Single(area => area["id"] == region["members"].Split(' ')[0])["region"];
            Row[] members = [.. areas.Where(area => area["region"] == number)];
            Assert.Equal(region["members"].Split(' ').Order(), members.Select(area => area["id"]).Order());
            Check.Close(region.Number("llr").Value, members[0].Number("statistic"), 0, 1e-6);

            // The reference has 999 draws or more.
            if (region.Number("p") is { } p)
                Check.Share(p, members[0].Number("p"), 900);
        }
    }

    [SharedTheory]
    [
        InlineData("scotland.gpkg --value cases --per expected", "sutherland", 3.18),
        InlineData("glasgow.gpkg --value observed --per expected --label name", "Old Shettleston and Parkhead North", 1.35)
    ]
    [
        InlineData("meningococcal.gpkg --value casesB --per POPULATION --label GEN", "Aachen", 4.2),
        InlineData("georgia.gpkg --value income --se income_se --label NAME", "Fulton", 1.21)
    ]
    [InlineData("georgia.gpkg --value deaths_male --per pop_at_risk_male --label NAME", "Seminole", 1.44)]
    public void AutoFindsTheKnownRegions(string arguments, string place, double ratio)
    {
        Row[] first = [.. Tool.Rows($"scan {Health}/{arguments} --id id --rows areas").Where(area => area["region"] == "1")];
        Assert.Contains(place, first.Select(area => area[arguments.Contains("--label") ? "label" : "id"]));
        Assert.InRange(first[0].Number("p").Value, 0, 0.05);
        Check.Close(ratio, first[0].Number("ratio"), 0.15);
    }

    [SharedFact]
    public void VariationBetweenAreasIsNotTakenForGeography()
    {
        Outcome outcome = Tool.Run(
            $"scan {Health}/neast.gpkg --id id --value cases --per population --permutations 999 --fail-if-significant"
        );
        Assert.Equal(0, outcome.ExitCode);
        Check.Mentions(
            outcome.Output,
            "more than chance would make it, but no high region stands out beyond that",
            "The poisson test",
            "PADelaware"
        );
    }

    [Fact]
    public void TheRowsTheMapAndTheSentenceTellOfOneRegion()
    {
        string scan = $"scan {Tool.Sids} --label NAME";
        Assert.StartsWith(
            "variable,region,direction,test,center,areas,observed,expected,ratio,mean,statistic,p,label,kind\n",
            Tool.Succeed($"{scan} --format csv").Output.ReplaceLineEndings("\n")
        );
        Row region = Assert.Single(Tool.Rows(scan));
        Outcome outcome = Tool.Run($"{scan} --out {folder.At("r.gpkg")} --plot {folder.At("r.svg")} --fail-if-significant");
        Assert.Equal(3, outcome.ExitCode);
        Check.Mentions(
            outcome.Errors,
            $"{region["areas"]} areas around {region["label"]}",
            $"p = {double.Parse(region["p"], CultureInfo.InvariantCulture):g2}"
        );
        Check.Mentions(File.ReadAllText(folder.At("r.svg")), "in no region");

        Dataset written = Dataset.Open(
            folder.At("r.gpkg"),
            new()
            {
                Id = "id",
                Data = Repository.At("samples/nc-sids/sids.csv"),
                DataId = "FIPS",
                Where = ["region=1"],
            }
        );
        Assert.Contains("Halifax", written.Texts("label"));
        Assert.Equal(region.Number("observed"), written.Numbers("SID74").Values.ToArray().Sum());
        Check.Close(written.Numbers("BIR74").Values.ToArray().Sum() * 667 / 329_962, region.Number("expected"), 1e-12);
    }

    [Theory]
    [
        InlineData("--value SID74,SID79 --per BIR74", 2),
        InlineData("--value SID74 --per BIR74 --covariate NWBIR74", 1),
        InlineData("--value BIR74 --test permutation", 1)
    ]
    [
        InlineData("--value SID79 --per BIR79 --minus SID74 --minus-per BIR74", 1),
        InlineData("--value SID74 --per BIR74 --rate empirical-bayes --max-areas 5", 1)
    ]
    [InlineData("--value SID74 --per BIR74 --covariate NWBIR74 --log NWBIR74 --regression poisson --test poisson", 1)]
    public void ItTakesTheInputsOfLocalAndGivesTheSameBytesOnAnyThreads(string options, int variables)
    {
        string command = $"scan {Tool.Counties} {options} --permutations 199";
        Assert.Equal(variables, Tool.Rows(command).Count(row => row["region"] == "1"));
        Assert.Equal(Tool.Succeed($"{command} --threads 1").Output, Tool.Succeed($"{command} --threads 5").Output);
    }

    [Fact]
    public void DistancesComeFromASpaceOrAWeightsFileAndGroupsRunInTurn()
    {
        string towns = $"scan {Tool.Towns} --data samples/towns/habits.csv --value gaming --permutations 199";
        Assert.InRange(Tool.Rows($"{towns} --space samples/towns/ages.csv")[0].Number("p").Value, 0, 0.05);
        Tool.Succeed($"weights {Tool.Towns} --out {folder.At("w.gal")}");
        Assert.InRange(
            Tool.Rows($"scan samples/towns/habits.csv --id code --value skiing --weights {folder.At("w.gal")}")[0].Number("p").Value,
            0,
            0.05
        );
        Check.Mentions(Tool.Run("scan samples/towns/habits.csv --id code --value skiing").Errors, "needs distances or links");
        Assert.Contains(
            "2010",
            Tool.Rows("scan cases/minus-with/g.geojson --id id --data cases/minus-with/long.csv --value a --by year --permutations 99")
                .Select(row => row["group"])
        );
        Check.Mentions(Tool.Succeed($"{towns} --max-areas 3").Errors, "Regions stop at 3 areas");
    }

    [Fact]
    public void SimulateCountsItsFalseAlarms() =>
        Assert.Equal(
            ["permutation", "poisson", "binomial", "rank", "auto", "rank-trend"],
            Tool.Rows($"simulate {Tool.Sids} --replicates 2 --permutations 99")
                .Where(row => row["scope"] == "scan")
                .Select(row => row["test"])
        );
}
