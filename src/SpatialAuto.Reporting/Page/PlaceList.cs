using static SpatialAuto.Reporting.Svg;

namespace SpatialAuto.Reporting;

/// <summary>The clusters as places: each with its names, size, population and pooled value, on a button that zooms the map.</summary>
internal sealed class PlaceList(StudySample sample, LocalResult[] rows, IReadOnlyList<string> names, Classes clusters, ShownValues values)
{
    private const int MostPlaces = 100;
    private const int MostNames = 3;

    private readonly Column? people = sample.Variable.People;

    public string Render()
    {
        int[][] places =
        [
            .. Enumerable
                .Range(0, rows.Length)
                .Where(area => rows[area].ClusterId is not null)
                .GroupBy(area => rows[area].ClusterId)
                .OrderBy(place => place.Key)
                .Select(place => place.ToArray()),
        ];
        if (places.Length == 0)
        {
            return "<h2>Local clusters</h2>"
                + Html.Paragraph(
                    "aside",
                    "No neighborhood stands out. Significance shows each area's own p-value, of which some are small by chance."
                );
        }
        string rest = places.Length > MostPlaces ? Html.Paragraph("aside", $"The largest {MostPlaces} are listed.") : "";
        return $"<h2>{Phrase.Count(places.Length, "local cluster")}</h2>{rest}<ol id=\"places\" class=\"places\">{string.Concat(places.Take(MostPlaces).Select(Item))}</ol>";
    }

    private string Item(int[] areas)
    {
        LocalResult first = rows[areas[0]];
        string[] largestFirst = [.. areas.OrderByDescending(Reliability).Select(area => names[area])];
        string?[] facts =
        [
            Labels.Of(first.Cluster),
            first.Category,
            Phrase.Count(areas.Length, "area").Text,
            people is null ? null : $"{people.Name} {Classes.Figure(areas.Sum(area => people.Values.Span[area]), 9)}",
            first.Raw is null ? null : $"pooled value {values.Pooled(areas, Reliability)}",
        ];
        return Invariant($"<li><button data-place=\"{first.ClusterId}\" aria-pressed=\"false\">{Html.Swatch(clusters.ColorOf(areas[0]))}")
            + $"<b>{Escape(Phrase.List(largestFirst, MostNames).Text)}</b><span>{Escape(string.Join(" · ", facts.OfType<string>()))}</span></button></li>";
    }

    /// <summary>Rates pool by their denominators, and other values by their precision.</summary>
    private double Reliability(int area) =>
        (sample.Variable.Per ?? sample.Variable.Populations)?.Values.Span[area]
        ?? Math.Pow(sample.Variable.StandardErrors?.Values.Span[area] ?? 1, -2);
}
