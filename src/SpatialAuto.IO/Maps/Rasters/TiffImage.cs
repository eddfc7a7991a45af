using System.Numerics;
using System.Runtime.InteropServices;

namespace SpatialAuto.IO;

/// <summary>Decodes one image of a TIFF file, in strips or tiles, with its bands together or apart.</summary>
internal sealed class TiffImage
{
    // ZSTD packs the tightest, with 4 bytes for a run of 128 KB. A block that claims more cannot be whole.
    private const int LargestRatio = 32_768;

    private const int ImageWidth = 256;
    private const int ImageLength = 257;
    private const int BitsPerSample = 258;
    private const int Compression = 259;
    private const int Photometric = 262;
    private const int FillOrder = 266;
    private const int StripOffsets = 273;
    private const int SamplesPerPixel = 277;
    private const int RowsPerStrip = 278;
    private const int StripByteCounts = 279;
    private const int PlanarConfiguration = 284;
    private const int PredictorTag = 317;
    private const int TileWidth = 322;
    private const int TileLength = 323;
    private const int TileOffsets = 324;
    private const int TileByteCounts = 325;
    private const int SampleFormat = 339;

    private readonly TiffDirectory tags;
    private readonly string path;
    private readonly int bandCount;
    private readonly int bits;
    private readonly Kind kind;
    private readonly TiffCompression compression;
    private readonly Predictor predictor;

