namespace SpatialAuto.IO.Tests;

/// <summary>What made-up grids and Parquet files hold.</summary>
public class GridAndParquetTests
{
    [Fact]
    public void GridsLieWhereTheirFilesSay()
    {
        NetTopologySuite.Geometries.Envelope first = Map("world-file-ignored/r.tif").Outlines[0].EnvelopeInternal;
        Assert.Equal((500_000, 5_500_000, 100), (first.MinX, first.MaxY, first.Width));
        NetTopologySuite.Geometries.Point[] cells = [.. Map("xyz-header-order/latlon.xyz").Geometries.Select(cell => cell.Centroid)];
        Assert.Equal((6, 4), (cells.DistinctBy(cell => cell.X).Count(), cells.DistinctBy(cell => cell.Y).Count()));
        AreaMap commas = Map("asc-decimal-comma/grid.asc");
        Assert.Equal([1.5, 2.5, 3.5, 4.5, 5.5, 7.25], commas.Numbers("band1").ToArray());
        Assert.Equal(500_000.5, commas.Outlines[0].EnvelopeInternal.MinX);
    }

    [Fact]
    public void ParquetsRarerPartsAreReadOrRefused()
    {
        Assert.Equal(
            Enumerable.Repeat(1.0, 25),
            Map("parquet-native-geometry/native.parquet").Geometries.Select(shape => shape.Area / shape.Envelope.Area)
        );
        Assert.Equal(
            [100, 101, 102, 103, 104, 105, 106, 107],
            Map("parquet-hadoop-lz4/required-int64.parquet").Attributes.Columns[^1].Numbers()
        );
        Check.Refused(() => Map("parquet-deep-schema/deep20000.parquet"), "more than 64 deep");
    }

    private static AreaMap Map(string name) => MapFile.Read(Repository.At($"tests/Cases/{name}"));
}
