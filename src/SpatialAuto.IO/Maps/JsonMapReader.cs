using System.Text.Json;
using System.Text.RegularExpressions;

namespace SpatialAuto.IO;

/// <summary>Reads GeoJSON and TopoJSON.</summary>
internal sealed partial class JsonMapReader
{
    private const int MaxDepth = 64;
    private const int MaxColumns = 20_000;

    // TopoJSON's shared arcs, and the transform of its integer coordinates.
    private readonly Vertex[][]? arcs;
    private readonly Vertex scale = new(1, 1);
    private readonly Vertex shift;

    private JsonMapReader(JsonElement root)
    {
        if (TypeOf(root) != "Topology")
            return;
        bool quantized = Member(root, "transform") is not null;
        if (quantized)
        {
            scale = Position(root.GetProperty("transform").GetProperty("scale"));
            shift = Position(root.GetProperty("transform").GetProperty("translate"));
        }

        arcs =
        [
            .. Items(Member(root, "arcs"))
                .Select(arc =>
                {
                    Vertex[] points = [.. Items(arc).Select(Position)];
                    for (int i = 1; quantized && i < points.Length; i++)
                        points[i] = new(points[i - 1].X + points[i].X, points[i - 1].Y + points[i].Y);
                    return Array.ConvertAll(points, Transform);
                }),
        ];
    }

    public static MapRecords Read(byte[] bytes, string path, MapOptions options) =>
        InputFile.Guard(
            path,
            "GeoJSON or TopoJSON file",
            () =>
            {
                (string text, System.Text.Encoding encoding) = TextEncodings.Decode(bytes, path, options.Table);

                // Python writes NaN and Infinity bare, which is not JSON; quoted, they are a missing mark and a word.
                if (text.Contains("NaN", StringComparison.Ordinal) || text.Contains("Infinity", StringComparison.Ordinal))
                    text = StringOrNonNumber().Replace(text, match => match.Value[0] == '"' ? match.Value : $"\"{match.Value}\"");
                using JsonDocument document = JsonDocument.Parse(
                    JoinSequence(text),
                    new()
                    {
                        MaxDepth = MaxDepth,
                        AllowTrailingCommas = true,
                        CommentHandling = JsonCommentHandling.Skip,
                    }
                );
                JsonElement root = document.RootElement;
                var reader = new JsonMapReader(root);
                JsonElement layer = reader.arcs is null
                    ? root
                    : InputFile
                        .ChooseLayer([.. root.GetProperty("objects").EnumerateObject()], member => member.Name, options.Layer, path)
                        .Value;
                JsonElement[] features =
                    layer.ValueKind == JsonValueKind.Array
                        ? [.. Items(layer)]
                        : TypeOf(layer) switch
                        {
                            "FeatureCollection" => [.. Items(Member(layer, "features"))],
                            "GeometryCollection" => [.. Items(Member(layer, "geometries"))],
                            null => throw new SpatialDataException(
                                Code.UnsupportedFormat,
                                $"{path:@file} is JSON but not GeoJSON or TopoJSON: it has no \"type\"."
                            ),
                            _ => [layer],
                        };
                (ShapeList? shapes, Message? problem) = BuiltShapes.Of(
                    path,
                    features.Length,
                    1024,
                    options.Table,
                    (builder, record) => reader.Add(builder, features[record], record)
                );
                string? crsName = Member(Member(Member(root, "crs"), "properties"), "name")?.GetString();
                CoordinateSystem? crs = shapes is null
                    ? null
                    : CoordinateSystem.Parse(crsName, shapes) ?? (Degrees.Fit(shapes) ? CoordinateSystem.Wgs84 : null);
                var table = new Table(path, features.Length, Properties(features, path), options.Table) { Encoding = encoding.WebName };
                return new MapRecords(shapes, table, crs, reader.arcs is null ? "GeoJSON" : "TopoJSON") { WhyNoShapes = problem };
            }
        );

    /// <summary>Turns a sequence of features, one to a line or each after a record separator, into an array. Other text stays as it is.</summary>
    private static string JoinSequence(string text)
    {
        if (text.StartsWith('\u001E'))
            return $"[{string.Join(',', text.Split('\u001E', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))}]";

        // In one document, a closing brace is never followed by an opening one, and no string holds a line break.
        return FeatureBreak().IsMatch(text) ? $"[{FeatureBreak().Replace(text, "},\n{")}]" : text;
    }

    [GeneratedRegex(@"\}[ \t\r]*\n\s*\{")]
    private static partial Regex FeatureBreak();

    private static JsonElement? Member(JsonElement? element, string name) =>
        element is { ValueKind: JsonValueKind.Object } owner
        && owner.TryGetProperty(name, out JsonElement value)
        && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    private static string? TypeOf(JsonElement? element) => Member(element, "type")?.GetString();

    private static IEnumerable<JsonElement> Items(JsonElement? array) => array?.EnumerateArray() ?? Enumerable.Empty<JsonElement>();

    private static Vertex Position(JsonElement pair)
    {
        static double Number(JsonElement value) =>
            value.ValueKind == JsonValueKind.Number ? value.GetDouble() : NumberText.Read(value.ToString(), '.') ?? double.NaN;
        return new(Number(pair[0]), Number(pair[1]));
    }

