namespace SpatialAuto.IO;

/// <summary>Warns of maps whose areas lie on top of each other, and names the column that tells the layers apart.</summary>
internal static class OverlayCheck
{
    // A few enclaves drawn without their holes change little. Nested levels put most areas inside another.
    private const double NestedShare = 0.2;

    public static void Warn(AreaMap map, RunOptions options)
    {
        if (map is not { Shapes: { } shapes, IsRaster: false } || options.OnNotice is null)
            return;
        List<int[]> stacks = [];
        NestedAreas? nested = null;
        Numerics.Work.Beside(
            options,
            () => stacks = Overlays.Stacks(shapes),
            () => nested = map.HasPolygons ? Overlays.Nested(shapes, map.LooksGeographic) : null
        );
        if (!WarnOfStacks(map, shapes, stacks, options) && nested is not null)
            WarnOfLevels(map, nested, options);
    }

    private static bool WarnOfStacks(AreaMap map, ShapeList shapes, List<int[]> stacks, RunOptions options)
    {
        if (stacks.Count == 0)
            return false;
        int stacked = stacks.Sum(stack => stack.Length);
        (string Column, string Condition)? telling = TellApart(map, stacks.OrderBy(stack => stack[0]));

        // Homes in one building share a point. In a panel most points are repeated, and a column says how.
        if (shapes.HasPoints && (telling is null || 2 * stacked < shapes.Count))
            return false;
        options.Warn(
            Code.StackedShapes,
            $"{map.Records.Path:@file}: {shapes.Count:@count:N0} records have only {shapes.Count - stacked + stacks.Count:@shapes:N0} different shapes, "
                + $"so copies of one area count as its neighbors. {Remedy(telling)}"
        );
        return true;
    }

    private static void WarnOfLevels(AreaMap map, NestedAreas nested, RunOptions options)
    {
        List<(int Inner, int Outer)> pairs = nested.Pairs;
        if (pairs.Count < Math.Max(2, NestedShare * nested.Sampled))
            return;

        // The advice keeps the finest level, whose areas hold no others.
        HashSet<int> outers = [.. pairs.Select(pair => pair.Outer)];
        (int inner, int outer) = pairs[0];
        (string Column, string Condition)? telling = TellApart(
            map,
            pairs.OrderBy(pair => outers.Contains(pair.Inner)).Select(pair => new[] { pair.Inner, pair.Outer })
        );
        options.Warn(
            Code.NestedShapes,
            $"{map.Records.Path:@file}: many areas lie inside others, as {map.Ids[inner]} does in {map.Ids[outer]}, so the map seems to hold several levels. {Remedy(telling)}"
        );
    }

    private static (string Column, string Condition)? TellApart(AreaMap map, IEnumerable<int[]> groups) =>
        TellingColumn.Find(map.Attributes, [.. groups.Select(areas => Array.ConvertAll(areas, area => map.RecordsOf(area).First()))]);

    private static Message Remedy((string Column, string Condition)? telling) =>
        telling is var (column, condition)
            ? Message.Of($"'{column:@column}' tells them apart: keep one layer with {Setting.Where.To(condition)}, say.")
            : Message.Of($"Keep one layer with {Setting.Where}, or merge records by {Setting.Id}.");
}
