namespace SpatialAuto.IO.Tests;

/// <summary>Jobs with --strict fail on any warning, so the checks of maps and columns must not speak on sound data.</summary>
public class FalseWarningTests
{
    [Theory]
    [InlineData("samples/nc-sids/counties.shp"), InlineData("samples/towns/towns.geojson"), InlineData("samples/nc-sids/sids.csv")]
    [InlineData("samples/towns/jobs-2020.csv"), InlineData("samples/towns/ages.csv"), InlineData("samples/towns/habits.csv")]
    public void TheSamplesDrawNoWarning(string path) => Assert.Empty(Warnings(Repository.At(path)));

    [SharedFact]
    public void RealDownloadsDrawNoWarning()
    {
        string[] extensions = [".shp", ".topojson", ".csv", ".gpkg"];
        string[] files = Array.FindAll(
            Directory.GetFiles(Repository.Shared("data"), "*", SearchOption.AllDirectories),
            path => extensions.Contains(Path.GetExtension(path))
        );
        Assert.NotEmpty(files);
        Assert.Equal("", string.Join('\n', files.SelectMany(Warnings)));
    }

    private static List<Notice> Warnings(string path)
    {
        List<Notice> notices = [];
        Dataset dataset = Dataset.Open(path, new() { OnNotice = notices.Add });
        foreach (ColumnSummary summary in ColumnSummary.Of(dataset.Map.Attributes).Where(summary => summary.Type == ColumnType.Number))
            summary.Column.Numbers();
        if (dataset.Map.HasPolygons)
        {
            dataset.Region();
            dataset.Region(new() { Rule = WeightsSpec.Parse("rook") });
        }
        return notices.FindAll(notice => notice.IsWarning && notice.Code != "records-left-out");
    }
}
