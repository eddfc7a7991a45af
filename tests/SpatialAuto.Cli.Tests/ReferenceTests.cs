namespace SpatialAuto.Cli.Tests;

/// <summary>Real data against published figures, spdep, and dense NumPy calculations, at the tolerances stated with them.</summary>
public class ReferenceTests
{
    private const string Data = "../shared/data";
    private const string Prefectures = Data + "/japan-prefectures";
    private const string Centroids = Prefectures + "/centroids.csv --x lon --y lat --metric euclidean --id code";

    private static readonly Dictionary<string, string> Studies = new()
    {
        ["tokyo"] = $"{Data}/tokyo/municipalities.shp --id code --data {Data}/tokyo/tax.csv --value tax_per_capita --population population",
        ["nc-sids"] = Tool.Sids,
        ["prefectures"] =
            $"{Prefectures}/lecture-points.csv --id jiscode --x x --y y --metric euclidean --value population --weights knn:4",
    };

    [SharedTheory]
    [InlineData("tokyo"), InlineData("nc-sids"), InlineData("prefectures")]
    public void GlobalTestsAndBoundsMatchSpdep(string study)
    {
        Row[] rows = Tool.Rows($"global {Studies[study]} --test normal,randomization,exact");
        foreach (Row expected in Reference($"{study}-global"))
        {
            Row actual = rows.Single(row => (row["statistic"], row["test"]) == (expected["statistic"], expected["test"]));
            if (expected["test"] == "exact")
                Check.Close(expected.Number("p").Value, actual.Number("p"), 0, 3e-4);
            else
                Compare(expected, actual, 1e-9, "n", "value", "expected", "variance", "p");
        }
        Compare(Reference($"{study}-bounds")[0], Tool.Rows($"bounds {Studies[study]}")[0], 1e-9, "lower", "upper");
    }

    [SharedTheory]
    [InlineData("tokyo"), InlineData("nc-sids"), InlineData("prefectures")]
    public void LocalStatisticsMatchSpdep(string study)
    {
        Dictionary<string, Row> Local(string options) =>
            Tool.Rows($"local {Studies[study]} --test randomization {options}").ToDictionary(row => row["id"]);
        var (moran, lagMean, geary, star, losh) = (
            Local(""),
            Local("--quadrants lag-mean"),
            Local("--stat geary"),
            Local("--stat g-star"),
            Local("--stat losh")
        );
        Assert.All(
            Reference($"{study}-local"),
            expected =>
            {
                string id = expected["id"];
                Compare(
                    expected,
                    moran[id],
                    1e-9,
                    "neighbors",
                    "moran:value",
                    "moran_expected:expected",
                    "moran_variance:variance",
                    "moran_p:p"
                );
                Compare(expected, geary[id], 1e-9, "geary:value");
                Compare(expected, star[id], 1e-9, "g_star_z:z");
                Compare(expected, losh[id], 1e-9, "losh:value");
                Assert.Equal((expected["quadrant"], expected["quadrant_lag_mean"]), (moran[id]["quadrant"], lagMean[id]["quadrant"]));
            }
        );
    }

    [SharedTheory]
    [InlineData("tokyo"), InlineData("nc-sids")]
    public void ExactTestsMatchTheDenseReference(string study)
    {
        Row expected = Reference($"{study}-exact-global")[0];
        Compare(expected, Tool.Rows($"bounds {Studies[study]}")[0], 1e-8, "modified_1", "modified_2");
        foreach ((string model, double tolerance) in new[] { ("sampling", 1e-8), ("equal", 1e-8), ("fitted", 1e-5) })
        {
            Assert.All(
                Tool.Rows($"global {Studies[study]} --test exact --variance {model}"),
                row => Compare(expected, row, tolerance, [$"{row["statistic"]}_p_{model}:p", .. model == "fitted" ? new[] { "floor" } : []])
            );
            Dictionary<string, Row> local = Tool.Rows($"local {Studies[study]} --variance {model}").ToDictionary(row => row["id"]);
            Assert.All(Reference($"{study}-exact-local"), area => Compare(area, local[area["id"]], tolerance, $"moran_p_{model}:p"));
        }
    }

    [SharedFact]
    public void TokyoReadsAsPublished()
    {
        Outcome global = Tool.Succeed($"global {Studies["tokyo"]}");
        Outcome fitted = Tool.Succeed($"local {Studies["tokyo"]} --variance fitted");
        Check.Mentions(global.Output, "n = 149", "I = 0.163", "p = 0.0092");
        Check.Mentions(global.Errors, "warning: 9 islands", "more than sampling noise", "--test auto");
        Check.Mentions(Tool.Succeed($"local {Studies["tokyo"]}").Output, "32 of 149 areas have p < 0.05");
        Check.Mentions(fitted.Output, "12 of 149 areas have p < 0.05", "floor of 0.557");
        Assert.DoesNotContain("sampling noise", fitted.Errors);
    }

    [SharedFact]
    public void TheLectureAndUnemploymentFiguresAreReproduced()
    {
        Row lecture = Tool.Rows($"global {Studies["prefectures"]}")[0];
        Row hokkaido = Tool.Rows($"local {Studies["prefectures"]}")[0];
        Assert.Equal(
            (0.320743957, 0.007783232, 3.8875),
            (Rounded(lecture, "value", 9), Rounded(lecture, "variance", 9), Rounded(lecture, "z", 4))
        );
        Assert.Equal((-0.4690880, 0.24628916), (Rounded(hokkaido, "value", 7), Rounded(hokkaido, "variance", 8)));
        Assert.Equal(
            0.322464812,
            Rounded(
                Tool.Rows($"global {Prefectures}/jpn.shp --id jiscode --where jiscode!=47 --value population --weights knn:4")[0],
                "value",
                9
            )
        );

        // The published z is on the ellipsoid, and ours on the sphere.
        Row jobless = Tool.Rows(
            $"global {Data}/japan-municipalities/unemployment.csv --x lon --y lat --metric great-circle --value ur2005 --weights "
                + "inverse:2 --test randomization"
        )[0];
        Assert.Equal((0.49629, 48.74), (Rounded(jobless, "value", 5), Rounded(jobless, "z", 2)));
    }

