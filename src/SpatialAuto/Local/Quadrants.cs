namespace SpatialAuto;

/// <summary>Places each area in the Moran scatter plot.</summary>
internal sealed class Quadrants(LocalCalculation calculation, QuadrantRule rule, int[]? atLimit)
{
    private readonly CenteredValues values = calculation.Lagged;
    private readonly SpatialWeights weights = calculation.Weights;
    private readonly Lazy<double[]> rawLags = new(() => calculation.Weights.Lag(calculation.Lagged.Raw));

    public double[] RawLags => rawLags.Value;

    /// <summary>How far each lag lies above what divides high from low, in standard deviations.</summary>
    private double[] Excess => field ??= rule == QuadrantRule.Zero ? calculation.Lags : AboveMean(RawLags);

    /// <summary>Whether an area's score is above the mean though its value is the lowest possible, or the reverse.</summary>
    public bool IsOnWrongSide(int area) =>
        atLimit is not null
        && calculation.Own == calculation.Values.Z
        && atLimit[area] == (HasHighValue(calculation.Values.Z, area) ? -1 : 1);

    /// <summary>Equality, within rounding, counts as low.</summary>
    public Quadrant? Of(int area)
    {
        if (calculation.Own is not { } own)
            return null;
        bool high = IsOnWrongSide(area) ? !HasHighValue(own, area) : HasHighValue(own, area);
        bool highLag = Excess[area] > 2 * values.Resolution * Vectors.PowerSum(weights.WeightsOf(area), 1);
        return (high, highLag) switch
        {
            (true, true) => Quadrant.HighHigh,
            (true, false) => Quadrant.HighLow,
            (false, true) => Quadrant.LowHigh,
            (false, false) => Quadrant.LowLow,
        };
    }

    private bool HasHighValue(double[] own, int area) => own[area] > calculation.Values.Resolution;

    private double[] AboveMean(double[] lags)
    {
        double mean = Vectors.Sum(lags) / lags.Length;
        return Array.ConvertAll(lags, lag => (lag - mean) / values.Deviation);
    }
}
