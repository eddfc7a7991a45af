using System.Globalization;
using Microsoft.Data.Sqlite;

namespace SpatialAuto.IO;

/// <summary>Reads the tables of a GeoPackage, which is an SQLite database.</summary>
internal static class GeoPackageTable
{
    /// <summary>The feature or attribute table that the options' sheet names, or the only one.</summary>
    public static Table ReadAttributes(string path, TableOptions options)
    {
        InputFile.RequireExists(path);
        return InputFile.Guard(
            path,
            "GeoPackage",
            () =>
            {
                using SqliteConnection database = Open(path, SqliteOpenMode.ReadOnly);
                string[] names = TableNames(database, "'features', 'attributes'");
                if (Array.FindAll(names, name => options.Sheet is null || name == options.Sheet) is not [var chosen])
                {
                    throw new SpatialDataException(
                        Code.UnknownLayer,
                        $"{path:@file} has no single table to read. Choose with {Setting.Sheet}: {Phrase.List(names, 30):@names}."
                    );
                }
                return Read(database, chosen, path, options).Attributes;
            }
        );
    }

    public static string[] TableNames(SqliteConnection database, string kinds) =>
        [
            .. Query(database, $"SELECT table_name FROM gpkg_contents WHERE data_type IN ({kinds}) ORDER BY table_name", out _)
                .Select(row => (string)row[0]),
        ];

    /// <summary>A table's attributes, and its cells of shapes if it has any.</summary>
    public static (Table Attributes, object[]? Shapes) Read(SqliteConnection database, string name, string path, TableOptions options)
    {
        // A file of plain tables need not have the list of geometry columns.
        bool hasShapes = Query(database, "SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'", out _).Count > 0;
        string? shapeName = hasShapes
            ? Query(database, "SELECT table_name, column_name FROM gpkg_geometry_columns", out _).Find(row => name.Equals(row[0]))?[1]
                as string
            : null;
        List<object[]> rows = Query(database, $"SELECT * FROM {Quote(name)}", out string[] names, options.CancellationToken);
        int shapeColumn = Array.FindIndex(names, column => column.Equals(shapeName, StringComparison.OrdinalIgnoreCase));
        static Cell CellOf(object value) =>
            new(CellText.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""), value is long or double);
        IEnumerable<ColumnSource> columns = Enumerable
            .Range(0, names.Length)
            .Where(column => column != shapeColumn)
            .Select(column => new ColumnSource([names[column]], row => CellOf(rows[row][column])));
        return (new(path, rows.Count, columns, options), shapeColumn < 0 ? null : [.. rows.Select(row => row[shapeColumn])]);
    }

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

    public static List<object[]> Query(SqliteConnection database, string sql, out string[] names, CancellationToken cancellation = default)
    {
        using var command = new SqliteCommand(sql, database);
        using SqliteDataReader reader = command.ExecuteReader();
        names = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        List<object[]> rows = [];
        while (reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            Limits.CheckAreas(rows.Count + 1);
            rows.Add(new object[names.Length]);
            reader.GetValues(rows[^1]);
        }
        return rows;
    }
}
