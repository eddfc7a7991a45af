using System.Globalization;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace SpatialAuto.IO;

/// <summary>Reads one feature layer of a GeoPackage.</summary>
internal static class GeoPackageReader
{
    public static MapRecords Read(string path, MapOptions options) =>
        InputFile.Guard(
            path,
            "GeoPackage",
            () =>
            {
                using SqliteConnection database = Open(path, SqliteOpenMode.ReadOnly);
                object[] layer = InputFile.ChooseLayer(
                    Query(
                        database,
                        "SELECT table_name, column_name, organization, organization_coordsys_id, definition "
                            + "FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id) ORDER BY table_name",
                        out _
                    ),
                    row => (string)row[0],
                    options.Layer,
                    path
                );
                List<object[]> rows = Query(database, $"SELECT * FROM {Quote((string)layer[0])}", out string[] names);
                int shapeColumn = Array.FindIndex(names, name => name.Equals((string)layer[1], StringComparison.OrdinalIgnoreCase));

                var reader = new WKBReader { IsStrict = false };
                ShapeList shapes = MapFile.BuildShapes(
                    path,
                    rows.Count,
                    1024,
                    (builder, record) => builder.Add(Shape(reader, rows[record][shapeColumn], record))
                );
                int? epsg =
                    layer[2] is string organization && organization.Equals("EPSG", StringComparison.OrdinalIgnoreCase)
                        ? (int)(long)layer[3]
                        : null;
                CoordinateSystem? crs =
                    CoordinateSystem.Parse(layer[4] as string, shapes) ?? CoordinateSystem.Parse($"EPSG:{epsg}", shapes);
                IEnumerable<ColumnSource> columns = Enumerable
                    .Range(0, names.Length)
                    .Where(column => column != shapeColumn)
                    .Select(column => new ColumnSource(
                        [names[column]],
                        row =>
                            new(
                                CellText.Clean(Convert.ToString(rows[row][column], CultureInfo.InvariantCulture) ?? ""),
                                rows[row][column] is long or double
                            )
                    ));
                return new MapRecords(
                    shapes,
                    new(path, rows.Count, columns, options.Table),
                    crs is null ? null : crs with { Epsg = epsg },
                    "GeoPackage"
                );
            }
        );

    public static SqliteConnection Open(string path, SqliteOpenMode mode)
    {
        var database = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = Path.GetFullPath(path),
                Mode = mode,
                Pooling = false,
            }.ToString()
        );
        database.Open();
        return database;
    }

    public static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static List<object[]> Query(SqliteConnection database, string sql, out string[] names)
    {
        using var command = new SqliteCommand(sql, database);
        using SqliteDataReader reader = command.ExecuteReader();
        names = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        List<object[]> rows = [];
        while (reader.Read())
        {
            Limits.CheckAreas(rows.Count + 1);
            rows.Add(new object[names.Length]);
            reader.GetValues(rows[^1]);
        }
        return rows;
    }

    /// <summary>A blob is "GP", a version, flags, the system's id and an optional envelope, then well-known binary.</summary>
    private static Geometry? Shape(WKBReader reader, object cell, int record)
    {
        if (cell is DBNull)
            return null;
        if (cell is not byte[] blob || blob is not [(byte)'G', (byte)'P', _, var flags, ..])
            throw new SpatialDataException(Code.DamagedFile, $"A shape is damaged", record);
        int envelope = ((flags >> 1) & 7) switch
        {
            0 => 0,
            1 => 32,
            2 or 3 => 48,
            _ => 64,
        };
        return (flags & 0x10) != 0 ? null : reader.Read(blob[(8 + envelope)..]);
    }
}
