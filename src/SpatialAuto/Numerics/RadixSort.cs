using System.Runtime.CompilerServices;

namespace SpatialAuto.Numerics;

/// <summary>Sorts large arrays of doubles several times faster than a comparison sort.</summary>
internal static class RadixSort
{
    private const int DigitBits = 11;
    private const int Digits = 1 << DigitBits;
    private const int LowBits = 31;

    /// <summary>The positions of the values in ascending order; ties keep their order.</summary>
    [MethodImpl(Kernel.Hot)]
    public static int[] Order(ReadOnlySpan<double> values)
    {
        // Each entry is the top 33 bits of a value's order-preserving key, then its position.
        ulong[] entries = new ulong[values.Length];
        for (int i = 0; i < entries.Length; i++)
            entries[i] = (Key(values[i]) >> LowBits << LowBits) | (uint)i;
        if (entries.Length < 256)
            Array.Sort(entries);
        else
            entries = SortByTopBits(entries);

        int[] order = new int[entries.Length];
        int start = 0;
        while (start < entries.Length)
        {
            // Values that agree in their top bits are sorted again by the rest.
            int end = start + 1;
            while (end < entries.Length && (entries[end] ^ entries[start]) >> LowBits == 0)
                end++;
            if (end - start > 1)
                SortByLowBits(entries.AsSpan(start, end - start), values);
            for (int i = start; i < end; i++)
                order[i] = (int)(entries[i] & int.MaxValue);
            start = end;
        }
        return order;
    }

    /// <summary>The stretches of a sorted order that hold two or more equal values.</summary>
    public static IEnumerable<Range> TiedRuns(double[] values, int[] order)
    {
        int start = 0;
        for (int end = 1; end <= order.Length; end++)
        {
            if (end < order.Length && values[order[end]] == values[order[start]])
                continue;
            if (end - start > 1)
                yield return start..end;
            start = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Key(double value)
    {
        // Flipping the sign bit, and all bits of a negative number, orders doubles as integers. Adding zero turns −0 into +0.
        long bits = BitConverter.DoubleToInt64Bits(value + 0.0);
        return (ulong)(bits ^ ((bits >> 63) | long.MinValue));
    }

    [MethodImpl(Kernel.Hot)]
    private static ulong[] SortByTopBits(ulong[] entries)
    {
        ulong[] spare = new ulong[entries.Length];
        int[] starts = new int[Digits + 1];
        for (int shift = LowBits; shift < 64; shift += DigitBits)
        {
            Array.Clear(starts);
            foreach (ulong entry in entries)
                starts[((int)(entry >> shift) & (Digits - 1)) + 1]++;
            for (int digit = 0; digit < Digits; digit++)
                starts[digit + 1] += starts[digit];
            foreach (ulong entry in entries)
                spare[starts[(int)(entry >> shift) & (Digits - 1)]++] = entry;
            (entries, spare) = (spare, entries);
        }
        return entries;
    }

    private static void SortByLowBits(Span<ulong> run, ReadOnlySpan<double> values)
    {
        bool sorted = true;
        for (int i = 0; i < run.Length; i++)
        {
            int position = (int)(run[i] & int.MaxValue);
            run[i] = (Key(values[position]) << (64 - LowBits)) | (uint)position;
            sorted &= i == 0 || run[i - 1] < run[i];
        }
        if (!sorted)
            run.Sort();
    }
}
