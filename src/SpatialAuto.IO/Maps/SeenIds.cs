namespace SpatialAuto.IO;

/// <summary>Finds ids in a list that is still growing. Most files are sorted by id, and as long as the ids ascend no index is needed.</summary>
internal sealed class SeenIds(List<string> ids, int capacity)
{
    private Dictionary<string, int>? positions;

    /// <summary>The id's position in the list, or −1. Each id must be looked for before it is added.</summary>
    public int Find(string id)
    {
        if (positions is null && (ids.Count == 0 || Follows(id, ids[^1])))
            return -1;
        positions ??= new(capacity);
        for (int position = positions.Count; position < ids.Count; position++)
            positions.Add(ids[position], position);
        return positions.TryGetValue(id, out int found) ? found : -1;
    }

    /// <summary>Shorter ids come first, so that 10 follows 9.</summary>
    private static bool Follows(string id, string last) =>
        id.Length == last.Length ? string.CompareOrdinal(id, last) > 0 : id.Length > last.Length;
}
