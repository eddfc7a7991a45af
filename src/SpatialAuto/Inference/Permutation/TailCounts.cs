namespace SpatialAuto;

/// <summary>For each area, how many random draws gave at least, and at most, the observed sum.</summary>
internal sealed class TailCounts(int areas)
{
    public int[] AtLeast { get; } = new int[areas];
    public int[] AtMost { get; } = new int[areas];

    public static TailCounts Merge(IReadOnlyList<TailCounts> parts)
    {
        TailCounts total = parts[0];
        foreach (TailCounts part in parts.Skip(1))
            total.Add(part);
        return total;
    }

    public void Add(TailCounts other)
    {
        Add(AtLeast, other.AtLeast);
        Add(AtMost, other.AtMost);
    }

    public Tails Of(int area, int draws) => Tails.FromCounts(AtLeast[area], AtMost[area], draws);

    private static void Add(int[] target, int[] source)
    {
        for (int area = 0; area < target.Length; area++)
            target[area] += source[area];
    }
}
