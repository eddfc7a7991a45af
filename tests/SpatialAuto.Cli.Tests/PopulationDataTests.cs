namespace SpatialAuto.Cli.Tests;

/// <summary>Tables by stratum as they are published, and populations from a table of their own.</summary>
public sealed class PopulationDataTests : IDisposable
{
    private const string Merged = "samples/towns/cases-by-age.csv";
    private const string Cases = "samples/towns/case-counts.csv";
    private const string People = "--population-data samples/towns/populations.csv";
    private const string Adjusted = "--value cases --per population --strata age";
    private const string ByAge = "--id code --value cases --per pop --strata age";

    private readonly TempFolder folder = new();

    /// <summary>The code, age, cases, population and income of each row.</summary>
    private static string[][] Towns => [.. File.ReadLines(Repository.At(Merged)).Skip(1).Select(line => line.Split(','))];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("strata-total-rows", "", "warning: ", "'All ages'", "A01", "expected", 105.97)]
    [InlineData("summed-total-rows", "", "warning: ", "'Persons'", "A01", "expected", 242.95)]
    [InlineData("strata-absent-rows", "", "warning: ", "no row for 60 pairs", "A02", "observed", 7)]
    [InlineData("strata-absent-rows", "full.csv", "", "", "A02", "ratio", 1.633)]
    [InlineData("strata-repeated-population", "", "note: ", "for each 'cause'", "A01", "ratio", 1.302)]
    [InlineData("strata-repeated-population", "table.csv", "", "", "A01", "ratio", 1.815)]
    [InlineData("strata-area-population", "", "warning: ", "nothing is adjusted", "A01", "observed", 146)]
    [InlineData("strata-cases-without-people", "", "warning: ", "row 21 (A05)", "A05", "ratio", 1.049)]
    [InlineData("strata-labels-differ", "", "warning: ", "'05-Sep', 'Oct-14' in 9 areas", "A01", "observed", 50)]
    public void ReportedTablesAreNamedOrRight(
        string name,
        string people,
        string level,
        string cause,
        string id,
        string column,
        double right
    )
    {
        string command = $"rates cases/{name}/table.csv {ByAge} {(people == "" ? "" : $"--population-data cases/{name}/{people}")}";
        string[] said = Tool.Succeed(command).Errors.Split('\n');
        Assert.Contains(said, line => line.StartsWith(level, StringComparison.Ordinal) && line.Contains(cause, StringComparison.Ordinal));
        Assert.Equal(level == "warning: " ? 1 : 0, said.Count(line => line.StartsWith("warning", StringComparison.Ordinal)));
        Assert.Equal(right, Math.Round(Tool.Rows(command).Single(row => row["id"] == id).Number(column).Value, right > 100 ? 2 : 3));
    }

    [Fact]
    public void ALoneLabelIsNamed() =>
        Check.Mentions(
            Tool.Succeed("rates cases/strata-lone/t.csv --id area --value cases --per pop --strata age").Errors,
            "warning",
            "'65 +' in 1 area"
        );

    [Fact]
    public void ASumLeavesTotalsOut()
    {
        const string Command =
            "rates cases/summed-total-rows/map.geojson --id code --data cases/summed-total-rows/table.csv --value cases --per pop --aggregate sum";
        Assert.Equal(233, Tool.Rows(Command)[0].Number("observed"));
        Check.Mentions(Tool.Succeed(Command).Errors, "warning", "'Persons'");
    }

    [Fact]
    public void CountedRecordsTakeTheMapsPopulation()
    {
        Row[] rows = Tool.Rows(
            "rates cases/count-per-shadowed/map.geojson --id code --data cases/count-per-shadowed/records.csv --aggregate count --per pop --strict"
        );
        Check.Close(4.697, rows.Single(row => row["id"] == "A08").Number("ratio"), 0, 0.0005);
    }

    [SharedFact]
    public void PennsylvaniaInOneFileOrTwoIsSoundAndMatchesTheReference()
    {
        const string Whole = "../shared/data/health/pennsylvania-strata.csv";
        const string Options = "--id county --value cases --per population --strata race,gender,age --strict";
        string[][] lines = [.. File.ReadLines(Repository.At(Whole)).Select(line => line.Split(','))];
        string Without(string name, int dropped) =>
            folder.Write(
                name,
                string.Join(
                    '\n',
                    lines
                        .Where(line => line[9 - dropped] != "0")
                        .Select(line => string.Join(',', line.Where((_, index) => index != dropped)))
                )
            );
        Row[] reference = Row.ReadAll(Repository.Shared("reference/pennsylvania-rates.csv"));
        string[] theirs = ["observed", "expected", "smr", "smr_exact_low", "smr_exact_high", "eb_smr"];
        string[] ours = ["observed", "expected", "ratio", "ratio_low", "ratio_high", "smoothed_ratio"];
        foreach (string files in new[] { Whole, $"{Without("c.csv", 5)} --population-data {Without("p.csv", 4)}" })
        {
            Row[] rows = Tool.Rows($"rates {files} {Options}");
            Assert.Equal(reference.Select(row => row["id"]), rows.Select(row => row["id"]));
            foreach ((Row expected, Row row) in reference.Zip(rows))
                Assert.All(theirs.Zip(ours), column => Check.Close(expected.Number(column.First).Value, row.Number(column.Second), 1e-9));
        }
    }

    [Fact]
    public void CountsWithTotalsAndSingleCasesEqualTheMergedTable()
    {
        string single = Write(
            "c.csv",
            "code,age",
            Towns.SelectMany(row => Enumerable.Repeat($"{row[0]},{row[1]}", int.Parse(row[2], null)))
        );
        string merged = $"{Merged} --id code {Adjusted}";
        AssertSame(merged, $"{Cases} --id code {People} {Adjusted}");
        AssertSame(merged, $"samples/towns/towns.geojson --data {Cases} {People} {Adjusted} --where 'age!=All ages' --strict");
        AssertSame(merged, $"{single} --id code --aggregate count {People} --per population --strata age --where 'age!=All ages' --strict");
        AssertSame(merged, $"{Tool.Towns} --data {single} --aggregate count {People} --per population --strata age");
        AssertSame(
            $"{Tool.Towns} --data {Merged} --aggregate sum --value cases --per population",
            $"{Tool.Towns} --data {Cases} {People} --value cases --per population"
        );
    }

    [Theory]
    [InlineData(true), InlineData(false)]
    public void GroupsWorkWhetherOrNotThePopulationsHaveThem(bool hasYears)
    {
        (string[] Row, int Year, int Cases, int People)[] rows =
        [
            .. Towns.Select(row => (row, 1, int.Parse(row[2], null), int.Parse(row[3], null))),
            .. Towns.Select((row, index) => (row, 2, row[0] == "T07" ? 0 : index % 4, int.Parse(row[3], null) + (hasYears ? index : 0))),
        ];
        string merged = Write(
            "m.csv",
            "code,age,year,cases,population",
            rows.Select(each => $"{each.Row[0]},{each.Row[1]},{each.Year},{each.Cases},{each.People}")
        );
        string cases = Write(
            "c.csv",
            "code,age,year,cases",
            rows.Where(each => each.Cases > 0).Select(each => $"{each.Row[0]},{each.Row[1]},{each.Year},{each.Cases}")
        );
        string people = Write(
            "p.csv",
            $"town,age,{(hasYears ? "year" : "census")},population",
            rows.Where(each => hasYears || each.Year == 1).Select(each => $"{each.Row[0]},{each.Row[1]},{each.Year},{each.People}")
        );
        foreach (string option in new[] { "--by year", "--where year=2", "--where age!=70+ --by year" })
        {
            AssertSame(
                $"{merged} --id code {Adjusted} {option}",
                $"{cases} --id code --population-data {people} {Adjusted} {option} --strict"
            );
            AssertSame(
                $"{merged} --id code {Adjusted} {option}",
                $"{Tool.Towns} --data {cases} --population-data {people} {Adjusted} {option}"
            );
        }
    }

    [Fact]
    public void ThePopulationsMayHoldACovariateOrACondition()
    {
        string people = Write("p.csv", "code,age,population,income", Towns.Select(row => $"{row[0]},{row[1]},{row[3]},{row[4]}"));
        foreach (string option in new[] { "--covariate income --regression poisson", "--where income>30" })
        {
            AssertSame($"{Merged} --id code {Adjusted} {option}", $"{Cases} --id code --population-data {people} {Adjusted} {option}");
            AssertSame(
                $"{Merged} --id code {Adjusted} {option}",
                $"{Tool.Towns} --data {Cases} --population-data {people} {Adjusted} {option}"
            );
        }
    }

    [Fact]
    public void CasesWithoutAPopulationAndAreasThatTheCasesDoNotCoverAreWarnings()
    {
        IEnumerable<string> lines = Towns.Where(row => row[0] != "T02").Select(row => $"{row[0]},{row[1]},{row[2]}");
        string cases = Write("c.csv", "code,age,cases", lines.Append("T01,unknown,3").Append("T99,70+,4"));
        string command = $"rates {cases} --id code {People} {Adjusted}";
        Check.Mentions(
            Tool.Succeed(command).Errors,
            "No area has people of 'unknown'",
            "have no population, left out: T99",
            "over 15 cases: T02"
        );
        Assert.Equal([104, 0], Tool.Rows(command).Take(2).Select(row => row.Number("observed")));
    }

    [Fact]
    public void AMapsOwnCountsTakePopulationsFromATable()
    {
        string people = Write("p.csv", "code,pop", Enumerable.Range(1, 36).Select(area => $"A{area:00},{100_000 + area}"));
        Row first = Tool.Rows($"rates cases/count-per-shadowed/map.geojson --id code --value pop --per pop --population-data {people}")[0];
        Assert.Equal((6517, 100_001), (first.Number("observed"), first.Number("population")));
    }

    [Theory]
    [InlineData("--value cases", "--per"), InlineData("--value cases --per cases", "no column 'cases'")]
    [InlineData("--value cases --per population --aggregate mean", "not with a mean")]
    public void WhatCannotWorkIsRefused(string options, string cause) =>
        Check.Mentions(Tool.Run($"global {Tool.Towns} --data {Cases} {People} {options}").Errors, "error", cause);

    private static void AssertSame(string expected, string actual)
    {
        Row[] right = Tool.Rows($"rates {expected}");
        Row[] rows = Tool.Rows($"rates {actual}");
        Assert.Equal(right.Select(row => (row["id"], row["observed"])), rows.Select(row => (row["id"], row["observed"])));
        Assert.All(right.Zip(rows), pair => Check.Close(pair.First.Number("expected").Value, pair.Second.Number("expected"), 1e-12));
    }

    private string Write(string name, string header, IEnumerable<string> lines) =>
        folder.Write(name, string.Join('\n', lines.Prepend(header)));
}
