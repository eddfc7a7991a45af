namespace SpatialAuto.IO;

/// <summary>Where a grid lies: the outer corner of its first cell, and the steps to the next column and the next row.</summary>
internal readonly record struct GridPlacement(Vertex Corner, Vertex Across, Vertex Down)
{
    public Vertex At(double column, double row) =>
        new(Corner.X + column * Across.X + row * Down.X, Corner.Y + column * Across.Y + row * Down.Y);
}

/// <summary>The three GeoTIFF tags that give a coordinate system, as they were read.</summary>
internal sealed record GeoKeys(short[] Directory, double[] Numbers, byte[] Texts);

/// <summary>A grid, and the cells of it that hold a value, numbered row by row from 0. Each such cell is a record.</summary>
internal sealed record Raster(int Columns, int Rows, GridPlacement Placement, int[] Cells, GeoKeys? Keys)
{
    private const long MostValues = 200_000_000;

    public static void CheckSize(long columns, long rows, int bands, string path)
    {
        if (columns < 1 || rows < 1 || bands < 1)
            throw new SpatialDataException(Code.DamagedFile, $"{path:@file} has no cells.");
        if ((double)columns * rows > Limits.Areas || (double)columns * rows * bands > MostValues)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"{path:@file} has {columns:N0} by {rows:N0} cells in {Phrase.Count(bands, "band")}; the limit is {Limits.Areas:@limit:N0} cells and {MostValues:N0} values. Crop or coarsen it."
            );
        }
    }

    /// <summary>The records of whole bands, which have NaN for no data. Their shapes are the cells' centers.</summary>
    public static MapRecords Records(
        string path,
        int columns,
        double[][] bands,
        GridPlacement placement,
        TableOptions options,
        GeoKeys? keys = null
    )
    {
        int[] cells = Array.FindAll(
            Numerics.Vectors.Range(bands[0].Length),
            cell => Array.Exists(bands, band => double.IsFinite(band[cell]))
        );
        ShapeList? centers = BuiltShapes
            .Of(
                path,
                cells.Length,
                cells.Length,
                options,
                (builder, record) => builder.AddPoint(placement.At(cells[record] % columns + 0.5, cells[record] / columns + 0.5))
            )
            .Shapes;
        IEnumerable<ColumnSource> sources = bands.Select(
            (band, index) =>
                ColumnSource.OfNumbers(
                    Invariant($"band{index + 1}"),
                    Array.ConvertAll(cells, cell => double.IsFinite(band[cell]) ? band[cell] : double.NaN)
                )
        );
        return new(centers, new(path, cells.Length, sources, options), null, "raster")
        {
            Raster = new(columns, bands[0].Length / columns, placement, cells, keys),
        };
    }

    /// <summary>The squares of the given records.</summary>
    public ShapeList Outlines(int[] records)
    {
        var builder = new ShapeListBuilder(5 * records.Length);
        foreach (int record in records)
        {
            (int row, int column) = Math.DivRem(Cells[record], Columns);
            builder.AddRing(
                [
                    Placement.At(column, row),
                    Placement.At(column + 1, row),
                    Placement.At(column + 1, row + 1),
                    Placement.At(column, row + 1),
                ],
                hole: false
            );
            builder.EndArea();
        }
        return builder.Build();
    }
}
