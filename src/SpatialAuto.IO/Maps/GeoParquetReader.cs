using System.Text.Json;

namespace SpatialAuto.IO;

/// <summary>Reads a Parquet file, with the shapes of its primary geometry column if it has GeoParquet's metadata.</summary>
internal static class GeoParquetReader
{
    public static MapRecords Read(string path, TableOptions options)
    {
        ParquetTable file = ParquetTable.Open(InputFile.Read(path), path);
        Table table = file.ToTable(options);
        if (file.Geo is not { } metadata)
            return new(null, table, null, "table") { IsTable = true };
        return InputFile.Guard(
            path,
            "GeoParquet file",
            () =>
            {
                using JsonDocument geo = JsonDocument.Parse(metadata);
                string name = geo.RootElement.GetProperty("primary_column").ToString();
                JsonElement column = geo.RootElement.GetProperty("columns").GetProperty(name);
                if (column.GetProperty("encoding").ToString() is not "WKB" and var encoding)
                {
                    throw new SpatialDataException(
                        Code.UnsupportedFormat,
                        $"{path:@file} holds its shapes as '{encoding}'. Save it with WKB, the usual encoding."
                    );
                }
                byte[]?[] blobs = file.Blobs(name);
                (ShapeList? shapes, Message? problem) = BuiltShapes.Of(
                    path,
                    blobs.Length,
                    blobs.Length,
                    options,
                    (builder, record) =>
                    {
                        if (blobs[record] is [_, ..] blob)
                            new WkbReader(blob, record).AddTo(builder);
                    }
                );
                return new MapRecords(shapes, table, shapes is null ? null : SystemOf(column, shapes), "GeoParquet")
                {
                    WhyNoShapes = problem,
                };
            }
        );
    }

    /// <summary>No system means WGS 84, and a null one is unknown. Others are PROJJSON, or in early files well-known text.</summary>
    private static CoordinateSystem? SystemOf(JsonElement column, ShapeList shapes)
    {
        if (!column.TryGetProperty("crs", out JsonElement crs))
            return CoordinateSystem.Wgs84;
        if (crs.ValueKind != JsonValueKind.Object)
            return CoordinateSystem.Parse(crs.GetString(), shapes);
        string kind = crs.TryGetProperty("type", out JsonElement type) ? type.ToString() : "";
        bool isGeographic = kind is "GeographicCRS" or "GeodeticCRS" || (kind != "ProjectedCRS" && CoordinateSystem.FitsDegrees(shapes));
        CoordinateSystem? coded = crs.TryGetProperty("id", out JsonElement id)
            ? CoordinateSystem.Parse($"{id.GetProperty("authority")}:{id.GetProperty("code")}", shapes)
            : null;
        return (coded ?? new(null, null, isGeographic)) with { IsGeographic = isGeographic, ProjJson = crs.GetRawText() };
    }
}
