using System.Globalization;
using System.Runtime.CompilerServices;

namespace SpatialAuto.IO;

/// <summary>Reads a number straight from a file's bytes, if it has nothing but a minus, digits, a decimal point and an exponent.</summary>
internal static class PlainNumber
{
    private const int LongestCell = 100;

    // Up to here a whole number is exact, as are the powers below, so their product or quotient is correctly rounded (Clinger).
    private const int ExactDigits = 15;

    private static readonly double[] PowersOfTen =
    [
        1,
        1e1,
        1e2,
        1e3,
        1e4,
        1e5,
        1e6,
        1e7,
        1e8,
        1e9,
        1e10,
        1e11,
        1e12,
        1e13,
        1e14,
        1e15,
        1e16,
        1e17,
        1e18,
        1e19,
        1e20,
        1e21,
        1e22,
    ];

    /// <summary>An empty cell, or NA, is NaN. The decimals are the digits after the point.</summary>
    [MethodImpl(Numerics.Kernel.Hot)]
    public static bool TryParse(ReadOnlySpan<byte> cell, out double value, out int decimals)
    {
        value = double.NaN;
        decimals = 0;
        if (cell is [] or [(byte)'N', (byte)'A'])
            return true;
        int next = cell[0] == '-' ? 1 : 0;
        int digits = 0;
        int point = -1;
        long whole = 0;
        for (; next < cell.Length; next++)
        {
            if (char.IsAsciiDigit((char)cell[next]))
            {
                whole = 10 * whole + cell[next] - '0';
                digits++;
            }
            else if (cell[next] == '.' && point < 0)
            {
                point = next;
            }
            else
            {
                break;
            }
        }
        decimals = point < 0 ? 0 : next - point - 1;
        if (digits == 0 || (point >= 0 && decimals == 0) || cell.Length > LongestCell)
            return false;
        int? power = (next == cell.Length ? 0 : ShortExponent(cell[next..])) - decimals;
        if (digits > ExactDigits || power is not { } known || Math.Abs(known) >= PowersOfTen.Length)
            return TryParseInFull(cell, out value);
        double size = known < 0 ? whole / PowersOfTen[-known] : whole * PowersOfTen[known];
        value = cell[0] == '-' ? -size : size;
        return true;
    }

    /// <summary>An exponent as programs print it, such as e+02 or E-002.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int? ShortExponent(ReadOnlySpan<byte> text)
    {
        if (text is not [(byte)'e' or (byte)'E', (byte)'+' or (byte)'-', .. { Length: 2 or 3 } digits])
            return null;
        int size = 0;
        foreach (byte digit in digits)
        {
            if (!char.IsAsciiDigit((char)digit))
                return null;
            size = 10 * size + digit - '0';
        }
        return text[1] == '-' ? -size : size;
    }

    private static bool TryParseInFull(ReadOnlySpan<byte> cell, out double value)
    {
        const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(cell, Plain, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }
}
