namespace SpatialAuto.Reporting;

/// <summary>How long a step of a map's grid is on the ground.</summary>
/// <param name="PerStep">That length, at the frame's middle latitude on a map in degrees.</param>
/// <param name="IsMetric">Whether it is in meters. Otherwise it is in the map's own unit, which is not known.</param>
/// <param name="Latitude">The latitude at which it holds, if the map is so tall that it differs visibly elsewhere.</param>
internal sealed record MapScale(double PerStep, bool IsMetric, double? Latitude)
{
    // On a sphere of the Earth's mean radius.
    private const double MetersPerDegree = 111_195;

    // Across fewer degrees, a degree of longitude changes by under 5% from the middle to the edge, in middle latitudes.
    private const double TallMap = 5;

    // The longest bar, as a share of the width in view.
    private const double LongestBar = 0.2;

    /// <summary>The text after the length.</summary>
    public string Where => Latitude is { } degrees ? Invariant($" at {Math.Abs(degrees):0}°{(degrees < 0 ? 'S' : 'N')}") : "";

    /// <param name="map">The map.</param>
    /// <param name="frame">Its extent, in its own coordinates.</param>
    /// <param name="stepsPerUnit">The grid's steps in one of its units, from south to north.</param>
    public static MapScale Of(Basemap map, Box frame, double stepsPerUnit) =>
        map.IsGeographic
            ? new(MetersPerDegree / stepsPerUnit, IsMetric: true, frame.Height > TallMap ? (frame.Top + frame.Bottom) / 2 : null)
            : new((map.MetersPerUnit ?? 1) / stepsPerUnit, IsMetric: map.MetersPerUnit is not null, Latitude: null);

    /// <summary>A bar of a round length, in steps, for a view that is so many steps wide.</summary>
    public (double Steps, string Label) Bar(double stepsInView)
    {
        double longest = LongestBar * stepsInView * PerStep;
        double power = Math.Pow(10, Math.Floor(Math.Log10(longest)));
        double length = power * ((double[])[5, 2, 1]).FirstOrDefault(digit => digit * power <= longest, 1);
        string label =
            !IsMetric ? $"{Classes.Figure(length, 1)} map {(length == 1 ? "unit" : "units")}"
            : length >= 1_000 ? $"{Classes.Figure(length / 1_000, 1)} km"
            : $"{Classes.Figure(length, 1)} m";
        return (length / PerStep, label + Where);
    }
}
