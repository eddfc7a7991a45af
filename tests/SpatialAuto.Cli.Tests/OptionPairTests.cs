using System.Text.Json;

namespace SpatialAuto.Cli.Tests;

/// <summary>Every pair of the options that shape a variable, on small messy tables, against a plain calculation.</summary>
public sealed class OptionPairTests : IDisposable
{
    private const int Side = 5;
    private const int Island = Side * Side;

    private static readonly string[] Options =
    [
        "--aggregate sum",
        "--aggregate mean",
        "--aggregate count",
        "--where size>=2",
        "--where kind=a --where kind=b",
        "--id state,district",
        "--per pop",
        "--population people",
        "--se se",
        "--by year",
        "--minus w",
        "--minus year=1",
        "--minus w --minus-per people --per pop",
        "--log v",
        "--with w",
        "--covariate w",
        "--missing zero",
        "--missing error",
        "--islands keep",
    ];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(1, ""), InlineData(2, "--aggregate sum"), InlineData(3, "--aggregate mean")]
    public void EachRunEqualsAPlainCalculationOrIsRefused(int seed, string always)
    {
        string map = folder.Write("map.geojson", Map());
        int compared = 0;
        int pairs = 0;
        foreach (
            (string first, string second) in Options.SelectMany((first, index) => Options.Skip(index + 1).Select(second => (first, second)))
        )
        {
            var run = new Settings($"{always} {first} {second}");
            if (run.RepeatsAnOption)
                continue;
            Record[] records = Draw(new Random(seed * 1000 + pairs++), run);
            string table = folder.Write("t.csv", string.Join('\n', records.Select(record => record.Line).Prepend(Record.Header)));
            string command = $"global {map} --data {table} {run.CommandLine} --format json --notices {folder.At("notices.json")}";
            Outcome outcome = Tool.Run(command);
            Expected expected = Calculate(records, run);
            Assert.True((expected is null) == (outcome.ExitCode != 0), $"{run.CommandLine}\n{outcome.Errors}");
            if (expected is null)
            {
                Assert.Matches(@"error: .{20,}", outcome.Errors);
                continue;
            }
            JsonElement last = JsonSerializer.Deserialize<JsonElement[]>(outcome.Output)[^1];
            Check.Close(expected.Value, last.GetProperty("value").GetDouble(), 1e-9, 1e-12, run.CommandLine);
            if (expected.P is { } p)
                Check.Close(p, last.GetProperty("p").GetDouble(), 1e-7, 0, run.CommandLine);
            AssertAccount(records, run);
            compared++;
        }
        Assert.InRange(compared, pairs * 2 / 3, pairs);
    }

    private static string Map()
    {
        string Feature(int area)
        {
            int x = area == Island ? 20 : area % Side;
            int y = area / Side;
            return $$$"""
                {"type":"Feature","properties":{"id":"A{{{area}}}","state":"0{{{area / Side}}}","district":"00{{{area % Side}}}"},
                "geometry":{"type":"Polygon","coordinates":[[[{{{x}}},{{{y}}}],[{{{x + 1}}},{{{y}}}],[{{{x + 1}}},{{{y + 1}}}],[{{{x}}},{{{y
                    + 1}}}]]]}}
                """;
        }
        return $$"""{"type":"FeatureCollection","features":[{{string.Join(',', Enumerable.Range(0, Island + 1).Select(Feature))}}]}""";
    }

    /// <summary>One area has no rows and two ids are not on the map. Rows repeat if they are aggregated.</summary>
    private static Record[] Draw(Random random, Settings run)
    {
        double Cell(double value) => random.Next(40) == 0 ? double.NaN : value;
        int absent = random.Next(Island);
        Record Row(int area, int year) =>
            new(
                area,
                year,
                random.Next(12) == 0 ? "c"
                    : random.Next(2) == 0 ? "a"
                    : "b",
                Cell(random.Next(1, 15)),
                new()
                {
                    ["v"] = Cell(random.Next(1, 60)),
                    ["w"] = Cell(random.Next(1, 60)),
                    ["pop"] = Cell(random.Next(100, 900)),
                    ["people"] = Cell(random.Next(100, 900)),
                    ["se"] = Cell(random.Next(1, 9)),
                }
            );
        return
        [
            .. from year in Enumerable.Range(1, run.HasYears ? 2 : 1)
            from area in Enumerable.Range(0, Island + 3).Where(area => area != absent)
            from repeat in Enumerable.Range(0, run["--aggregate"] is null ? 1 : random.Next(1, 4))
            select Row(area, year),
        ];
    }

    /// <summary>Null where the run must be refused.</summary>
    private static Expected Calculate(Record[] records, Settings run)
    {
        bool isCount = run["--aggregate"] == "count";
        bool hasBoth = run["--population"] is not null && run["--se"] is not null;
        bool hasTwoRoles = run["--with"] is not null && run["--covariate"] is not null;
        if (hasBoth || hasTwoRoles || (run["--missing"] == "error" && !isCount))
            return null;
        if (isCount && (run["--population"] ?? run["--se"]) is not null)
            return null;

        Measure[] areas = [.. Enumerable.Range(0, Island + 1).Select(area => Tested(records, area, run))];

        if (areas.Contains(null))
            return null;
        bool Touch(int a, int b) =>
            a != b && Math.Max(a, b) < Island && Math.Abs(a % Side - b % Side) <= 1 && Math.Abs(a / Side - b / Side) <= 1;
        int[] present =
        [
            .. Enumerable.Range(0, Island + 1).Where(area => !double.IsNaN(areas[area].Value + areas[area].Variance + areas[area].Other)),
        ];
        int[] kept = [.. present.Where(area => run["--islands"] == "keep" || present.Any(other => Touch(area, other)))];
        double[] values = [.. kept.Select(area => areas[area].Value)];
        if (Array.Exists(values, double.IsInfinity))
            return null;
        double[] others = [.. kept.Select(area => areas[area].Other)];
        if (run["--with"] is not null)
            return new(MathNet.Numerics.Statistics.Correlation.Pearson(values, others), null);

        IEnumerable<Link> links =
            from a in kept.Index()
            from b in kept.Index()
            where Touch(a.Item, b.Item)
            select new Link(a.Index, b.Index);
        SpatialWeights weights = SpatialWeights.FromLinks(kept.Length, links).RowStandardized();
        var variances = ErrorVariances.FromStandardErrors([.. kept.Select(area => Math.Sqrt(areas[area].Variance))]);
        TestResult result = run["--covariate"] is null
            ? Moran.ExactTest(values, weights, variances)
            : Moran.ResidualExactTest(RegressionFit.Fit(values, new Column("w", others)), weights, variances);
        return new(result.Value, result.P);
    }

    /// <summary>Null if a side of a change has no logarithm.</summary>
    private static Measure Tested(Record[] records, int area, Settings run)
    {
        Record[] Rows(int year) => [.. records.Where(record => record.Area == area && record.Year == year && run.Keeps(record))];
        int tested = run.HasYears ? 2 : 1;
        Measure later = OfRows(Rows(tested), "v", run["--per"], run, hasPartner: run["--with"] is not null);
        if (run["--minus"] is null)
            return later;
        bool ofYear = run["--minus"] != "w";
        Measure earlier = OfRows(
            Rows(ofYear ? 1 : tested),
            ofYear ? "v" : "w",
            run["--minus-per"] ?? run["--per"],
            run,
            hasPartner: ofYear && run["--with"] is not null
        );
        if (double.IsInfinity(later.Value) || double.IsInfinity(earlier.Value))
            return null;
        return new(
            later.Value - earlier.Value,
            later.Variance + earlier.Variance,
            later.Other - (ofYear && run["--with"] is not null ? earlier.Other : 0)
        );
    }

    private static Measure OfRows(Record[] rows, string column, string per, Settings run, bool hasPartner)
    {
        string kind = run["--aggregate"];
        bool isZero = run["--missing"] == "zero";
        bool isSum = kind is "sum" or "count" || (kind == "mean" && per is not null);
        string weight = isSum ? null : run["--population"];
        double Cell(Record row, string name) =>
            kind == "count" ? (double.IsNaN(row[name]) ? 0 : 1)
            : isZero && kind != "mean" && double.IsNaN(row[name]) && (name == column || (name == "w" && hasPartner)) ? 0
            : row[name];
        Record[] Having(params string[] names) =>
            [.. rows.Where(row => names.OfType<string>().All(name => !double.IsNaN(Cell(row, name))))];
        Record[] used = Having(column, per, run["--population"], run["--se"], hasPartner && per is not null ? "w" : null);
        double Sum(Record[] some, Func<Record, double> term) =>
            some.Length > 0 || (rows.Length == 0 && kind is "sum" or "count") ? some.Sum(term) : double.NaN;
        double Pool(Record[] some, string name, bool asSum)
        {
            double Weight(Record row) => weight is null || kind is null ? 1 : row[weight];
            return asSum ? Sum(some, row => Cell(row, name)) : Sum(some, row => Weight(row) * Cell(row, name)) / Sum(some, Weight);
        }
        double Filled(double amount) => isZero && double.IsNaN(amount) ? 0 : amount;

        double denominator = per is null ? 1 : Sum(used, row => Cell(row, per));
        double rate = denominator == 0 ? double.NaN : Filled(Pool(used, column, isSum)) / denominator;
        double ErrorWeight(Record row) => per is null ? 1 : row[per];
        double variance =
            run["--se"] is not null
                ? Sum(used, row => Math.Pow(ErrorWeight(row) * row["se"], 2))
                    / (isSum && per is null ? 1 : Math.Pow(Sum(used, ErrorWeight), 2))
            : run["--population"] is not null ? 1 / Sum(used, row => row["people"])
            : per is not null ? 1 / denominator
            : kind == "mean" ? 1.0 / used.Length
            : 1;
        if (run["--log"] is not null && run["--se"] is not null)
            variance /= rate * rate;
        double other =
            hasPartner ? Filled(Pool(per is null ? Having("w", kind is null ? null : weight) : used, "w", isSum)) / denominator
            : run["--covariate"] is not null ? Pool(Having("w", kind is null ? null : weight), "w", kind is "sum" or "count")
            : 0;

        // Where no row means 0, a condition leaves an area on the map. Otherwise an area without rows has no value.
        bool isAbsent = rows.Length == 0 && kind is not ("sum" or "count") && !isZero;
        bool isReliable = variance is > 0 and < double.PositiveInfinity;
        double value = run["--log"] is null ? rate : Math.Log(rate);
        return isAbsent ? new(double.NaN, 1, 0) : new(value, isReliable ? variance : double.NaN, other);
    }

    private void AssertAccount(Record[] records, Settings run)
    {
        JsonElement facts = JsonSerializer
            .Deserialize<JsonElement[]>(File.ReadAllText(folder.At("notices.json")))
            .Last(notice => notice.GetProperty("code").GetString() == "rows-counted")
            .GetProperty("facts");
        int Count(string name) => facts.GetProperty(name).GetInt32();
        Record[] passing =
        [
            .. records.Where(record => run.Keeps(record) && (record.Year == 2 || !run.HasYears || run["--minus"] == "year=1")),
        ];
        Assert.Equal(records.Length - passing.Length, Count("filtered"));
        Assert.Equal(passing.Count(record => record.Area > Island), Count("unmatched"));
        Assert.Equal(records.Length, Count("used") + Count("filtered") + Count("unmatched") + Count("missing"));
        // A row that lacks one side of a change may still serve the other.
        if (run["--aggregate"] != "count" && run["--missing"] is null && run["--minus"] != "w")
        {
            Assert.InRange(
                Count("missing"),
                passing.Count(record => record.Area <= Island && double.IsNaN(record["v"])),
                passing.Length / 2
            );
        }
    }

    private sealed record Expected(double Value, double? P);

    /// <summary>An area's tested value, its variance up to a factor, and its partner or covariate.</summary>
    private sealed record Measure(double Value, double Variance, double Other);

    private sealed record Record(int Area, int Year, string Kind, double Size, Dictionary<string, double> Cells)
    {
        public const string Header = "id,state,district,year,kind,size,v,w,pop,people,se";

        public string Line =>
            $"A{Area},{Area / Side},{Area % Side},{Year},{Kind},{Size},{string.Join(',', Cells.Values)}".Replace("NaN", "");

        public double this[string column] => Cells[column];
    }

    private sealed class Settings(string text)
    {
        private readonly ILookup<string, string> values = text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Chunk(2)
            .ToLookup(pair => pair[0], pair => pair[1]);

        public bool RepeatsAnOption => values.Any(option => option.Key != "--where" && option.Count() > 1);
        public bool HasYears => this["--by"] is not null || this["--minus"] == "year=1";

        public string CommandLine =>
            $"{text} --value v --metric euclidean"
            + (this["--id"] is null ? " --id id" : "")
            + (HasYears && this["--by"] is null ? " --where year=2" : "")
            + (this["--with"] is null ? " --stat moran --test exact" : " --stat pearson --test dutilleul");

        public string this[string option] => values[option].FirstOrDefault();

        public bool Keeps(Record record) =>
            (!values["--where"].Contains("size>=2") || record.Size >= 2) && (!values["--where"].Contains("kind=a") || record.Kind != "c");
    }
}
