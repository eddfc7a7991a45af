namespace SpatialAuto.IO;

// The tables of hot spots.
public static partial class ResultTables
{
    /// <summary>One row for each variable and spot, the hot ones first. On a map, each row gets its spot's dissolved shape.</summary>
    /// <exception cref="SpatialDataException">The labels are not one for each area.</exception>
    public static ResultTable HotSpots(IReadOnlyList<HotSpotResults> results, IReadOnlyList<string>? labels = null)
    {
        HotSpotResults[] all = [.. Require.Frozen(results)];
        RequireLabels(all.Select(each => each.Sample), labels);
        Schema<SpotRow> schema = new Schema<SpotRow>()
            .Text("variable", row => row.All.Sample.Variable.Name)
            .Integer("spot", row => row.Number)
            .Label<ScanDirection>("direction", row => row.Spot.Direction)
            .Text("name", row => row.All.NameOf(row.Spot, labels))
            .Integer("areas", row => row.Spot.Areas.Count)
            .Number("observed", row => row.Spot.Observed)
            .Number("expected", row => row.Spot.Expected)
            .Number("value", row => row.Spot.Value)
            .Number("map_value", row => row.All.MapValue)
            .Number("ratio", row => row.Spot.Ratio)
            .Text("found_by", row => string.Join('+', row.Spot.FoundBy.Select(Labels.Of)))
            .Number("p", row => row.Spot.P)
            .Number("x", row => row.Spot.X)
            .Number("y", row => row.Spot.Y)
            .AfterAnyGroup();
        if (HaveHistory(all))
            schema.Label("status", row => row.Spot.Status);
        ResultTable table = schema.Over(all.SelectMany(each => each.Spots.Select((spot, index) => new SpotRow(each, spot, index + 1))));
        table.OwnShapes = map => [.. all.SelectMany(each => each.Outlines(map.Outlines))];
        return table;
    }

    /// <summary>One row for each variable and area, with its own value and its spot, if it has one.</summary>
    /// <exception cref="SpatialDataException">The results or labels are not of the same areas.</exception>
    public static ResultTable HotSpotsByArea(IReadOnlyList<HotSpotResults> results, IReadOnlyList<string>? labels = null)
    {
        HotSpotResults[] all = [.. Require.Frozen(results)];
        int?[][] spots = Array.ConvertAll(all, each => each.SpotOfEachArea());
        HotSpot? SpotOf(AreaRow row) => spots[row.Variable][row.Area] is { } index ? all[row.Variable].Spots[index] : null;
        double? ValueOf(AreaRow row)
        {
            int position = row.Sample.Areas.BinarySearch(row.Area);
            return position < 0 ? null : all[row.Variable].Surface.Figures.Values[position];
        }
        return ByArea(
            Array.ConvertAll(all, each => each.Sample),
            labels,
            schema =>
                schema
                    .Number("value", ValueOf)
                    .Integer("spot", row => spots[row.Variable][row.Area] + 1)
                    .Label("direction", row => SpotOf(row)?.Direction),
            schema =>
            {
                if (HaveHistory(all))
                    schema.Label("status", row => SpotOf(row)?.Status);
            }
        );
    }

    private static bool HaveHistory(HotSpotResults[] results) => Array.Exists(results, each => each.Gone is not null);

    private sealed record SpotRow(HotSpotResults All, HotSpot Spot, int Number);
}
