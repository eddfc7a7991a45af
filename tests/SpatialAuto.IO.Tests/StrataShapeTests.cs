using MathNet.Numerics.Distributions;

namespace SpatialAuto.IO.Tests;

/// <summary>A clean table by age, reshaped as downloads and merges leave it, gives the clean result or a notice of the cause.</summary>
public class StrataShapeTests : FileTest
{
    private const int Areas = 40;
    private static readonly string[] Ages = ["0-19", "20-39", "40-64", "65-79", "80+"];
    private static readonly double[] Risks = [0.0004, 0.001, 0.004, 0.01, 0.03];

    /// <summary>In the order in which they would be applied to one table.</summary>
    public enum Shape
    {
        AreaPopulation,
        CasesWithoutPeople,
        OtherLabels,
        BothSexes,
        Causes,
        Subtotal,
        AllAges,
        AbsentRows,
    }

    public static TheoryData<Shape, Shape> Pairs
    {
        get
        {
            TheoryData<Shape, Shape> pairs = [];
            foreach (Shape first in Enum.GetValues<Shape>())
            {
                foreach (Shape second in Enum.GetValues<Shape>().Where(second => second >= first))
                    pairs.Add(first, second);
            }
            return pairs;
        }
    }

    [Theory, MemberData(nameof(Pairs))]
    public void EachShapeIsNamedAndItsRemedyGivesTheCleanResult(Shape first, Shape second)
    {
        Shape[] shapes = [.. new[] { first, second }.Distinct()];
        foreach (int seed in Enumerable.Range(100 * (int)first + 10 * (int)second, 3))
        {
            Line[] clean = Clean(seed);
            Dictionary<string, double> right = PlainRatios(clean);
            Dictionary<string, double> ratios = Ratios(Reshape(clean, shapes, seed));
            Assert.All(shapes, shape => Assert.Contains(Notices, notice => notice.Code == CodeOf(shape)));
            if (shapes.All(shape => CodeOf(shape) == "total-rows"))
                AssertSame(right, ratios);

            // Labels are mended in the file, totals by the conditions that are offered, and all else by the populations.
            Line[] mended = Reshape(clean, [.. shapes.Except([Shape.OtherLabels])], seed);
            Ratios(mended);
            DatasetOptions remedies = new()
            {
                Where = Offers("DatasetOptions.Where"),
                PopulationData = Offers("DatasetOptions.PopulationData").FirstOrDefault(),
            };
            if (shapes.Intersect([Shape.AreaPopulation, Shape.CasesWithoutPeople, Shape.AbsentRows]).Any())
                remedies = remedies with { PopulationData = WritePopulations(clean) };
            AssertSame(right, Ratios(mended, remedies));
            Assert.DoesNotContain(Notices, notice => notice.IsWarning);
        }
    }

    [Theory]
    [InlineData("small"), InlineData("empty"), InlineData("omitted"), InlineData("years"), InlineData("equal"), InlineData("half")]
    public void SoundTablesDrawNoWarningInOneFileOrTwo(string kind)
    {
        foreach (int seed in Enumerable.Range(0, 10))
        {
            var random = new Random(seed);
            Line[] clean = Clean(seed);
            bool IsEmptied(Line line) => line.Age == "80+" && random.Next(4) == 0;
            int Others(Line line) => clean.Where(other => other.Area == line.Area && other != line).Sum(other => other.People);
            Line[] lines = kind switch
            {
                "small" => [.. clean.Select(line => line with { People = 1 + line.People / 400, Cases = random.Next(5) == 0 ? 1 : 0 })],
                "empty" => [.. clean.Select(line => IsEmptied(line) ? line with { People = 0, Cases = 0 } : line)],
                "omitted" => [.. clean.Where(line => !IsEmptied(line))],
                "years" =>
                [
                    .. clean.SelectMany(line =>
                        Split(line.Cases, 3, random).Select((cases, year) => line with { Cases = cases, Cause = $"{2020 + year}" })
                    ),
                ],
                "equal" => [clean[0] with { People = clean[1].People, Cases = clean[1].Cases }, .. clean[1..]],
                _ => [.. clean.Select(line => line.Age == "0-19" ? line with { People = Others(line) } : line)],
            };
            AssertSame(PlainRatios(lines), Ratios(lines));
            Assert.DoesNotContain(Notices, notice => notice.IsWarning);
            AssertSame(
                PlainRatios(lines),
                Ratios([.. lines.Where(line => line.Cases > 0)], new() { PopulationData = WritePopulations(lines) })
            );
            Assert.DoesNotContain(Notices, notice => notice.IsWarning);
        }
    }

