namespace SpatialAuto;

/// <summary>Two areas, the lower first.</summary>
internal readonly record struct AreaPair(int Low, int High);

/// <summary>How two areas' boundaries lie against each other.</summary>
internal sealed class Contact
{
    /// <summary>The least distance between them.</summary>
    public double Gap { get; set; } = double.PositiveInfinity;

    /// <summary>The length over which they run together, within the tolerance.</summary>
    public double Shared { get; set; }

    /// <summary>The length over which they run within a hair of each other, and the widest gap there.</summary>
    public double Alongside { get; set; }

    public double WidestHair { get; set; }

    /// <summary>Takes in another stretch of the same two boundaries.</summary>
    public void Add(Contact other)
    {
        Gap = Math.Min(Gap, other.Gap);
        Shared += other.Shared;
        Alongside += other.Alongside;
        WidestHair = Math.Max(WidestHair, other.WidestHair);
    }
}
