namespace SpatialAuto;

/// <summary>What a scan's windows grow on: the sample's distances, or else its links.</summary>
internal sealed class ScanGround
{
    private readonly SpatialWeights links;
    private readonly Space? space;

    public ScanGround(StudySample sample, bool byLinks)
    {
        links = sample.Weights;
        space = byLinks ? null : sample.Places?.Value;
        AreaOfSlot = space?.SearchOrder() ?? links.Derived.LocalOrder;
    }

    /// <summary>The areas in an order in which those that are near on the map are near in memory.</summary>
    public int[] AreaOfSlot { get; }

    public IWindowGrowth CreateGrowth() => space is null ? new LinkGrowth(links) : new DistanceGrowth(space);

    /// <summary>Numbers the areas along the map, so that every second or fourth is an even sample. For points, the rows' order plays no part.</summary>
    public int[] TurnOfEachArea()
    {
        if (space is not PointSpace points)
            return Vectors.Invert(AreaOfSlot);
        int[] byCoordinates = points.OrderByCoordinates();
        return Vectors.Invert(Vectors.Pick<int>(byCoordinates, points.Subset(byCoordinates).SearchOrder()));
    }
}