    [Fact]
    public void TotalsAreFoundWhereTheirMarginsAreNotCrossedAndAreInTheAccount()
    {
        Line[] clean = Clean(1);
        Line[] bySex = Array.FindAll(Reshape(clean, [Shape.BothSexes], 1), line => line.Sex != "T");
        Line[] lines = [.. bySex, .. Totals(bySex, line => line with { Sex = "T" }), .. Totals(bySex, line => line with { Age = "Z" })];
        AssertSame(PlainRatios(clean), Ratios(lines));
        Assert.Equal(
            new RowAccount(bySex.Length, 0, 0, 0) { TotalsLeftOut = lines.Length - bySex.Length },
            Read(lines, new()).Reading.Rows
        );
    }

    [Fact]
    public void ALargeTableIsSearchedWhateverTheOrderOfItsRows()
    {
        Line[] clean = Clean(2, areas: 4000);
        AssertSame(PlainRatios(clean), Ratios(Reshape(clean, [Shape.AllAges], 2)));
    }

    [Fact]
    public void ARoundedTotalIsLeftOutAndOneThatDoesNotAddUpIsDoubted()
    {
        Line[] clean = Clean(3);
        Line[] totals = Totals(clean, line => line with { Age = "Total" });
        AssertSame(
            PlainRatios(clean),
            Ratios([.. clean, .. totals.Select(line => line with { Cases = line.Cases / 5 * 5 + 5, People = line.People / 100 * 100 })])
        );
        Ratios([.. clean.Where(line => line.Age is "0-19" or "20-39"), .. totals]);
        Check.Mentions(Said, "warning", "'Total' in 'age' looks like a total");
    }

    [Fact]
    public void ASumKeepsATotalThatStandsWithoutItsParts()
    {
        Line[] clean = Clean(4);
        Line[] lines = [.. clean.Where(line => line.Area != "A7"), .. Totals(clean, line => line with { Age = "Z" })];
        string[] ids = [.. clean.Select(line => line.Area).Distinct()];
        Dataset data = Dataset.Open(
            Strip(ids),
            new()
            {
                Id = "id",
                Data = Write(lines),
                Aggregate = Aggregation.Sum,
            }
        );
        double[] right = Array.ConvertAll(ids, id => (double)clean.Where(line => line.Area == id).Sum(line => line.Cases));
        Assert.Equal(right, data.Numbers("cases").Values.ToArray());
        Assert.Equal(right, new VariableReader(data).Read("cases").Variable.Values.ToArray());
    }

    [Fact]
    public void RecordsOfFewKindsHaveNoTotals()
    {
        foreach (int seed in Enumerable.Range(0, 60))
        {
            var random = new Random(seed);
            string[] ids = [.. Enumerable.Range(0, 10 + seed).Select(area => $"A{area}")];
            Line Record(int _) => new(ids[random.Next(ids.Length)], $"{"aabc"[random.Next(4)]}", 1 + random.Next(1 + seed % 3), 1);
            Line[] lines = [.. Enumerable.Range(0, ids.Length * (1 + seed % 7)).Select(Record)];
            Dataset data = Dataset.Open(
                Strip(ids),
                new()
                {
                    Id = "id",
                    Data = Write(lines),
                    Aggregate = Aggregation.Sum,
                }
            );
            Assert.Equal(lines.Sum(line => line.Cases), data.Numbers("cases").Values.ToArray().Sum());
        }
    }

    private static string CodeOf(Shape shape) =>
        shape switch
        {
            Shape.AreaPopulation or Shape.Causes => "repeated-population",
            Shape.CasesWithoutPeople => "cases-without-people",
            Shape.OtherLabels => "uneven-strata",
            Shape.AbsentRows => "absent-strata",
            _ => "total-rows",
        };

    private static Line[] Clean(int seed, int areas = Areas)
    {
        var random = new Random(seed);
        Line Draw(int area, int age)
        {
            int people = random.Next(300, 3000);
            return new($"A{area}", Ages[age], Poisson.Sample(random, people * Risks[age]), people);
        }
        return [.. Enumerable.Range(0, areas).SelectMany(area => Enumerable.Range(0, Ages.Length).Select(age => Draw(area, age)))];
    }

    /// <summary>The totals have labels that no word gives away.</summary>
    private static Line[] Reshape(Line[] lines, Shape[] shapes, int seed)
    {
        var random = new Random(seed);
        foreach (Shape shape in shapes)
            lines = Reshape(lines, shape, random);
        Line[] shuffled = [.. lines];
        random.Shuffle(shuffled);
        return shuffled;
    }

