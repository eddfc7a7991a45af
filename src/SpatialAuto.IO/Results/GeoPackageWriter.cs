using Microsoft.Data.Sqlite;

namespace SpatialAuto.IO;

/// <summary>Writes a GeoPackage 1.2 with one feature layer.</summary>
internal static class GeoPackageWriter
{
    private const int UndefinedSystem = -1;
    private const int CustomSystem = 100_000;

    private const string RequiredTables = """
        PRAGMA application_id = 1196444487; PRAGMA user_version = 10200; PRAGMA journal_mode = OFF;
        CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
            organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
            description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
            min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
        CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
            geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
            z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
        INSERT INTO gpkg_spatial_ref_sys VALUES ('Undefined Cartesian', -1, 'NONE', -1, 'undefined', NULL),
            ('Undefined geographic', 0, 'NONE', 0, 'undefined', NULL), ('WGS 84', 4326, 'EPSG', 4326, $0, NULL);
        """;

    public static void Write(ResultLayer layer, string path, string name)
    {
        using SqliteConnection database = SqliteFile.Open(Path.GetFullPath(path), SqliteOpenMode.ReadWriteCreate);
        void Execute(string sql, params object?[] values)
        {
            using SqliteCommand command = Command(database, sql, values.Length);
            Run(command, values);
        }
        (ResultTable table, ShapeList shapes, CoordinateSystem? crs, _) = layer;
        if (
            name.Length == 0
            || name.StartsWith("gpkg", StringComparison.OrdinalIgnoreCase)
            || name.StartsWith("sqlite", StringComparison.OrdinalIgnoreCase)
        )
        {
            name = "results";
        }

        int system = crs?.Authority?.Number ?? (crs?.Wkt is null ? UndefinedSystem : CustomSystem);
        string type =
            shapes.HasPolygonsOnly ? "MULTIPOLYGON"
            : Enumerable.Range(0, shapes.Count).All(shapes.IsLine) ? "MULTILINESTRING"
            : shapes.VertexCount == shapes.Count ? "POINT"
            : "GEOMETRY";
        Box extent = layer.Extent;

        Execute(RequiredTables, CoordinateSystem.Wgs84.Wkt);
        using SqliteTransaction transaction = database.BeginTransaction();
        Execute(
            "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES ($0, $1, $2, $1, $3, NULL)",
            crs?.ToString() ?? "",
            system,
            crs?.Authority?.Register ?? "NONE",
            crs?.Wkt ?? "undefined"
        );

        // A fixed date of change lets a rerun give the same bytes.
        Execute(
            "INSERT INTO gpkg_contents VALUES ($0, 'features', $0, '', '2000-01-01T00:00:00.000Z', $1, $2, $3, $4, $5)",
            name,
            extent.Left,
            extent.Bottom,
            extent.Right,
            extent.Top,
            system
        );
        Execute("INSERT INTO gpkg_geometry_columns VALUES ($0, 'geom', $1, $2, 0, 0)", name, type, system);
        IEnumerable<string> columns = table.Columns.Zip(
            table.Kinds,
            (column, kind) =>
                $"{GeoPackageTable.Quote(column)} {kind switch { CellKind.Text => "TEXT", CellKind.Number => "REAL", _ => "INTEGER" }}"
        );
        Execute(
            $"CREATE TABLE {GeoPackageTable.Quote(name)} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {type}, "
                + $"{string.Join(", ", columns)})"
        );

        int width = table.Columns.Count + 1;
        using SqliteCommand insert = Command(
            database,
            $"INSERT INTO {GeoPackageTable.Quote(name)} VALUES (NULL, "
                + $"{string.Join(", ", Enumerable.Range(0, width).Select(i => $"${i}"))})",
            width
        );

        for (int row = 0; row < table.RowCount; row++)
        {
            layer.Options.CancellationToken.ThrowIfCancellationRequested();

            byte[] blob = [.. "GP\0\u0001"u8, .. BitConverter.GetBytes(system), .. layer.WkbOf(row)];
            Run(
                insert,
                [
                    blob,
                    .. table
                        .Row(row)
                        .Zip(
                            table.Kinds,
                            (cell, kind) =>
                                !cell.HasValue ? null
                                : kind == CellKind.Number ? cell.Number
                                : (object?)cell.Text ?? cell.Integer
                        ),
                ]
            );
        }
        transaction.Commit();
    }

    private static SqliteCommand Command(SqliteConnection database, string sql, int parameters)
    {
        SqliteCommand command = database.CreateCommand();
        command.CommandText = sql;
        for (int i = 0; i < parameters; i++)
            command.Parameters.AddWithValue($"${i}", DBNull.Value);
        return command;
    }

    private static void Run(SqliteCommand command, object?[] values)
    {
        for (int i = 0; i < values.Length; i++)
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        command.ExecuteNonQuery();
    }
}
