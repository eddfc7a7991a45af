using System.Text;

namespace SpatialAuto.IO;

/// <summary>Compares and cleans the text of cells, names and ids.</summary>
internal static class CellText
{
    private static readonly HashSet<string> MissingMarks = new(StringComparer.OrdinalIgnoreCase)
    {
        "NA",
        "N/A",
        "N.A.",
        "#N/A",
        "<NA>",
        "NaN",
        "null",
        "X",
        "(X)",
        ":",
        "\\N",
    };

    public static bool IsMissingMark(string text)
    {
        if (text.Length > 0 && char.IsAsciiDigit(text[^1]))
            return false;
        string plain = Fold(text);
        return plain.All(letter => letter is '-' or '*' or '.' or '…' or '―' or 'ー') || MissingMarks.Contains(plain);
    }

    /// <summary>Trims spaces of every width, and the invisible marks that copying from a page leaves.</summary>
    public static string Clean(string text) => text.Trim().Trim('\u200B', '\uFEFF', '\u200E', '\u200F').Trim();

    /// <summary>Turns full-width forms, dashes, special spaces and apostrophes into ASCII.</summary>
    public static string Fold(string text) =>
        Ascii.IsValid(text)
            ? text
            : string.Concat(
                text.Select(letter =>
                    letter switch
                    {
                        >= '！' and <= '～' => (char)(letter - '！' + '!'),
                        '−' or '–' or '—' or '‐' => '-',
                        '’' => '\'',
                        _ => char.IsWhiteSpace(letter) ? ' ' : letter,
                    }
                )
            );

    /// <summary>The form in which names are compared.</summary>
    public static string Key(string text) =>
        string.Join(' ', Fold(text).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)).ToUpperInvariant();

    /// <summary>The form in which ids are compared when they differ as written: 01100, 1100, 1100.0 and 1,100 agree.</summary>
    public static string IdKey(string text)
    {
        // '01100 and ="01100" are how spreadsheets are told to keep the zero.
        string key = Key(text);
        key = key is ['=', '"', .., '"'] ? key[2..^1] : key.TrimStart('\'');

        // The Census Bureau's GEO_ID is a summary level, "US", and then the GEOID of its maps.
        int country = key.IndexOf("US", StringComparison.Ordinal);
        if (country is 7 or 9 && IsDigits(key[..3]) && key.Length > country + 2)
            key = key[(country + 2)..];

        // R writes 100000 as 1e+05.
        if (
            key.Contains("E+", StringComparison.Ordinal)
            && NumberText.Read(key, '.') is >= 0 and < 1e15 and var number
            && double.IsInteger(number)
        )
        {
            return Invariant($"{(long)number}");
        }

        int mark = key.AsSpan().LastIndexOfAny('.', ',');
        if (mark > 0 && key.Length - mark != 4 && !key.AsSpan(mark + 1).ContainsAnyExcept('0') && IsDigits(key[..mark]))
            key = key[..mark];
        if (key is [>= '1' and <= '9', .., ',' or ' ', _, _, _] && NumberText.Read(key, '.') is not null)
            key = string.Concat(key.Where(char.IsAsciiDigit));
        return IsDigits(key) ? key.TrimStart('0').PadLeft(1, '0') : key;
    }

    public static bool IsDigits(string text) => text.Length > 0 && !text.AsSpan().ContainsAnyExceptInRange('0', '9');

    public static string Shorten(string text) => (text.Length <= 40 ? text : text[..37] + "...").ReplaceLineEndings(" ");

    public static int EditDistance(string a, string b)
    {
        a = Shorten(a);
        b = Shorten(b);
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
                int addedOrDropped = Math.Min(row[j], row[j - 1]) + 1;
                diagonal = row[j];
                row[j] = Math.Min(replaced, addedOrDropped);
            }
        }
        return row[^1];
    }
}
