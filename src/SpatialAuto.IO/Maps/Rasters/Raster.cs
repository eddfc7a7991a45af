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

    /// <summary>The records of whole bands, less the cells that have no data in any. Their shapes are the cells' centers.</summary>
    public static MapRecords Records(
        string path,
        int columns,
        RasterBand[] bands,
        GridPlacement placement,
        TableOptions options,
        GeoKeys? keys = null
    )
    {
        Array.ForEach(bands, band => band.BlankNoData());
        MentionScales(path, bands, options);
        int[] cells = Array.FindAll(
            Numerics.Vectors.Range(bands[0].Values.Length),
            cell => Array.Exists(bands, band => double.IsFinite(band.Values[cell]))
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
            (band, index) => band.ToColumn(Invariant($"band{index + 1}"), cells, options.ApplyScale)
        );
        var table = new Table(path, cells.Length, sources, options) { IsScaled = Array.Exists(bands, band => band.IsScaled) };
        return new(centers, table, null, "raster") { Raster = new(columns, bands[0].Values.Length / columns, placement, cells, keys) };
    }

    /// <summary>One positive scale for all bands changes the units, but no test of the values.</summary>
    private static void MentionScales(string path, RasterBand[] bands, TableOptions options)
    {
        if (options.ApplyScale || !Array.Exists(bands, band => band.IsScaled))
            return;
        Message message =
            $"{path:@file} gives a scale or an offset, but the values are used as stored. To apply them, give {Setting.ApplyScale}.";
        if (Array.TrueForAll(bands, band => band.Scale == bands[0].Scale && band is { Scale: > 0, Offset: 0 }))
            options.Note(Code.ScaleNotApplied, message);
        else
            options.Warn(Code.ScaleNotApplied, message);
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