    [SharedFact]
    public void DownloadsRunWithNoPreprocessing()
    {
        const string Nation = $"global {Data}/japan-municipalities/municipalities.topojson --id N03_007 --test randomization --format csv";
        Outcome tax = Tool.Succeed(
            $@"{Nation} --data {Data}/ssdse/SSDSE-A-2024.csv --data-id 地域コード --id-pattern '\d+' --value D320101 --per A1101"
        );
        Check.Mentions(tax.Output, ",1692,0.1557968882");
        Check.Mentions(tax.Errors, "4 records with no 'N03_007'", "missing for 6 areas", "is zero", "07546", "48 islands");
        Check.Mentions(
            Tool.Succeed($"weights {Data}/kanagawa-raw/N03-19_14_190101.shp --id N03_007").Output,
            "58 areas have 135 links (270 directed)"
        );

        // The census download and SSDSE hold the same populations.
        string census =
            $"--data {Data}/japan-municipalities/population_census_2020.csv --data-id '全国，都道府県，市区町村（2000年市区町村含む） コード' "
            + "--where 男女=総数 --where 国籍総数か日本人=国籍総数 --value 総数";
        string ssdse = $@"--data {Data}/ssdse/SSDSE-A-2024.csv --data-id 地域コード --id-pattern '\d+' --value 総人口 --na 0";
        Assert.Equal(Tool.Succeed($"{Nation} {ssdse}").Output.Replace("総人口", "総数"), Tool.Succeed($"{Nation} {census}").Output);
    }

    [SharedTheory]
    [InlineData("ssdse/SSDSE-A-2024.csv", 1741, "1, 2, 3", "地域コード"), InlineData("ssdse/SSDSE-C-2023.csv", 48, "1, 2", "地域コード")]
    [InlineData("ssdse/SSDSE-D-2023.csv", 144, "1, 2", "地域コード"), InlineData("ssdse/SSDSE-F-2023.csv", 611, "1, 2", "地域コード")]
    [
        InlineData("japan-municipalities/population_census_2020.csv", 12258, "10, 11", "市区町村含む） コード"),
        InlineData("kanagawa-raw/N03-19_14_190101.shp", 1289, null, "N03_007")
    ]
    public void InspectFindsTheHeaderAndTheIds(string file, int rows, string? header, string id)
    {
        string[] lines = Tool.Succeed($"inspect {Data}/{file}").Output.TrimEnd().Split(Environment.NewLine);
        Assert.Contains($"rows        {rows}", lines);
        Assert.Equal(header, lines.FirstOrDefault(line => line.StartsWith("header row", StringComparison.Ordinal))?[12..]);
        Check.Mentions(lines[^1], id);
        Assert.DoesNotContain(Tool.Rows($"inspect {Data}/{file}"), column => column["type"] == "mixed");
    }

    [SharedFact]
    public void ConcentrationMatchesPotAndThePaper()
    {
        const string Cases = $"--data {Prefectures}/concentration-cases.csv";
        Assert.All(
            Reference("concentration"),
            expected =>
                Compare(
                    expected,
                    Tool.Rows($"concentration {Centroids} {Cases} --reference {expected["reference"]}")
                        .Single(row => row["variable"] == expected["variable"]),
                    1e-8,
                    "hhi",
                    "l2",
                    "gini",
                    "theil",
                    "w_distance",
                    "w_uniform"
                )
        );
        Assert.Equal(
            [1.894, 1.830],
            Tool.Rows(
                    $"concentration {Prefectures}/jpn.shp --id jiscode {Cases} --data-id code --islands keep --value "
                        + "ishikawa,tokyo_kanagawa"
                )
                .Select(row => Rounded(row, "w_adjacent", 3))
        );
    }

    [SharedFact]
    public void TheVariogramTestMatchesInEverySpace()
    {
        const string Ages = $"--space {Prefectures}/ages.csv";
        var rows = Tool.Rows(
                $"variogram {Centroids} --data {Prefectures}/activities.csv --all-values --space geography {Ages} {Ages}:js "
                    + $"{Ages}:wasserstein"
            )
            .ToDictionary(row => (row["space"].Replace("geography", "centroids-l2"), row["variable"]));
        Assert.Equal(4 * 91, rows.Count);
        Assert.All(
            Reference("variogram"),
            expected => Compare(expected, rows[(expected["space"], expected["variable"])], 1e-6, "log_likelihood_ratio", "q", "p")
        );
    }

    private static Row[] Reference(string name) => Row.ReadAll(Repository.Shared($"reference/{name}.csv"));

    private static double Rounded(Row row, string column, int digits) => Math.Round(row.Number(column).Value, digits);

    /// <summary>A column is a name, or the reference's name and ours with a colon between.</summary>
    private static void Compare(Row expected, Row actual, double tolerance, params string[] columns)
    {
        foreach (string[] names in columns.Select(column => column.Split(':')))
            Check.Close(expected.Number(names[0]).Value, actual.Number(names[^1]), tolerance, what: names[0]);
    }
}