    private static ColumnSource[] Properties(JsonElement[] features, string path)
    {
        OrderedDictionary<string, List<Cell>> columns = [];
        HashSet<string> repeated = [];
        void Set(string name, int record, JsonElement value)
        {
            if (!columns.TryGetValue(name, out List<Cell>? cells))
                columns[name] = cells = [];
            if (columns.Count > MaxColumns)
            {
                throw new SpatialDataException(
                    Code.LimitExceeded,
                    $"{path:@file} has more than {MaxColumns:@limit:N0} different properties."
                );
            }
            if (cells.Count > record)
                repeated.Add(name);
            while (cells.Count <= record)
                cells.Add(Cell.Empty);
            cells[record] =
                value.ValueKind == JsonValueKind.Number ? Cell.OfNumeral(value.ToString()) : new(CellText.Clean(value.ToString()));
        }
        for (int record = 0; record < features.Length; record++)
        {
            if (Member(features[record], "properties") is { ValueKind: JsonValueKind.Object } properties)
            {
                foreach (JsonProperty property in properties.EnumerateObject())
                    Set(property.Name, record, property.Value);
            }
        }

        bool hasOtherCase = columns.Keys.Any(name => name != "id" && name.Equals("id", StringComparison.OrdinalIgnoreCase));
        bool addsIds = !columns.ContainsKey("id");
        if (addsIds)
        {
            for (int record = 0; record < features.Length; record++)
            {
                if (Member(features[record], "id") is { } id)
                    Set("id", record, id);
            }
        }

        // A repeated name stands twice, so that using it is an error.
        return
        [
            .. columns.SelectMany(column =>
                Enumerable.Repeat(
                    new ColumnSource([column.Key], record => record < column.Value.Count ? column.Value[record] : Cell.Empty)
                    {
                        NeedsExactName = addsIds && hasOtherCase && column.Key == "id",
                    },
                    repeated.Contains(column.Key) ? 2 : 1
                )
            ),
        ];
    }

    [GeneratedRegex(
        """
            "(?>[^"\\]+|\\.)*"|NaN|-?Infinity
            """
    )]
    private static partial Regex StringOrNonNumber();

    private Vertex Transform(Vertex point) => new(point.X * scale.X + shift.X, point.Y * scale.Y + shift.Y);

    private void Add(ShapeListBuilder builder, JsonElement? geometry, int record)
    {
        JsonElement? coordinates = Member(geometry, "coordinates");
        JsonElement? rings = arcs is null ? coordinates : Member(geometry, "arcs");
        switch (TypeOf(geometry))
        {
            case "Feature"
            or null:
                if (Member(geometry, "geometry") is { } inner)
                    Add(builder, inner, record);
                break;
            case "Point"
            or "MultiPoint":
                foreach (JsonElement point in TypeOf(geometry) == "Point" && coordinates is { } only ? [only] : Items(coordinates))
                {
                    if (point.GetArrayLength() > 0)
                        builder.AddPoint(Transform(Position(point)));
                }

                break;
            case "Polygon"
            or "MultiPolygon":
                foreach (JsonElement polygon in TypeOf(geometry) == "Polygon" && rings is { } one ? [one] : Items(rings))
                {
                    Vertex[][] parts = [.. Items(polygon).Select(Ring)];
                    if (parts.Length == 1)
                        builder.AddRing(parts[0], hole: false);
                    else
                        builder.AddNestedRings(parts);
                }
                break;
            case "LineString"
            or "MultiLineString":
                foreach (JsonElement line in TypeOf(geometry) == "LineString" && rings is { } single ? [single] : Items(rings))
                    builder.AddLine(Ring(line));
                break;
            case "GeometryCollection":
                // Clipping leaves stray lines and points beside polygons; they enclose nothing.
                JsonElement[] members = [.. Items(Member(geometry, "geometries"))];
                JsonElement[] surfaces = [.. members.Where(member => TypeOf(member) is "Polygon" or "MultiPolygon")];
                JsonElement[] lines = [.. members.Where(member => TypeOf(member) is "LineString" or "MultiLineString")];
                foreach (JsonElement member in Array.Find([surfaces, lines], kind => kind.Length > 0) ?? members)
                    Add(builder, member, record);
                break;
            case var other:
                throw new SpatialDataException(
                    Code.UnsuitableShapes,
                    $"A shape has the type '{CellText.Shorten(other)}'; the shapes must be polygons, lines or points",
                    record
                );
        }
    }

    private Vertex[] Ring(JsonElement ring)
    {
        if (arcs is null)
            return [.. Items(ring).Select(Position)];
        List<Vertex> points = [];
        foreach (int index in Items(ring).Select(item => item.GetInt32()))
        {
            // A negative index is the complement of an arc that is walked backwards.
            if (Math.Max(index, ~index) >= arcs.Length)
                throw new SpatialDataException(Code.DamagedFile, $"A shape uses arc {index}, which does not exist.");
            points.AddRange((index >= 0 ? arcs[index] : Enumerable.Reverse(arcs[~index])).Skip(points.Count > 0 ? 1 : 0));
            if (points.Count > Limits.Vertices / 10)
                throw new SpatialDataException(Code.LimitExceeded, $"A ring has more than 50 million vertices.");
        }
        return [.. points];
    }
}
