using System.Buffers.Binary;

namespace SpatialAuto.IO;

/// <summary>A column's entries: a value for each, which counts only at the highest definition level, and the levels.</summary>
internal sealed record ParquetEntries<T>(T[] Values, byte[] Definitions, byte[] Repetitions);

/// <summary>A Parquet file's footer, and its columns on request.</summary>
internal sealed class ParquetFile
{
    private const int MostDepth = 64;

    // ZSTD packs a constant at most 32,768 to one. This keeps a small file from claiming gigabytes.
    private const int MostPerByte = 50_000;

    private readonly byte[] bytes;
    private readonly CancellationToken cancellation;
    private readonly ThriftStruct footer;
    private readonly (long Rows, ThriftStruct[] Chunks)[] groups;
    private readonly Dictionary<ParquetLeaf, int> positions;

    private ParquetFile(byte[] bytes, string path, CancellationToken cancellation)
    {
        this.bytes = bytes;
        this.cancellation = cancellation;
        Path = path;
        if (bytes.AsSpan().EndsWith("PARE"u8))
            throw new SpatialDataException(Code.UnsupportedFormat, $"{path:@file} is encrypted. Save it without encryption.");
        if (bytes.Length < 12 || !bytes.AsSpan().EndsWith("PAR1"u8))
            throw new InvalidDataException("it is cut off.");
        long footerLength = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^8));
        footer = ThriftStruct.Read(From(bytes.Length - 8 - footerLength));
        Leaves = ReadSchema(footer.List<ThriftStruct>(2));
        positions = Leaves.Index().ToDictionary(leaf => leaf.Item, leaf => leaf.Index);
        groups = [.. footer.List<ThriftStruct>(4).Select(group => (group.Number(3), group.List<ThriftStruct>(1)))];
        if (Array.Exists(groups, group => group.Rows < 0 || group.Chunks.Length != Leaves.Count))
            throw new InvalidDataException("its row groups do not fit its schema.");
        Limits.CheckAreas((long)groups.Sum(group => (double)group.Rows));
        RowCount = Plausible(groups.Sum(group => group.Rows));
    }

    public string Path { get; }

    public int RowCount { get; }

    public List<ParquetLeaf> Leaves { get; }

    public static ParquetFile Open(byte[] bytes, string path, CancellationToken cancellation) =>
        InputFile.Guard(path, "Parquet file", () => new ParquetFile(bytes, path, cancellation));

    public string? Metadata(string key) => Array.Find(footer.List<ThriftStruct>(5), pair => pair.Text(1) == key)?.Text(2);

    /// <summary>Why the column's pages cannot be decoded, if the footer already tells.</summary>
    public string? Obstacle(ParquetLeaf leaf) =>
        ChunksOf(leaf).Select(chunk => ParquetChunk.Obstacle(chunk.Description)).FirstOrDefault(reason => reason is not null);

    /// <summary>The bits of truths, whole numbers and floats.</summary>
    public ParquetEntries<long> Words(ParquetLeaf leaf) => Read(leaf, ParquetValues.Words);

    public ParquetEntries<ReadOnlyMemory<byte>> Blobs(ParquetLeaf leaf) => Read(leaf, ParquetValues.Blobs);

    private IEnumerable<(long Rows, ThriftStruct Description)> ChunksOf(ParquetLeaf leaf) =>
        groups.Where(group => group.Rows > 0).Select(group => (group.Rows, group.Chunks[positions[leaf]]));

    private int Plausible(long count)
    {
        if (count < 0)
            throw new InvalidDataException("it declares a negative size.");
        long limit = Math.Min((long)MostPerByte * bytes.Length, InputFile.MaxBytes);
        return count <= limit
            ? (int)count
            : throw new SpatialDataException(
                Code.LimitExceeded,
                $"{Path:@file} unpacks to {count:N0} rows or bytes in one column; the limit for a file of its size is {limit:@limit:N0}. Save it as CSV."
            );
    }

    private ByteCursor From(long offset) =>
        offset >= 0 && offset <= bytes.Length ? new(bytes.AsMemory((int)offset)) : throw new InvalidDataException("it is cut off.");

    private List<ParquetLeaf> ReadSchema(ThriftStruct[] elements)
    {
        const int Required = 0;
        const int Repeated = 2;
        List<ParquetLeaf> leaves = [];
        int next = 1;
        void ReadChildren(ThriftStruct parent, string[] names, int definition, int repetition)
        {
            if (names.Length >= MostDepth)
            {
                throw new SpatialDataException(
                    Code.LimitExceeded,
                    $"{Path:@file} nests its columns more than {MostDepth:@limit} deep. Save the columns that you need in a flat table."
                );
            }
            for (long child = parent.Optional(5) ?? 0; child > 0; child--)
            {
                ThriftStruct element = next < elements.Length ? elements[next++] : throw new InvalidDataException("its schema is cut off.");
                long presence = element.Optional(3) ?? Required;
                string[] path = [.. names, element.Text(4) ?? ""];
                int ownDefinition = definition + (presence == Required ? 0 : 1);
                int ownRepetition = repetition + (presence == Repeated ? 1 : 0);
                if (element.Optional(5) > 0 || !element.Has(1))
                    ReadChildren(element, path, ownDefinition, ownRepetition);
                else
                    leaves.Add(new(path, element, ownDefinition, ownRepetition));
            }
        }
        ReadChildren(elements.FirstOrDefault() ?? throw new InvalidDataException("it has no schema."), [], 0, 0);
        return leaves;
    }

    private ParquetEntries<T> Read<T>(ParquetLeaf leaf, ParquetValues.Decoder<T> decode)
    {
        ParquetEntries<T> ReadChunks()
        {
            if (Obstacle(leaf) is { } reason)
                throw new InvalidDataException($"it {reason}.");
            (long Rows, ThriftStruct Meta)[] chunks = [.. ChunksOf(leaf).Select(chunk => (chunk.Rows, chunk.Description.Required(3)))];
            int[] counts = Array.ConvertAll(chunks, chunk => Plausible(leaf.MostRepetition == 0 ? chunk.Rows : chunk.Meta.Number(5)));
            int total = Plausible(counts.Sum(count => (long)count));
            var entries = new ParquetEntries<T>(new T[total], new byte[total], new byte[leaf.MostRepetition == 0 ? 0 : total]);
            int start = 0;
            foreach (((_, ThriftStruct meta), int count) in chunks.Zip(counts))
            {
                // Some writers give 0 for a dictionary that is not there.
                long firstData = meta.Number(9);
                long first = meta.Optional(11) is > 0 and long dictionary && dictionary < firstData ? dictionary : firstData;
                var chunk = new ParquetChunk(leaf, (ParquetCodec)meta.Number(4), Plausible, cancellation);
                chunk.Fill(entries, start, start + count, From(first), decode);
                start += count;
            }
            return entries;
        }
        return InputFile.Guard(Path, $"Parquet file, in its column '{leaf.Name}'", ReadChunks);
    }
}
