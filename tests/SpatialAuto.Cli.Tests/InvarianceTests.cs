using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.Distributions;

namespace SpatialAuto.Cli.Tests;

/// <summary>The order of the rows, the unit of the population and the names of the columns are no part of the answer.</summary>
public sealed class InvarianceTests : IDisposable
{
    private const int Draws = 9_999;
    private const int FewestLocalDraws = 999;

    private readonly TempFolder folder = new();

    public static TheoryData<string, int> Runs
    {
        get
        {
            TheoryData<string, int> runs = [];
            foreach (string command in new[] { "global --test auto", "local --test auto", "scan", "rates", "report" })
            {
                foreach (int seed in Enumerable.Range(0, 4))
                    runs.Add(command, seed);
            }
            return runs;
        }
    }

    public void Dispose() => folder.Dispose();

    [Theory, MemberData(nameof(Runs))]
    public void UnitsAndNamesChangeNothing(string command, int seed)
    {
        Site[] sites = Sites(seed);
        string plain = Answer(command, Write(sites));
        Assert.Equal(plain, Answer(command, Write(sites, value: "stillbirths", per: "expectant_mothers")));
        Assert.Equal(plain, Answer(command, Write(sites, unit: 1024)));
    }

    [Theory, MemberData(nameof(Runs))]
    public void AnotherOrderMovesOnlyPValuesAndOnlyByTheirDraws(string command, int seed)
    {
        Site[] sites = Sites(seed);
        Site[] casesFirst = [.. sites.OrderByDescending(site => site.Cases / site.People)];
        if (command == "report")
        {
            // A p-value next to alpha may fall on either side, so the verdict is compared by its p-value.
            (string P, string Places) Parts(Site[] rows)
            {
                Match answer = Regex.Match(Answer(command, Write(rows)), @"\(p = ([\d.e-]+)\)\.(.*)");
                return (answer.Groups[1].Value, answer.Groups[2].Value);
            }
            ((string p, string places), (string otherP, string otherPlaces)) = (Parts(sites), Parts(casesFirst));
            AssertWithinDraws(double.Parse(p, CultureInfo.InvariantCulture), double.Parse(otherP, CultureInfo.InvariantCulture), Draws);
            Assert.Equal(places, otherPlaces);
            return;
        }
        Row[] Results(Site[] rows) => Tool.Rows($"{command} {Write(rows)}");
        Row[] Sorted(Site[] rows) =>
            command.Split(' ')[0] is "local" or "rates" ? [.. Results(rows).OrderBy(row => row["id"])] : Results(rows);
        (Row[] before, Row[] after) = (Sorted(sites), Sorted(casesFirst));
        Assert.Equal(before.Length, after.Length);
        string figure =
            command == "scan" ? "statistic"
            : command == "rates" ? "ratio"
            : "value";
        foreach ((Row first, Row second) in before.Zip(after))
        {
            Check.Close(first.Number(figure).Value, second.Number(figure).Value, 1e-6, 1e-12);
            (double p, double otherP) = (first.Number("p").Value, second.Number("p").Value);
            if (command == "rates")
                Check.Close(p, otherP, 1e-6);
            else
                AssertWithinDraws(p, otherP, command == "local --test auto" ? FewestLocalDraws : Draws);
        }
    }

    // Five standard errors of the difference of two doubled tails.
    private static void AssertWithinDraws(double first, double second, int draws) =>
        Check.Close(first, second, 0, 5 * Math.Sqrt(2 * (first + second) / draws));

    /// <summary>Two or three rows at each of 64 places. Odd seeds have a strong cluster, and the later ones risks that vary.</summary>
    private static Site[] Sites(int seed)
    {
        var random = new Random(seed);
        List<Site> sites = [];
        foreach (int place in Enumerable.Range(0, 64))
        {
            (double x, double y) = (1000 * (place % 8 + random.NextDouble()), 1000 * (place / 8 + random.NextDouble()));
            bool isRaised = seed % 2 == 1 && place % 8 < 3 && place / 8 < 3;
            foreach (int _ in Enumerable.Range(0, 2 + place % 2))
            {
                int people = random.Next(500, 9000);
                double risk = (isRaised ? 0.016 : 0.004) * (seed < 2 ? 1 : Gamma.Sample(random, 25, 25));
                sites.Add(new($"S{sites.Count}", x, y, Poisson.Sample(random, risk * people), people));
            }
        }
        return [.. sites];
    }

    private string Write(Site[] sites, string value = "cases", string per = "people", double unit = 1)
    {
        IEnumerable<string> rows = sites.Select(site =>
            FormattableString.Invariant($"{site.Id},{site.X},{site.Y},{site.Cases},{site.People / unit}")
        );
        return $"{folder.Write("t.csv", string.Join('\n', rows.Prepend($"id,x,y,{value},{per}")))} --id id --x x --y y --value {value} --per {per}";
    }

    /// <summary>What is concluded, without the names and without the figures that have a unit.</summary>
    private string Answer(string command, string input)
    {
        string said =
            command == "report"
                ? Tool.Succeed($"report {input} --out {folder.At("page.html")}").Errors.Split('\n').Last(line => line.Contains("(p "))
                : Tool.Succeed($"{command} {input}").Output.TrimEnd().Split('\n')[^1];
        return Regex.Replace(
            said,
            @"\w+ per (people|expectant_mothers)|: [\d.]+( per [\d,]+)?, against [\d.]+| and of the values [\d.-]+",
            ""
        );
    }

    private sealed record Site(string Id, double X, double Y, double Cases, double People);
}
