using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>Reads a dBASE table. A cell is decoded only when it is used, so junk in another column does no harm.</summary>
internal sealed class DbfReader
{
    private const int HeaderSize = 32;
    private const int FieldSize = 32;

    private readonly byte[] bytes;
    private readonly int firstRecord;
    private readonly int recordLength;
    private readonly Encoding encoding;

    public DbfReader(byte[] bytes, string path, string? codePage, TableOptions options)
    {
        SpatialDataException Damaged(string problem) =>
            new(Code.DamagedFile, $"{path:@file} is damaged: {problem}. Get or export the file again.");
        if (bytes.Length <= HeaderSize)
            throw Damaged("it ends within its header");
        this.bytes = bytes;
        long count = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(4));
        firstRecord = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8));
        recordLength = BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(10));
        if (firstRecord < HeaderSize || recordLength == 0)
            throw Damaged("its header gives impossible lengths");
        if (firstRecord + count * recordLength > bytes.Length)
            throw Damaged(Invariant($"it is truncated, too short for its {count:N0} records"));
        Limits.CheckAreas(count);

        List<int> descriptors = [];
        for (int at = HeaderSize; at + FieldSize <= firstRecord && bytes[at] is not (0x0D or 0); at += FieldSize)
            descriptors.Add(at);

        // Some writers extend a text field's width into its byte of decimals.
        bool extended = 1 + descriptors.Sum(at => bytes[at + 16]) < recordLength;
        int[] widths = [.. descriptors.Select(at => bytes[at + 16] + (extended && bytes[at + 11] == 'C' ? 256 * bytes[at + 17] : 0))];
        if (1 + widths.Sum() > recordLength || (recordLength - widths.Sum() > 2 && !IsPadded(1 + widths.Sum(), (int)count)))
            throw Damaged("its fields do not add up to its record length");

        byte[] Name(int at) => bytes[at..(Array.IndexOf(bytes, (byte)0, at, 11) is >= 0 and var end ? end : at + 11)];
        List<byte> names = [];
        foreach (int at in descriptors)
            names.AddRange([.. Name(at), (byte)' ']);
        encoding =
            EncodingNames.Requested(options.Encoding)
            ?? (string.IsNullOrWhiteSpace(codePage) ? null : EncodingNames.Find(codePage))
            ?? ChooseEncoding(codePage, bytes[29], [.. names, .. TextSample((int)count)], path, options);
        Table = new(
            path,
            (int)count,
            descriptors.Select(
                (at, field) =>
                {
                    int offset = firstRecord + 1 + widths.Take(field).Sum();
                    char type = (char)bytes[at + 11];
                    return new ColumnSource(
                        [encoding.GetString(Name(at)).Trim()],
                        row => Read(bytes.AsSpan(offset + row * recordLength, widths[field]), type)
                    )
                    {
                        PlainNumbers = type is 'N' or 'F'
                            ? () => PlainNumbers(offset, widths[field], (int)count, options.CancellationToken)
                            : null,
                    };
                }
            ),
            options
        )
        {
            Encoding = encoding.WebName,
        };
    }

    public Table Table { get; }

    public bool IsDeleted(int row) => bytes[firstRecord + row * recordLength] == '*';

    /// <summary>With no usable .cpg file, the header's language byte decides, and then the text itself.</summary>
    private static Encoding ChooseEncoding(string? codePage, byte language, byte[] text, string path, TableOptions options)
    {
        int? page = EncodingNames.PageOfLanguage(language);
        bool isPlain = Ascii.IsValid(text);

        // Writers that moved to UTF-8 often kept their old byte, and other text is hardly ever valid UTF-8 by chance.
        bool isUtf8 = !isPlain && System.Text.Unicode.Utf8.IsValid(text) && page is not (932 or 936 or 949 or 950);
        Encoding chosen = page > 0 && !isUtf8 ? EncodingNames.CodePage(page.Value) : TextEncodings.Guess(text, path, options);
        string? unknown =
            !string.IsNullOrWhiteSpace(codePage) ? $"the code page '{CellText.Shorten(codePage.Trim())}' of its .cpg file"
            : page is null ? $"its language byte 0x{language:X2}"
            : null;
        if (unknown is not null && !isPlain && !isUtf8)
        {
            options.Warn(
                Code.DoubtfulEncoding,
                $"{path:@file}: {unknown} is not known, so it was read as {chosen.WebName}. Name its encoding with {options.EncodingSetting}."
            );
        }
        return chosen;
    }

    private ReadOnlySpan<byte> TextSample(int count)
    {
        ReadOnlySpan<byte> body = bytes.AsSpan(firstRecord, count * recordLength);
        int first = body.IndexOfAnyInRange((byte)0x80, (byte)0xFF);
        return first <= 0 ? [] : body.Slice(first - 1, Math.Min(body.Length - first + 1, 1 << 22));
    }

    private bool IsPadded(int used, int count) =>
        Enumerable
            .Range(0, count)
            .All(row => !bytes.AsSpan(firstRecord + row * recordLength + used, recordLength - used).ContainsAnyExcept(" \0"u8));

    /// <summary>Fields are padded with spaces or zero bytes, on either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<byte> Unpadded(ReadOnlySpan<byte> field)
    {
        int start = 0;
        int end = field.Length;
        while (start < end && field[start] is (byte)' ' or 0)
            start++;
        while (start < end && field[end - 1] is (byte)' ' or 0)
            end--;
        return field[start..end];
    }

    /// <summary>Padding zeros go, so that a numeric id reads 37009 rather than 37009.000.</summary>
    private static ReadOnlySpan<byte> WithoutTrailingZeros(ReadOnlySpan<byte> numeral)
    {
        if (numeral is not [.., (byte)'0' or (byte)'.'] || !numeral.Contains((byte)'.') || numeral.ContainsAny((byte)'e', (byte)'E'))
            return numeral;
        return numeral.TrimEnd((byte)'0').TrimEnd((byte)'.') is { IsEmpty: false } bare ? bare : numeral;
    }

    private double[]? PlainNumbers(int offset, int width, int count, CancellationToken cancellation)
    {
        double[] values = new double[count];
        for (int row = 0; row < count; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<byte> numeral = WithoutTrailingZeros(Unpadded(bytes.AsSpan(offset + row * recordLength, width)));
            if (!PlainNumber.TryParse(numeral, out values[row], out _))
                return null;
        }
        return values;
    }

    private Cell Read(ReadOnlySpan<byte> field, char type)
    {
        if (type == 'I' && field.Length == 4)
            return Cell.Of(BinaryPrimitives.ReadInt32LittleEndian(field));
        if (type is 'B' or 'O' && field.Length == 8)
            return Cell.Of(BinaryPrimitives.ReadDoubleLittleEndian(field));
        field = Unpadded(field);
        if (type == 'L' && field is [(byte)'?'])
            return Cell.Empty;
        if (type is not ('N' or 'F'))
            return new(CellText.Clean(encoding.GetString(field)));

        return Cell.OfNumeral(Encoding.Latin1.GetString(WithoutTrailingZeros(field)));
    }
}
