using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;

namespace SpatialAuto.IO;

/// <summary>The numbers are the format's.</summary>
internal enum ParquetCodec
{
    None,
    Snappy,
    Gzip,
    Lzo,
    Brotli,
    HadoopLz4,
    Zstd,
    Lz4,
}

/// <summary>Unpacks a page, which must have just the size that its header declares.</summary>
internal static class ParquetCodecs
{
    public static ReadOnlyMemory<byte> Unpack(ParquetCodec codec, ReadOnlyMemory<byte> stored, int size)
    {
        if (codec == ParquetCodec.None || size == 0)
            return codec == ParquetCodec.None ? stored : default;
        byte[] page = new byte[size];
        int written = codec switch
        {
            ParquetCodec.Snappy => Snappier.Snappy.GetUncompressedLength(stored.Span) == size
                ? Snappier.Snappy.Decompress(stored.Span, page)
                : -1,
            ParquetCodec.Gzip => Gunzip(stored, page),
            ParquetCodec.Brotli => BrotliDecoder.TryDecompress(stored.Span, page, out int length) ? length : -1,
            ParquetCodec.Zstd => Unzstd(stored.Span, page),
            ParquetCodec.HadoopLz4 when FillsFromFrames(stored.Span, page) => size,
            _ => LZ4Codec.Decode(stored.Span, page),
        };
        return written == size ? page : throw new InvalidDataException("a compressed page is damaged.");
    }

    private static int Gunzip(ReadOnlyMemory<byte> stored, byte[] page)
    {
        using var stream = new GZipStream(new MemoryStream(stored.ToArray()), CompressionMode.Decompress);
        return stream.ReadAtLeast(page, page.Length, throwOnEndOfStream: false);
    }

    private static int Unzstd(ReadOnlySpan<byte> stored, byte[] page)
    {
        using var decompressor = new ZstdSharp.Decompressor();
        return decompressor.Unwrap(stored, page.AsSpan());
    }

    /// <summary>Hadoop puts both lengths before each block. Other writers use the same codec number for one bare block.</summary>
    private static bool FillsFromFrames(ReadOnlySpan<byte> stored, Span<byte> page)
    {
        while (stored.Length >= 8)
        {
            uint size = BinaryPrimitives.ReadUInt32BigEndian(stored);
            uint packed = BinaryPrimitives.ReadUInt32BigEndian(stored[4..]);
            stored = stored[8..];
            if (size > page.Length || packed > stored.Length || LZ4Codec.Decode(stored[..(int)packed], page[..(int)size]) != size)
                return false;
            stored = stored[(int)packed..];
            page = page[(int)size..];
        }
        return stored.IsEmpty && page.IsEmpty;
    }
}
