namespace SpatialAuto;

/// <summary>Finds the gaps that keep true neighbors apart, and a snap distance that closes them.</summary>
internal static class HairlineGaps
{
    // Boundaries that stay a hair apart for this share of the smaller area's width were meant to be one.
    private const double LongStretch = 0.05;

    // An island is worth a hint when it lies within this share of its own width of another area.
    private const double NearIsland = 0.01;
    private const int IslandsTried = 200;

    /// <summary>Warns of the pairs that run side by side without being linked.</summary>
    public static void Warn(
        Dictionary<AreaPair, Contact> contacts,
        Func<Contact, bool> touches,
        double[] widths,
        double snap,
        RunOptions options
    )
    {
        List<Contact> gaps = [];
        foreach ((AreaPair pair, Contact contact) in contacts)
        {
            bool isLong = contact.Alongside > LongStretch * Math.Min(widths[pair.Low], widths[pair.High]);
            if (isLong && contact.WidestHair > snap && !touches(contact))
                gaps.Add(contact);
        }
        if (gaps.Count == 0)
            return;
        options.Warn(
            Code.HairlineGaps,
            $"Hairline gaps keep {Phrase.Count(gaps.Count, "pair"):@count} of areas from being neighbors. "
                + $"{Setting.Snap.To(RoundUp(gaps.Max(contact => contact.WidestHair)))} would link them."
        );
    }

    /// <summary>A round snap distance that links the islands lying very near another area, or null when they are true islands.</summary>
    public static double? SnapForIslands(ShapeList shapes, IReadOnlyList<int> islands)
    {
        if (islands.Count == 0 || !shapes.HasPolygonsOnly)
            return null;
        var chains = new BoundaryChains(shapes);
        double widest = islands
            .Where(area => !shapes.IsEmpty(area))
            .Take(IslandsTried)
            .Select(area => chains.GapAround(area, NearIsland * chains.Widths[area]))
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
        return widest > 0 ? RoundUp(widest) : null;
    }

    /// <summary>The next number of one digit, with a little room so that a gap of just 0.001 gets 0.002.</summary>
    private static double RoundUp(double gap)
    {
        double roomy = gap * 1.001;
        int exponent = (int)Math.Floor(Math.Log10(roomy));
        double digit = Math.Floor(roomy / Math.Pow(10, exponent)) + 1;
        return double.Parse(Invariant($"{digit}e{exponent}"), System.Globalization.CultureInfo.InvariantCulture);
    }
}
