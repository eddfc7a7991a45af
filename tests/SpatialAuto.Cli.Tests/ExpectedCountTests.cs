namespace SpatialAuto.Cli.Tests;

/// <summary>Strata, Poisson regression and the rates command.</summary>
public sealed class ExpectedCountTests : IDisposable
{
    private const string Health = "../shared/data/health";
    private const string Ages = "samples/towns/cases-by-age.csv";
    private const string Adjusted = "--value cases --per population --strata age";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SharedFact]
    public void PennsylvaniaMatchesTheReference()
    {
        Row[] rows = Tool.Rows(
            $"rates {Health}/pennsylvania-strata.csv --id county --value cases --per population --strata race,gender,age"
        );
        Row[] reference = Row.ReadAll(Repository.Shared("reference/pennsylvania-rates.csv"));
        Assert.Equal(reference.Select(row => row["id"]), rows.Select(row => row["id"]));
        string[] theirs = ["observed", "expected", "smr", "smr_exact_low", "smr_exact_high", "eb_smr"];
        string[] ours = ["observed", "expected", "ratio", "ratio_low", "ratio_high", "smoothed_ratio"];
        foreach ((Row expected, Row row) in reference.Zip(rows))
            Assert.All(theirs.Zip(ours), column => Check.Close(expected.Number(column.First).Value, row.Number(column.Second), 1e-9));
    }

    [Fact]
    public void AZoneWithoutEventsIsNamed()
    {
        string table = folder.Write(
            "t.csv",
            string.Join(
                '\n',
                Enumerable.Range(0, 12).Select(i => $"a{i},{(i % 3 == 2 ? 0 : i + 1)},100,{"xyz"[i % 3]}z").Prepend("id,cases,pop,zone")
            )
        );
        Outcome outcome = Tool.Run($"rates {table} --id id --value cases --per pop --covariate zone --regression poisson");
        Assert.Equal(1, outcome.ExitCode);
        Check.Mentions(outcome.Errors, "there are no events where 'zone' is zz", "--where 'zone!=zz'");
        Check.Mentions(
            Tool.Succeed($"rates {table} --id id --value cases --per pop --covariate zone --regression poisson --where zone!=zz").Output,
            "rate_ratio",
            "zone=yz",
            "adjusted for zone"
        );
    }

    [Fact]
    public void StrataEqualAPlainCalculationWithGroupsAndSuppressedCells()
    {
        var random = new Random(1);
        var cells = (
            from year in new[] { 1, 2 }
            from area in Enumerable.Range(1, 16)
            from age in new[] { "young", "old" }
            select (
                Year: year,
                Id: $"A{area:00}",
                Age: age,
                Cases: area == 3 && age == "old" ? double.NaN : random.Next(40),
                People: random.Next(100, 900)
            )
        ).ToArray();
        string table = folder.Write(
            "t.csv",
            string.Join(
                '\n',
                cells
                    .Select(cell => $"{cell.Id},{cell.Year},{cell.Age},{cell.Cases},{cell.People},{2 * cell.Cases}")
                    .Prepend("code,year,age,cases,population,twice")
            )
        );
        double Ratio(string id, int year)
        {
            var known = cells.Where(cell => cell.Year == year && !double.IsNaN(cell.Cases)).ToArray();
            double Rate(string age) =>
                known.Where(cell => cell.Age == age).Sum(cell => cell.Cases)
                / known.Where(cell => cell.Age == age).Sum(cell => cell.People);
            return known.Where(cell => cell.Id == id).Sum(cell => cell.Cases)
                / known.Where(cell => cell.Id == id).Sum(cell => cell.People * Rate(cell.Age));
        }
        string local = $"local cases/formats/g.geojson --id code --data {table} {Adjusted} --test normal";
        Assert.All(Tool.Rows($"{local} --by year"), row => Check.Close(Ratio(row["id"], (int)row.Number("group")), row.Number("x"), 1e-12));
        Assert.All(
            Tool.Rows($"rates {table} --id code {Adjusted} --where year=2"),
            row => Check.Close(Ratio(row["id"], 2), row.Number("ratio"), 1e-12)
        );
        Assert.All(
            Tool.Rows($"{local} --where year=2 --minus year=1"),
            row => Check.Close(Ratio(row["id"], 2) - Ratio(row["id"], 1), row.Number("x"), 1e-10)
        );
        string pair = $"global cases/formats/g.geojson --id code --data {table} {Adjusted} --where year=2 --with twice --stat pearson";
        Check.Close(1, Tool.Rows(pair)[0].Number("value"), 1e-12);
        Outcome outcome = Tool.Succeed($"{local} --where year=2");
        Check.Mentions(outcome.Errors, "warning", "'cases' is missing in 1 row", "with their 'population'");
        Check.Mentions(outcome.Output, "(adjusted for age)");
    }

    [Theory]
    [
        InlineData("global --test auto"),
        InlineData("local --test poisson"),
        InlineData("scan"),
        InlineData("correlogram"),
        InlineData("bounds"),
        InlineData("variogram")
    ]
    [InlineData("simulate --replicates 2"), InlineData("global --covariate income --regression poisson --test auto")]
    public void EveryCommandTakesObservedPerExpected(string command)
    {
        Row[] rates = Tool.Rows($"rates {Ages} --id code {Adjusted}");
        IEnumerable<string> lines = rates.Zip(
            File.ReadLines(Repository.At(Ages)).Skip(1).DistinctBy(line => line[..3]),
            (row, line) => $"{row["id"]},{row["observed"]},{row["expected"]},{line.Split(',')[^1]}"
        );
        string table = folder.Write("t.csv", string.Join('\n', lines.Prepend("code,cases,expected,income")));
        Row[] byStrata = Tool.Rows($"{command} {Tool.Towns} --data {Ages} {Adjusted}");

        string column = command.Split(' ')[0] switch
        {
            "bounds" => "moran",
            "simulate" => "rejection_rate",
            _ => "p",
        };
        Assert.All(
            Tool.Rows($"{command} {Tool.Towns} --data {table} --value cases --per expected").Zip(byStrata),
            pair => Check.Close(pair.First.Number(column).Value, pair.Second.Number(column), 1e-9)
        );
    }

    [Fact]
    public void ExactLimitsLeaveTheirTailsAtAnyCount()
    {
        double[] counts = [.. Enumerable.Range(0, 60).Select(power => Math.Floor(Math.Pow(1.3, power)))];
        string table = folder.Write(
            "t.csv",
            string.Join('\n', counts.Select((count, area) => $"a{area},{count},{count + 1}").Prepend("id,cases,expected"))
        );
        foreach (Row row in Tool.Rows($"rates {table} --id id --value cases --per expected --alpha 0.01"))
        {
            double Chance(string limit, int more) =>
                MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(
                    row.Number("observed").Value + more,
                    row.Number(limit).Value * row.Number("expected").Value
                );
            Check.Close(0.005, Chance("ratio_low", 0), 1e-5);
            Check.Close(0.005, 1 - Chance("ratio_high", 1), 1e-5);
        }
    }

    [Fact]
    public void RepeatedIdsAreOfferedTheirStrata() =>
        Check.Mentions(Tool.Run($"global {Tool.Towns} --data {Ages} --value cases --per population").Errors, "--strata age");

    [SharedFact]
    public void AachenAndHeinsbergAreOutliers()
    {
        string rates = $"rates {Health}/meningococcal.gpkg --id id --value casesB --per POPULATION --label GEN";
        Assert.Equal(["Aachen", "Heinsberg"], Tool.Rows(rates).Where(row => row["outlier"] != "none").Select(row => row["label"]).Order());
        Outcome outcome = Tool.Run($"{rates} --plot {folder.At("f.svg")} --out {folder.At("r.gpkg")} --fail-if-significant");
        Assert.Equal(3, outcome.ExitCode);
        Check.Mentions(outcome.Errors, "Aachen (34 observed, 1.27 expected)", "not a test of geography");
        Check.Mentions(File.ReadAllText(folder.At("f.svg")), "Heinsberg");
    }
}
