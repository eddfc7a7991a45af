using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace SpatialAuto.IO;

/// <summary>Finds encodings by the names and numbers that people, .cpg files and dBASE headers give them.</summary>
internal static partial class EncodingNames
{
    // Windows numbers the parts of ISO 8859 from here.
    private const int Iso8859 = 28590;

    public static Encoding? Find(string name)
    {
        string bare = name.Trim().Trim('\0').ToLowerInvariant();
        try
        {
            return PageOf(bare) is { } page
                ? CodePage(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(bare) ?? Encoding.GetEncoding(bare);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static Encoding? Requested(string? name) =>
        name is null
            ? null
            : Find(name)
                ?? throw new InvalidOptionException(
                    Code.InvalidOption,
                    $"'{name:@name}' is not a known encoding. Try utf-8, utf-16, shift_jis (cp932) or windows-1252."
                );

    public static Encoding CodePage(int page) => CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);

    /// <summary>The code page of a dBASE language byte: 0 for one that says nothing, and null for one that is not known.</summary>
    public static int? PageOfLanguage(byte language) =>
        language switch
        {
            // The Western Windows bytes are written by default, whatever the text is.
            0x00 or 0x03 or 0x57 or 0x58 or 0x59 => 0,
            0x01 or 0x09 or 0x0B or 0x0D or 0x0F or 0x11 or 0x15 or 0x18 or 0x19 or 0x1B => 437,
            0x02 or 0x0A or 0x0E or 0x10 or 0x12 or 0x14 or 0x16 or 0x1A or 0x1D or 0x25 or 0x37 => 850,
            0x1F or 0x22 or 0x23 or 0x40 or 0x64 or 0x87 => 852,
            0x6A or 0x86 => 737,
            0x6B or 0x88 => 857,
            0x24 => 860,
            0x67 => 861,
            0x1C or 0x6C => 863,
            0x08 or 0x17 or 0x66 => 865,
            0x26 or 0x65 => 866,
            0x50 or 0x7C => 874,
            0x13 or 0x7B => 932,
            0x4D or 0x7A => 936,
            0x4E or 0x79 => 949,
            0x4F or 0x78 => 950,
            0xC8 => 1250,
            0xC9 => 1251,
            0xCB => 1253,
            0xCA => 1254,
            0x7D => 1255,
            0x7E => 1256,
            0xCC => 1257,
            0x04 => 10000,
            0x98 => 10006,
            0x96 => 10007,
            0x97 => 10029,
            _ => null,
        };

    private static int? PageOf(string name)
    {
        static int Number(Match match) => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);

        // Most .cpg files say this, and the patterns take longer to load than a small map does.
        if (name == "utf-8")
            return Encoding.UTF8.CodePage;
        if (IsoPart().Match(name) is { Success: true } part)
            return Number(part) == 11 ? 874 : Iso8859 + Number(part);
        if (LanguageByte().Match(name) is { Success: true } language)
            return PageOfLanguage((byte)Number(language)) is 0 ? 1252 : PageOfLanguage((byte)Number(language));
        if (PageNumber().Match(name) is { Success: true } page)
            return Number(page);
        return name switch
        {
            "utf8" or "utf_8" or "utf-8-sig" or "utf-8-bom" => Encoding.UTF8.CodePage,
            "sjis" or "shift-jis" or "shiftjis" or "windows-31j" => 932,
            "latin-1" => Iso8859 + 1,
            _ => null,
        };
    }

    [GeneratedRegex("^(?:iso)?[-_ ]?8859[-_ ]?([0-9]{1,2})$")]
    private static partial Regex IsoPart();

    [GeneratedRegex("^ldid/([0-9]{1,3})$")]
    private static partial Regex LanguageByte();

    [GeneratedRegex("^(?:ansi|oem|cp|windows|win|ms|ibm)?[-_ ]?([1-9][0-9]{2,4})$")]
    private static partial Regex PageNumber();
}
