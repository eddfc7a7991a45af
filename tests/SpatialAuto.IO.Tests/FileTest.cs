using System.IO.Compression;
using System.Text;

namespace SpatialAuto.IO.Tests;

/// <summary>A scratch folder, the notices that reading gave, and small files built byte by byte.</summary>
public abstract class FileTest : IDisposable
{
    protected FileTest() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    internal TempFolder Folder { get; } = new();

    protected List<Notice> Notices { get; } = [];

    protected string Said => string.Join('\n', Notices);

    protected TableOptions Listening => new() { OnNotice = Notices.Add };

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static double[] Square(double x, double y, double side = 1) => [x, y, x, y + side, x + side, y + side, x + side, y, x, y];

    /// <summary>A polygon shapefile; a null record has no shape. Types 15 and 25 carry Z and M values.</summary>
    protected static byte[] Shp(IEnumerable<double[][]> records, int type = 5)
    {
        static byte[] Big(int value) => [.. BitConverter.GetBytes(value).Reverse()];
        byte[] body =
        [
            .. records.SelectMany(
                (rings, index) =>
                {
                    int points = rings?.Sum(ring => ring.Length / 2) ?? 0;
                    byte[] content = rings is null
                        ? new byte[4]
                        :
                        [
                            .. BitConverter.GetBytes(type),
                            .. new byte[32],
                            .. BitConverter.GetBytes(rings.Length),
                            .. BitConverter.GetBytes(points),
                            .. rings.SelectMany((_, ring) => BitConverter.GetBytes(rings[..ring].Sum(earlier => earlier.Length / 2))),
                            .. rings.SelectMany(ring => ring).SelectMany(BitConverter.GetBytes),
                            .. new byte[type == 5 ? 0 : (type == 15 ? 2 : 1) * (16 + 8 * points)],
                        ];
                    return (byte[])[.. Big(index + 1), .. Big(content.Length / 2), .. content];
                }
            ),
        ];
        return
        [
            .. Big(9994),
            .. new byte[20],
            .. Big((100 + body.Length) / 2),
            .. BitConverter.GetBytes(1000),
            .. BitConverter.GetBytes(type),
            .. new byte[64],
            .. body,
        ];
    }

    /// <summary>A dBASE table from fields like "id:C" and rows like "a|1". A row that starts with * is deleted.</summary>
    protected static byte[] Dbf(string fields, string[] rows, int codePage = 65001, int padding = 0)
    {
        const int Width = 12;
        byte[] Fixed(string text, int width, byte fill) =>
            [.. Encoding.GetEncoding(codePage).GetBytes(text).Concat(Enumerable.Repeat(fill, width)).Take(width)];
        string[] names = fields.Split(' ');
        return
        [
            3,
            0,
            0,
            0,
            .. BitConverter.GetBytes(rows.Length),
            .. BitConverter.GetBytes((short)(33 + 32 * names.Length + padding)),
            .. BitConverter.GetBytes((short)(1 + Width * names.Length)),
            .. new byte[20],
            .. names.SelectMany(field => (byte[])[.. Fixed(field[..^2], 11, 0), (byte)field[^1], 0, 0, 0, 0, Width, .. new byte[15]]),
            0x0D,
            .. new byte[padding],
            .. rows.SelectMany(row =>
                row.TrimStart('*')
                    .Split('|')
                    .SelectMany(cell => Fixed(cell, Width, 32))
                    .Prepend(row.StartsWith('*') ? (byte)'*' : (byte)' ')
            ),
            0x1A,
        ];
    }

