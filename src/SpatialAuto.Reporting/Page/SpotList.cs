using static SpatialAuto.Reporting.Svg;

namespace SpatialAuto.Reporting;

/// <summary>The numbered spots, each on a button that shows it on the map and unfolds its members and the findings behind it.</summary>
internal sealed class SpotList(HotSpotResults results, IReadOnlyList<string>? labels, ShownValues values)
{
    // The table has the rest.
    private const int MostOfASide = 50;
    private const int MostMembers = 8;
    private const int MostFindings = 4;

    private readonly IReadOnlyList<string> names = Findings.Names(results.Sample, labels);
    private readonly SpotWords words = new(results, labels);

    public string Render()
    {
        if (results.Spots.Count == 0)
        {
            string why = results.HasFindings ? "No finding gave an outline." : "No test points to a region.";
            return "<h2>No spot</h2>" + Html.Paragraph("aside", $"{why} Some areas are high or low on any map.");
        }
        string trimmed = results.Surface.IsLevelTrimmed ? ", its extremes aside" : "";
        return Html.Paragraph("level", $"The whole map{trimmed}: {values.Figure(results.MapValue)}")
            + Side(ScanDirection.High, "hot spot")
            + Side(ScanDirection.Low, "cold spot");
    }

    private string Side(ScanDirection side, string noun)
    {
        int[] indices = [.. Enumerable.Range(0, results.Spots.Count).Where(index => results.Spots[index].Direction == side)];
        if (indices.Length == 0)
            return "";
        string rest = indices.Length > MostOfASide ? Html.Paragraph("aside", $"The first {MostOfASide} are listed.") : "";
        string items = string.Concat(indices.Take(MostOfASide).Select(Item));
        return $"<div class=\"side\"><h2>{Phrase.Count(indices.Length, noun)}</h2>{rest}<ol class=\"places spots\">{items}</ol></div>";
    }

    private string Item(int index)
    {
        HotSpot spot = results.Spots[index];

        // The value is then observed over those, and not over what the map's level would give.
        bool areExpectedGiven = results.Sample.Kind == VariableKind.Expected;
        string?[] facts =
        [
            values.Figure(spot.Value),
            spot is { Observed: { } observed, Expected: { } expected } && results.Sample.AreRatesOfCounts
                ? $"{Classes.Brief(observed)} observed, {Classes.Brief(areExpectedGiven ? expected / results.MapValue : expected)} expected"
                : null,
            spot.RestsOnOutliers ? "on outliers alone" : null,
        ];
        string badge = Invariant($"<i class=\"badge {(spot.Direction == ScanDirection.High ? "hot" : "cold")}\">{index + 1}</i>");
        string[] findings = [.. spot.Findings.Select(finding => SpotCaptions.Finding(finding, results, names))];
        string members = Phrase.List([.. spot.Areas.Select(area => names[area])], MostMembers).Text;
        return Invariant($"<li><button data-spot=\"{index}\" aria-pressed=\"false\">{badge}<b>{Escape(words.Place(spot))}</b>")
            + $"<span>{Escape(string.Join(" · ", facts.OfType<string>()))}</span></button>"
            + $"<div class=\"more\"><p><b>Members:</b> {Escape(members)}.</p>"
            + $"<p><b>Found by:</b> {Escape(Phrase.List(findings, MostFindings).Text)}.</p></div></li>";
    }
}
