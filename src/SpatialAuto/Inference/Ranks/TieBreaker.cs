namespace SpatialAuto;

/// <summary>Keeps apart the random numbers that an area gets for different purposes.</summary>
internal enum TieUse
{
    Values,
    Sizes,
}

/// <summary>Random numbers that belong to an area's id, and so do not depend on the order of the rows.</summary>
internal sealed class TieBreaker
{
    private readonly ulong[] keys;
    private readonly long seed;

    public TieBreaker(int count, Func<int, string>? idOf, long seed)
    {
        this.seed = seed;
        keys = new ulong[count];
        for (int area = 0; area < count; area++)
            keys[area] = idOf is null ? (ulong)area : Hash(idOf(area));
    }

    public double Uniform(int area, TieUse use) =>
        new Rng(seed, RandomStream.Ties, unchecked((long)(keys[area] * 4 + (ulong)use))).Uniform();

    /// <summary>The areas in ascending order of their values. Mid-ranks would leave mostly-zero counts unequal in variance.</summary>
    public int[] Order(double[] values, TieUse use)
    {
        int[] order = RadixSort.Order(values);
        foreach (Range run in RadixSort.TiedRuns(values, order))
        {
            int[] tied = order[run];
            double[] draws = Array.ConvertAll(tied, area => Uniform(area, use));
            Vectors.Pick<int>(tied, RadixSort.Order(draws)).CopyTo(order.AsSpan(run));
        }
        return order;
    }

    /// <summary>FNV-1a, since <see cref="string.GetHashCode()"/> differs from run to run.</summary>
    private static ulong Hash(string id)
    {
        ulong hash = 0xCBF29CE484222325;
        foreach (char letter in id)
            hash = (hash ^ letter) * 0x100000001B3;
        return hash;
    }
}
