using System.Text.Json;
using System.Text.RegularExpressions;

namespace SpatialAuto.Cli.Tests;

/// <summary>A message that offers an option with a value is right: with that option, the problem is gone.</summary>
public sealed partial class AdviceTests : IDisposable
{
    private const string Points = "FOLDER/points.csv --x x --y y --weights knn:3";
    private const string Ages =
        "global cases/sum-per-partial/map.geojson --id id --data cases/sum-per-partial/t.csv --value cases --per pop";
    private const string Squares = "cases/formats/g.geojson --id code";

    private static readonly (string Code, string Command)[] Problems =
    [
        ("model-rejected", $"local {Tool.Sids}"),
        ("model-rejected", $"global {Tool.Sids} --test poisson --permutations 99"),
        ("unequal-reliability", $"local {Tool.Sids} --test permutation"),
        ("test-not-applicable", $"local {Tool.Sids} --stat geary --test exact"),
        ("test-not-applicable", $"global {Tool.Sids} --covariate BIR79 --test permutation"),
        ("coarse-p-values", $"local {Tool.Sids} --test permutation --permutations 99 --adjust bonferroni"),
        ("invalid-value", $"global {Tool.Counties} --value BIR74 --per NWBIR79 --test binomial --permutations 99"),
        ("limit-exceeded", $"global {Points} --value huge --per x --test poisson"),
        ("constant-values", $"global {Tool.Counties} --value BIR74 --population BIR74 --test rank"),
        ("size-trend", $"global {Tool.Counties} --value NWBIR74 --population BIR74 --test rank --permutations 99"),
        ("size-trend", $"global {Tool.Counties} --value NWBIR74 --population BIR74 --test rank-trend --permutations 99"),
        ("counts-follow-population", $"global {Tool.Counties} --value SID74 --test normal"),
        ("crude-rates", $"{Ages} --aggregate sum"),
        ("missing-values", $"{ReportedFileTests.Acs}/acs3.csv --missing error"),
        ("missing-code", "global cases/missing-code/tracts.geojson --id GEOID --data cases/missing-code/api.csv --value B19013_001E"),
        ("missing-code", $"global {Points} --value coded"),
        ("missing-values", "global cases/dash-is-zero/map.geojson --id id --data cases/dash-is-zero/t.csv --value v"),
        ("ambiguous-number", "global cases/dot-thousands/map.geojson --id id --data cases/dot-thousands/t.csv --value Total"),
        ("censored-values", $"{ReportedFileTests.Acs}/acs5.csv"),
        ("not-a-number", $"global {Points} --value worded"),
        ("not-a-number", $"global {Squares} --data FOLDER/zones.csv --value zone"),
        ("ambiguous-number", $"global {Squares} --data FOLDER/marks.csv --value v"),
        ("stacked-shapes", "global cases/stacked-panel/panel5.geojson --value v"),
        ("stacked-shapes", "global FOLDER/panel.csv --x x --y y --value v --weights knn:3"),
        ("nested-shapes", "weights FOLDER/levels.geojson --id code"),
        ("repeated-id", $"global {Squares} --data FOLDER/panel.csv --value v"),
        ("hairline-gaps", "global cases/seam/seam.geojson --value v"),
        ("islands", "weights FOLDER/island.geojson"),
        ("ambiguous-weights-ids", "global cases/weights-ids/sg.geojson --id POLYID --value v --weights cases/weights-ids/sg.gal"),
        ("record-numbers", $"global {Squares} --value v --weights cases/formats/p.gwt"),
        ("weights-may-be-distances", "global cases/distance-gwt/sites.csv --id SITE --value v --weights cases/distance-gwt/band.gwt"),
        ("unusable-weights", $"global {Squares} --value v --weights FOLDER/heavy.csv --style raw"),
        ("unmatched-ids", $"global {Squares} --data FOLDER/prefixed.csv --value v"),
        ("unmatched-ids", $"global {Squares} --data FOLDER/few.csv --value v"),
        ("unmatched-ids", $"global {Tool.Sids} --data-id BIR74"),
        ("unstated-coordinate-system", "global FOLDER/degrees.csv --x x --y y --value v --weights knn:3"),
        ("invalid-coordinate", $"global {Points} --value y --metric great-circle"),
        ("invalid-value", "distances FOLDER/points.csv --profile x"),
        ("invalid-value", "distances FOLDER/points.csv --profile x,coded --distance l1"),
        ("conflicting-options", $"local {Tool.Sids} --stat g --null total"),
        ("kind-guessed", "rates cases/expected-column-name/table.csv --id code --value CANCER --per CEXP"),
        ("kind-guessed", "rates cases/per-name/t.csv --id id --value stillbirths --per expected"),
        ("not-a-number", "scan cases/text-column-advice/points.csv --x x --y y --value status"),
        ("repeated-population", "rates FOLDER/causes.csv --id code --value cases --per people --strata age"),
        ("data-above-header", "inspect FOLDER/bare.txt"),
        ("ambiguous-join", "global FOLDER/numbered.csv --x x --y y --weights knn:3 --data FOLDER/values.csv --value v"),
        ("unused-option", $"local {Tool.Sids} --test rank --variance fitted"),
    ];

