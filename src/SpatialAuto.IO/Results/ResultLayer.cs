using NetTopologySuite.Geometries;
using NetTopologySuite.IO;

namespace SpatialAuto.IO;

/// <summary>Result rows with their shapes. The rows run through the areas once for each variable.</summary>
internal sealed record ResultLayer(ResultTable Table, ShapeList Shapes, CoordinateSystem? Crs, RunOptions Options)
{
    public Box Extent => Box.Around(Shapes.Vertices.AsSpan(0, Shapes.VertexCount));

    /// <summary>Each row's shape, where the rows do not simply run through them.</summary>
    public int[]? RowShapes { get; init; }

    public int AreaOf(int row) => RowShapes?[row] ?? row % Shapes.Count;

    /// <summary>A row's shape as well-known binary. Lines and polygons are always of the multiple kind, so that a layer has one type.</summary>
    public byte[] WkbOf(int row) =>
        new WKBWriter(ByteOrder.LittleEndian).Write(
            Shapes[AreaOf(row)] switch
            {
                Polygon polygon => new MultiPolygon([polygon]),
                LineString line => new MultiLineString([line]),
                var shape => shape,
            }
        );
}