    private static Line[] Reshape(Line[] lines, Shape shape, Random random)
    {
        int AreaTotal(Line line) => lines.Where(other => other.Area == line.Area).Sum(other => other.People);
        Line[] BySex(Line line)
        {
            int[] cases = Split(line.Cases, 2, random);
            int men = line.People * 48 / 100;
            return
            [
                line with
                {
                    Sex = "M",
                    Cases = cases[0],
                    People = men,
                },
                line with
                {
                    Sex = "F",
                    Cases = cases[1],
                    People = line.People - men,
                },
                line with
                {
                    Sex = "T",
                },
            ];
        }
        IEnumerable<Line> ByCause(IGrouping<(string, string), Line> stratum)
        {
            Line[] parts = [.. stratum.Where(line => line.Sex != "T")];
            Line[] split =
            [
                .. parts.SelectMany(line =>
                    Split(line.Cases, 3, random).Select((cases, cause) => line with { Cases = cases, Cause = $"C{cause}" })
                ),
            ];
            return parts.Length == 1 ? split : [.. split, .. Totals(split, line => line with { Sex = "T" })];
        }
        return shape switch
        {
            Shape.AreaPopulation => [.. lines.Select(line => line with { People = AreaTotal(line) })],
            Shape.CasesWithoutPeople => [.. lines.Select(line => line is { Area: "A5", Age: "80+" } ? line with { People = 0 } : line)],
            Shape.OtherLabels =>
            [
                .. lines.Select(line => line.Age == "40-64" && line.Area.EndsWith('3') ? line with { Age = "40 to 64" } : line),
            ],
            Shape.BothSexes => [.. lines.SelectMany(BySex)],
            Shape.Causes => [.. lines.GroupBy(line => (line.Area, line.Age)).SelectMany(ByCause)],
            Shape.Subtotal => [.. lines, .. Totals(lines.Where(line => line.Age is "65-79" or "80+"), line => line with { Age = "65+" })],
            Shape.AllAges => [.. lines, .. Totals(lines.Where(line => line.Age != "65+"), line => line with { Age = "Z" })],
            _ => Array.FindAll(lines, line => line.Cases > 0),
        };
    }

    private static int[] Split(int count, int parts, Random random) =>
        Multinomial.Sample(random, [.. Enumerable.Repeat(1.0, parts)], count);

    private static Line[] Totals(IEnumerable<Line> lines, Func<Line, Line> relabel) =>
        [
            .. lines
                .GroupBy(line => relabel(line) with { Cases = 0, People = 0 })
                .Select(parts => parts.Key with { Cases = parts.Sum(line => line.Cases), People = parts.Sum(line => line.People) }),
        ];

    private static Dictionary<string, double> PlainRatios(Line[] lines)
    {
        Dictionary<string, double> rates = lines
            .GroupBy(line => line.Age)
            .ToDictionary(age => age.Key, age => (double)age.Sum(line => line.Cases) / age.Sum(line => line.People));
        return lines
            .GroupBy(line => line.Area)
            .ToDictionary(area => area.Key, area => area.Sum(line => line.Cases) / area.Sum(line => line.People * rates[line.Age]));
    }

    private static void AssertSame(Dictionary<string, double> right, Dictionary<string, double> ratios)
    {
        Assert.Equal(right.Keys.Order(), ratios.Keys.Order());
        Assert.All(right, area => Check.Close(area.Value, ratios[area.Key], 1e-12));
    }

    private string[] Offers(string property) =>
        [
            .. Notices
                .SelectMany(notice => notice.Settings)
                .Where(setting => setting.Property == property)
                .Select(setting => setting.Value)
                .OfType<string>(),
        ];

    private string Write(Line[] lines) =>
        Folder.Write(
            "t.csv",
            string.Join(
                '\n',
                lines
                    .Select(line => $"{line.Area},{line.Age},{line.Sex},{line.Cause},{line.Cases},{line.People}")
                    .Prepend("id,age,sex,cause,cases,pop")
            )
        );

    private string WritePopulations(Line[] lines) =>
        Folder.Write(
            "p.csv",
            string.Join('\n', lines.Select(line => $"{line.Area},{line.Age},{line.Cause},{line.People}").Prepend("id,age,year,pop"))
        );

    private (Dataset Data, VariableReading Reading) Read(Line[] lines, DatasetOptions options)
    {
        Notices.Clear();
        Dataset data = Dataset.Open(Write(lines), options with { Id = "id", Strata = ["age"], OnNotice = Notices.Add });
        return (data, new VariableReader(data, new() { Per = "pop" }).Read("cases"));
    }

    private Dictionary<string, double> Ratios(Line[] lines, DatasetOptions options = null)
    {
        (Dataset data, VariableReading reading) = Read(lines, options ?? new());
        Variable variable = reading.Variable;
        return data
            .Ids.Index()
            .ToDictionary(area => area.Item, area => variable.Values.Span[area.Index] / variable.Per.Values.Span[area.Index]);
    }

    private sealed record Line(string Area, string Age, int Cases, int People, string Sex = "any", string Cause = "any");
}
