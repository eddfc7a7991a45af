namespace SpatialAuto.IO;

/// <summary>The numbers are the format's.</summary>
internal enum ParquetEncoding
{
    Plain = 0,
    PlainDictionary = 2,
    Runs = 3,
    BitPacked = 4,
    Deltas = 5,
    DeltaLengths = 6,
    SharedPrefixes = 7,
    RunDictionary = 8,
    SplitBytes = 9,
}

/// <summary>Decodes the values of a page. A 32-bit word is right in its low half only.</summary>
internal static class ParquetValues
{
    public delegate T[] Decoder<out T>(ByteCursor page, ParquetEncoding encoding, int count, ParquetLeaf leaf);

    public static long[] Words(ByteCursor page, ParquetEncoding encoding, int count, ParquetLeaf leaf) =>
        (encoding, leaf.Storage) switch
        {
            (ParquetEncoding.Plain, ParquetStorage.Boolean) => Packed(page, 1, count),
            (ParquetEncoding.Runs, ParquetStorage.Boolean) => Runs(new(page.Take(page.Word(4))), 1, count),
            (ParquetEncoding.Plain, _) => Packed(page, 8 * leaf.Size, count),
            (ParquetEncoding.Deltas, ParquetStorage.Int32 or ParquetStorage.Int64) => Deltas(page, count),
            (ParquetEncoding.SplitBytes, not ParquetStorage.Boolean) => Packed(Rejoin(page, leaf.Size, count), 8 * leaf.Size, count),
            _ => throw Unsuited(encoding),
        };

    public static ReadOnlyMemory<byte>[] Blobs(ByteCursor page, ParquetEncoding encoding, int count, ParquetLeaf leaf)
    {
        bool isFixed = leaf.Storage != ParquetStorage.Bytes;
        if (encoding == ParquetEncoding.SplitBytes && isFixed)
            return Blobs(Rejoin(page, leaf.Size, count), ParquetEncoding.Plain, count, leaf);
        ReadOnlyMemory<byte>[] blobs = encoding switch
        {
            ParquetEncoding.Plain => [.. Enumerable.Range(0, count).Select(_ => page.Take(isFixed ? leaf.Size : page.Word(4)))],
            ParquetEncoding.DeltaLengths => AfterLengths(page, count),
            ParquetEncoding.SharedPrefixes => WithPrefixes(page, count),
            _ => throw Unsuited(encoding),
        };
        return isFixed && Array.Exists(blobs, blob => blob.Length != leaf.Size) ? throw Unsuited(encoding) : blobs;
    }

    /// <summary>Runs of one repeated number, and groups of eight packed ones, in turn.</summary>
    public static long[] Runs(ByteCursor page, int width, int count)
    {
        if (width > 32)
            throw Unsuited(ParquetEncoding.Runs);
        long[] numbers = new long[count];
        for (Span<long> rest = numbers; !rest.IsEmpty;)
        {
            long header = page.Varint();
            long length = Math.Min(header >>> 1, int.MaxValue);
            bool isPacked = (header & 1) == 1;
            Span<long> run = rest[..(int)Math.Min(rest.Length, isPacked ? 8 * length : length)];
            if (isPacked)
                Unpack(page, width, run);
            else
                run.Fill(page.Word((width + 7) / 8));
            rest = rest[run.Length..];
        }
        return numbers;
    }

    private static InvalidDataException Unsuited(ParquetEncoding encoding) => new($"a page is not in its encoding, {encoding}.");

    private static long[] Packed(ByteCursor page, int width, int count)
    {
        long[] numbers = new long[count];
        Unpack(page, width, numbers);
        return numbers;
    }

    /// <summary>Numbers of up to 64 bits, the lowest bit first.</summary>
    private static void Unpack(ByteCursor page, int width, Span<long> numbers)
    {
        ReadOnlySpan<byte> bytes = page.Take(((long)numbers.Length * width + 7) / 8).Span;
        UInt128 pending = 0;
        int bits = 0;
        int next = 0;
        foreach (ref long number in numbers)
        {
            for (; bits < width; bits += 8)
                pending |= (UInt128)bytes[next++] << bits;
            number = (long)(ulong)(pending & ((UInt128.One << width) - 1));
            pending >>= width;
            bits -= width;
        }
    }

    /// <summary>Blocks of differences, less the block's smallest, packed in parts of their own widths. Sums wrap around by design.</summary>
    private static long[] Deltas(ByteCursor page, int count)
    {
        long blockSize = page.Varint();
        long parts = page.Varint();
        if (blockSize is < 1 or > int.MaxValue || parts < 1 || blockSize / parts < 1 || page.Varint() != count)
            throw Unsuited(ParquetEncoding.Deltas);
        long partSize = blockSize / parts;
        long[] numbers = new long[count];
        numbers[0] = page.Zigzag();
        for (int filled = 1; filled < count;)
        {
            long least = page.Zigzag();
            foreach (byte width in page.Take(parts).Span)
            {
                if (filled == count)
                    break;
                if (width > 64)
                    throw Unsuited(ParquetEncoding.Deltas);

                // The last part is padded to its full size, though not by every writer.
                var part = new ByteCursor(page.Take(Math.Min(page.Rest.Length, partSize * width / 8)));
                int end = (int)Math.Min(count, filled + partSize);
                Unpack(part, width, numbers.AsSpan(filled..end));
                for (; filled < end; filled++)
                    numbers[filled] += numbers[filled - 1] + least;
            }
        }
        return numbers;
    }

    private static ReadOnlyMemory<byte>[] AfterLengths(ByteCursor page, int count) =>
        Array.ConvertAll(Deltas(page, count), length => page.Take((int)length));

    /// <summary>Each value starts with some bytes of the one before.</summary>
    private static ReadOnlyMemory<byte>[] WithPrefixes(ByteCursor page, int count)
    {
        int[] shared = Array.ConvertAll(Deltas(page, count), length => (int)length);
        ReadOnlyMemory<byte>[] blobs = AfterLengths(page, count);
        InputFile.CheckSize(shared.Sum(length => Math.Abs((long)length)), "A page of text, unpacked,");
        ReadOnlyMemory<byte> previous = default;
        for (int i = 0; i < count; i++)
        {
            byte[] whole = [.. new ByteCursor(previous).Take(shared[i]).Span, .. blobs[i].Span];
            blobs[i] = previous = whole;
        }
        return blobs;
    }

    /// <summary>The page has every value's first byte, then every second, and so on.</summary>
    private static ByteCursor Rejoin(ByteCursor page, int size, int count)
    {
        ReadOnlySpan<byte> split = page.Take((long)size * count).Span;
        byte[] joined = new byte[split.Length];
        for (int i = 0; i < split.Length; i++)
            joined[i % count * size + i / count] = split[i];
        return new(joined);
    }
}