    public TiffImage(TiffDirectory tags, string path)
    {
        this.tags = tags;
        this.path = path;
        bandCount = (int)Math.Min(tags.Integer(SamplesPerPixel, 1), int.MaxValue);
        Raster.CheckSize(tags.Integer(ImageWidth, 0), tags.Integer(ImageLength, 0), bandCount, path);
        Columns = (int)tags.Integer(ImageWidth, 0);
        Rows = (int)tags.Integer(ImageLength, 0);
        bits = (int)tags.Integer(BitsPerSample, 1);
        kind = (Kind)tags.Integer(SampleFormat, (int)Kind.Unsigned);
        compression = (TiffCompression)tags.Integer(Compression, (int)TiffCompression.None);
        predictor = compression is TiffCompression.None or TiffCompression.PackBits
            ? Predictor.None
            : (Predictor)tags.Integer(PredictorTag, 1);
        if (Obstacle() is { } obstacle)
        {
            throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{path:@file} {obstacle}. Convert it: gdal_translate -ot Float64 -co COMPRESS=DEFLATE {Path.GetFileName(path)} out.tif"
            );
        }
    }

    private enum Kind
    {
        Unsigned = 1,
        Signed,
        Float,
    }

    private enum Predictor
    {
        None = 1,
        Differences,
        BytePlanes,
    }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>A number as the image would hold it. A code for no data is written with more digits than a float has, or fewer.</summary>
    public double AsStored(double number) =>
        (kind, bits) switch
        {
            (Kind.Float, 32) => (float)Math.Clamp(number, float.MinValue, float.MaxValue),
            (Kind.Float, 16) => (double)(Half)number,
            _ => number,
        };

    /// <summary>Each band, row by row.</summary>
    /// <param name="absent">The value in the blocks that a sparse file leaves out.</param>
    /// <param name="cancellation">Checked at each row of a block.</param>
    public double[][] Bands(double absent, CancellationToken cancellation)
    {
        const int BandsApart = 2;
        bool isTiled = tags.Has(TileWidth);
        long width = isTiled ? tags.Integer(TileWidth, 0) : Columns;
        long height = isTiled ? tags.Integer(TileLength, 0) : Math.Min(tags.Integer(RowsPerStrip, Rows), Rows);
        if (width < 1 || height < 1)
            throw new InvalidDataException("its parts have no size.");

        int together = tags.Integer(PlanarConfiguration, 1) == BandsApart ? 1 : bandCount;
        long across = (Columns + width - 1) / width;
        long perBand = across * ((Rows + height - 1) / height);
        long[] offsets = tags.Integers(isTiled ? TileOffsets : StripOffsets);
        long[] lengths = tags.Integers(isTiled ? TileByteCounts : StripByteCounts);
        long blocks = perBand * (bandCount / together);
        if (offsets.Length < blocks || lengths.Length < blocks)
            throw new InvalidDataException("it lists too few parts for its image.");

        int rowSize = checked((int)((width * together * bits + 7) / 8));
        int UsedRows(int block) => (int)Math.Min(height, Rows - block % perBand / across * height);
        long largestBlock = 0;
        for (int block = 0; block < blocks; block++)
        {
            if (lengths[block] == 0)
                continue;
            long size = (long)UsedRows(block) * rowSize;
            if (size > (long)LargestRatio * tags.Slice(offsets[block], lengths[block]).Length)
                throw TiffCodecs.Damaged();
            largestBlock = Math.Max(largestBlock, size);
        }
        InputFile.CheckSize(largestBlock, $"A block of {path}, unpacked,");

        byte[] buffer = new byte[largestBlock];
        double[][] bands = [.. Enumerable.Range(0, bandCount).Select(_ => new double[Columns * Rows])];
        for (int block = 0; block < blocks; block++)
        {
            int left = (int)(block % across * width);
            int top = (int)(block % perBand / across * height);
            int usedRows = UsedRows(block);
            int usedSamples = (int)Math.Min(width, Columns - left) * together;
            int firstBand = (int)(block / perBand);
            bool isAbsent = lengths[block] == 0;
            if (!isAbsent)
                TiffCodecs.Unpack(compression, tags.Slice(offsets[block], lengths[block]), buffer.AsSpan(0, usedRows * rowSize));
            for (int row = 0; row < usedRows; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                Span<byte> samples = isAbsent ? [] : buffer.AsSpan(row * rowSize, rowSize);
                Restore(samples, together);
                int firstCell = (top + row) * Columns + left;
                for (int sample = 0; sample < usedSamples; sample++)
                    bands[firstBand + sample % together][firstCell + sample / together] = isAbsent ? absent : Sample(samples, sample);
            }
        }
        return bands;
    }

    private static void Accumulate<T>(Span<byte> row, int step)
        where T : struct, IBinaryInteger<T>
    {
        Span<T> samples = MemoryMarshal.Cast<byte, T>(row);
        for (int sample = step; sample < samples.Length; sample++)
            samples[sample] += samples[sample - step];
    }

    private string? Obstacle()
    {
        const int YCbCr = 6;
        if (!Enum.IsDefined(compression))
        {
            string name = (int)compression switch
            {
                6 or 7 => "JPEG",
                34887 => "LERC",
                34925 => "LZMA",
                50001 => "WebP",
                var number => Invariant($"number {number}"),
            };
            return $"uses the compression {name}";
        }
        bool isServed =
            (kind, bits) is (Kind.Unsigned, 1) or (Kind.Unsigned or Kind.Signed, 8 or 16 or 32 or 64) or (Kind.Float, 16 or 32 or 64);
        if (!isServed || tags.Integers(BitsPerSample).Distinct().Count() > 1 || tags.Integers(SampleFormat).Distinct().Count() > 1)
            return Invariant($"has {bits}-bit samples of a kind that is not read");
        bool isPlain = tags.Integer(Photometric, 0) != YCbCr && tags.Integer(FillOrder, 1) == 1;
        return isPlain && Enum.IsDefined(predictor) && (bits > 1 || predictor == Predictor.None)
            ? null
            : "packs its cells in a way that is not read";
    }

    /// <summary>Undoes the byte order and the predictor in one row of a block.</summary>
    private void Restore(Span<byte> row, int step)
    {
        int size = bits / 8;
        if (predictor == Predictor.BytePlanes)
        {
            // The row has the differences of every sample's highest byte, then of the next, in either byte order.
            Accumulate<byte>(row, step);
            byte[] planes = row.ToArray();
            int count = row.Length / size;
            for (int i = 0; i < planes.Length; i++)
                row[i % count * size + size - 1 - i / count] = planes[i];
            return;
        }
        for (int at = 0; tags.IsBigEndian && size > 1 && at < row.Length; at += size)
            row.Slice(at, size).Reverse();
        switch (predictor == Predictor.Differences ? size : 0)
        {
            case 1:
                Accumulate<byte>(row, step);
                break;
            case 2:
                Accumulate<short>(row, step);
                break;
            case 4:
                Accumulate<int>(row, step);
                break;
            case 8:
                Accumulate<long>(row, step);
                break;
        }
    }

    private double Sample(ReadOnlySpan<byte> row, int index) =>
        (kind, bits) switch
        {
            (Kind.Float, 16) => (double)BitConverter.ToHalf(row[(2 * index)..]),
            (Kind.Float, 32) => BitConverter.ToSingle(row[(4 * index)..]),
            (Kind.Float, _) => BitConverter.ToDouble(row[(8 * index)..]),
            (Kind.Signed, 8) => (sbyte)row[index],
            (Kind.Signed, 16) => BitConverter.ToInt16(row[(2 * index)..]),
            (Kind.Signed, 32) => BitConverter.ToInt32(row[(4 * index)..]),
            (Kind.Signed, _) => BitConverter.ToInt64(row[(8 * index)..]),
            (_, 1) => (row[index / 8] >> (7 - index % 8)) & 1,
            (_, 8) => row[index],
            (_, 16) => BitConverter.ToUInt16(row[(2 * index)..]),
            (_, 32) => BitConverter.ToUInt32(row[(4 * index)..]),
            _ => BitConverter.ToUInt64(row[(8 * index)..]),
        };
}
