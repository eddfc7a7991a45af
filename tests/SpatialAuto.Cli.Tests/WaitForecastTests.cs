namespace SpatialAuto.Cli.Tests;

public class WaitForecastTests
{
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
    public void AWaitWithNoPaceIsAnnouncedAtTheLastMoment()
    {
        var forecast = new WaitForecast();
        Assert.Null(forecast.At(8.5));
        Assert.Equal("This may take more than 10 seconds.", forecast.At(9));
        Assert.Null(forecast.At(19));
        Assert.Equal("This is taking longer than that.", forecast.At(21));
        Assert.Null(forecast.At(200));
    }
}
