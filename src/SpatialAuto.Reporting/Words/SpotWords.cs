namespace SpatialAuto.Reporting;

/// <summary>Words hot and cold spots, in real units.</summary>
internal sealed class SpotWords(HotSpotResults results, IReadOnlyList<string>? labels)
{
    private readonly ValueUnit unit = new(results.Sample);

    /// <summary>Whether the map is clustered, and then where.</summary>
    public string Sentences() => $"{Whether()} {Where()} {Changes()}".TrimEnd();

    /// <summary>The spots that are new or gone since a baseline; empty without one.</summary>
    public string Changes()
    {
        const int MostNamed = 5;
        if (results.Gone is not { } gone)
            return "";
        string[] fresh =
        [
            .. results.Spots.Where(spot => spot.Status == SpotStatus.New).Select(spot => $"{Labels.Of(spot.Direction)} in {Place(spot)}"),
        ];
        string[] past = [.. gone.Select(spot => $"{Labels.Of(spot.Direction)} in {Place(spot)}")];
        static string Some(string[] spots) =>
            string.Join("; ", spots.Take(MostNamed))
            + (spots.Length > MostNamed ? Invariant($"; and {spots.Length - MostNamed:N0} more") : "");
        string news = fresh.Length > 0 ? $"New since the baseline: {Some(fresh)}." : "Nothing is new since the baseline.";
        return past.Length > 0 ? $"{news} Gone: {Some(past)}." : news;
    }

    /// <summary>The first hot spot and the first cold one, how many more there are, and what was not found.</summary>
    public string Where()
    {
        if (results.Spots.Count == 0)
            return NoSpot();
        string?[] sides = [Side(ScanDirection.High), Side(ScanDirection.Low)];
        return string.Join(' ', sides.OfType<string>()) + NotSought();
    }

    /// <summary>Such as "296 areas with Fulton" or "4 points near (354.5, 413.6)".</summary>
    public string Place(HotSpot spot)
    {
        string name = results.NameOf(spot, labels);
        string count = Phrase.Count(spot.Areas.Count, results.ArePoints ? "point" : "area").Text;
        string named = spot.Areas.Count == 1 ? name : $"{count} with {name}";
        if (!results.ArePoints || labels?[spot.Areas[0]] is { Length: > 0 })
            return named;
        string coordinates = HotSpotResults.CoordinatesOf(spot);
        return name == coordinates ? $"{count} {(spot.Areas.Count == 1 ? "at" : "near")} {coordinates}" : $"{named}, near {coordinates}";
    }

    private static string Noun(ScanDirection side) =>
        side switch
        {
            ScanDirection.High => "hot spot",
            ScanDirection.Low => "cold spot",
            _ => "hot or cold spot",
        };

    private string Place(EarlierSpot spot)
    {
        string? label = results.Sample.Ids.Zip(labels ?? []).FirstOrDefault(area => area.First == spot.Ids[0]).Second;
        string name = string.IsNullOrEmpty(label) ? spot.Ids[0] : label;
        return spot.Ids.Count == 1 ? name : $"{Phrase.Count(spot.Ids.Count, results.ArePoints ? "point" : "area")} with {name}";
    }

    private string Whether() => Opening.Whether(Findings.Subject(results.Sample), Conclusion.Of([results.Global], results.Options.Alpha));

    private string NoSpot()
    {
        string side = results.Options.Direction == ScanDirection.Both ? "" : $" that is {Labels.Of(results.Options.Direction)}";
        string why =
            results.HasFindings ? ": a test points to a place, but the values there bear out no outline"
            : results.IsClustered ? $": neighbors are alike across the map, but no test points to a place{side}"
            : "";
        return $"There is no {Noun(results.Options.Direction)}{why}.{NotSought()}";
    }

    private string NotSought() =>
        results.Options.Direction switch
        {
            ScanDirection.High => " Cold spots were not sought.",
            ScanDirection.Low => " Hot spots were not sought.",
            _ => "",
        };

    private string? Side(ScanDirection side)
    {
        HotSpot[] spots = [.. results.Spots.Where(spot => spot.Direction == side)];
        if (spots is not [var first, .. var others])
            return null;
        string trimmed = results.Surface.IsLevelTrimmed ? ", its extremes aside" : "";
        string sentence =
            $"The {unit.Noun} is {Labels.Of(side)} in {Place(first)}: {unit.Against(first.Value, results.MapValue)} for the map{trimmed}.";
        if (first.RestsOnOutliers)
            sentence += " That rests on outliers alone, and is no evidence of geography.";
        if (others.Length == 0)
            return sentence;
        int onOutliers = others.Count(spot => spot.RestsOnOutliers);
        string which = onOutliers == others.Length ? "which" : Invariant($"of which {onOutliers:N0}");
        string caution = onOutliers == 0 ? "" : $", {which} {(onOutliers == 1 ? "rests" : "rest")} on outliers alone";
        return $"{sentence} There {(others.Length == 1 ? "is" : "are")} {Phrase.Count(others.Length, $"more {Noun(side)}")}{caution}.";
    }
}
