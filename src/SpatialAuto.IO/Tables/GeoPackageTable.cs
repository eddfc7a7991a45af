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
        Table ReadChosen(SqliteConnection database)
        {
            string[] names = TableNames(database, "'features', 'attributes'", options.Sheet);
            if (Array.FindAll(names, name => options.Sheet is null || name == options.Sheet) is not [var chosen])
            {
                throw new SpatialDataException(
                    Code.UnknownLayer,
                    $"{path:@file} has no single table to read. Choose with {options.SheetSetting}: {Phrase.List(names, 30):@names}."
                );
            }
            return Read(database, chosen, path, options).Attributes;
        }
        return InputFile.Guard(path, "GeoPackage", () => SqliteFile.Read(path, ReadChosen));
    }

    /// <summary>QGIS lists its table of styles among the data. That counts only if it is asked for.</summary>
    public static string[] TableNames(SqliteConnection database, string kinds, string? wanted) =>
        [
            .. Query(database, $"SELECT table_name FROM gpkg_contents WHERE data_type IN ({kinds}) ORDER BY table_name", out _)
                .Select(row => (string)row[0])
                .Where(name => name != "layer_styles" || name == wanted),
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
        CheckSize(database, name, path);
        List<object[]> rows = Query(database, $"SELECT * FROM {Quote(name)}", out string[] names, options.CancellationToken);
        int shapeColumn = Array.FindIndex(names, column => column.Equals(shapeName, StringComparison.OrdinalIgnoreCase));
        HashSet<object> floats =
        [
            .. Query(database, $"PRAGMA table_info({Quote(name)})", out _).Where(row => "FLOAT".Equals(row[2])).Select(row => row[1]),
        ];
        IEnumerable<ColumnSource> columns = Enumerable
            .Range(0, names.Length)
            .Where(column => column != shapeColumn)
            .Select(column => new ColumnSource([names[column]], row => CellOf(rows[row][column]))
            {
                AsStored = number => floats.Contains(names[column]) && HoldsSingles(rows, column) ? (float)number : number,
            });
        return (new(path, rows.Count, columns, options), shapeColumn < 0 ? null : [.. rows.Select(row => row[shapeColumn])]);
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

    /// <summary>Counts before anything is kept, since a view in a small file can have any number of rows.</summary>
    private static void CheckSize(SqliteConnection database, string name, string path)
    {
        Query(database, $"SELECT * FROM {Quote(name)} LIMIT 0", out string[] names);
        long limit = Math.Min(Limits.Areas, SheetRow.MaxCells / names.Length);
        if (Query(database, Invariant($"SELECT 1 FROM {Quote(name)} LIMIT 1 OFFSET {limit}"), out _).Count == 0)
            return;
        throw new SpatialDataException(
            Code.LimitExceeded,
            $"{path:@file}: '{name:@name}' has more rows than the limit of {limit:@limit:N0} for its {Phrase.Count(names.Length, "column")}. Save a part of it."
        );
    }

    private static Cell CellOf(object value) =>
        value is byte[]? new("(binary data)")
            : new(CellText.Clean(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""), value is long or double);

    /// <summary>SQLite keeps a FLOAT column as doubles. Some programs declare that type for real doubles, so the values must agree.</summary>
    private static bool HoldsSingles(List<object[]> rows, int column) =>
        rows.TrueForAll(row => row[column] is not double number || (float)number == number);
}
