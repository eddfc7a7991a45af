using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>
/// One seed shuffles every variable alike. Once a few variables have come on one set of weights, the shuffles are kept as positions,
/// and a random map is a plain lookup.
/// </summary>
internal sealed class SharedShuffles
{
    private const int Width = LaneBuffer.Width;

    // Larger tables leave the cache, and are then no quicker than shuffling.
    private const long MostPositions = 8_000_000;

    // The several tests of one variable repeat a seed too, but would not repay the table.
    private const int FewestRepeats = 4;

    private readonly Lock gate = new();
    private (long Seed, int Permutations)? lastAsked;
    private int repeats;
    private ushort[]? positions;

    /// <summary>A source of the same maps.</summary>
    public static IMapSource For(ShuffleSource source, SpatialWeights weights, TestOptions options) =>
        source.Count <= ushort.MaxValue
        && (long)source.Count * options.Permutations <= MostPositions
        && weights.Derived.Cached(() => new SharedShuffles()).Positions(source.Count, options) is { } table
            ? new Lookup(source.Values, table)
            : source;

    private static ushort[] Tabulate(int count, TestOptions options)
    {
        ushort[] table = new ushort[count * ((options.Permutations + Width - 1) / Width * Width)];
        var identity = new ShuffleSource(Array.ConvertAll(Vectors.Range(count), area => (double)area));
        var maps = new LaneBuffer(count);
        for (int first = 0; first < options.Permutations; first += Width)
        {
            identity.Draw(options.Seed, first, maps.Vectors);
            int next = first * count;
            foreach (double area in maps.Values)
                table[next++] = (ushort)area;
        }
        return table;
    }

    private ushort[]? Positions(int count, TestOptions options)
    {
        lock (gate)
        {
            repeats = lastAsked == (options.Seed, options.Permutations) ? repeats + 1 : 0;
            lastAsked = (options.Seed, options.Permutations);
            positions = repeats >= FewestRepeats ? positions ?? Tabulate(count, options) : null;
            return positions;
        }
    }

    private sealed class Lookup(double[] values, ushort[] table) : IMapSource
    {
        public int Count => values.Length;

        [MethodImpl(Kernel.Hot)]
        public void Draw(long seed, int first, Span<Lanes> maps)
        {
            ref double all = ref MemoryMarshal.GetArrayDataReference(values);
            ref double cell = ref MemoryMarshal.GetReference(MemoryMarshal.Cast<Lanes, double>(maps[..Count]));

            // One load brings four positions, the first in the low bits on every platform that .NET runs this on.
            foreach (ulong four in MemoryMarshal.Cast<ushort, ulong>(table.AsSpan(first * Count, Width * Count)))
            {
                cell = Unsafe.Add(ref all, (nuint)(ushort)four);
                Unsafe.Add(ref cell, 1) = Unsafe.Add(ref all, (nuint)(ushort)(four >> 16));
                Unsafe.Add(ref cell, 2) = Unsafe.Add(ref all, (nuint)(ushort)(four >> 32));
                Unsafe.Add(ref cell, 3) = Unsafe.Add(ref all, (nuint)(four >> 48));
                cell = ref Unsafe.Add(ref cell, 4);
            }
        }
    }
}
