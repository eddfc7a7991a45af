using System.IO.Compression;

namespace SpatialAuto.IO;

/// <summary>A map file's records, before they are filtered and merged. A plain table has no shapes.</summary>
internal sealed record MapRecords(ShapeList? Shapes, Table Attributes, CoordinateSystem? Crs, string Format)
{
    public string Path { get; init; } = Attributes.Source;

    public Func<int, bool> IsDeleted { get; init; } = _ => false;

    /// <summary>The rows are a table's, where a repeated id is a mistake rather than another part of the same area.</summary>
    public bool IsTable { get; init; }

    /// <summary>The rows are an area's strata, so that its id is repeated by design.</summary>
    public bool HoldsStrata { get; init; }

    /// <summary>The grid, if the records are a raster's cells.</summary>
    public Raster? Raster { get; init; }

    /// <summary>A record's id when no column gives one: its number from 1, or its cell's.</summary>
    public string NumberOf(int record) =>
        ((Raster?.Cells[record] ?? record) + 1).ToString(System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Set when the file has shapes, but of a kind that cannot be used.</summary>
    public Message? WhyNoShapes { get; init; }
}

/// <summary>Options for reading a map.</summary>
public sealed record MapOptions
{
    /// <summary>The layer of a GeoPackage, the object of a TopoJSON file, or the shapefile in an archive.</summary>
    public string? Layer { get; init; }

    /// <summary>The column of x coordinates or longitudes, when the map is a table of points.</summary>
    public string? X { get; init; }

    /// <summary>The column of y coordinates or latitudes.</summary>
    public string? Y { get; init; }

    /// <summary>How the attributes are read, and where notices go.</summary>
    public TableOptions Table
    {
        get;
        init => field = Require.NotNull(value);
    } = new();
}

/// <summary>Reads a shapefile (also zipped), GeoJSON, TopoJSON, a GeoPackage, GeoParquet, a raster, or a table with or without coordinates.</summary>
public static class MapFile
{
    /// <summary>Reads a map. Records that share an id become one area; without an id field, areas are numbered from 1.</summary>
    /// <exception cref="SpatialDataException">The file is missing or damaged, or lacks the field or layer.</exception>
    public static AreaMap Read(string path, string? idField = null, MapOptions? options = null)
    {
        options ??= new();
        return Interruptible.Read(() => AreaMap.From(ReadRecords(path, options), idField, []), options.Table.CancellationToken);
    }

    /// <summary>A table, or the attributes of a map whose format holds more than a table.</summary>
    internal static Table ReadAttributes(string path, TableOptions options) =>
        InputFile.FormatOf(path) switch
        {
            ".shp" => Table.Read(ShapefileParts.Locate(path, ".dbf") ?? Path.ChangeExtension(path, ".dbf"), options),
            var format when IsJson(format) || format is ".tif" or ".tiff" or ".asc" or ".xyz" => ReadRecords(
                path,
                new() { Table = options }
            ).Attributes,
            _ => Table.Read(path, options),
        };

    internal static MapRecords ReadRecords(string path, MapOptions options)
    {
        InputFile.RequireExists(path);
        InvalidOptionException.ThrowUnless(
            options is { X: null, Y: null } or { X: not null, Y: not null },
            Code.ConflictingOptions,
            $"Give both {Setting.X} and {Setting.Y}."
        );
        options.Table.CancellationToken.ThrowIfCancellationRequested();
        MapRecords records = InputFile.FormatOf(path) switch
        {
            ".shp" => ShapefileReader.Read(ShapefileParts.FromFolder(path), options.Table),
            ".zip" or ".shz" => ReadArchive(path, options),
            var format when IsJson(format) => JsonMapReader.Read(InputFile.ReadUnpacked(path), path, options),
            ".gpkg" => GeoPackageReader.Read(path, options),
            ".parquet" or ".geoparquet" => GeoParquetReader.Read(path, options.Table),
            ".tif" or ".tiff" => GeoTiffReader.Read(path, options.Table),
            ".asc" => TextGridReader.ReadAsc(path, options.Table),
            ".xyz" => TextGridReader.ReadXyz(path, options.Table),
            ".shx" or ".prj" or ".cpg" => throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{path:@file} is a companion of a shapefile. Name the .shp file."
            ),
            _ => AsTable(Table.Read(path, options.Table)),
        };
        if (options.X is null || options.Y is null)
            return records;

        return records with
        {
            Crs = null,
            Raster = null,
            Shapes = TablePoints.Read(records.Attributes.Column(options.X), records.Attributes.Column(options.Y), path, options.Table),
        };
    }

    /// <summary>A shapefile if the archive has one, else GeoJSON, else a table.</summary>
    private static MapRecords ReadArchive(string path, MapOptions options) =>
        InputFile.Guard(
            path,
            "zip archive",
            () =>
            {
                byte[] bytes = InputFile.Read(path);
                using var archive = new ZipArchive(new MemoryStream(bytes));
                if (ShapefileParts.FromArchive(archive, path, options.Layer) is { } parts)
                    return ShapefileReader.Read(parts, options.Table);
                ZipArchiveEntry[] maps = InputFile.Entries(archive, ".geojson", ".topojson");
                if (maps.Length == 0)
                    return AsTable(Table.Parse(bytes, path, null, options.Table));
                string? wanted = maps.Length > 1 ? options.Layer : null;
                ZipArchiveEntry entry = InputFile.ChooseLayer(maps, map => Path.GetFileNameWithoutExtension(map.Name), wanted, path);
                return JsonMapReader.Read(
                    InputFile.Read(entry, path),
                    $"{path}/{entry.FullName}",
                    maps.Length > 1 ? options with { Layer = null } : options
                );
            }
        );

    private static bool IsJson(string format) =>
        format is ".geojson" or ".topojson" or ".json" or ".geojsonl" or ".geojsons" or ".ndjson" or ".jsonl";

    private static MapRecords AsTable(Table table) => new(null, table, null, "table") { IsTable = true };
}
