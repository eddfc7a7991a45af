namespace SpatialAuto;

/// <summary>How a spot compares with those of an earlier run.</summary>
public enum SpotStatus
{
    /// <summary>It shares no area with an earlier spot of its direction.</summary>
    New,

    /// <summary>It shares one.</summary>
    Ongoing,
}

/// <summary>A spot of an earlier run, for <see cref="HotSpotResults.Since"/>.</summary>
public sealed record EarlierSpot
{
    /// <summary>Takes its direction and the ids of its areas, of which the first names it.</summary>
    /// <exception cref="InvalidOptionException">It is not high or low, or has no areas.</exception>
    public EarlierSpot(ScanDirection direction, IReadOnlyList<string> ids)
    {
        Direction = InvalidOptionException.RequireDefined(direction);
        Ids = Require.Frozen(ids);
        InvalidOptionException.ThrowUnless(
            direction != ScanDirection.Both && Ids.Count > 0,
            Code.InvalidOption,
            $"An earlier spot is high or low, and has at least one area."
        );
    }

    /// <summary>Whether it was high or low.</summary>
    public ScanDirection Direction { get; }

    /// <summary>The ids of its areas.</summary>
    public IReadOnlyList<string> Ids { get; }
}

/// <summary>What has changed since an earlier run.</summary>
internal sealed class SpotHistory
{
    // A wide circle may yield one small outline in this run and none in the last. That is no news, whatever the circle's p-value.
    private const double LeastOutlinedShare = 0.1;

    public SpotHistory(HotSpotResults now, IReadOnlyList<EarlierSpot> earlier)
    {
        HashSet<(ScanDirection, string)> before = [.. earlier.SelectMany(spot => spot.Ids, (spot, id) => (spot.Direction, id))];
        HashSet<(ScanDirection, string)> after = [.. now.Spots.SelectMany(spot => spot.Ids, (spot, id) => (spot.Direction, id))];
        bool WasThere(ScanDirection side, IEnumerable<int> areas) => areas.Any(area => before.Contains((side, now.Sample.Ids[area])));
        bool WasSought(ScanDirection side) => now.Options.Direction == ScanDirection.Both || now.Options.Direction == side;
        Spots =
        [
            .. now.Spots.Select(spot => spot with { Status = WasThere(spot.Direction, spot.Areas) ? SpotStatus.Ongoing : SpotStatus.New }),
        ];
        Gone = [.. earlier.Where(spot => WasSought(spot.Direction) && !spot.Ids.Any(id => after.Contains((spot.Direction, id))))];

        bool IsOutlined(ScanDirection side, SpotFinding finding) =>
            finding.Areas.Count(area => after.Contains((side, now.Sample.Ids[area]))) >= LeastOutlinedShare * finding.Areas.Count;

        // A finding that reaches into an earlier spot is old news, even if one more piece of it has now made the cut.
        bool IsNews(ScanDirection side, SpotFinding finding) => !WasThere(side, finding.Areas) && IsOutlined(side, finding);
        News =
        [
            .. Spots
                .Where(spot => spot.Status == SpotStatus.New)
                .SelectMany(spot => spot.Findings.Where(finding => IsNews(spot.Direction, finding))),
        ];
    }

    public HotSpot[] Spots { get; }
    public EarlierSpot[] Gone { get; }

    /// <summary>The findings that point to new spots alone.</summary>
    public SpotFinding[] News { get; }
}
