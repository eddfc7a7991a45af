using Microsoft.Data.Sqlite;

namespace SpatialAuto.IO;

/// <summary>Reads one layer of a GeoPackage, or a plain table from one that has no layer.</summary>
internal static class GeoPackageReader
{
    private const string Format = "GeoPackage";

    public static MapRecords Read(string path, MapOptions options) =>
        InputFile.Guard(path, Format, () => SqliteFile.Read(path, database => ReadLayer(database, path, options)));

    private static MapRecords ReadLayer(SqliteConnection database, string path, MapOptions options)
    {
        string[] layers = GeoPackageTable.TableNames(database, "'features'", options.Layer);
        if (layers.Length == 0 || options.Layer is not null)
            layers = GeoPackageTable.TableNames(database, "'features', 'attributes'", options.Layer);
        string name = InputFile.ChooseLayer(layers, layer => layer, options.Layer, path);
        (Table attributes, object[]? cells) = GeoPackageTable.Read(database, name, path, options.Table);
        if (cells is null)
            return new(null, attributes, null, Format) { IsTable = true };
        BuiltShapes built = BuiltShapes.Of(
            path,
            cells.Length,
            1024,
            options.Table,
            (builder, record) => Add(builder, cells[record], record)
        );
        return new(built.Shapes, attributes, built.Shapes is null ? null : SystemOf(database, name, built.Shapes), Format)
        {
            WhyNoShapes = built.Problem,
        };
    }

    private static CoordinateSystem? SystemOf(SqliteConnection database, string layer, ShapeList shapes)
    {
        const string Systems =
            "SELECT table_name, organization, organization_coordsys_id, definition "
            + "FROM gpkg_geometry_columns JOIN gpkg_spatial_ref_sys USING (srs_id)";
        if (
            GeoPackageTable.Query(database, Systems, out _).Find(row => layer.Equals(row[0]))
            is not [_, string register, long code, var definition]
        )
        {
            return null;
        }
        string? text = definition as string;
        CoordinateSystem? described = CoordinateSystem.Parse(text, shapes);

        // A compound system's own code is not that of its horizontal part.
        bool isCompound = text is not null && WktNode.Parse(text)?.IsCompound == true;
        return isCompound
            ? described
            : described?.WithCode(register, (int)code) ?? CoordinateSystem.Parse(Invariant($"{register}:{code}"), shapes);
    }

    /// <summary>A blob is "GP", a version, flags, the system's id and an optional envelope, then well-known binary.</summary>
    private static void Add(ShapeListBuilder builder, object cell, int record)
    {
        const int IsEmpty = 0x10;
        if (cell is DBNull)
            return;
        if (cell is not byte[] blob || blob is not [(byte)'G', (byte)'P', _, var flags, ..])
            throw new SpatialDataException(Code.DamagedFile, $"A shape is damaged", record);
        int envelope = ((flags >> 1) & 7) switch
        {
            0 => 0,
            1 => 32,
            2 or 3 => 48,
            _ => 64,
        };
        if ((flags & IsEmpty) == 0)
            new WkbReader(blob.AsSpan(Math.Min(blob.Length, 8 + envelope)), record).AddTo(builder);
    }
}
