namespace SpatialAuto;

/// <summary>How geographic distance is measured.</summary>
public enum Metric
{
    /// <summary>Straight lines, in the coordinates' units.</summary>
    Euclidean,

    /// <summary>Kilometers on a sphere of radius 6371.0088, from longitude and latitude in degrees.</summary>
    GreatCircle,
}
