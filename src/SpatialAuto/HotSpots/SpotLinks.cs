namespace SpatialAuto;

/// <summary>The neighbors that spots are made with: those of the tests on weights, and those that an outline steps between.</summary>
internal static class SpotLinks
{
    private const int NearestTaken = 8;

    // With more neighbors than this on average, a noisy area would follow the whole map rather than those beside it.
    private const int MostOnAverage = 2 * NearestTaken;

    /// <summary>The sample for the tests on weights. One that has no links at all gets its nearest neighbors.</summary>
    public static StudySample WithoutIslands(StudySample sample, RunOptions options)
    {
        SpatialWeights weights = sample.Weights;
        if (weights.LinkCount == 0 && sample.Places is { } places && weights.Count > 1)
            return sample.WithLinks(Nearest(places.Value, options).RowStandardized());
        if (weights.Islands.Count == 0 || weights.LinkCount == 0)
            return sample;
        return sample.Subset(Vectors.Where(weights.Count, area => weights.Degree(area) > 0));
    }

    /// <summary>Binary, symmetric and sparse links among all of a sample's areas, with each island linked to its nearest.</summary>
    /// <param name="whole">The sample with its islands.</param>
    /// <param name="linked">The same without them, which has the weights.</param>
    /// <param name="options">Threads and cancellation.</param>
    public static SpatialWeights Of(StudySample whole, StudySample linked, RunOptions options)
    {
        Space? space = whole.Places?.Value;
        SpatialWeights weights = linked.Weights;
        bool isDense = weights.LinkCount > (long)MostOnAverage * weights.Count;
        if (isDense && space is not null)
            return BothWays(Nearest(space, options), []);

        int[] positions = Array.ConvertAll(linked.Areas.ToArray(), area => whole.Areas.BinarySearch(area));
        SpatialWeights links = (isDense ? Heaviest(weights, options) : weights.Binary()).Embed(positions, whole.Areas.Length);
        List<Link> ofIslands = [];
        if (space is not null && links.Islands.Count > 0)
        {
            Action<int, List<int>> findNearest = space.NearestFinder(1);
            foreach (int island in links.Islands)
            {
                List<int> nearest = [];
                findNearest(island, nearest);
                ofIslands.Add(new(island, nearest[0], 1));
            }
        }
        return BothWays(links, ofIslands);
    }

    /// <summary>The connected pieces of some areas.</summary>
    public static List<int[]> Pieces(SpatialWeights links, int[] areas)
    {
        int[] pieceOf = ClusterGroups.Of(links, areas, (_, _) => true);
        return [.. areas.GroupBy(area => pieceOf[area]).Select(piece => piece.ToArray())];
    }

    private static SpatialWeights Nearest(Space space, RunOptions options) =>
        DistanceWeights.NearestNeighbors(space, Math.Min(NearestTaken, (space.Count + 1) / 2), options);

    /// <summary>Each area's heaviest links, with all that tie with the last.</summary>
    private static SpatialWeights Heaviest(SpatialWeights weights, RunOptions options)
    {
        void Find(int area, List<int> found)
        {
            double[] own = weights.WeightsOf(area).ToArray();
            double least = own.OrderDescending().Take(NearestTaken).LastOrDefault();
            found.AddRange(weights.NeighborsOf(area).ToArray().Where((_, link) => own[link] >= least));
        }
        return NeighborRows.Collect(weights.Count, options, () => Find);
    }

    private static SpatialWeights BothWays(SpatialWeights links, List<Link> further)
    {
        links = further.Count == 0 ? links : NeighborRows.Merge(links, further);
        List<Link> reversed = [];
        for (int area = 0; area < links.Count; area++)
        {
            foreach (int neighbor in links.NeighborsOf(area))
            {
                if (!links.HasLink(neighbor, area))
                    reversed.Add(new(neighbor, area, 1));
            }
        }
        return reversed.Count == 0 ? links : NeighborRows.Merge(links, reversed);
    }
}
