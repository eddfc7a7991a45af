using System.Buffers.Binary;
using System.Buffers.Text;
using System.Numerics;
using System.Runtime.CompilerServices;
using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>
/// Writes the shortest decimal that reads back as the same double, exactly as the runtime does, in a fraction of its time.
/// Numbers of ordinary size take exact 128-bit arithmetic, and the rest are left to the runtime.
/// </summary>
internal static class ShortestDecimal
{
    /// <summary>The room that a number needs.</summary>
    public const int MostBytes = 32;

    private const int FractionBits = 52;
    private const int ExponentBias = 1023 + FractionBits;

    // Below 2^-37, the power of five outgrows 64 bits. From 2^49 on, the runtime may switch to an exponent.
    private const int LowestExponent = -89;
    private const int HighestExponent = -4;

    // The runtime writes 0.0001 in full, and 0.00001 as 1E-05.
    private const int MostLeadingZeros = 3;

    private static readonly ulong[] PowersOfFive = TabulatePowersOfFive();

    /// <summary>Returns the number of bytes written.</summary>
    [MethodImpl(Kernel.Hot)]
    public static int Write(double number, Span<byte> output)
    {
        if (!TryFindDigits(Math.Abs(number), out ulong digits, out int decimals))
            return ByRuntime(number, output);
        if (number > 0)
            return Spell(digits, decimals, output);
        output[0] = (byte)'-';
        return 1 + Spell(digits, decimals, output[1..]);
    }

    private static int ByRuntime(double number, Span<byte> output)
    {
        Utf8Formatter.TryFormat(number, output, out int written);
        return written;
    }

    /// <summary>Finds the number as digits / 10^decimals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryFindDigits(double number, out ulong digits, out int decimals)
    {
        // The number is m 2^e, and stands for everything within half of 2^e of it. Only at a power of two is that lopsided.
        ulong bits = BitConverter.DoubleToUInt64Bits(number);
        ulong fraction = bits & ((1UL << FractionBits) - 1);
        int exponent = (int)(bits >> FractionBits) - ExponentBias;
        digits = 0;
        decimals = 0;
        if (fraction == 0 || exponent is < LowestExponent or > HighestExponent)
            return false;

        // Times 10^k, with k = −⌊e log₁₀ 2⌋, that interval is from 1 to 10 wide. 315,653 / 2^20 is log₁₀ 2.
        decimals = -((exponent * 315_653) >> 20);
        ulong five = PowersOfFive[decimals];
        ulong high = Math.BigMul(2 * (fraction | (1UL << FractionBits)), five, out ulong low);

        // The product, 2m 5^k, is the scaled number in units of 2^-shift. Half the interval is 5^k of those.
        int shift = 1 - exponent - decimals;
        ulong whole = (high << (64 - shift)) | (low >> shift);
        ulong rest = low & ((1UL << shift) - 1);

        // The rest is even and 5^k is odd, so neither end is a whole number.
        ulong below = whole + (ulong)((long)(rest - five) >> shift);
        ulong highest = whole + ((rest + five) >> shift);

        // The interval holds at most one multiple of ten, which is then the shortest.
        digits = highest / 10 * 10;
        if (digits > below)
        {
            while (digits % 10 == 0 && decimals > 0)
            {
                digits /= 10;
                decimals--;
            }
            return true;
        }

        // Otherwise the nearest whole number is, unless two are equally near.
        ulong half = 1UL << (shift - 1);
        digits = whole + (rest > half ? 1UL : 0);
        return rest != half;
    }

    [MethodImpl(Kernel.Hot)]
    private static int Spell(ulong digits, int decimals, Span<byte> output)
    {
        // The first byte is kept free, so that the digits before a point can step aside for it.
        int count = WriteDigits(digits, output[1..]);
        int wholeDigits = count - decimals;
        if (wholeDigits > 0)
        {
            for (int i = 0; i < wholeDigits; i++)
                output[i] = output[i + 1];
            output[wholeDigits] = (byte)'.';
            return decimals == 0 ? count : count + 1;
        }
        int zeros = -wholeDigits;
        if (zeros <= MostLeadingZeros)
        {
            output.Slice(1, count).CopyTo(output[(2 + zeros)..]);
            for (int i = 0; i < 2 + zeros; i++)
                output[i] = (byte)'0';
            output[1] = (byte)'.';
            return 2 + zeros + count;
        }
        output[0] = output[1];
        output[1] = (byte)'.';
        int length = count == 1 ? 1 : count + 1;
        (int tens, int units) = Math.DivRem(zeros + 1, 10);
        output[length] = (byte)'E';
        output[length + 1] = (byte)'-';
        output[length + 2] = (byte)('0' + tens);
        output[length + 3] = (byte)('0' + units);
        return length + 4;
    }

    /// <summary>Writes a positive number of up to 17 digits, eight at a time, and may overwrite eight bytes past its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteDigits(ulong number, Span<byte> output)
    {
        const ulong Group = 100_000_000;
        const ulong Zeros = 0x3030_3030_3030_3030;
        ulong upper = number / Group;
        ulong first = upper / Group;
        int lowerGroups =
            first > 0 ? 2
            : upper > 0 ? 1
            : 0;

        // The leading zeros of the first group are its low bytes.
        ulong leading = EightDigits(
            first > 0 ? first
            : upper > 0 ? upper
            : number
        );
        int skipped = BitOperations.TrailingZeroCount(leading) / 8;
        BinaryPrimitives.WriteUInt64LittleEndian(output, (leading + Zeros) >> (8 * skipped));
        int count = 8 - skipped + 8 * lowerGroups;
        if (lowerGroups == 2)
            BinaryPrimitives.WriteUInt64LittleEndian(output[(count - 16)..], EightDigits(upper - first * Group) + Zeros);
        if (lowerGroups > 0)
            BinaryPrimitives.WriteUInt64LittleEndian(output[(count - 8)..], EightDigits(number - upper * Group) + Zeros);
        return count;
    }

    /// <summary>
    /// The digits of a number under 10^8, one to a byte and the first lowest. It is halved three times, in all fields of the word at once.
    /// Within these ranges, × 10,486 / 2^20 divides by 100 and × 103 / 2^10 by 10.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong EightDigits(ulong number)
    {
        ulong fours = (number / 10_000) | ((number % 10_000) << 32);
        ulong hundreds = ((fours * 10_486) >> 20) & 0x0000_007F_0000_007F;
        ulong twos = hundreds | ((fours - 100 * hundreds) << 16);
        ulong tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        return tens | ((twos - 10 * tens) << 8);
    }

    private static ulong[] TabulatePowersOfFive()
    {
        // 5^27 is the last under 2^63.
        ulong[] powers = new ulong[28];
        powers[0] = 1;
        for (int i = 1; i < powers.Length; i++)
            powers[i] = 5 * powers[i - 1];
        return powers;
    }
}
