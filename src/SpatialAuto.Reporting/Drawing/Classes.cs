using System.Globalization;

namespace SpatialAuto.Reporting;

internal sealed record LegendEntry(string Label, string Color, int Count);

/// <summary>Each area's class on a map, and the classes' colors. The palettes are Cynthia Brewer's, safe for color-blind readers.</summary>
internal sealed class Classes
{
    private const string Neutral = "#e6e6e6";
    private const string Untested = "#737373";
    private const string Blank = "#ffffff";

    private Classes(int[] classOf, IEnumerable<(string Label, string Color)> classes, int? topmost = null)
    {
        ClassOf = classOf;
        Entries = [.. classes.Select((entry, index) => new LegendEntry(entry.Label, entry.Color, classOf.AsSpan().Count(index)))];
        PaintOrder =
        [
            .. Enumerable.Range(0, Entries.Length).OrderBy(index => index == topmost).ThenByDescending(index => Entries[index].Count),
        ];
    }

    public int[] ClassOf { get; }
    public LegendEntry[] Entries { get; }

    /// <summary>The classes from the back to the front. Where points overlap, the rare ones must stay in sight.</summary>
    public int[] PaintOrder { get; }
    public IEnumerable<LegendEntry> Used => Entries.Where(entry => entry.Count > 0);

    public string ColorOf(int area) => Entries[ClassOf[area]].Color;

    /// <summary>The palest colors would vanish as lines.</summary>
    public string LineColorOf(int area) => ColorOf(area) is Neutral or Blank ? "#b3b3b3" : ColorOf(area);

    public static Classes Clusters(LocalResults results) =>
        new(
            [.. results.Select(result => (int)result.Cluster)],
            Enum.GetValues<Cluster>()
                .Select(cluster =>
                    (
                        Labels.Of(cluster),
                        cluster switch
                        {
                            Cluster.HighHigh or Cluster.Positive or Cluster.Hot or Cluster.Heterogeneous => "#b2182b",
                            Cluster.LowLow or Cluster.Cold or Cluster.Homogeneous => "#2166ac",
                            Cluster.HighLow or Cluster.OtherPositive => "#f4a582",
                            Cluster.LowHigh or Cluster.Negative => "#92c5de",
                            Cluster.Isolated => Untested,
                            Cluster.Missing => Blank,
                            _ => Neutral,
                        }
                    )
                )
        );

    /// <summary>A class for each of the first regions of a scan, and one for the further high and low ones.</summary>
    public static Classes Regions(ScanResults results)
    {
        string[] highs = ["#b2182b", "#ef8a62", "#67001f", "#fddbc7"];
        string[] lows = ["#2166ac", "#67a9cf", "#053061", "#d1e5f0"];
        int named = Math.Min(results.Regions.Count, highs.Length - 1);
        (string, string) Entry(ScanRegion region, int index)
        {
            string level = region.Ratio is { } ratio ? $"{Ratio(ratio)} times" : Labels.Of(region.Direction);
            string color = region.P >= results.Options.Alpha ? "#bdbdbd" : (region.Direction == ScanDirection.High ? highs : lows)[index];
            return ($"{level}, p = {Figure(region.P, 2)}", color);
        }
        int[] classOf = new int[results.Sample.Ids.Count];
        Array.Fill(classOf, named + 3);
        foreach (int area in results.Sample.Areas)
            classOf[area] = named + 2;
        foreach ((int index, ScanRegion region) in results.Regions.Index())
        {
            foreach (int area in region.Areas)
                classOf[area] = index < named ? index : named + (region.Direction == ScanDirection.High ? 0 : 1);
        }
        return new(
            classOf,
            [
                .. results.Regions.Take(named).Select(Entry),
                ("other high", highs[^1]),
                ("other low", lows[^1]),
                ("in no region", Neutral),
                ("missing", Blank),
            ]
        );
    }

    /// <summary>People who are cases, with any value but 0, over those who are controls.</summary>
    public static Classes Cases(double?[] values) =>
        new(
            Array.ConvertAll(
                values,
                value =>
                    value is null ? 2
                    : value == 0 ? 1
                    : 0
            ),
            [("cases", "#cb181d"), ("controls", "#d9d9d9"), ("no value", Blank)],
            topmost: 0
        );

    /// <summary>A color for each of the commonest categories.</summary>
    public static Classes Categories(string?[] categories)
    {
        string[] colors = ["#1f78b4", "#ff7f00", "#33a02c", "#6a3d9a", "#a6cee3", "#fdbf6f", "#b2df8a", "#cab2d6"];
        List<string> shown =
        [
            .. categories
                .OfType<string>()
                .CountBy(name => name)
                .OrderByDescending(tally => tally.Value)
                .Take(colors.Length)
                .Select(tally => tally.Key)
                .Order(StringComparer.Ordinal),
        ];
        int ClassOf(string? name) =>
            name is null ? shown.Count + 1
            : shown.Contains(name) ? shown.IndexOf(name)
            : shown.Count;
        return new(Array.ConvertAll(categories, ClassOf), [.. shown.Zip(colors), ("other", Neutral), ("missing", Blank)]);
    }

