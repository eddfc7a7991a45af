namespace SpatialAuto.IO;

/// <summary>Shapes kept as lists of lists of x and y. A vertex's repetition level tells which of the lists it starts anew.</summary>
internal sealed class GeoArrowShapes
{
    private readonly ParquetEntries<long> x;
    private readonly ParquetEntries<long> y;
    private readonly ParquetLeaf leaf;
    private readonly string kind;
    private int next;

    public GeoArrowShapes(ParquetFile file, string column, string kind)
    {
        ParquetLeaf Axis(string name) =>
            file.Leaves.Find(leaf =>
                leaf.Name == column
                && leaf.Path[^1] == name
                && leaf.Storage == ParquetStorage.Double
                && leaf.MostRepetition == DepthOf(kind)
            ) ?? throw new InvalidDataException($"its shapes are not the {kind}s that it declares.");
        this.kind = kind;
        leaf = Axis("x");
        x = file.Words(leaf);
        y = file.Words(Axis("y"));
        if (
            !x.Repetitions.AsSpan().SequenceEqual(y.Repetitions)
            || (leaf.MostRepetition > 0 && x.Repetitions.AsSpan().Count((byte)0) != file.RowCount)
        )
        {
            throw new InvalidDataException("its coordinates do not fit its rows.");
        }
    }

    /// <summary>The number of lists around a vertex, or null for an unknown kind.</summary>
    public static int? DepthOf(string kind) =>
        kind switch
        {
            "point" => 0,
            "linestring" or "multipoint" => 1,
            "polygon" or "multilinestring" => 2,
            "multipolygon" => 3,
            _ => null,
        };

    /// <summary>Adds the next record's shape.</summary>
    public void AddNext(ShapeListBuilder builder)
    {
        do
        {
            // Within a polygon, every ring after the first is a hole.
            bool isHole = RepetitionAt(next) == leaf.MostRepetition - 1;
            Vertex[] part = NextPart();
            if (kind.EndsWith("polygon", StringComparison.Ordinal))
                builder.AddRing(part, isHole);
            else if (kind.EndsWith("linestring", StringComparison.Ordinal))
                builder.AddLine(part);
            else
                Array.ForEach(part, builder.AddPoint);
        } while (RepetitionAt(next) > 0);
    }

    private int RepetitionAt(int entry) => entry < x.Repetitions.Length ? x.Repetitions[entry] : 0;

    private Vertex[] NextPart()
    {
        List<Vertex> vertices = [];
        do
        {
            var vertex = new Vertex(BitConverter.Int64BitsToDouble(x.Values[next]), BitConverter.Int64BitsToDouble(y.Values[next]));

            // An empty point is written as NaN.
            if (x.Definitions[next] == leaf.MostDefinition && !(double.IsNaN(vertex.X) && double.IsNaN(vertex.Y)))
                vertices.Add(vertex);
            next++;
        } while (leaf.MostRepetition > 0 && RepetitionAt(next) == leaf.MostRepetition);
        return [.. vertices];
    }
}
