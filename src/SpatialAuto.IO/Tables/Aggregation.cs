namespace SpatialAuto.IO;

/// <summary>How the many rows of an area become one value.</summary>
public enum Aggregation
{
    /// <summary>Their mean. The number of values that it is taken of serves as the population.</summary>
    Mean,

    /// <summary>Their sum, which is 0 for an area with no rows.</summary>
    Sum,

    /// <summary>The number of cells that are not missing, which is 0 for an area with no rows.</summary>
    Count,
}
