namespace SpatialAuto;

/// <summary>Groups the significant areas into places: areas of one class that links connect, in either direction.</summary>
internal static class ClusterGroups
{
    /// <summary>Each area's place, numbered from 1 by falling size and then by first area; 0 for an area that is not significant.</summary>
    public static int[] Of(SpatialWeights weights, int[] significant, Func<int, int, bool> areAlike)
    {
        int[] parent = new int[weights.Count];
        Array.Fill(parent, -1);
        Array.ForEach(significant, area => parent[area] = area);
        int Root(int area)
        {
            while (parent[area] != area)
            {
                // Halving the path keeps the trees flat.
                parent[area] = parent[parent[area]];
                area = parent[area];
            }
            return area;
        }
        foreach (int area in significant)
        {
            foreach (int neighbor in weights.NeighborsOf(area))
            {
                if (parent[neighbor] >= 0 && areAlike(area, neighbor))
                    parent[Root(area)] = Root(neighbor);
            }
        }
        int[] places = new int[weights.Count];
        foreach ((int index, IGrouping<int, int> place) in significant.GroupBy(Root).OrderByDescending(place => place.Count()).Index())
        {
            foreach (int area in place)
                places[area] = index + 1;
        }
        return places;
    }
}
