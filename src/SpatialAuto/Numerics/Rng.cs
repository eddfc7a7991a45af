using System.Numerics;
using System.Runtime.CompilerServices;

namespace SpatialAuto.Numerics;

/// <summary>Keeps the random numbers of different jobs apart when they share a seed.</summary>
internal enum RandomStream
{
    Maps = 1,
    Neighbors,
    Replicates,
    Lanczos,
    Neighborhoods,
    Decks,
}

/// <summary>
/// Blackman and Vigna's xoshiro256++. Every permutation gets its own generator from (seed, stream, index),
/// which is what makes results independent of the thread count.
/// </summary>
internal struct Rng
{
    private ulong a;
    private ulong b;
    private ulong c;
    private ulong d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Rng(long seed, RandomStream stream, long index)
    {
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong key = Mix(Mix((ulong)seed + (ulong)stream * Golden) + (ulong)index);

        // The first four outputs of SplitMix64, as the authors advise for seeding.
        a = Mix(key + Golden);
        b = Mix(key + unchecked(2 * Golden));
        c = Mix(key + unchecked(3 * Golden));
        d = Mix(key + unchecked(4 * Golden));
    }

    public readonly (ulong A, ulong B, ulong C, ulong D) State => (a, b, c, d);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next()
    {
        ulong result = BitOperations.RotateLeft(a + d, 23) + a;
        ulong shifted = b << 17;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = BitOperations.RotateLeft(d, 45);
        return result;
    }

    /// <summary>Uniform on the open interval (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => ((long)(Next() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform on 0 to bound − 1, without bias.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int bound)
    {
        ulong product;
        do product = (Next() >> 32) * (uint)bound;
        while (IsBiased(product, (uint)bound));
        return (int)(product >> 32);
    }

    /// <summary>Lemire's test: the high half of word × bound is uniform once these few products are drawn again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsBiased(ulong product, uint bound) => (uint)product < bound && (uint)product < (0u - bound) % bound;

    public double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
