namespace SpatialAuto.Cli.Tests;

/// <summary>Totals that are not exact, labels that only sound like totals, and populations that do not line up with their cases.</summary>
public sealed class MismatchedTableTests : IDisposable
{
    private const string Rates = "--id id --value cases --per pop";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ATotalWithCasesOfUnknownAgeIsStillLeftOut()
    {
        string table = Write(
            "id,age,cases,pop",
            a => [$"young,{20 + a},{900 + a}", $"old,{50 + 3 * a},{400 + 7 * a}", $"0-99,{72 + 4 * a},{1300 + 8 * a}"]
        );
        Assert.Equal("70", Tool.Rows($"rates {table} {Rates} --strata age")[0]["observed"]);
    }

    [Fact]
    public void ALabelThatFallsShortOfTheOthersIsNoTotal()
    {
        string table = Write("id,type,cases,pop", a => [$"ALL,{(a % 2 == 0 ? 30 : 70)},9", $"AML,{30 + a % 3},9", $"CML,{15 + a % 5},9"]);
        Assert.Equal(75, Sums(table)[0]);
    }

    [Fact]
    public void ATotalStaysInAYearThatHasNoParts()
    {
        string[] Year(int a, int year) => [$"{year},M,{10 + a}", $"{year},F,{20 + 2 * a}", $"{year},Total,{30 + 3 * a}"];
        string table = Write("id,year,sex,cases", a => [.. Year(a, 2019), .. Year(a, 2020).Skip(a == 0 ? 2 : 0)]);
        Assert.Equal([60, 66], Sums(table)[..2]);
    }

    [Fact]
    public void OneCopiedPopulationCountsOnce()
    {
        string people = Write("id,pop", a => [.. Enumerable.Repeat($"{1000 + a}", a == 0 ? 2 : 1)], "p.csv");
        Assert.Equal(
            "1000",
            Tool.Rows($"rates {Write("id,cases", a => [$"{9 + a}"])} {Rates} --population-data {people}")[0]["population"]
        );
    }

    [Fact]
    public void ASubtotalThatTheCasesUseIsTheStratum()
    {
        string cases = Write("id,age,cases", a => [$"0-64,{5 + a}", $"65+,{40 + a}"]);
        string people = Write(
            "id,age,pop",
            a => [$"0-64,{5000 + a * a}", $"65-79,{700 + 9 * a}", $"80+,{200 + a * a}", $"65+,{900 + 9 * a + a * a}"],
            "p.csv"
        );
        Row first = Tool.Rows($"rates {cases} {Rates} --strata age --population-data {people} --strict")[0];
        Assert.Equal(("45", "5900"), (first["observed"], first["population"]));
    }

    [Fact]
    public void YearsThatOnlyThePopulationsHaveAreNamed()
    {
        string cases = Write("id,year,cases", a => [$"2019,{5 + a}", $"2020,{7 + a}"]);
        string people = Write("id,year,pop", a => [$"2018,{5000 + a}", $"2019,{5100 + a}", $"2020,{5200 + a}"], "p.csv");
        string command = $"rates {cases} {Rates} --population-data {people}";
        Check.Mentions(Tool.Succeed(command).Errors, "warning", "people and no cases: 2018");
        Assert.Equal("10300", Tool.Rows($"{command} --where year!=2018 --strict")[0]["population"]);
    }

    [Fact]
    public void AnAreaThatIsTheTotalOfTheOthersIsNamed()
    {
        string table = Write("id,cases,pop", a => [$"{5 + a},{(a == 19 ? 19_000 : 1000)}"]);
        Check.Mentions(Tool.Succeed($"rates {table} {Rates}").Errors, "warning: The 'pop' of A19 is that of all other areas");
    }

    [Fact]
    public void PopulationsHaveASheetOfTheirOwn()
    {
        string[] sheets = [Write("id,pop", a => [$"{1000 + a}"], "2019.csv"), Write("id,pop", a => [$"{2000 + a}"], "2020.csv")];
        using (var zip = System.IO.Compression.ZipFile.Open(folder.At("p.zip"), System.IO.Compression.ZipArchiveMode.Create))
        {
            Array.ForEach(
                sheets,
                sheet => System.IO.Compression.ZipFileExtensions.CreateEntryFromFile(zip, sheet, Path.GetFileName(sheet))
            );
        }
        string command = $"rates {Write("id,cases", a => [$"{9 + a}"])} {Rates} --population-data {folder.At("p.zip")}";
        Check.Mentions(Tool.Run(command).Errors, "--population-sheet");
        Assert.Equal("2000", Tool.Rows($"{command} --population-sheet 2020.csv")[0]["population"]);
    }

    private double[] Sums(string table) =>
        Dataset
            .Open(
                Write("id,size", a => [$"{a}"], "map.csv"),
                new()
                {
                    Id = "id",
                    Data = table,
                    Aggregate = Aggregation.Sum,
                }
            )
            .Numbers("cases")
            .Values.ToArray();

    private string Write(string header, Func<int, string[]> rowsOfArea, string name = "t.csv") =>
        folder.Write(
            name,
            string.Join('\n', Enumerable.Range(0, 20).SelectMany(area => rowsOfArea(area).Select(row => $"A{area},{row}")).Prepend(header))
        );
}
