namespace SpatialAuto.IO;

/// <summary>Writes results with their shapes, in the format that the path's extension names.</summary>
internal static class MapWriter
{
    /// <summary>The table's rows are those of the parts in turn, and each part's follow its map.</summary>
    public static void Write(string path, ResultTable table, IReadOnlyList<(ResultTable Rows, AreaMap Map)> parts, RunOptions options)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        InvalidOptionException.ThrowUnless(
            extension is ".geojson" or ".gpkg" or ".shp" or ".parquet" || (extension is ".tif" or ".tiff" && parts.Count == 1),
            Code.InvalidOption,
            $"{path:@file}: a map is written as .geojson, .gpkg, .shp or .parquet, and one group of a raster as .tif."
        );
        InvalidOptionException.ThrowUnless(
            extension is not (".tif" or ".tiff") || parts[0].Rows.OwnShapes is null,
            Code.InvalidOption,
            $"{path:@file}: a GeoTIFF holds a row for each cell, and not the shapes of spots."
        );
        ResultLayer layer = LayerOf(path, table, parts, options);
        if (extension is ".geojson" or ".gpkg" or ".shp" && layer.Crs is { IsPortable: false } crs)
        {
            options.Warn(
                Code.CoordinateSystemLost,
                $"{path:@file} gets no coordinate system, since the input's has neither a code nor well-known text. "
                    + $"Write {(crs.ProjJson is null ? ".tif" : ".parquet")} to keep it."
            );
        }
        if (extension == ".gpkg" && layer.Crs is { Wkt: null, Epsg: null, EsriCode: { } code })
        {
            options.Warn(
                Code.CoordinateSystemLost,
                $"{path:@file} gets only the code ESRI:{code} with no definition, so GDAL and QGIS will find no system in it. Write .geojson to keep it."
            );
        }
        CancellationToken cancellation = options.CancellationToken;
        switch (extension)
        {
            case ".geojson":
                SafeOutput.Write(path, stream => GeoJsonWriter.Write(layer, stream), cancellation);
                if (!parts[0].Map.LooksGeographic)
                {
                    options.Note(
                        Code.ProjectedGeojson,
                        $"{path:@file} is not in longitude and latitude, which web maps expect of GeoJSON. A .gpkg file suits any system."
                    );
                }
                break;
            case ".gpkg":
                SafeOutput.RequireClosedDatabase(path);
                SafeOutput.Replace(
                    [path],
                    files => GeoPackageWriter.Write(layer, files[0], Path.GetFileNameWithoutExtension(path)),
                    cancellation
                );
                break;
            case ".parquet":
                SafeOutput.Write(path, stream => ParquetResults.Write(table, layer, stream, options), cancellation);
                break;
            case ".shp":
                ShapefileWriter.Write(layer, path);
                break;
            default:
                void WriteRaster(string[] files)
                {
                    using FileStream stream = File.Create(files[0]);
                    GeoTiffWriter.Write(table, parts[0].Map, stream, options);
                }

                // The statistics and the mask of an earlier file would be stale; they are removed with it.
                SafeOutput.Replace([path, $"{path}.aux.xml", $"{path}.msk"], WriteRaster, cancellation);
                break;
        }
    }

    private static ResultLayer LayerOf(
        string path,
        ResultTable table,
        IReadOnlyList<(ResultTable Rows, AreaMap Map)> parts,
        RunOptions options
    )
    {
        foreach ((ResultTable rows, AreaMap map) in parts)
        {
            if (map.Records.WhyNoShapes is not null)
                map.RequireShapes();
            InvalidOptionException.ThrowUnless(
                map.HasGeometry,
                Code.ConflictingOptions,
                $"{path:@file}: there are no shapes to write. Give a map, or {Setting.X} and {Setting.Y}."
            );
            if (rows.OwnShapes is null && (rows.AreaCount ?? rows.RowCount) != map.Ids.Count)
                throw new SpatialDataException(Code.LengthMismatch, $"The results do not have one row for each area of the map.");
        }
        static ShapeList ShapesOf(ResultTable rows, AreaMap map) => ShapeList.From(rows.OwnShapes?.Invoke(map) ?? map.RequireShapes());
        if (parts.Count == 1)
            return new(table, ShapesOf(parts[0].Rows, parts[0].Map), parts[0].Map.Crs, options);
        var builder = new ShapeListBuilder();
        List<int> rowShapes = [];
        int first = 0;
        foreach ((ResultTable rows, AreaMap map) in parts)
        {
            ShapeList shapes = ShapesOf(rows, map);
            for (int area = 0; area < shapes.Count; area++)
            {
                foreach (int ring in shapes.RingsOf(area))
                    builder.AddPart(shapes, ring);
                builder.EndArea();
            }
            rowShapes.AddRange(Enumerable.Range(0, rows.RowCount).Select(row => first + row % shapes.Count));
            first += shapes.Count;
        }
        return new(table, builder.Build(), parts[0].Map.Crs, options) { RowShapes = [.. rowShapes] };
    }
}
