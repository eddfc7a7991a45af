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

    [Fact]
    public void ALongWaitIsAnnouncedFromThePaceOfTheWork()
    {
        var forecast = new WaitForecast();
        Pace stage = forecast.Follow();
        stage.Observe(0.5, 1);
        stage.Observe(1, 0.01);
        Assert.Null(forecast.At(1.5));
        stage.Observe(3, 0.06);
        Assert.Equal("This may take about 40 seconds in all.", forecast.At(3));
        stage.Observe(9, 0.15);
        Assert.Null(forecast.At(9));

        // The stage turns out to be one of ten.
        Pace loop = forecast.Follow();
        loop.Observe(40, 0.1);
        loop.Observe(70, 0.2);
        Assert.Equal("This may take about 5 minutes in all.", forecast.At(70));
    }

    [Fact]
    public void AWaitWithNoPaceIsAnnouncedAtTheLastMomentUnlessTheLibraryHasSpoken()
    {
        var silent = new WaitForecast();
        Assert.Null(silent.At(8.5));
        Assert.Equal("This may take more than 10 seconds.", silent.At(9));
        Assert.Null(silent.At(9.5));

        var told = new WaitForecast();
        told.Promise(30);
        Assert.Null(told.At(59));
        Assert.Equal("This is taking longer than that.", told.At(61));
        Assert.Null(told.At(200));
    }

    [Fact]
    public void TheFirstOfManyVariablesForecastsThemAll()
    {
        var region = new StudyRegion([.. Enumerable.Range(0, 100).Select(cell => $"{cell}")], Contiguity.QueenGrid(10, 10));
        double[] values = [.. Enumerable.Range(0, 100).Select(cell => Math.Sin(cell))];
        string[] Forecasts(int variables)
        {
            List<Notice> notices = [];
            _ = ManyVariables
                .Analyze(
                    new int[variables],
                    _ => region.Select(new("v", values)),
                    (_, sample, run) =>
                        GlobalAnalysis.Run(sample, run.ApplyTo(new GlobalAnalysisOptions { Tests = [TestMethod.Permutation] })),
                    new() { Threads = 1, OnNotice = notices.Add }
                )
                .Take(3)
                .ToList();
            return [.. notices.Where(notice => notice.Code == "long-wait").Select(notice => notice.Message)];
        }
        Assert.Empty(Forecasts(10));
        Assert.Equal(["The permutation test may take about 3 minutes in all."], Forecasts(100_000));
    }
}