    protected static byte[] Zip(params (string Name, byte[] Bytes)[] files)
    {
        using var buffer = new MemoryStream();
        using (var archive = new ZipArchive(buffer, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in files)
            {
                using Stream entry = archive.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }
        return buffer.ToArray();
    }

    /// <summary>A workbook from sheets of rows like "a|1.5". A cell that reads as a number is stored as one.</summary>
    protected static byte[] Xlsx(params (string Name, string[] Rows)[] sheets)
    {
        const string Main = "xmlns=\"http://schemas.openxmlformats.org/spreadsheetml/2006/main\"";
        const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Cell(string text, int column, int row) =>
            double.TryParse(text, System.Globalization.NumberStyles.Float, null, out _)
                ? $"<c r=\"{(char)('A' + column)}{row}\"><v>{text}</v></c>"
                : $"<c r=\"{(char)('A' + column)}{row}\" t=\"inlineStr\"><is><t>{text}</t></is></c>";
        (string Name, string Xml)[] parts =
        [
            (
                "xl/workbook.xml",
                $"<workbook {Main} "
                    + $"xmlns:r=\"{Relations}\"><sheets>{string.Concat(sheets.Select((sheet, i) => $"<sheet name=\"{sheet.Name}\" sheetId=\"{i + 1}\" r:id=\"r{i}\"/>"))}</sheets></workbook>"
            ),
            (
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
                    + string.Concat(
                        sheets.Select(
                            (_, i) => $"<Relationship Id=\"r{i}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{i}.xml\"/>"
                        )
                    )
                    + "</Relationships>"
            ),
            .. sheets.Select(
                (sheet, i) =>
                    (
                        $"xl/worksheets/sheet{i}.xml",
                        $"<worksheet {Main}><sheetData>"
                            + string.Concat(
                                sheet.Rows.Select(
                                    (row, r) =>
                                        "<row "
                                        + $"r=\"{r + 1}\">{string.Concat(row.Split('|').Select((text, c) => Cell(text, c, r + 1)))}</row>"
                                )
                            )
                            + "</sheetData></worksheet>"
                    )
            ),
        ];
        return Zip([.. parts.Select(part => (part.Name, Encoding.UTF8.GetBytes(part.Xml)))]);
    }

    protected static string GeoJson(params (string Properties, double[] Ring)[] features) =>
        "{\"type\":\"FeatureCollection\",\"features\":["
        + string.Join(
            ',',
            features.Select(feature =>
                $"{{\"type\":\"Feature\",\"properties\":{{{feature.Properties}}},\"geometry\":"
                + (
                    feature.Ring is null
                        ? "null}"
                        : $"{{\"type\":\"Polygon\",\"coordinates\":[[{string.Join(',', feature.Ring.Chunk(2).Select(xy => $"[{xy[0]},{xy[1]}]"))}]]}}}}"
                )
            )
        )
        + "]}";

    protected static string Topology =>
        """
            {"type":"Topology","transform":{"scale":[0.5,0.5],"translate":[139,35]},
             "arcs":[[[2,0],[0,2]],[[2,2],[-2,0],[0,-2],[2,0]],[[2,0],[2,0],[0,2],[-2,0]]],
             "objects":{"towns":{"type":"GeometryCollection","geometries":[
              {"type":"Polygon","arcs":[[0,1]],"id":"a"},{"type":"MultiPolygon","arcs":[[[2,-1]]],"id":"b"}]}}}
            """;

    protected static string[] Texts(Table table, string column) =>
        [.. Enumerable.Range(0, table.RowCount).Select(table.Column(column).Text)];

    protected string Shapefile(IEnumerable<double[][]> shapes, string fields, params string[] rows)
    {
        Folder.Write("map.dbf", Dbf(fields, rows));
        return Folder.Write("map.shp", Shp(shapes));
    }

    /// <summary>A row of unit squares with these ids.</summary>
    protected string Strip(params string[] ids) => Shapefile(ids.Select((_, x) => new[] { Square(x, 0) }), "id:C", ids);

    protected Table Csv(string text, TableOptions options = null) => Table.Read(Folder.Write("table.csv", text), options ?? Listening);

    protected AreaMap Map(string path, string id = "id", string layer = null) =>
        MapFile.Read(path, id, new() { Table = Listening, Layer = layer });
}