    private readonly TempFolder folder = new();

    public AdviceTests()
    {
        string Rows(string header, int count, Func<int, string> row) =>
            $"{header}\n{string.Join('\n', Enumerable.Range(0, count).Select(row))}\n";
        string Code(int i) => $"A{i % 16 + 1:00}";
        string Map(IEnumerable<(string Properties, double X, double Y, double Side)> squares) =>
            $"{{\"type\":\"FeatureCollection\",\"features\":[{string.Join(',', squares.Select(each => Feature(each.Properties, each.X, each.Y, each.Side)))}]}}";
        folder.Write(
            "points.csv",
            Rows(
                "x,y,coded,worded,huge",
                20,
                i => $"{1000 + i * 37},{i * i % 11},{(i == 3 ? -9999 : i == 5 ? 99999 : i)},{(i == 4 ? "secret" : i)},{i + 1}0000000000"
            )
        );
        folder.Write("degrees.csv", Rows("x,y,v", 20, i => $"{139 + i * 0.13},{35 + i * i % 11 * 0.1},{i % 7}"));
        folder.Write("marks.csv", Rows("code;v", 16, i => $"{Code(i)};{i + 1},234"));
        folder.Write(
            "panel.csv",
            Rows("code,year,x,y,v", 32, i => $"{Code(i)},{2020 + i / 16},{1000 * (i % 4)},{1000 * (i / 4 % 4)},{i * i % 13}")
        );
        folder.Write(
            "causes.csv",
            Rows("code,age,cause,cases,people", 96, i => $"{Code(i)},age{i / 16 % 2},cause{i / 32},{i * i % 13},{900 + 37 * (i % 32)}")
        );
        folder.Write("bare.txt", Rows("A17 4 0.5", 16, i => $"{Code(i)} {i * i % 13} {i}.5"));
        folder.Write("numbered.csv", Rows("id,x,y", 16, i => $"{i + 1},{1000 * (i % 4)}.5,{1000 * (i / 4)}.5"));
        folder.Write("values.csv", Rows("id,v", 16, i => $"{16 - i},{i * i % 13}.5"));
        folder.Write("prefixed.csv", Rows("code,v", 16, i => $"town 7 no. {i + 1},{i * i % 13}"));
        folder.Write("zones.csv", Rows("code,zone", 16, i => $"{Code(i)},{(i % 3 == 0 ? "town" : "farm")}"));
        folder.Write("few.csv", Rows("code,v", 7, i => $"{Code(i)},{i * i % 13}"));
        folder.Write("heavy.csv", Rows("from,to,weight", 16, i => $"{Code(i)},{Code(i + 1)},1e80"));

        folder.Write("island.geojson", Map([("", 0, 0, 1000), ("", 1000, 0, 1000), ("", 2003, 0, 1000)]));
        folder.Write(
            "levels.geojson",
            Map(
                new[] { 4, 2, 1 }.SelectMany(side =>
                    Enumerable
                        .Range(0, 16 / side / side)
                        .Select(i =>
                            (
                                $"\"code\":\"{side}-{i}\",\"level\":{side}",
                                1000.0 * side * (i % (4 / side)),
                                1000.0 * side * (i / (4 / side)),
                                1000.0 * side
                            )
                        )
                )
            )
        );
    }

