namespace SpatialAuto.Cli.Tests;

/// <summary>Workbooks, Parquet files, rasters and GeoPackages whose meaning lies outside their cells, each with the value that it must give.</summary>
public sealed class FileMetadataTests : IDisposable
{
    private const string Points = "--id code --x x --y y --weights knn:3 --value v";
    private const string Usual = "3.5 1 4 1.5 9 2 6 5 8";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("xlsx-magenta/t.xlsx", Usual), InlineData("parquet-unmarked-text/t.parquet", Usual)]
    [InlineData("parquet-range-index/t.parquet --where code>=101", Usual)]
    [InlineData(@"xlsx-id-format/map.csv --data cases/xlsx-id-format/t.xlsx --aggregate sum --id-pattern '^\d\d'", "1 2 3 10 20 30 5 6 7")]
    [InlineData("parquet-timezone/map.csv --data cases/parquet-timezone/t.parquet --aggregate sum --where day<2020-01-02", Usual)]
    public void TheValuesAreRight(string input, string values) =>
        Assert.Equal(values, string.Join(' ', Tool.Rows($"local cases/{input} {Points} --strict").Select(row => row["x"])));

    [Theory]
    [InlineData("xlsx-1904/t.xlsx", "day", "2016-06-01 2020-06-01"), InlineData("parquet-period/t.parquet", "year", "2020 2021")]
    [InlineData("parquet-timezone/t.parquet", "day", "2020-01-01 2020-01-02")]
    public void TheDatesAreRight(string file, string column, string dates)
    {
        Table table = Table.Read(Repository.At($"tests/Cases/{file}"));
        Assert.Equal(dates.Split(' '), Enumerable.Range(0, table.RowCount).Select(table.Column(column).Text).Distinct());
    }

    [Theory]
    [
        InlineData("xlsx-blank-first-sheet/t.xlsx", 9, 2),
        InlineData("xlsx-col-no-width/t.xlsx", 9, 2),
        InlineData("xlsx-far-style/t.xlsx", 9, 2)
    ]
    [InlineData("tiff-fourth-band/t.tif", 36, 4), InlineData("tiff-small-cog/t.tif", 36, 6), InlineData("tiff-sparse/t.tif", 400, 1)]
    [InlineData("tiff-rounded-nodata/t.tif", 32, 1), InlineData("parquet-tight/t.parquet", 3_000_000, 1)]
    public void EveryRowAndColumnIsThere(string file, int rows, int columns)
    {
        string path = Repository.At($"tests/Cases/{file}");
        Table table = file.StartsWith("tiff", StringComparison.Ordinal) ? MapFile.Read(path).Attributes : Table.Read(path);
        Assert.Equal((rows, columns), (table.Columns[^1].Numbers().Count(double.IsFinite), table.Columns.Count));
    }

    [Theory]
    [InlineData($"local cases/xlsx-formula-zero/t.xlsx {Points}", "warning", "'v': 3 formulas from row 8 on had no saved value")]
    [InlineData($"local cases/xlsx-uncached/t.xlsx {Points}", "warning", "'v': 9 formulas from row 2 on had no saved value")]
    [InlineData($"local cases/xlsx-text-thousands/t.xlsx {Points}", "warning", "If it marks thousands, give --decimal ,")]
    [InlineData("rates cases/xlsx-merged-count/t.xlsx --id area --value cases --per pop --strata age", "warning", "spans rows 2 to 3")]
    [InlineData("inspect cases/tiff-pages/t.tif", "note", "gdal_translate GTIFF_DIR:2:t.tif")]
    [InlineData("local cases/gpkg-blob/t.gpkg --value v", "error", "record 2, column 'v': '(binary data)'")]
    public void TheMessageNamesTheCause(string command, string level, string cause) =>
        Assert.Contains(
            Tool.Run(command).Errors.Split('\n'),
            line => line.StartsWith(level, StringComparison.Ordinal) && line.Contains(cause, StringComparison.Ordinal)
        );

    [Fact]
    public void TextThousandsAreReadWithTheOfferedMark() =>
        Assert.Equal(
            ["950", "1234"],
            Tool.Rows($"local cases/xlsx-text-thousands/t.xlsx {Points} --decimal , --strict").Take(2).Select(row => row["x"])
        );

    [Theory]
    [InlineData("share<=0.1", 7), InlineData("share!=0.1", 7)]
    public void AConditionHasThePrecisionOfItsColumn(string condition, int areas) =>
        Assert.Equal(
            areas,
            Tool.Rows($"global cases/parquet-float32-where/t.parquet {Points} --where {condition} --strict")[0].Number("n")
        );

    [Fact]
    public void ArcGisDegreesAreLongitudeAndLatitude()
    {
        CoordinateSystem system = MapFile.Read(Repository.At("tests/Cases/tiff-esri-degrees/t.tif")).Crs;
        Assert.Equal((true, 4269), (system.IsGeographic, system.Epsg));
    }

    [Fact]
    public void SwappedAxesDrawAWarning()
    {
        const string Command = "global cases/swapped-named-axes/points.csv --metric great-circle --value level --weights knn:4";
        Check.Mentions(Tool.Succeed($"{Command} --x latitude --y longitude").Errors, "warning", "Swap them");
        Check.Close(0.4995, Tool.Rows($"{Command} --x longitude --y latitude --strict")[0].Number("value"), 0, 5e-5);
    }

    [Fact]
    public void AGeoPackageCannotKeepABareEsriCode()
    {
        const string Command = "local cases/gpkg-esri-code/t.geojson --value v --out";
        Check.Mentions(Tool.Succeed($"{Command} {folder.At("out.gpkg")}").Errors, "warning", "ESRI:102003", "Write .geojson");
        Check.Mentions(Tool.Succeed($"{Command} {folder.At("out.shp")}").Errors, "warning", "Write .geojson");
        Tool.Succeed($"{Command} {folder.At("out.geojson")} --strict");
        Assert.Equal(102003, MapFile.Read(folder.At("out.geojson")).Crs.EsriCode);
    }

    [Fact]
    public void StylesAreNoData() =>
        Assert.Equal(
            9,
            Tool.Rows(
                "local cases/gpkg-styles-as-data/map.gpkg --id code --data cases/gpkg-styles-as-data/t.gpkg --value v --strict"
            ).Length
        );

    [Fact]
    public void AGeoPackageThatWasReadCanBeReplaced()
    {
        File.Copy(Repository.At("tests/Cases/gpkg-own-wal/t.gpkg"), folder.At("t.gpkg"));
        Tool.Succeed($"inspect {folder.At("t.gpkg")}");
        Assert.Equal([folder.At("t.gpkg")], Directory.GetFiles(folder.Root));
        Tool.Succeed($"local cases/gpkg-own-wal/in.gpkg --value v --out {folder.At("t.gpkg")}");
    }

    [Fact]
    public void ATableOfSatscanHasAllItsRows()
    {
        Table table = Table.Read(Repository.At("tests/Cases/space-separated-table/areas.txt"), new() { HeaderRow = 0 });
        Assert.Equal((36, 5, 22643), (table.RowCount, table.Columns.Count, table.Column("column5").Numbers()[0]));
    }
}
