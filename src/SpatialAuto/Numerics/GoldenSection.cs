namespace SpatialAuto.Numerics;

/// <summary>Golden-section search. Unlike Math.NET's, it stays within its interval when the lowest point is at an end.</summary>
internal static class GoldenSection
{
    private const double Ratio = 0.3819660112501051;

    public static double Minimize(Func<double, double> function, double low, double high, double width)
    {
        double x = low + Ratio * (high - low);
        double atX = function(x);
        while (high - low > width)
        {
            double trial = x - low > high - x ? x - Ratio * (x - low) : x + Ratio * (high - x);
            double atTrial = function(trial);

            // The better of the two is kept, and the worse becomes an end.
            if (atTrial < atX)
            {
                (x, trial) = (trial, x);
                atX = atTrial;
            }
            if (trial < x)
                low = trial;
            else
                high = trial;
        }
        return x;
    }
}
