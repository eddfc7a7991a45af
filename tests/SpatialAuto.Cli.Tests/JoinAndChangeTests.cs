using System.Text.Json;

namespace SpatialAuto.Cli.Tests;

/// <summary>Records, joins and changes whose right results are known, and the library calls beside them.</summary>
public sealed class JoinAndChangeTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("sum-per-partial", "--aggregate sum --value cases --per pop", 0.074268)]
    [InlineData("mean-ignores-population", "--aggregate mean --value income --population people", 0.506761)]
    [InlineData("minus-without-where", "--aggregate count --minus year=2022 --where year=2023", 0.108022)]
    [InlineData("minus-without-where", "--aggregate count --minus year=2022 --where year>2022 --where year<=2023", 0.108022)]
    [InlineData("where-twice", "--data-x lon --data-y lat --aggregate count --where kind=theft --where kind=fraud", 0.189401)]
    [InlineData("loose-id-collision", "--value v", 0.221342), InlineData("decimal-tract-ids", "--value v", 0.468920)]
    public void MoransIIsRight(string name, string options, double expected) =>
        Check.Close(expected, Tool.Rows($"{Case(name)} {options} --test normal")[0].Number("value"), 0, 5e-7);

    [Fact]
    public void AChangeNeedsTwoGroupsThatDoNotOverlap()
    {
        Outcome outcome = Tool.Run($"{Case("minus-without-where")} --aggregate count --minus year=2022");
        Assert.Equal(2, outcome.ExitCode);
        Check.Mentions(outcome.Errors, "--where", "--by");
    }

    [Fact]
    public void APartnerThatChangesIsNamedSo() =>
        Assert.Equal(
            "b minus b at year=2010",
            Tool.Rows(
                "global cases/minus-with/g.geojson --id id --data cases/minus-with/long.csv --value a --with b --by year --minus year=2010"
            )[0]["with"]
        );

    [Fact]
    public void UnusedRowsBesideEmptyAreasAreAWarningAndAreCounted()
    {
        string notices = folder.At("notices.json");
        Outcome outcome = Tool.Run($"{Case("unmatched-become-zero")} --aggregate count --strict --notices {notices}");
        Assert.Equal(1, outcome.ExitCode);
        Check.Mentions(outcome.Errors, "warning", "31 rows", "4 areas");
        JsonElement counted = JsonSerializer
            .Deserialize<JsonElement[]>(File.ReadAllText(notices))
            .Single(notice => notice.GetProperty("code").GetString() == "rows-counted");
        Assert.Equal(31, counted.GetProperty("facts").GetProperty("unmatched").GetInt32());
    }

    [Theory]
    [InlineData("global --value SID74 --with BIR74 --population BIR74", "are related")]
    [InlineData("global --value SID74 --per BIR74 --covariate NWBIR74 --stat rao,moran --test auto", "the rank-trend test was chosen")]
    [InlineData("local --value SID74 --covariate NWBIR74 --stat losh --test auto", "because residuals cannot be shuffled")]
    [InlineData(
        "global --value SID79 --per BIR79 --se SID74 --where SID74>0 --test normal",
        "warning: 'SID79': 'SID74' is taken as the standard error"
    )]
    [InlineData("global --value SID74", "For a rate, give --per BIR74")]
    [InlineData("global --value SID79 --per BIR79 --minus SID74 --minus-per BIR74", "SID79 minus SID74, per BIR79 and BIR74")]
    [InlineData("local --value SID74 --stat join-count --above 4 --population BIR74", "--population has no effect")]
    [InlineData("local --value SID74 --stat join-count --above 4 --seed 1", "--seed has no effect")]
    [InlineData("local --value SID74 --stat join-count --above 4 --quadrants lag-mean", "--quadrants has no effect")]
    public void TheWordsAreTrue(string command, string words)
    {
        Outcome outcome = Tool.Succeed($"{command} {Tool.Counties}");
        Check.Mentions(outcome.Errors + outcome.Output, words);
    }

    [Fact]
    public void AChangeInRateShowsThePeopleAndNotItsReliability()
    {
        Tool.Succeed(
            $"report {Tool.Counties} --value NWBIR79 --minus NWBIR74 --per BIR74 --label NAME --adjust none --out {folder.At("r.html")}"
        );
        Dataset data = Counties();
        Variable change = new VariableReader(data, new() { Per = "BIR74", Minus = "NWBIR74" }).Read("NWBIR79").Variable;
        Assert.Equal(1421, change.AtRisk.Values.Span[data.Texts("NAME").ToList().IndexOf("Northampton")]);
        Assert.DoesNotMatch(@"BIR74 [\d,]+\.5", File.ReadAllText(folder.At("r.html")));
    }

    [Fact]
    public void NoticesOfManyVariablesComeInOneOrderOnAnyThreads()
    {
        string Cells(int area) =>
            string.Join(',', Enumerable.Range(0, 500).Select(column => column % 16 == area ? "" : $"{(area * area + column) % 17}.5"));
        IEnumerable<string> rows = Enumerable.Range(0, 16).Select(area => $"A{area + 1:00},{Cells(area)}");
        string table = folder.Write(
            "wide.csv",
            string.Join('\n', rows.Prepend($"code,{string.Join(',', Enumerable.Range(0, 500).Select(column => $"v{column}"))}"))
        );
        string Errors(int threads) =>
            Tool.Succeed(
                $"global cases/formats/g.geojson --id code --data {table} --all-values --test auto --permutations 9 --format csv --threads {threads}"
            ).Errors;
        Assert.All([2, 7], threads => Assert.Equal(Errors(1), Errors(threads)));
    }

    [Fact]
    public void ArraysCanBeTestedAutomaticallyAndSayWhenTheyAreNot()
    {
        Dataset data = Counties();
        SpatialWeights weights = data.Region().SelectAll().Weights;
        var deaths = new Variable("SID74", data.Numbers("SID74").Values) { Per = data.Numbers("BIR74") };
        Assert.Equal(Tool.Rows($"global {Tool.Sids} --test auto")[0].Number("p"), AutoTest.Global(deaths, weights).P);
        Assert.Equal(
            Tool.Rows($"local {Tool.Sids} --test auto").Select(row => row.Number("p")),
            AutoTest.Local(deaths, weights).Select(row => row.P)
        );

        List<Notice> notices = [];
        LocalMoran.PermutationTest(
            deaths.Values.Span,
            weights,
            new LocalAnalysisOptions { Test = TestMethod.Auto, OnNotice = notices.Add }
        );
        Moran.NormalTest(deaths.Values.Span, weights, new GlobalAnalysisOptions { Tests = [TestMethod.Auto], OnNotice = notices.Add });
        Assert.Equal(2, notices.Count(notice => notice is { IsWarning: true, Code: "unused-option" }));
    }

    private static string Case(string name) => $"global cases/{name}/map.geojson --id id --data cases/{name}/t.csv";

    private static Dataset Counties() =>
        Dataset.Open(
            Repository.At("samples/nc-sids/counties.shp"),
            new() { Id = "FIPS", Data = Repository.At("samples/nc-sids/sids.csv") }
        );
}
