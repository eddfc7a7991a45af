namespace SpatialAuto.Cli;

/// <summary>Tells when a piece of work will end, from how its finished fraction has grown. Times are seconds since the run began.</summary>
internal sealed class Pace
{
    private const double ShortestSample = 1;

    // Threads report a little out of order, so only a fall of this much starts a new stage.
    private const double RealFall = 0.2;

    private double stageStart;
    private double startFraction;
    private double lastTime;
    private double lastFraction = 1;

    /// <summary>The end of the current stage; 0 while that cannot be told.</summary>
    public double End =>
        lastTime - stageStart >= ShortestSample && lastFraction > startFraction && lastFraction < 1
            ? lastTime + (lastTime - stageStart) * (1 - lastFraction) / (lastFraction - startFraction)
            : 0;

    public void Observe(double seconds, double fraction)
    {
        if (fraction < lastFraction - RealFall || lastFraction >= 1)
        {
            stageStart = seconds;
            startFraction = fraction;
        }
        lastTime = seconds;
        lastFraction = fraction;
    }
}
