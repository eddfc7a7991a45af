using System.Buffers;

namespace SpatialAuto.IO;

/// <summary>Writes a GeoJSON feature collection.</summary>
internal static class GeoJsonWriter
{
    public static void Write(ResultLayer layer, Stream stream)
    {
        var head = new ArrayBufferWriter<byte>();
        head.Write("{\"type\": \"FeatureCollection\", "u8);

        // The standard assumes WGS 84. GDAL, and so QGIS, still honors this older member, with a code or well-known text.
        if (
            layer.Crs is { IsWgs84: false } crs
            && (crs.Authority is var (register, code) ? Invariant($"urn:ogc:def:crs:{register}::{code}") : crs.Wkt) is { } name
        )
        {
            head.Write("\"crs\": {\"type\": \"name\", \"properties\": {\"name\": "u8);
            RowWriter.AppendJsonText(head, name);
            head.Write("}}, "u8);
        }
        stream.Write([.. head.WrittenSpan, .. "\"features\": ["u8]);
        RowWriter.WriteRows(
            layer.Table,
            stream,
            layer.Options,
            (row, cells, output) =>
            {
                output.Write(row == 0 ? "\n"u8 : ",\n"u8);
                output.Write("{\"type\": \"Feature\", \"properties\": "u8);
                RowWriter.AppendObject(output, layer.Table, cells);
                AppendGeometry(output, layer.Shapes, layer.AreaOf(row));
            }
        );
        stream.Write("\n]}\n"u8);
    }

    private static void AppendGeometry(ArrayBufferWriter<byte> output, ShapeList shapes, int area)
    {
        void List<T>(IEnumerable<T> items, Action<T> append)
        {
            bool first = true;
            foreach (T item in items)
            {
                output.Write(first ? "["u8 : ","u8);
                append(item);
                first = false;
            }
            output.Write("]"u8);
        }
        void Position(Vertex vertex) => List([vertex.X, vertex.Y], number => RowWriter.AppendNumber(output, number));

        bool isPoint = shapes.IsPoint(area);
        bool single = isPoint && shapes.VerticesOf(area).Length == 1;
        output.Write(", \"geometry\": {\"type\": "u8);
        RowWriter.AppendJsonText(
            output,
            single ? "Point"
                : isPoint ? "MultiPoint"
                : shapes.IsLine(area) ? "MultiLineString"
                : "MultiPolygon"
        );
        output.Write(", \"coordinates\": "u8);
        if (single)
            Position(shapes.VerticesOf(area)[0]);
        else if (isPoint)
            List(shapes.VerticesOf(area).ToArray(), Position);
        else if (shapes.IsLine(area))
            List(shapes.RingsOf(area), ring => List(shapes.Ring(ring).ToArray(), Position));
        else
            List(shapes.PolygonsOf(area), rings => List(rings, ring => List(shapes.Ring(ring).ToArray(), Position)));
        output.Write("}}"u8);
    }
}
