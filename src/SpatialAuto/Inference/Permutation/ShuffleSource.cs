using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>Independent, uniform shuffles of the observed values.</summary>
internal sealed class ShuffleSource(double[] values) : IMapSource
{
    public int Count => values.Length;

    /// <summary>The inside-out Fisher-Yates shuffle, taking two positions from each random word.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Draw(long seed, int index, Span<double> map)
    {
        var rng = new Rng(seed, RandomStream.Maps, index);
        ref double source = ref MemoryMarshal.GetArrayDataReference(values);
        ref double target = ref MemoryMarshal.GetReference(map[..values.Length]);
        nuint count = (nuint)values.Length, i = count & 1;
        target = source;
        while (i < count)
        {
            ulong word = rng.Next(), first = (uint)word * (ulong)(i + 1), second = (word >> 32) * (i + 2);
            if (Rng.IsBiased(first, (uint)i + 1) || Rng.IsBiased(second, (uint)i + 2)) continue;
            Insert(ref target, i, (nuint)(first >> 32), Unsafe.Add(ref source, i));
            Insert(ref target, i + 1, (nuint)(second >> 32), Unsafe.Add(ref source, i + 1));
            i += 2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(ref double map, nuint end, nuint position, double value)
    {
        Unsafe.Add(ref map, end) = Unsafe.Add(ref map, position);
        Unsafe.Add(ref map, position) = value;
    }
}
