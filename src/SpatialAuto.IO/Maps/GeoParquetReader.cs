using System.Text.Json;

namespace SpatialAuto.IO;

/// <summary>Reads a Parquet file, with the shapes that GeoParquet's metadata name, or else those of its first geometry column.</summary>
internal static class GeoParquetReader
{
    private const string Wkb = "WKB";

    public static MapRecords Read(string path, TableOptions options)
    {
        ParquetFile file = ParquetFile.Open(InputFile.Read(path), path, options.CancellationToken);
        Table table = ParquetTable.Read(file, options);
        MapRecords WithShapes(string name, string encoding, Func<ShapeList, CoordinateSystem?> systemOf)
        {
            (ShapeList? shapes, Message? problem) = BuiltShapes.Of(
                path,
                file.RowCount,
                file.RowCount,
                options,
                Adder(file, name, encoding)
            );
            return new(shapes, table, shapes is null ? null : systemOf(shapes), "GeoParquet") { WhyNoShapes = problem };
        }
        MapRecords Records()
        {
            if (file.Metadata("geo") is not { } metadata)
            {
                return file.Leaves.Find(leaf => leaf is { IsFlat: true, Meaning: ParquetMeaning.Geometry }) is { } native
                    ? WithShapes(native.Name, Wkb, shapes => NativeSystem(file, native.GeometrySystem, shapes))
                    : new(null, table, null, "table") { IsTable = true };
            }
            using JsonDocument geo = JsonDocument.Parse(metadata);
            string name = geo.RootElement.GetProperty("primary_column").ToString();
            JsonElement column = geo.RootElement.GetProperty("columns").GetProperty(name);

            // No system means WGS 84, and a null one is unknown.
            return WithShapes(
                name,
                column.GetProperty("encoding").ToString(),
                shapes => column.TryGetProperty("crs", out JsonElement crs) ? SystemOf(crs, shapes) : CoordinateSystem.Wgs84
            );
        }
        return InputFile.Guard(path, "GeoParquet file", Records);
    }

    private static Action<ShapeListBuilder, int> Adder(ParquetFile file, string name, string encoding)
    {
        if (GeoArrowShapes.DepthOf(encoding) is not null)
        {
            var shapes = new GeoArrowShapes(file, name, encoding);
            return (builder, _) => shapes.AddNext(builder);
        }
        if (encoding != Wkb || file.Leaves.Find(leaf => leaf.Name == name) is not { IsFlat: true, HoldsBlobs: true } column)
        {
            throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{file.Path:@file} has no column '{name:@column}' of shapes as '{encoding}' that can be read. Save it with WKB, the usual encoding."
            );
        }
        ReadOnlyMemory<byte>[] blobs = file.Blobs(column).Values;
        return (builder, record) =>
        {
            if (!blobs[record].IsEmpty)
                new WkbReader(blobs[record].ToArray(), record).AddTo(builder);
        };
    }

    /// <summary>Parquet's own types give a code, PROJJSON, or the key of the file's metadata that holds PROJJSON.</summary>
    private static CoordinateSystem? NativeSystem(ParquetFile file, string? text, ShapeList shapes)
    {
        const string Elsewhere = "projjson:";
        if (string.IsNullOrEmpty(text))
            return CoordinateSystem.Wgs84;
        if (text.StartsWith(Elsewhere, StringComparison.Ordinal))
            text = file.Metadata(text[Elsewhere.Length..]) ?? "";
        if (!text.StartsWith('{'))
            return CoordinateSystem.Parse(text.Replace("srid:", "EPSG:", StringComparison.OrdinalIgnoreCase), shapes);
        using JsonDocument crs = JsonDocument.Parse(text);
        return SystemOf(crs.RootElement, shapes);
    }

    /// <summary>From PROJJSON, or in early files well-known text.</summary>
    private static CoordinateSystem? SystemOf(JsonElement crs, ShapeList shapes)
    {
        if (crs.ValueKind != JsonValueKind.Object)
            return CoordinateSystem.Parse(crs.GetString(), shapes);

        // A compound system lists its horizontal part first.
        JsonElement horizontal = crs.TryGetProperty("components", out JsonElement parts) ? parts[0] : crs;
        string kind = horizontal.TryGetProperty("type", out JsonElement type) ? type.ToString() : "";
        bool isGeographic = kind is "GeographicCRS" or "GeodeticCRS" || (kind != "ProjectedCRS" && Degrees.Fit(shapes));
        CoordinateSystem? coded =
            horizontal.TryGetProperty("id", out JsonElement id) || crs.TryGetProperty("id", out id)
                ? CoordinateSystem.Parse($"{id.GetProperty("authority")}:{id.GetProperty("code")}", shapes)
                : null;
        return (coded ?? new(null, null, isGeographic)) with { IsGeographic = isGeographic, ProjJson = crs.GetRawText() };
    }
}
