namespace SpatialAuto;

/// <summary>A directed link between two areas, by position.</summary>
/// <param name="From">The area whose neighbor this is.</param>
/// <param name="To">The neighbor.</param>
/// <param name="Weight">The neighbor's weight.</param>
public readonly record struct Link(int From, int To, double Weight = 1);
