namespace SpatialAuto.Cli.Tests;

/// <summary>Jobs with --strict fail on any warning, so the checks of maps and columns must not speak on sound data.</summary>
public class QuietTests
{
    [Theory]
    [InlineData("samples/nc-sids/counties.shp"), InlineData("samples/towns/towns.geojson"), InlineData("samples/nc-sids/sids.csv")]
    [InlineData("samples/towns/jobs-2020.csv"), InlineData("samples/towns/ages.csv"), InlineData("samples/towns/habits.csv")]
    public void TheSamplesDrawNoWarning(string path) => Assert.Empty(Warnings(Repository.At(path)));

    [SharedFact]
    public void RealDownloadsDrawNoWarning()
    {
        string[] extensions = [".shp", ".topojson", ".csv"];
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

    [Fact]
    public void ALongWaitIsAnnouncedFromThePaceOfTheWork()
    {
        var forecast = new WaitForecast();
        forecast.Observe(0.5, 1);
        forecast.Observe(1, 0.01);
        Assert.Null(forecast.At(1.5));
        forecast.Observe(3, 0.06);
        Assert.Equal("This may take about 40 seconds.", forecast.At(3));
        forecast.Observe(4, 0.9);
        Assert.Null(forecast.At(4));
        Assert.Equal("This may take more than 10 seconds.", forecast.At(9));
    }
}
