using System.IO.Hashing;
using System.Numerics;

namespace SpatialAuto.IO;

/// <summary>Reads the pages of one column in one row group.</summary>
/// <param name="leaf">The column.</param>
/// <param name="codec">Its compression.</param>
/// <param name="plausible">Refuses a declared size beyond the limit.</param>
/// <param name="cancellation">Checked at each page.</param>
internal sealed class ParquetChunk(ParquetLeaf leaf, ParquetCodec codec, Func<long, int> plausible, CancellationToken cancellation)
{
    private const int DataPage = 0;
    private const int DictionaryPage = 2;
    private const int DataPageVersion2 = 3;

    /// <summary>What keeps a chunk from being read, as the end of a sentence about its column.</summary>
    public static string? Obstacle(ThriftStruct chunk)
    {
        if (chunk.Text(1) is { Length: > 0 })
            return "is kept in another file";
        if (chunk.Child(3) is not { } meta || chunk.Has(8))
            return "is encrypted";
        var codec = (ParquetCodec)meta.Number(4);
        if (codec == ParquetCodec.Lzo || !Enum.IsDefined(codec))
            return $"uses the compression {codec}";
        return Array.TrueForAll(meta.List<long>(2), encoding => Enum.IsDefined((ParquetEncoding)encoding))
            ? null
            : "uses an unknown encoding";
    }

    /// <summary>Fills the entries from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public void Fill<T>(ParquetEntries<T> entries, int start, int end, ByteCursor pages, ParquetValues.Decoder<T> decode)
    {
        T[] dictionary = [];
        while (start < end)
        {
            cancellation.ThrowIfCancellationRequested();
            ThriftStruct header = ThriftStruct.Read(pages);
            ReadOnlyMemory<byte> stored = pages.Take(header.Number(3));
            if (header.Optional(4) is { } checksum && (uint)checksum != Crc32.HashToUInt32(stored.Span))
                throw new InvalidDataException("a page fails its checksum.");
            int size = plausible(header.Number(2));
            long kind = header.Number(1);
            if (kind == DictionaryPage)
            {
                int words = plausible(header.Required(7).Number(1));
                dictionary = decode(new(ParquetCodecs.Unpack(codec, stored, size)), ParquetEncoding.Plain, words, leaf);
            }
            if (kind is not (DataPage or DataPageVersion2))
                continue;

            ThriftStruct page = header.Required(kind == DataPage ? 5 : 8);
            int count = plausible(page.Number(1));
            if (count > end - start)
                throw new InvalidDataException("a page has more values than its row group.");
            (ByteCursor repetitions, ByteCursor definitions, ByteCursor values) =
                kind == DataPage ? SplitVersion1(page, stored, size) : SplitVersion2(page, stored, size);
            Span<byte> levels = entries.Definitions.AsSpan(start, count);
            ReadLevels(definitions, leaf.MostDefinition, levels);
            if (leaf.MostRepetition > 0)
                ReadLevels(repetitions, leaf.MostRepetition, entries.Repetitions.AsSpan(start, count));

            var encoding = (ParquetEncoding)page.Number(kind == DataPage ? 2 : 4);
            int present = levels.Count((byte)leaf.MostDefinition);
            T[] decoded =
                present == 0 ? []
                : encoding is ParquetEncoding.PlainDictionary or ParquetEncoding.RunDictionary ? LookUp(values, present, dictionary)
                : decode(values, encoding, present, leaf);
            int next = 0;
            for (int entry = 0; entry < count; entry++)
            {
                if (levels[entry] == leaf.MostDefinition)
                    entries.Values[start + entry] = decoded[next++];
            }
            start += count;
        }
    }

    private static T[] LookUp<T>(ByteCursor values, int count, T[] dictionary)
    {
        int width = values.Byte();
        return Array.ConvertAll(
            ParquetValues.Runs(values, width, count),
            index =>
                (ulong)index < (ulong)dictionary.Length
                    ? dictionary[index]
                    : throw new InvalidDataException("its dictionary lacks a value.")
        );
    }

    private static void ReadLevels(ByteCursor cursor, int most, Span<byte> levels)
    {
        if (most == 0)
            return;
        long[] read = ParquetValues.Runs(cursor, BitOperations.Log2((uint)most) + 1, levels.Length);
        for (int entry = 0; entry < levels.Length; entry++)
        {
            levels[entry] =
                read[entry] <= most ? (byte)read[entry] : throw new InvalidDataException("its marks of missing values are damaged.");
        }
    }

    /// <summary>The whole page is compressed, and each list of levels follows its length.</summary>
    private (ByteCursor, ByteCursor, ByteCursor) SplitVersion1(ThriftStruct page, ReadOnlyMemory<byte> stored, int size)
    {
        var rest = new ByteCursor(ParquetCodecs.Unpack(codec, stored, size));
        ByteCursor Levels(int most, int encodingField) =>
            most == 0 ? new(default)
            : (ParquetEncoding)page.Number(encodingField) == ParquetEncoding.Runs ? new(rest.Take(rest.Word(4)))
            : throw new InvalidDataException("it marks missing values in an obsolete way. Save it with a current program.");
        return (Levels(leaf.MostRepetition, 4), Levels(leaf.MostDefinition, 3), rest);
    }

    /// <summary>The levels come first and are never compressed.</summary>
    private (ByteCursor, ByteCursor, ByteCursor) SplitVersion2(ThriftStruct page, ReadOnlyMemory<byte> stored, int size)
    {
        var rest = new ByteCursor(stored);
        ReadOnlyMemory<byte> repetitions = rest.Take(page.Number(6));
        ReadOnlyMemory<byte> definitions = rest.Take(page.Number(5));
        ParquetCodec used = page.Optional(7) == 0 ? ParquetCodec.None : codec;
        int valuesSize = plausible(size - repetitions.Length - definitions.Length);
        return (new(repetitions), new(definitions), new(ParquetCodecs.Unpack(used, rest.Rest, valuesSize)));
    }
}
