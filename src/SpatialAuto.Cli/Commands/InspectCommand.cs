namespace SpatialAuto.Cli;

internal static class InspectCommand
{
    public static Verb Verb =>
        new(
            "inspect",
            "What is in this file? What was detected, the columns, and which could be ids.",
            [.. InputFlags.Reading, .. OutputFlags.All],
            Run,
            "inspect towns.shp",
            "inspect census.xlsx --sheet 2020"
        );

    private static void Run(Invocation call)
    {
        call.Output.Accept();
        AreaMap map = MapFile.Read(InputFlags.RequireMap(call), options: InputFlags.MapOptions(call));
        Table table = map.Attributes;
        IReadOnlyList<ColumnSummary> columns = ColumnSummary.Of(table);
        (string Name, string? Value)[] facts =
        [
            (
                "format",
                map.HasGeometry && !map.IsRaster
                    ? $"{map.Format}, {(map.HasPolygons ? "polygons" : map.HasLines ? "lines" : "points")}"
                    : map.Format
            ),
            ("rows", $"{table.RowCount}"),
            ("encoding", table.Encoding),
            (
                "delimiter",
                table.Delimiter switch
                {
                    '\t' => "tab",
                    ' ' => "space",
                    var other => other?.ToString(),
                }
            ),
            ("sheet", table.Sheet),
            ("header row", table.HeaderRows.Count > 0 ? string.Join(", ", table.HeaderRows) : null),
            ("CRS", map.HasGeometry ? map.Crs?.ToString() ?? "none stated" : null),
        ];
        string[] ids =
        [
            .. columns
                .Where(column => column.LikelyId)
                .Select(column => column.Column.Name + (column.Column.Labels is [_, .., var last] ? $" ({last})" : "")),
        ];
        ResultTable result = ResultTables.Inspection(columns, map.Crs);
        call.Output.Write(
            result,
            writer =>
            {
                foreach ((string name, string? value) in facts.Where(fact => fact.Value is not null))
                    writer.WriteLine($"{name,-12}{value}");
                writer.WriteLine();
                result.WithoutColumns("encoding", "header_row", "crs").WriteText(writer);
            },
            () => [ids.Length > 0 ? $"Likely id columns: {string.Join(", ", ids)}." : "No column looks like an id."]
        );
    }
}
