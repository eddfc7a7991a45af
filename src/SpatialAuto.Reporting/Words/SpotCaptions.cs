namespace SpatialAuto.Reporting;

/// <summary>What a map of spots says of itself, on the page and in a figure.</summary>
internal static class SpotCaptions
{
    /// <summary>The areas that a map must show: those that were tested on their neighbors, and any island in a spot.</summary>
    public static int[] Frame(LocalResults local, HotSpotResults? spots)
    {
        IEnumerable<int> tested = Enumerable
            .Range(0, local.Count)
            .Where(area => local[area].Cluster is not (Cluster.Missing or Cluster.Isolated));
        return [.. tested.Union((spots?.Spots ?? []).SelectMany(spot => spot.Areas)).Order()];
    }

    public static string Size(int count, HotSpotResults results) => Phrase.Count(count, results.ArePoints ? "point" : "area").Text;

    /// <summary>A legend's entry for one side.</summary>
    public static string Side(bool isHot, SpotMark[] marks) =>
        Invariant($"{(isHot ? "hot spot: above" : "cold spot: below")} the map's level ({marks.Count(mark => mark.IsHot == isHot):N0})");

    /// <summary>What the outlines leave out.</summary>
    public static string Marks(SpotMark[] marks)
    {
        if (marks.Length == 0)
            return "";
        string holes = Array.Exists(marks, mark => mark.HidesHoles) ? ", and pass over small holes" : "";
        string lesser = Array.TrueForAll(marks, mark => mark.IsLeading)
            ? ""
            : $" The first {SpotMark.MostLeading} spots of each side are bold and numbered; the rest are thin, and drawn where large enough to see.";
        return $"Outlines are estimates{holes}.{lesser}";
    }

    public static string Level(HotSpotResults results) =>
        Invariant(
            $"A spot needs a finding with {(results.Options.Adjustment == Adjustment.None ? "" : "adjusted ")}p < {results.Options.Alpha}."
        );

    /// <summary>Such as "scan circle of 24 areas around Bertie (p = 0.038)".</summary>
    public static string Finding(SpotFinding finding, HotSpotResults results, IReadOnlyList<string> names)
    {
        string size = Size(finding.Areas.Count, results);
        string window = results.Sample.Places is null ? "region" : "circle";
        string what = finding.Kind switch
        {
            FindingKind.Scan => $"scan {window} of {size} around {names[finding.Areas[0]]}",
            FindingKind.Local => $"local cluster of {size}",
            _ => $"outlier {names[finding.Areas[0]]}",
        };
        return $"{what} ({TestWords.P(finding.P)})";
    }
}
