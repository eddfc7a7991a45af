namespace SpatialAuto.IO;

/// <summary>A map file's records, before they are filtered and merged. A plain table has no shapes.</summary>
internal sealed record MapRecords(ShapeList? Shapes, Table Attributes, CoordinateSystem? Crs, string Format)
{
    public string Path { get; init; } = Attributes.Source;

    public Func<int, bool> IsDeleted { get; init; } = _ => false;

    /// <summary>The rows are a table's, where a repeated id is a mistake rather than another part of the same area.</summary>
    public bool IsTable { get; init; }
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

/// <summary>Reads a shapefile (also zipped), GeoJSON, TopoJSON, a GeoPackage, or a table with or without coordinates.</summary>
public static class MapFile
{
    /// <summary>Reads a map. Records that share an id become one area; without an id field, areas are numbered from 1.</summary>
    /// <exception cref="SpatialDataException">The file is missing or damaged, or lacks the field or layer.</exception>
    public static AreaMap Read(string path, string? idField = null, MapOptions? options = null) =>
        AreaMap.From(ReadRecords(path, options ?? new()), idField, []);

    internal static MapRecords ReadRecords(string path, MapOptions options)
    {
        InputFile.RequireExists(path);
        InvalidOptionException.ThrowUnless(
            options.X is null == options.Y is null,
            Code.ConflictingOptions,
            $"Give both {Setting.X} and {Setting.Y}."
        );
        MapRecords records = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".shp" => ShapefileReader.Read(ShapefileParts.FromFolder(path), options.Table),
            ".zip" => ShapefileReader.Read(ShapefileParts.FromArchive(path, options.Layer), options.Table),
            ".geojson" or ".topojson" or ".json" => JsonMapReader.Read(path, options),
            ".gpkg" => GeoPackageReader.Read(path, options),
            ".shx" or ".prj" or ".cpg" => throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{path:@file} is a companion of a shapefile. Name the .shp file."
            ),
            _ => new(null, Table.Read(path, options.Table), null, "table") { IsTable = true },
        };
        if (options.X is null || options.Y is null)
            return records;

        double[] x = records.Attributes.Column(options.X).Numbers();
        double[] y = records.Attributes.Column(options.Y).Numbers();
        return records with
        {
            Crs = null,
            Shapes = BuildShapes(
                path,
                x.Length,
                x.Length,
                (builder, row) =>
                {
                    if (!double.IsNaN(x[row] + y[row]))
                        builder.AddPoint(new(x[row], y[row]));
                }
            ),
        };
    }

    /// <summary>Builds one shape for each record, naming the record in any error.</summary>
    internal static ShapeList BuildShapes(string path, int count, int vertexCapacity, Action<ShapeListBuilder, int> add) =>
        SpatialDataException.WithIds(
            record => $"record {record + 1}",
            $"{path:@file}",
            () =>
            {
                Limits.CheckAreas(count);
                var builder = new ShapeListBuilder(vertexCapacity);
                for (int record = 0; record < count; record++)
                {
                    add(builder, record);
                    builder.EndArea();
                }
                return builder.Build();
            }
        );
}
