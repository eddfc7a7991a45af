using System.Text;

namespace SpatialAuto.IO;

/// <summary>The tags that describe one image of a TIFF or BigTIFF file, in either byte order.</summary>
internal sealed class TiffDirectory
{
    private const int ClassicTiff = 42;
    private const int BigTiff = 43;

    // An image, its overviews and their masks. It also ends a chain that loops.
    private const int MostImages = 100;

    private readonly Dictionary<int, Entry> entries = [];

    private TiffDirectory(byte[] file) => File = file;

    public byte[] File { get; }

    public bool IsBigEndian => File[0] == 'M';

    public static List<TiffDirectory> ReadAll(byte[] file)
    {
        var header = new TiffDirectory(file);
        if (file is not ([(byte)'I', (byte)'I', ..] or [(byte)'M', (byte)'M', ..]) || header.Word(2, 2) is not (ClassicTiff or BigTiff))
            throw new InvalidDataException("it does not start like one.");
        int size = header.Word(2, 2) == BigTiff ? 8 : 4;
        int countSize = size == 8 ? 8 : 2;
        List<TiffDirectory> images = [];
        for (long at = header.Word(size, size); at != 0 && images.Count < MostImages; at = header.Word(at, size))
        {
            var image = new TiffDirectory(file);
            long count = header.Word(at, countSize);
            for (at += countSize; count > 0; count--, at += 4 + 2 * size)
                image.AddEntry(at, size);
            images.Add(image);
        }
        return images.Count > 0 ? images : throw new InvalidDataException("it holds no image.");
    }

    public bool Has(int tag) => entries.ContainsKey(tag);

    public long Integer(int tag, long otherwise) => Integers(tag) is [var first, ..] ? first : otherwise;

    public long[] Integers(int tag)
    {
        if (!entries.TryGetValue(tag, out Entry entry))
            return [];
        int count = Slice(entry.At, entry.Length).Length / entry.Size;
        return [.. Enumerable.Range(0, count).Select(index => Word(entry.At + (long)index * entry.Size, entry.Size))];
    }

    public double[] Doubles(int tag) =>
        !entries.TryGetValue(tag, out Entry entry) || entry.Size == sizeof(double)
            ? Array.ConvertAll(Integers(tag), BitConverter.Int64BitsToDouble)
            : throw new InvalidDataException("its place on the map is damaged.");

    public byte[] Bytes(int tag) => entries.TryGetValue(tag, out Entry entry) ? Slice(entry.At, entry.Length).ToArray() : [];

    public string Text(int tag) => Encoding.UTF8.GetString(Bytes(tag)).Trim('\0', ' ');

    public ReadOnlyMemory<byte> Slice(long at, long length) =>
        at >= 0 && length >= 0 && at <= File.Length - length
            ? File.AsMemory((int)at, (int)length)
            : throw new InvalidDataException("it is cut off.");

    private void AddEntry(long at, int wordSize)
    {
        int size = Word(at + 2, 2) switch
        {
            3 or 8 => 2,
            4 or 9 or 11 or 13 => 4,
            5 or 10 or 12 or 16 or 17 or 18 => 8,
            _ => 1,
        };
        long count = Word(at + 4, wordSize);
        if (count < 0 || count > File.Length)
            throw new InvalidDataException("a tag is longer than the file.");

        // Values that fit stand in place of their address.
        long place = at + 4 + wordSize;
        entries[(int)Word(at, 2)] = new(count * size <= wordSize ? place : Word(place, wordSize), count * size, size);
    }

    private long Word(long at, int size)
    {
        ReadOnlySpan<byte> digits = Slice(at, size).Span;
        long word = 0;
        for (int i = 0; i < size; i++)
            word = (word << 8) | digits[IsBigEndian ? i : size - 1 - i];
        return word;
    }

    private readonly record struct Entry(long At, long Length, int Size);
}
