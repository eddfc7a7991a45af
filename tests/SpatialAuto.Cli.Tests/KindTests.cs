namespace SpatialAuto.Cli.Tests;

/// <summary>What a variable is taken to be, and what the scan and the outliers make of it. Each file stands for a kind of fault.</summary>
public sealed class KindTests : IDisposable
{
    private const string Cancer = "rates cases/expected-column-name/table.csv --id code --value CANCER --per CEXP";
    private const string Vaccinated = "rates cases/rates-common-events/table.csv --id code --value vaccinated --per eligible";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void RowsAtOnePlaceEnterAWindowTogether()
    {
        Row best = Assert.Single(Tool.Rows("scan cases/scan-coincident-points/points.csv --x x --y y --value case --per people"));
        Assert.Equal("27", best["observed"]);
        Check.Close(2.524, best.Number("statistic").Value, 2e-4);
        Assert.InRange(best.Number("p").Value, 0.05, 1);
    }

    [Theory]
    [InlineData("pop"), InlineData("pop_thousands")]
    public void TheUnitOfAPopulationDoesNotTurnTheSearch(string per)
    {
        Row best = Tool.Rows($"scan {Map("scan-direction-by-unit")} --value cases --per {per}")[0];
        Assert.Equal(("events", "high", "0.0289"), (best["kind"], best["direction"], best["p"]));
    }

    [Theory]
    [InlineData("mothers", "events"), InlineData("expectant_mothers", "events"), InlineData("expected", "expected")]
    public void OnlyTheWordExpectedMakesExpectedCounts(string per, string kind)
    {
        string command = $"rates cases/per-name/t.csv --id id --value stillbirths --per {per}";
        Row area = Tool.Rows(command).Single(row => row["id"] == "A27");
        Assert.Equal(kind, area["kind"]);
        Assert.Equal(kind == "expected", Tool.Succeed(command).Errors.Contains("by its name"));
        if (kind == "events")
            Check.Close(4.33, area.Number("ratio").Value, 2e-3);
    }

    [Fact]
    public void FractionsThatAddUpLikeTheEventsDrawAnOffer()
    {
        Check.Mentions(Tool.Succeed(Cancer).Errors, "'CEXP' is taken as a population", "--kind expected");
        Check.Close(51 / 47.66, Tool.Rows($"{Cancer} --kind expected")[0].Number("ratio").Value, 1e-12);
    }

    [Fact]
    public void ProportionsHaveBinomialLimitsAndOutliers()
    {
        Row[] rows = Tool.Rows(Vaccinated);
        Assert.Equal(["A05", "A21"], rows.Where(row => row["outlier"] == "low").Select(row => row["id"]));
        Assert.DoesNotContain(rows, row => row["outlier"] == "high");
        foreach (Row row in rows)
        {
            // At a Clopper and Pearson limit, the binomial tail beyond the count is half of alpha.
            int count = (int)row.Number("observed").Value;
            int people = (int)row.Number("population").Value;
            double Share(string limit) => row.Number(limit).Value * row.Number("expected").Value / people;
            Check.Close(0.025, MathNet.Numerics.Distributions.Binomial.CDF(Share("ratio_high"), people, count), 1e-6);
            Check.Close(0.975, MathNet.Numerics.Distributions.Binomial.CDF(Share("ratio_low"), people, count - 1), 1e-6);
        }
    }

    [Fact]
    public void OutliersDoNotHideEachOther() =>
        Assert.Equal(
            10,
            Tool.Rows("rates cases/rates-masking/t.csv --id id --value cases --per pop").Count(row => row["outlier"] == "high")
        );

    [Fact]
    public void ALargeAreaDoesNotHideItself()
    {
        string input = $"{Map("large-area-unseen")} --value cases --per pop";
        Assert.Equal(["A15"], Tool.Rows($"rates {input}").Where(row => row["outlier"] != "none").Select(row => row["id"]));
        Check.Mentions(Tool.Succeed($"scan {input} --test poisson").Errors, "is in no window", "A15");
        Check.Mentions(Tool.Succeed($"hotspots {input}").Output, "A15", "no evidence of geography");
    }

    [Fact]
    public void AScanDrawsEnoughForItsLevelOrSaysThatItCannot()
    {
        string scan = $"scan {Points("scan-alpha")} --value cases --per pop --alpha 0.001 --fail-if-significant";
        Assert.Equal(3, Tool.Run(scan).ExitCode);
        Check.Mentions(Tool.Succeed($"{scan} --permutations 99").Errors, "nothing can be significant");
    }

    [Fact]
    public void AOneSidedSearchSaysWhichSideItLeft()
    {
        string input = $"{Points("low-region")} --value vaccinated --per children";
        Check.Mentions(Tool.Succeed($"scan {input}").Output, "no high region", "Low ones were not sought");
        Check.Mentions(Page(input), "The share is low in 9 points");
        Check.Mentions(Page($"{Points("one-sided-sentence")} --value v --alternative less"), "v is not dispersed");
    }

    [Fact]
    public void ARegionThatIsHighOnlyByRankIsCalledSo() =>
        Check.Mentions(
            Tool.Succeed($"scan {Points("high-region-below-one")} --value cases --per pop").Output,
            "is high by rank in 21 areas",
            "most of all A65, lie below it"
        );

    [Fact]
    public void APopulationThatACountTestIgnoresIsMentioned() =>
        Check.Mentions(
            Tool.Succeed($"scan {Points("ignored-population")} --value cases --per pop --population a --test poisson").Errors,
            "--population has no effect"
        );

    [Fact]
    public void ACategoryMakesEachRowOnePerson()
    {
        Row best = Tool.Rows("scan cases/text-column-advice/points.csv --x x --y y --value status --category case")[0];
        Assert.Equal(("proportion", "binomial", "24", "20"), (best["kind"], best["test"], best["areas"], best["observed"]));
        Check.Close(16.981, best.Number("statistic").Value, 5e-5);
    }

    [Fact]
    public void APoissonRegressionFailsOnlyWhereACategoryHasNoEvents()
    {
        const string Fit = "--value cases --per pop --regression poisson --covariate";
        Assert.Equal("expected", Tool.Rows($"global {Points("poisson-false-separation")} {Fit} lat,lat2,lat3")[0]["kind"]);
        Check.Mentions(Tool.Run($"rates cases/separation-wrong-category/table.csv --id code {Fit} type").Errors, "'type' is island");
    }

    [SharedFact]
    public void SmoothingTowardNeighborsIsSpdeps()
    {
        Row[] rows = Tool.Rows("rates ../shared/data/health/glasgow.gpkg --id id --value observed --per expected");
        Row[] reference = Row.ReadAll(Repository.Shared("reference/glasgow-local-smoothing.csv"));
        Assert.Equal(reference.Select(row => row["id"]), rows.Select(row => row["id"]));
        foreach ((Row right, Row row) in reference.Zip(rows))
            Check.Close(right.Number("local_smoothed_ratio").Value, row.Number("local_smoothed_ratio").Value, 1e-10);
    }

    private static string Points(string name) => $"cases/{name}/t.csv --id id --x x --y y";

    private static string Map(string name) => $"cases/{name}/map.geojson --data cases/{name}/table.csv --id code";

    private string Page(string input) => Tool.Succeed($"report {input} --out {folder.At("page.html")}").Errors;
}
