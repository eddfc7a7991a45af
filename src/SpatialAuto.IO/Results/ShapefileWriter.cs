using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>Writes a shapefile. Numbers are written with an exponent where they need one, so that a p of 1e-40 survives.</summary>
internal static class ShapefileWriter
{
    private const int Point = 1;
    private const int Line = 3;
    private const int Polygon = 5;
    private const int MultiPoint = 8;
    private const int HeaderSize = 100;
    private const int NumberWidth = 24;
    private const int TextWidth = 254;
    private const int NameLength = 10;

    public static void Write(ResultLayer layer, string path)
    {
        if (layer.Crs is { Wkt: null, Authority: var (register, code) })
        {
            layer.Options.Warn(
                Code.CoordinateSystemLost,
                $"{path:@file} gets no .prj, since the input gives only the code {register}:{code}. "
                    + $"Write {(layer.Crs.Epsg is null ? "" : ".gpkg or ")}.geojson to keep it."
            );
        }

        // Spatial indexes of an earlier file of this name would be stale; they are removed with it.
        string[] parts =
        [
            path,
            .. ShapefileParts
                .Extensions.Skip(1)
                .Concat([".qix", ".sbn", ".sbx"])
                .Select(extension => Path.ChangeExtension(path, extension)),
        ];
        SafeOutput.Replace(
            parts,
            files =>
            {
                WriteShapes(layer, files[0], files[1]);
                WriteAttributes(layer, files[2]);
                if (layer.Crs?.Wkt is { } wkt)
                    File.WriteAllText(files[3], wkt);
                File.WriteAllText(files[4], "UTF-8");
            },
            layer.Options.CancellationToken
        );
    }

    private static void WriteShapes(ResultLayer layer, string shapesPath, string indexPath)
    {
        ShapeList shapes = layer.Shapes;
        int type =
            shapes.HasLines ? Line
            : !shapes.HasPoints ? Polygon
            : shapes.VertexCount == shapes.Count ? Point
            : MultiPoint;
        if (type is MultiPoint or Line && !Enumerable.Range(0, shapes.Count).All(type == Line ? shapes.IsLine : shapes.IsPoint))
            throw new SpatialDataException(Code.NotWritten, $"A shapefile cannot mix points, lines and polygons. Write .gpkg or .geojson.");
        using BinaryWriter main = new(File.Create(shapesPath, 1 << 16));
        using BinaryWriter index = new(File.Create(indexPath, 1 << 16));
        main.Write(new byte[HeaderSize]);
        index.Write(new byte[HeaderSize]);
        long position = HeaderSize;
        for (int row = 0; row < layer.Table.RowCount; row++)
        {
            layer.Options.CancellationToken.ThrowIfCancellationRequested();
            int area = layer.AreaOf(row);
            int points = shapes.VerticesOf(area).Length;
            int[] rings = [.. shapes.RingsOf(area)];
            int length =
                16 * points
                + type switch
                {
                    Point => 4,
                    MultiPoint => 40,
                    _ => 44 + 4 * rings.Length,
                };
            if (position + length > int.MaxValue)
                throw new SpatialDataException(Code.NotWritten, $"The results exceed a shapefile's 2 GB. Write .gpkg.");
            WriteBigEndian(index, position / 2, length / 2);
            WriteBigEndian(main, row + 1, length / 2);
            position += 8 + length;

            main.Write(type);
            if (type != Point)
                WriteBox(main, Box.Around(shapes.VerticesOf(area)));
            if (type is Polygon or Line)
                main.Write(rings.Length);
            if (type != Point)
                main.Write(points);
            foreach (int ring in type is Polygon or Line ? rings : [])
                main.Write(shapes.RingStarts[ring] - shapes.RingStarts[rings[0]]);

            // A shapefile's shells run clockwise.
            foreach (int ring in rings)
            {
                ReadOnlySpan<Vertex> vertices = shapes.Ring(ring);
                for (int i = 0; i < vertices.Length; i++)
                {
                    Vertex vertex = type == Polygon ? vertices[^(i + 1)] : vertices[i];
                    main.Write(vertex.X);
                    main.Write(vertex.Y);
                }
            }
        }
        foreach (BinaryWriter file in new[] { main, index })
        {
            long length = file.BaseStream.Length;
            file.Seek(0, SeekOrigin.Begin);
            WriteBigEndian(file, 9994, 0, 0, 0, 0, 0, length / 2);
            file.Write(1000);
            file.Write(type);
            WriteBox(file, layer.Extent);
        }
    }