    public static Classes Significance(LocalResults results)
    {
        double alpha = results.Options.Alpha;
        double[] limits = [alpha / 50, alpha / 5, alpha];
        string[] greens = ["#00441b", "#238b45", "#a1d99b"];
        return Between(
            [.. results.Select(result => result.P)],
            limits,
            [.. limits.Zip(greens, (limit, color) => ($"p < {Figure(limit, 3)}", color)), ($"p ≥ {Figure(alpha, 3)}", Neutral)],
            ("not tested", Untested)
        );
    }

    public static Classes Quantiles(double?[] values, string suffix = "")
    {
        const string Extreme = "#49006a";
        string[] colors = ["#ffffe5", "#fff3b0", "#fed676", "#fea63a", "#e2650f", "#993404"];
        double[] sorted = [.. values.OfType<double>().Order()];
        double[] limits = QuantileLimits(sorted, out bool hasExtremes);
        int lastUsual = hasExtremes ? limits.Length - 1 : limits.Length;
        double[] edges = [sorted[0], .. limits, sorted[^1]];

        // Enough digits to tell the edges apart, however large their common part.
        int digits = Enumerable
            .Range(3, 13)
            .FirstOrDefault(count => edges.Select(edge => Figure(edge, count)).Distinct().Count() == edges.Distinct().Count(), 15);
        string Range(double from, double to) => from == to ? Figure(from, digits) : $"{Figure(from, digits)} to {Figure(to, digits)}";
        return Between(
            values,
            limits,
            Enumerable
                .Range(0, limits.Length + 1)
                .Select(step =>
                    (
                        Range(edges[step], edges[step + 1]) + suffix,
                        step > lastUsual ? Extreme : colors[step * (colors.Length - 1) / lastUsual]
                    )
                ),
            ("no value", Blank)
        );
    }

    /// <summary>Rejection rates against the level at which a sound test would reject.</summary>
    public static Classes Rates(double?[] rates, double alpha)
    {
        double[] limits = [0.3 * alpha, 0.7 * alpha, 1.3 * alpha, 2 * alpha, 4 * alpha];
        string[] colors = ["#4393c3", "#d1e5f0", "#f7f7f7", "#fddbc7", "#ef8a62", "#b2182b"];
        string[] edges = [.. limits.Select(limit => Figure(100 * limit, 3))];
        return Between(
            rates,
            limits,
            colors.Select(
                (color, step) =>
                    (
                        step == 0 ? $"under {edges[0]}%"
                        : step == edges.Length ? $"{edges[^1]}% or more"
                        : $"{edges[step - 1]} to {edges[step]}%",
                        color
                    )
            ),
            ("not tested", Untested)
        );
    }

    /// <summary>A number to so many significant digits, with an exponent only when it is very large or small.</summary>
    public static string Figure(double value, int digits)
    {
        string brief = value.ToString($"g{digits}", CultureInfo.InvariantCulture);
        const double SmallestPlain = 1e-5;
        const double LargestPlain = 1e13;
        return Math.Abs(value) is >= SmallestPlain and < LargestPlain
            ? double.Parse(brief, CultureInfo.InvariantCulture).ToString("#,0.###############", CultureInfo.InvariantCulture)
            : brief;
    }

    /// <summary>Three digits, or all the whole ones of a larger number.</summary>
    public static string Brief(double value) => Math.Abs(value) is >= 100 and < 1e13 ? Invariant($"{value:N0}") : Figure(value, 3);

    /// <summary>Three digits, and more where those would make it 1.</summary>
    public static string Ratio(double ratio) =>
        Enumerable.Range(3, 6).Select(digits => Figure(ratio, digits)).FirstOrDefault(text => text != "1", "1");

    /// <summary>Limits at fixed shares of the values. A long upper tail is halved too, so that its farthest values have a class of their own.</summary>
    private static double[] QuantileLimits(double[] sorted, out bool hasExtremes)
    {
        double[] shares = [0.05, 0.25, 0.5, 0.75, 0.95];
        double[] limits =
        [
            .. shares
                .Select(share => sorted[(int)(share * sorted.Length)])
                .Select(limit => limit > sorted[0] ? limit : sorted.FirstOrDefault(value => value > limit, limit))
                .Distinct(),
        ];
        hasExtremes = sorted[^1] - limits[^1] > limits[^1] - sorted[sorted.Length / 2];
        return hasExtremes ? [.. limits, limits[^1] / 2 + sorted[^1] / 2] : limits;
    }

    private static Classes Between(double?[] values, double[] limits, IEnumerable<(string, string)> classes, (string, string) absent) =>
        new(
            Array.ConvertAll(values, value => value is null ? limits.Length + 1 : limits.Count(limit => value >= limit)),
            classes.Append(absent)
        );
}
