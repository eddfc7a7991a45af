using System.Globalization;

namespace SpatialAuto.IO;

/// <summary>Reads numbers as people write them: grouped, full-width, with a true minus, a percent or a currency sign.</summary>
internal static class NumberText
{
    private const string Units = " %$€£¥￥";

    public static bool IsNumber(string text) =>
        PlainDecimals(text) is not null || Read(text, '.') is not null || Read(text, ',') is not null;

    /// <summary>A number, or what the US Census Bureau prints in place of one.</summary>
    public static bool StandsForNumber(string text) => IsNumber(text) || IsSuppressed(text) || LimitOf(text) is not null;

    /// <summary>Marks that mean "no estimate" among numbers, but could be real text elsewhere.</summary>
    public static bool IsSuppressed(string text) => text is "N" or "(N)" or "(NA)" or "(D)" or "(S)" or "(B)";

    /// <summary>The limit in a value that is only known to lie beyond it, such as 250,000+ or 2,500-.</summary>
    public static double? LimitOf(string text) => text is [>= '0' and <= '9', .., '+' or '-'] ? Read(text[..^1], '.') : null;

    /// <summary>The fast path: for digits with at most a leading minus and an inner point, the number of decimals.</summary>
    public static int? PlainDecimals(ReadOnlySpan<char> text)
    {
        text = text is ['-', .. var unsigned] ? unsigned : text;
        int point = text.IndexOfAnyExceptInRange('0', '9');
        if (text.Length is 0 or > 100)
            return null;
        if (point < 0)
            return 0;
        ReadOnlySpan<char> decimals = text[(point + 1)..];
        return text[point] == '.' && !decimals.IsEmpty && !decimals.ContainsAnyExceptInRange('0', '9') ? decimals.Length : null;
    }

    public static bool IsPercent(string text) => text.AsSpan().ContainsAny('%', '％');

    /// <summary>The finite number that the text spells with the given decimal mark, or null. 4.5% is 4.5.</summary>
    public static double? Read(string text, char decimalMark)
    {
        if (decimalMark == '.' && PlainDecimals(text) is not null)
            return double.Parse(text, CultureInfo.InvariantCulture);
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
