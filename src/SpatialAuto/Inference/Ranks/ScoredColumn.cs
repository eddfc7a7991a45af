namespace SpatialAuto;

/// <summary>One column as a rank test takes it.</summary>
internal sealed class ScoredColumn
{
    /// <summary>The shifts are those of a trend with size that is kept, or null.</summary>
    public ScoredColumn(RankScores scores, double[]? shifts)
    {
        Scores = scores;
        Shifts = shifts;
        double[] tested = scores.Values;
        if (shifts is not null)
            Vectors.AddScaled(tested, 1, shifts);
        Values = CenteredValues.Around(tested);
        ShiftVariance = shifts is null ? 0 : Vectors.Dot(shifts, shifts) / shifts.Length;
    }

    public RankScores Scores { get; }
    public double[]? Shifts { get; }

    /// <summary>The scores plus their shifts.</summary>
    public CenteredValues Values { get; }
    private double ShiftVariance { get; }

    /// <summary>The variance of an area's z when it is redrawn.</summary>
    public double NullVariance(int area) => (Scores.NullVariance(area) + ShiftVariance) / (Values.Deviation * Values.Deviation);
}
