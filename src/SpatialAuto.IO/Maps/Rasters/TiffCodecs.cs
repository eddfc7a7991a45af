using System.IO.Compression;

namespace SpatialAuto.IO;

/// <summary>The compressions that are read. The numbers are the format's.</summary>
internal enum TiffCompression
{
    None = 1,
    Lzw = 5,
    Deflate = 8,
    PackBits = 32773,
    OldDeflate = 32946,
    Zstd = 50000,
}

/// <summary>Unpacks a strip or a tile.</summary>
internal static class TiffCodecs
{
    /// <summary>Fills the block, and ignores anything beyond it.</summary>
    public static void Unpack(TiffCompression compression, ReadOnlyMemory<byte> stored, Span<byte> block)
    {
        int written = compression switch
        {
            TiffCompression.None => CopyWhatFits(stored.Span, block),
            TiffCompression.Lzw => UnpackLzw(stored.Span, block),
            TiffCompression.PackBits => UnpackRuns(stored.Span, block),
            _ => Inflate(compression, stored, block),
        };
        if (written < block.Length)
            throw Damaged();
    }

    public static InvalidDataException Damaged() => new("a part of its image is damaged or cut off.");

    private static int CopyWhatFits(ReadOnlySpan<byte> source, Span<byte> target)
    {
        int length = Math.Min(source.Length, target.Length);
        source[..length].CopyTo(target);
        return length;
    }

    private static int Inflate(TiffCompression compression, ReadOnlyMemory<byte> stored, Span<byte> block)
    {
        using var packed = new MemoryStream(stored.ToArray());
        using Stream stream =
            compression == TiffCompression.Zstd
                ? new ZstdSharp.DecompressionStream(packed)
                : new ZLibStream(packed, CompressionMode.Decompress);
        int written = stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);

        // The checksum is only compared at the stream's end.
        stream.ReadByte();
        return written;
    }

    /// <summary>A count from 0 up is followed by that many bytes and one more; a negative one by a byte to repeat.</summary>
    private static int UnpackRuns(ReadOnlySpan<byte> stored, Span<byte> block)
    {
        int written = 0;
        while (written < block.Length && stored is [var header, var first, ..])
        {
            int count = (sbyte)header;
            if (count >= 0)
            {
                ReadOnlySpan<byte> literal = stored[1..Math.Min(stored.Length, count + 2)];
                written += CopyWhatFits(literal, block[written..]);
                stored = stored[(1 + literal.Length)..];
            }
            else if (count == sbyte.MinValue)
            {
                stored = stored[1..];
            }
            else
            {
                int length = Math.Min(1 - count, block.Length - written);
                block.Slice(written, length).Fill(first);
                written += length;
                stored = stored[2..];
            }
        }
        return written;
    }

    /// <summary>Each new code stands for the last phrase and one more byte, so the output itself serves as the dictionary.</summary>
    private static int UnpackLzw(ReadOnlySpan<byte> stored, Span<byte> block)
    {
        const int Clear = 256;
        const int End = 257;
        const int MostCodes = 4096;
        Span<int> starts = stackalloc int[MostCodes];
        Span<int> lengths = stackalloc int[MostCodes];
        int known = End + 1;
        int written = 0;
        long pending = 0;
        int bits = 0;
        while (written < block.Length)
        {
            // TIFF widens its codes one step before it must.
            int width = Math.Min(12, int.Log2(known) + 1);
            for (; bits < width && !stored.IsEmpty; bits += 8, stored = stored[1..])
                pending = (pending << 8) | stored[0];
            bits -= width;
            int code = bits < 0 ? End : (int)(pending >> bits) & ((1 << width) - 1);
            if (code == End)
                break;
            if (code >= known)
                throw Damaged();
            if (code == Clear)
            {
                known = End + 1;
                continue;
            }

            // Byte by byte, since a phrase may end in its own first byte.
            int length = Math.Min(code < Clear ? 1 : lengths[code], block.Length - written);
            for (int i = 0; i < length; i++)
                block[written + i] = code < Clear ? (byte)code : block[starts[code] + i];
            if (known < MostCodes)
            {
                starts[known] = written;
                lengths[known++] = length + 1;
            }
            written += length;
        }
        return written;
    }
}
