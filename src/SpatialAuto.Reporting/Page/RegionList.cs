using static SpatialAuto.Reporting.Svg;

namespace SpatialAuto.Reporting;

/// <summary>The regions and the outliers, each with its observed and expected counts, on a button that zooms the map.</summary>
internal sealed class RegionList(ReportPlaces places, IReadOnlyList<string> names, ShownValues values)
{
    private const int MostListed = 50;

    public string Render() => Regions() + Outliers();

    private static string Item(string key, string mark, string name, params string?[] facts) =>
        $"<li><button data-place=\"{key}\" aria-pressed=\"false\"><i class=\"mark {mark}\"></i><b>{Escape(name)}</b>"
        + $"<span>{Escape(string.Join(" · ", facts.OfType<string>()))}</span></button></li>";

    private static string List(string id, IEnumerable<string> items, int count) =>
        (count > MostListed ? Html.Paragraph("aside", $"The first {MostListed} are listed.") : "")
        + $"<ol id=\"{id}\" class=\"places\">{string.Concat(items.Take(MostListed))}</ol>";

    private string Regions()
    {
        if (places.Advised is not { Regions.Count: > 0 } scan)
            return "";
        string Describe(ScanRegion region, int index) =>
            Item(
                Invariant($"region-{index}"),
                scan.Significant > 0 ? Labels.Of(region.Direction) : "chance",
                PlaceWords.Place(region, names),
                region.Ratio is { } ratio ? $"{Classes.Ratio(ratio)} times the map's" : Labels.Of(region.Direction),
                region is { Observed: { } observed, Expected: { } expected }
                    ? PlaceWords.Counts(observed, expected)
                    : $"mean {values.Figure(region.Mean)}",
                TestWords.P(region.P)
            );
        string heading =
            scan.Significant > 0
                ? $"<h2>{Phrase.Count(scan.Significant, "region")}</h2>"
                : "<h2>No region stands out</h2>" + Html.Paragraph("aside", "This is the most likely one, and chance could explain it.");
        return heading + List("regions", scan.Regions.Select(Describe), scan.Regions.Count);
    }

    private string Outliers()
    {
        if (places.Rates is not { Outliers.Count: > 0 } rates)
            return "";
        string Describe(int area, int index) =>
            rates.Areas[area] is { } rate
                ? Item(
                    Invariant($"outlier-{index}"),
                    "outlier",
                    names[area],
                    $"{Classes.Brief(rate.Ratio)} times the expected",
                    PlaceWords.Counts(rate.Observed, rate.Expected)
                )
                : "";
        return $"<h2>{Phrase.Count(rates.Outliers.Count, "single area")}</h2>"
            + List("outliers", rates.Outliers.Select(Describe), rates.Outliers.Count);
    }
}
