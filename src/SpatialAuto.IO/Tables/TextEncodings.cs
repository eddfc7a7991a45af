using System.Buffers;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>Tells UTF-8, UTF-16, Shift-JIS and Windows-1252 apart.</summary>
internal static class TextEncodings
{
    private const int ShiftJis = 932;
    private const int Western = 1252;

    /// <summary>
    /// Decodes a text file by its byte-order mark, else as requested, else by a guess. Bytes that do not fit are an error.
    /// </summary>
    public static (string Text, Encoding Encoding) Decode(byte[] bytes, string path, TableOptions options)
    {
        Encoding? asked = EncodingNames.Requested(options.Encoding);
        Encoding? marked = Array.Find(
            [Encoding.UTF8, Encoding.UTF32, Encoding.Unicode, Encoding.BigEndianUnicode],
            known => bytes.AsSpan().StartsWith(known.Preamble)
        );
        var encoding = (Encoding)(marked ?? asked ?? GuessWide(bytes) ?? Guess(bytes, path, options)).Clone();
        encoding.DecoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            // A final Ctrl-Z or padding comes from old exports.
            string text = encoding.GetString(bytes.AsSpan(marked?.Preamble.Length ?? 0)).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
            return text.Contains('\0')
                ? throw new SpatialDataException(
                    Code.WrongEncoding,
                    $"{path:@file} is not a text file, or needs {options.EncodingSetting}."
                )
                : (text, encoding);
        }
        catch (DecoderFallbackException error)
        {
            int line = bytes.AsSpan(0, Math.Clamp(error.Index, 0, bytes.Length)).Count((byte)'\n') + 1;
            throw new SpatialDataException(
                Code.WrongEncoding,
                $"{path:@file}, line {line:@row}: the bytes are not valid {encoding.WebName}. Name the right encoding with {options.EncodingSetting}.",
                error
            );
        }
    }

    /// <summary>Where the text starts, if it is valid UTF-8 that <see cref="Decode"/> would change in no other way.</summary>
    public static int? StartOfPlainUtf8(ReadOnlySpan<byte> bytes, TableOptions options)
    {
        ReadOnlySpan<byte> mark = Encoding.UTF8.Preamble;
        int start = bytes.StartsWith(mark) ? mark.Length : 0;
        bool isPlain = options.Encoding is null && !bytes[start..].StartsWith(mark) && !bytes.ContainsAny((byte)0, (byte)0x1A);
        return isPlain && System.Text.Unicode.Utf8.IsValid(bytes) ? start : null;
    }

    /// <summary>Tolerates a few broken characters, since fixed-width fields cut some in half.</summary>
    public static Encoding Guess(ReadOnlySpan<byte> bytes, string path, TableOptions options)
    {
        if (System.Text.Unicode.Utf8.IsValid(bytes))
            return Encoding.UTF8;
        int valid = 0;
        int broken = 0;
        for (ReadOnlySpan<byte> rest = bytes; rest.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and var next;)
        {
            if (Rune.DecodeFromUtf8(rest[next..], out _, out int length) == OperationStatus.Done)
                valid++;
            else
                broken++;
            rest = rest[(next + length)..];
        }
        if (valid > 2 * broken)
            return Encoding.UTF8;
        if (LooksJapanese(bytes))
        {
            // Half-width katakana alone have the very bytes of Chinese and Korean.
            if (!bytes.ContainsAnyInRange((byte)0x81, (byte)0x9F))
            {
                options.Warn(
                    Code.DoubtfulEncoding,
                    $"{path:@file} was read as Shift-JIS, but may be Chinese or Korean. Name its encoding, such as gbk or cp949, with {options.EncodingSetting}."
                );
            }
            return EncodingNames.CodePage(ShiftJis);
        }

        // Western words have an accent or two; a long run of them is another script.
        int run = 0;
        for (int i = 0; i < bytes.Length && run < 4; i++)
            run = bytes[i] >= 0x80 ? run + 1 : 0;
        if (run == 4)
        {
            options.Warn(
                Code.DoubtfulEncoding,
                $"{path:@file} was read as windows-1252, but its text looks like another script. Name its encoding with {options.EncodingSetting}."
            );
        }

        return EncodingNames.CodePage(Western);
    }

    private static Encoding? GuessWide(ReadOnlySpan<byte> bytes)
    {
        int even = 0;
        int odd = 0;
        int length = Math.Min(bytes.Length, 4096);
        for (int i = 0; i + 1 < length; i += 2)
        {
            even += bytes[i] == 0 ? 1 : 0;
            odd += bytes[i + 1] == 0 ? 1 : 0;
        }
        return odd > length / 8 + 4 * even ? Encoding.Unicode
            : even > length / 8 + 4 * odd ? Encoding.BigEndianUnicode
            : null;
    }

    /// <summary>An accent and the letter after it also form a valid kanji, but one that stands alone among Latin letters.</summary>
    private static bool LooksJapanese(ReadOnlySpan<byte> bytes)
    {
        int votes = 0;
        for (int i = 0; i < bytes.Length;)
        {
            int start = i;
            int wide = 0;
            int narrow = 0;
            bool common = false;
            for (; i < bytes.Length && bytes[i] >= 0x80; i++)
            {
                bool lead = bytes[i] is (>= 0x81 and <= 0x9F) or (>= 0xE0 and <= 0xFC);
                if (lead && i + 1 < bytes.Length && bytes[i + 1] is >= 0x40 and <= 0xFC and not 0x7F)
                {
                    common = common || bytes[i] <= 0x9F;
                    wide++;
                    i++;
                }
                else if (bytes[i] is >= 0xA1 and <= 0xDF)
                {
                    narrow++;
                }
                else
                {
                    votes--;
                }
            }
            if (i == start)
            {
                i++;
                continue;
            }
            bool amongLetters =
                (start > 0 && char.IsAsciiLetter((char)bytes[start - 1])) || (i < bytes.Length && char.IsAsciiLetter((char)bytes[i]));

            // Kana and everyday kanji start below 0xA0, where the letters of other scripts do not.
            bool japanese = common ? wide >= 2 || !amongLetters : wide == 0 && narrow > 1 && !amongLetters;
            votes += japanese ? wide + narrow : -Math.Max(1, wide + narrow);
        }
        return votes > 0;
    }
}
