namespace SpatialAuto.IO;

/// <summary>Joins records that are points to the polygons that hold them.</summary>
internal static class PointJoin
{
    public static TableJoin Create(
        AreaMap map,
        MapRecords points,
        ShapeList places,
        IReadOnlyList<RowFilter> filters,
        Aggregation kind,
        DatasetOptions options
    )
    {
        Table table = points.Attributes;
        RequireComparable(map, points, places, options);
        int[] areaOfRow = PolygonLocator.Locate(ShapeList.From(map.Outlines), places, options);
        List<int> outside = [];
        int[] firstRows = new int[map.Ids.Count];
        Array.Fill(firstRows, TableJoin.NoRow);
        for (int row = areaOfRow.Length - 1; row >= 0; row--)
        {
            if (points.IsDeleted(row) || !RowFilter.KeepAll(filters, row))
                areaOfRow[row] = -1;
            else if (areaOfRow[row] < 0)
                outside.Add(row);
            else
                firstRows[areaOfRow[row]] = row;
        }
        RowGroups groups = RowGroups.Of(kind, map.Ids.Count, areaOfRow);
        if (groups.Rows.Length == 0 && outside.Count == 0)
            throw new SpatialDataException(Code.NoRows, $"{points.Path:@file}: no row passes every {Setting.Where}.");
        if (groups.Rows.Length == 0)
        {
            throw new SpatialDataException(
                Code.PointsOutside,
                $"{points.Path:@file}: no point lies in an area of the map. Check that both use one coordinate system, with x as the longitude."
            );
        }
        if (outside.Count > 0)
        {
            outside.Reverse();
            options.Warn(
                Code.PointsOutside,
                $"{points.Path:@file}: {Phrase.Count(outside.Count, "point"):@count} in no area or without coordinates, left out: {Phrase.List(outside.ConvertAll(table.Place), 5):@rows}."
            );
        }
        return new TableJoin(table, firstRows) { Groups = groups, Unmatched = outside.Count }.Reporting(map.Ids, options);
    }

    private static void RequireComparable(AreaMap map, MapRecords points, ShapeList places, DatasetOptions options)
    {
        if (!map.HasPolygons && !map.IsRaster)
        {
            throw new SpatialDataException(
                Code.UnsuitableShapes,
                $"Points can be assigned only to polygons or cells. To join them by id, give {Setting.DataId}."
            );
        }
        if (places.VertexCount > Enumerable.Range(0, places.Count).Count(places.IsPoint))
            throw new SpatialDataException(Code.UnsuitableShapes, $"{points.Path:@file}: each record must be a single point.");
        if (options.SameCoordinateSystem || map.Crs is not { } own || points.Crs is not { } theirs)
            return;
        bool? matches = own.Matches(theirs);
        if (matches == false)
        {
            throw new SpatialDataException(
                Code.DifferentCoordinateSystems,
                $"The map is in {own} and {points.Path:@file} in {theirs}. Reproject one of them first, or if they agree closely enough, give {Setting.SameCoordinateSystem}."
            );
        }
        if (matches is null)
        {
            options.Warn(
                Code.DifferentCoordinateSystems,
                $"The map's {own} could not be compared with {theirs} of {points.Path:@file}. They were taken to be the same; {Setting.SameCoordinateSystem} confirms that."
            );
        }
    }
}