    public static TheoryData<string, string> Cases
    {
        get
        {
            TheoryData<string, string> cases = [];
            foreach ((string code, string command) in Problems)
                cases.Add(code, command);
            return cases;
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory, MemberData(nameof(Cases))]
    public void FollowingTheAdviceEndsTheProblem(string code, string command)
    {
        (string Option, string Value)[] offered = Offers(command, code);
        Assert.NotEmpty(offered);

        // Missing codes are all given at once. Other offers are alternatives, and an option that is only objected to is left out.
        foreach ((string Option, string Value)[] remedy in offered[0].Option == "--na" ? [offered] : offered.Chunk(1))
        {
            string without = Regex.Replace(command, $@" {remedy[0].Option} \S+", "");
            bool isObjection = command.Contains($"{remedy[0].Option} {remedy[0].Value}");
            string followed = isObjection
                ? without
                : $"{without} {string.Join(' ', remedy.Select(each => $"{each.Option} '{each.Value}'"))}";
            JsonElement[] notices = Notices(followed);
            Assert.DoesNotContain(notices, notice => Text(notice, "level") == "error");

            // Leaving out the missing areas is still worth a warning, and either rank test mentions a trend.
            if (remedy[0].Option == "--zero")
                Assert.DoesNotContain(notices, notice => Text(notice, "message").Contains("--zero"));
            else if (remedy[0].Option != "--missing" && code != "size-trend")
                Assert.DoesNotContain(notices, notice => Text(notice, "code") == code);
        }
    }

    [Fact]
    public void EveryOfferInTheSourceIsTried()
    {
        HashSet<string> tried =
        [
            .. Problems
                .SelectMany(problem => Offers(problem.Command, problem.Code))
                .SelectMany(offer => new[] { offer.Option, $"{offer.Option} {offer.Value}" }),
        ];
        string settings = File.ReadAllText(Repository.At("src/SpatialAuto/Messages/Setting.cs"));
        string[] untried =
        [
            .. Directory
                .GetFiles(Repository.At("src"), "*.cs", SearchOption.AllDirectories)
                .SelectMany(path => Offer().Matches(File.ReadAllText(path)))
                .Select(match =>
                {
                    string flag = SettingFlags.FlagOf(
                        Regex.Match(settings, $"Setting {match.Groups[1]} => new\\(\"(.*)\"").Groups[1].Value
                    );
                    return match.Groups[2].Success ? $"{flag} {WordStart().Replace(match.Groups[2].Value, "-").ToLowerInvariant()}" : flag;
                })
                .Distinct()
                .Except(tried),
        ];

        // Only a C# program can give the variogram test an alternative.
        Assert.Equal(["--alternative"], untried);
    }

    [Fact]
    public void TheNoticesFileHasCodesAndFactsEvenWhenTheRunFails()
    {
        JsonElement[] notices = Notices($"{ReportedFileTests.Acs}/acs3.csv --strict");
        JsonElement facts = notices.Single(notice => Text(notice, "code") == "missing-values").GetProperty("facts");
        Assert.Equal((2, "B19013_001E"), (facts.GetProperty("count").GetInt32(), Text(facts, "variable")));
        Assert.Equal(["06001400300", "06001400400"], facts.GetProperty("areas").EnumerateArray().Select(id => id.GetString()));
        Assert.Equal(("error", "strict"), (Text(notices[^1], "level"), Text(notices[^1], "code")));
    }

    private static string Text(JsonElement element, string name) => element.GetProperty(name).GetString();

    private static string Feature(string properties, double x, double y, double side) =>
        $"{{\"type\":\"Feature\",\"properties\":{{{properties}}},\"geometry\":{{\"type\":\"Polygon\",\"coordinates\":"
        + $"[[[{x},{y}],[{x + side},{y}],[{x + side},{y + side}],[{x},{y + side}]]]}}}}";

    [GeneratedRegex(@"Setting\.(\w+)\.To\((?:[A-Z]\w+\.(?!Name\b)(\w+)\))?")]
    private static partial Regex Offer();

    [GeneratedRegex("(?<=.)(?=[A-Z])")]
    private static partial Regex WordStart();

    private (string Option, string Value)[] Offers(string command, string code) =>
        [
            .. Notices(command)
                .Where(notice => Text(notice, "code") == code)
                .SelectMany(notice => notice.GetProperty("options").EnumerateArray())
                .Select(option => (Option: Text(option, "option"), Value: Text(option, "value")))
                .Where(option => option.Value is not null),
        ];

    private JsonElement[] Notices(string command)
    {
        File.Delete(folder.At("notices.json"));
        Tool.Run($"{command.Replace("FOLDER", folder.Root)} --notices {folder.At("notices.json")}");
        return JsonSerializer.Deserialize<JsonElement[]>(File.ReadAllText(folder.At("notices.json")));
    }
}
