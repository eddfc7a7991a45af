namespace SpatialAuto;

/// <summary>How the weights of each area are scaled.</summary>
public enum WeightsStyle
{
    /// <summary>They sum to 1.</summary>
    Row,

    /// <summary>Each is 1.</summary>
    Binary,

    /// <summary>They stay as built.</summary>
    Raw,

    /// <summary>They are made equal, whatever they were, and sum to 1.</summary>
    Equal,
}
