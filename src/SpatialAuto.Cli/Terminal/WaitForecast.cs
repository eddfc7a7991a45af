namespace SpatialAuto.Cli;

/// <summary>
/// Says that a run will be long, from the pace of its work. It speaks again when the last
/// estimate proves far too short. Times are seconds since the run began.
/// </summary>
internal sealed class WaitForecast
{
    private const double LongWait = 10;
    private const double LastMoment = 9;
    private const double TwoMinutes = 120;
    private const double WorthCorrecting = 2;

    // Work often starts slowly, so its pace overrules nothing within this share of the promised time.
    private const double SlowStart = 0.2;

    private readonly List<Pace> paces = [];
    private double? promisedEnd;
    private bool hasAdmittedDelay;

    /// <summary>Starts to follow one more piece of work: the current stage, or a loop around the stages.</summary>
    public Pace Follow()
    {
        paces.Add(new());
        return paces[^1];
    }

    /// <summary>The end of the run as it was last told.</summary>
    public double PromisedEnd => promisedEnd ?? 0;

    /// <summary>What to say at this time, if anything.</summary>
    public string? At(double seconds)
    {
        double end = paces.Count == 0 ? 0 : paces.Max(pace => pace.End);
        bool isNews = promisedEnd is { } promised ? end > WorthCorrecting * promised && seconds > SlowStart * promised : end > LongWait;
        if (isNews)
        {
            promisedEnd = end;
            return end < TwoMinutes
                ? $"This may take about {10 * Math.Round(end / 10)} seconds in all."
                : $"This may take about {Math.Round(end / 60)} minutes in all.";
        }
        if (promisedEnd is null && seconds >= LastMoment)
        {
            promisedEnd = LongWait;
            return "This may take more than 10 seconds.";
        }
        if (seconds > WorthCorrecting * promisedEnd && !hasAdmittedDelay)
        {
            hasAdmittedDelay = true;
            return "This is taking longer than that.";
        }
        return null;
    }
}
