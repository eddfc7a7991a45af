namespace SpatialAuto;

/// <summary>Distances between areas: geographic (<see cref="PointSpace"/>) or any other (<see cref="DistanceMatrix"/>).</summary>
public abstract class Space
{
    private protected Space() { }

    /// <summary>The number of areas.</summary>
    public abstract int Count { get; }

    /// <summary>The distance between two areas, by position.</summary>
    public abstract double Distance(int first, int second);

    /// <summary>The space of the given areas, renumbered in the given order.</summary>
    public abstract Space Subset(ReadOnlySpan<int> areas);

    internal virtual bool AreAtOnePlace(int first, int second) => Distance(first, second) == 0;

    /// <summary>All areas, in an order in which one search leaves in the cache what the next one needs.</summary>
    internal virtual int[] SearchOrder() => Vectors.Range(Count);

    /// <summary>Makes one thread's search, which appends an area's k nearest others. Ties go to the earlier area.</summary>
    internal abstract Action<int, List<int>> NearestFinder(int k);

    /// <summary>Appends the other areas that may lie within the distance; it can include some just beyond.</summary>
    internal abstract void FindWithin(int area, double distance, List<int> found);

    /// <summary>A distance that no pair exceeds.</summary>
    internal abstract double Extent { get; }
}
