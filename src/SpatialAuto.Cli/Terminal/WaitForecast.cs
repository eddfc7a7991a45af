namespace SpatialAuto.Cli;

/// <summary>Says once that a run will be long, from the pace of its current stage, unless the library has said so already.</summary>
internal sealed class WaitForecast
{
    /// <summary>In seconds. A run says so before it passes this.</summary>
    public const double LongWait = 10;

    private const double ShortestSample = 1;
    private const double LastMoment = 9;

    private double stageStart;
    private double startFraction;
    private double lastTime;
    private double lastFraction = 1;

    public void Observe(double seconds, double fraction)
    {
        // Threads report a little out of order, so only a real fall starts a new stage.
        if (fraction < lastFraction - 0.2 || lastFraction >= 1)
        {
            stageStart = seconds;
            startFraction = fraction;
        }
        lastTime = seconds;
        lastFraction = fraction;
    }

    /// <summary>What to say at this time, if anything.</summary>
    public string? At(double seconds)
    {
        bool hasPace = lastTime - stageStart >= ShortestSample && lastFraction > startFraction && lastFraction < 1;
        double end = hasPace ? lastTime + (lastTime - stageStart) * (1 - lastFraction) / (lastFraction - startFraction) : 0;
        if (end > LongWait)
        {
            return end < 120
                ? $"This may take about {10 * Math.Round(end / 10)} seconds."
                : $"This may take about {Math.Round(end / 60)} minutes.";
        }
        return seconds >= LastMoment ? "This may take more than 10 seconds." : null;
    }
}