    private static void WriteAttributes(ResultLayer layer, string path)
    {
        ResultTable table = layer.Table;
        int[] widths = Array.ConvertAll(
            table.Kinds,
            kind =>
                kind == CellKind.Text ? 1
                : kind == CellKind.Number ? NumberWidth
                : 9
        );
        for (int row = 0; row < table.RowCount; row++)
        {
            foreach ((int column, ResultCell cell) in table.Row(row).Index())
            {
                if (table.Kinds[column] != CellKind.Number)
                    widths[column] = Math.Max(widths[column], Encoding.UTF8.GetByteCount(Text(cell, table.Kinds[column])));
            }
        }

        if (widths.Max() > TextWidth)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"A shapefile cannot hold text of more than {TextWidth} bytes. Write .gpkg or .geojson."
            );
        }

        using var writer = new BinaryWriter(File.Create(path, 1 << 16));
        writer.Write([3, 100, 1, 1]);
        writer.Write(table.RowCount);
        writer.Write((ushort)(33 + 32 * widths.Length));
        writer.Write((ushort)(1 + widths.Sum()));
        writer.Write(new byte[20]);
        foreach ((int column, string name) in table.Columns.Index())
        {
            byte[] descriptor = new byte[32];
            Encoding.ASCII.GetBytes(name == "variance_model" ? "var_model" : name[..Math.Min(name.Length, NameLength)], descriptor);

            // The type, the width and the decimals.
            descriptor[11] = table.Kinds[column] == CellKind.Text ? (byte)'C' : (byte)'N';
            descriptor[16] = (byte)widths[column];
            descriptor[17] = (byte)(table.Kinds[column] == CellKind.Number ? 15 : 0);
            writer.Write(descriptor);
        }
        writer.Write((byte)0x0D);
        writer.Flush();
        RowWriter.WriteRows(
            table,
            writer.BaseStream,
            layer.Options,
            (_, cells, output) =>
            {
                Span<byte> record = output.GetSpan(1 + widths.Sum())[..(1 + widths.Sum())];
                record.Fill((byte)' ');
                int start = 1;
                for (int column = 0; column < cells.Length; column++)
                {
                    string text = Text(cells[column], table.Kinds[column]);
                    Encoding.UTF8.GetBytes(table.Kinds[column] == CellKind.Text ? text : text.PadLeft(widths[column]), record[start..]);
                    start += widths[column];
                }
                output.Advance(record.Length);
            }
        );
        writer.Write((byte)0x1A);
    }

    private static string Text(ResultCell cell, CellKind kind) =>
        !cell.HasValue
            ? ""
            : cell.Text
                ?? (
                    kind == CellKind.Number
                        ? cell.Number.ToString(CultureInfo.InvariantCulture)
                        : cell.Integer.ToString(CultureInfo.InvariantCulture)
                );

    private static void WriteBigEndian(BinaryWriter writer, params ReadOnlySpan<long> values)
    {
        foreach (long value in values)
            writer.Write(BinaryPrimitives.ReverseEndianness((int)value));
    }

    private static void WriteBox(BinaryWriter writer, Box box)
    {
        foreach (double edge in (ReadOnlySpan<double>)[box.Left, box.Bottom, box.Right, box.Top])
            writer.Write(edge);
    }
}
