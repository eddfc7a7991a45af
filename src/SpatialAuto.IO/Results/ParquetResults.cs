using Parquet;
using Parquet.Schema;

namespace SpatialAuto.IO;

/// <summary>Writes results as Parquet, and with their shapes as GeoParquet 1.1.</summary>
internal static class ParquetResults
{
    private const int RowsPerGroup = 100_000;
    private const string Geometry = "geometry";

    public static void Write(ResultTable table, ResultLayer? layer, Stream stream, RunOptions options)
    {
        Dictionary<string, string> metadata = layer is null ? [] : new() { ["geo"] = Describe(layer) };
        // Parquet.Net is asynchronous only. On the pool, waiting for it cannot block a caller's own context.
        Task.Run(() => WriteGroups(table, layer, metadata, stream, options.CancellationToken)).GetAwaiter().GetResult();
    }

    private static async Task WriteGroups(
        ResultTable table,
        ResultLayer? layer,
        Dictionary<string, string> metadata,
        Stream stream,
        CancellationToken cancellation
    )
    {
        DataField[] fields = [.. table.Columns.Zip(table.Kinds, FieldOf)];
        var shapes = new DataField<byte[]>(Geometry);
        ParquetWriter writer = await ParquetWriter
            .CreateAsync(new ParquetSchema(layer is null ? fields : [.. fields, shapes]), stream, cancellationToken: cancellation)
            .ConfigureAwait(false);
        await using (writer.ConfigureAwait(false))
        {
            writer.CustomMetadata = metadata;
            foreach (int[] rows in Enumerable.Range(0, table.RowCount).Chunk(RowsPerGroup))
            {
                cancellation.ThrowIfCancellationRequested();
                ResultCell[][] cells = Array.ConvertAll(rows, table.Row);
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                for (int column = 0; column < fields.Length; column++)
                {
                    await WriteColumn(group, fields[column], table.Kinds[column], Array.ConvertAll(cells, row => row[column]))
                        .ConfigureAwait(false);
                }
                if (layer is not null)
                    await group.WriteAsync(shapes, Array.ConvertAll(rows, layer.WkbOf)).ConfigureAwait(false);
            }
        }
    }

    private static DataField FieldOf(string name, CellKind kind) =>
        kind switch
        {
            CellKind.Text => new DataField<string>(name),
            CellKind.Number => new DataField<double?>(name),
            CellKind.Integer => new DataField<long?>(name),
            _ => new DataField<bool?>(name),
        };

    private static Task WriteColumn(ParquetRowGroupWriter group, DataField field, CellKind kind, ResultCell[] cells)
    {
        Task Write<T>(Func<ResultCell, T> read)
            where T : struct => group.WriteAsync<T>(field, Array.ConvertAll(cells, cell => cell.HasValue ? read(cell) : (T?)null));
        return kind switch
        {
            CellKind.Text => group.WriteAsync(field, Array.ConvertAll(cells, cell => cell.Text)),
            CellKind.Number => Write(cell => cell.Number),
            CellKind.Integer => Write(cell => cell.Integer),
            _ => Write(cell => cell.Integer != 0),
        };
    }

    /// <summary>The format takes a system only as PROJJSON, and leaving it out means WGS 84.</summary>
    private static string Describe(ResultLayer layer)
    {
        if (layer.Crs is { ProjJson: null, IsWgs84: false })
        {
            string keeper = layer.Crs.IsPortable ? ".gpkg" : ".tif";
            layer.Options.Warn(
                Code.CoordinateSystemLost,
                $"GeoParquet keeps only WGS 84, or the system of a GeoParquet input. Write {keeper} to keep this one."
            );
        }
        string system = layer.Crs is { ProjJson: null, IsWgs84: true } ? "" : $", \"crs\": {layer.Crs?.ProjJson ?? "null"}";
        return $$"""{"version": "1.1.0", "primary_column": "{{Geometry}}", "columns": {"{{Geometry}}": {"encoding": "WKB", "geometry_types": []{{system}} } } }""";
    }
}
