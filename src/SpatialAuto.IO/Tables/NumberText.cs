using System.Globalization;

namespace SpatialAuto.IO;

/// <summary>Reads numbers as people write them: grouped, full-width, with a true minus, a percent or a currency sign.</summary>
internal static class NumberText
{
    private const string Units = " %$€£¥￥";

    public static bool IsNumber(string text) => Read(text, '.') is not null || Read(text, ',') is not null;

    public static bool IsPercent(string text) => text.AsSpan().ContainsAny('%', '％');

    /// <summary>The finite number that the text spells with the given decimal mark, or null. 4.5% is 4.5.</summary>
    public static double? Read(string text, char decimalMark)
    {
        if (text.Length > 400)
            return null;
        ReadOnlySpan<char> rest = CellText.Fold(text).AsSpan().TrimStart('\'').Trim(Units);
        Span<char> plain = stackalloc char[rest.Length];
        int length = 0;

        // Japanese statistics mark a negative number with a triangle.
        if (rest is ['-' or '+' or '△' or '▲', ..])
        {
            plain[length++] = rest[0] == '+' ? '+' : '-';
            rest = rest[1..].TrimStart(Units);
        }
        int end = rest.IndexOfAny(decimalMark, 'e', 'E') is >= 0 and var found ? found : rest.Length;
        if (!IsWhole(rest[..end], decimalMark == '.' ? ',' : '.'))
            return null;
        for (int i = 0; i < rest.Length; i++)
        {
            if (i >= end && rest[i] != decimalMark && rest[i] is not ((>= '0' and <= '9') or 'e' or 'E' or '+' or '-'))
                return null;
            if (i >= end || char.IsAsciiDigit(rest[i]))
                plain[length++] = rest[i] == decimalMark ? '.' : rest[i];
        }
        return
            double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;
    }

    /// <summary>Plain digits, or groups of three (of two, as in India, before the last) with one kind of separator.</summary>
    private static bool IsWhole(ReadOnlySpan<char> digits, char groupMark)
    {
        int first = digits.IndexOfAnyExceptInRange('0', '9');
        if (first < 0)
            return true;
        char separator = digits[first];
        if (first is 0 or > 3 || digits[0] == '0' || (separator != groupMark && separator is not (' ' or '\'')))
            return false;
        ReadOnlySpan<char> groups = digits[(first + 1)..];
        foreach (Range range in groups.Split(separator))
        {
            ReadOnlySpan<char> group = groups[range];
            bool fits = group.Length == 3 || (group.Length == 2 && separator == ',' && range.End.Value < groups.Length);
            if (!fits || group.ContainsAnyExceptInRange('0', '9'))
                return false;
        }
        return true;
    }
}
