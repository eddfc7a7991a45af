using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using BitMiracle.LibTiff.Classic;

namespace SpatialAuto.IO;

/// <summary>Reads the first image of a GeoTIFF, in strips or tiles, with its bands together or apart.</summary>
internal sealed class GeoTiffReader(Tiff tiff, string path, long fileLength)
{
    // No served compression packs tighter, so a larger image is a damaged header.
    public const int LargestRatio = 4_000;
    private const short UserDefined = 32767;
    private const short PixelIsPoint = 2;

    private readonly int columns = Integer(tiff, TiffTag.IMAGEWIDTH);
    private readonly int rows = Integer(tiff, TiffTag.IMAGELENGTH);
    private readonly int bandCount = Integer(tiff, TiffTag.SAMPLESPERPIXEL);
    private readonly int bits = Integer(tiff, TiffTag.BITSPERSAMPLE);
    private readonly SampleFormat format = (SampleFormat)Integer(tiff, TiffTag.SAMPLEFORMAT);

    public static MapRecords Read(string path, TableOptions options)
    {
        byte[] bytes = InputFile.Read(path);
        return InputFile.Guard(
            path,
            "GeoTIFF",
            () =>
            {
                TiffDirectory.Check(bytes);
                using Tiff tiff = TiffFile.Open(new MemoryStream(bytes), "r");
                return new GeoTiffReader(tiff, path, bytes.Length).Records(options);
            }
        );
    }

    private static int Integer(Tiff tiff, TiffTag tag) => tiff.GetFieldDefaulted(tag)?[0].ToInt() ?? 0;

    private static void Accumulate(Span<long> samples, int rowLength, int step)
    {
        for (int sample = 0; sample < samples.Length; sample++)
            samples[sample] += sample % rowLength >= step ? samples[sample - step] : 0;
    }

    private static short? Key(GeoKeys? keys, short name) =>
        keys?.Directory.Chunk(4).Skip(1).FirstOrDefault(entry => entry is [var key, 0, 1, _] && key == name)?[3];

    private T[] Values<T>(TiffTag tag)
        where T : struct => tiff.GetField(tag) is [.., var field] ? MemoryMarshal.Cast<byte, T>(field.GetBytes()).ToArray() : [];

    private MapRecords Records(TableOptions options)
    {
        Raster.CheckSize(columns, rows, bandCount, path);
        GeoKeys? keys = Values<short>(TiffFile.KeyDirectory) is [_, ..] directory
            ? new(directory, Values<double>(TiffFile.KeyNumbers), Values<byte>(TiffFile.KeyTexts))
            : null;
        double[][] bands = WithoutAlpha(Bands(options.CancellationToken));
        MapRecords records = Raster.Records(path, columns, bands, Placement(keys), options, keys);
        for (int image = 0; image < 50 && tiff.ReadDirectory(); image++)
        {
            if (((FileType)Integer(tiff, TiffTag.SUBFILETYPE)).HasFlag(FileType.MASK))
            {
                throw new SpatialDataException(
                    Code.UnsupportedFormat,
                    $"{path:@file} marks its empty cells with a mask. Save it with a no-data value instead."
                );
            }
        }
        if (Key(keys, TiffFile.ModelType) is not { } model)
            return records;
        bool isGeographic = model == 2;
        var system = new CoordinateSystem(null, null, isGeographic);
        short? code = Key(keys, isGeographic ? TiffFile.GeographicCode : TiffFile.ProjectedCode);
        return records with { Crs = code is > 0 and < UserDefined ? system.WithCode("EPSG", code.Value) : system };
    }

    private GridPlacement Placement(GeoKeys? keys)
    {
        GridPlacement placement = (
            Values<double>(TiffFile.Transformation),
            Values<double>(TiffFile.PixelScale),
            Values<double>(TiffFile.TiePoints)
        ) switch
        {
            ([var a, var b, _, var x, var c, var d, _, var y, ..], _, _) => new(new(x, y), new(a, c), new(b, d)),
            (_, [var width, var height, ..], [var column, var row, _, var x, var y, ..]) => new(
                new(x - column * width, y + row * height),
                new(width, 0),
                new(0, -height)
            ),
            _ => new(new(0, rows), new(1, 0), new(0, -1)),
        };
        return Key(keys, TiffFile.RasterType) == PixelIsPoint ? placement with { Corner = placement.At(-0.5, -0.5) } : placement;
    }

    /// <summary>A last band that is transparency marks the empty cells, and is no variable.</summary>
    private double[][] WithoutAlpha(double[][] bands)
    {
        if (bands.Length < 2 || tiff.GetField(TiffTag.EXTRASAMPLES) is not [_, var kinds] || kinds.ToShortArray() is not [.., 1 or 2])
            return bands;
        return Array.ConvertAll(bands[..^1], band => band.Zip(bands[^1], (value, alpha) => alpha > 0 ? value : double.NaN).ToArray());
    }

    private double[][] Bands(CancellationToken cancellation)
    {
        RequireServed();
        bool isTiled = tiff.IsTiled();
        int blockWidth = isTiled ? Integer(tiff, TiffTag.TILEWIDTH) : columns;
        int blockHeight = isTiled ? Integer(tiff, TiffTag.TILELENGTH) : (int)Math.Min((uint)Integer(tiff, TiffTag.ROWSPERSTRIP), rows);
        int together = (PlanarConfig)Integer(tiff, TiffTag.PLANARCONFIG) == PlanarConfig.SEPARATE ? 1 : bandCount;
        long[] lengths = tiff.GetField(isTiled ? TiffTag.TILEBYTECOUNTS : TiffTag.STRIPBYTECOUNTS)[0].TolongArray();
        double claimed = (double)Math.Max(columns, blockWidth) * Math.Max(rows, blockHeight) * bandCount * bits / 8;
        if (
            blockWidth < 1
            || blockHeight < 1
            || claimed > LargestRatio * fileLength
            || lengths.Any(length => length < 0 || length > fileLength)
        )
        {
            throw new InvalidDataException("it is too short for the image that it declares.");
        }

        // LibTiff.NET does not undo the differencing of 64-bit samples.
        bool isDifferenced = bits == 64 && tiff.GetField(TiffTag.PREDICTOR)?[0].ToInt() == (int)Predictor.HORIZONTAL;
        if (isDifferenced)
            tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE);
        double noData = NoDataValue();
        double[][] bands = [.. Enumerable.Range(0, bandCount).Select(_ => new double[columns * rows])];
        byte[] buffer = new byte[checked(blockWidth * blockHeight * together * (bits / 8))];
        int across = (columns + blockWidth - 1) / blockWidth;
        int perBand = across * ((rows + blockHeight - 1) / blockHeight);
        for (int block = 0; block < perBand * (bandCount / together); block++)
        {
            cancellation.ThrowIfCancellationRequested();
            int left = block % across * blockWidth;
            int top = block % perBand / across * blockHeight;
            int height = Math.Min(blockHeight, rows - top);

            // GDAL leaves out blocks that have no data.
            bool isAbsent = lengths[block] == 0;
            if (
                !isAbsent
                && (isTiled ? tiff.ReadEncodedTile(block, buffer, 0, buffer.Length) : tiff.ReadEncodedStrip(block, buffer, 0, -1))
                    < buffer.Length / blockHeight * height
            )
            {
                throw new InvalidDataException("a part of its image is damaged or cut off.");
            }
            if (isDifferenced)
                Accumulate(MemoryMarshal.Cast<byte, long>(buffer.AsSpan()), blockWidth * together, together);
            for (int sample = 0; sample < blockWidth * height * together; sample++)
            {
                (int row, int column) = Math.DivRem(sample / together, blockWidth);
                double value = isAbsent ? (HasNoDataValue ? noData : 0) : Sample(buffer, sample);
                if (left + column < columns)
                {
                    bands[block / perBand + sample % together][(top + row) * columns + left + column] =
                        value == noData ? double.NaN : value;
                }
            }
        }
        return bands;
    }

    private bool HasNoDataValue => field |= tiff.GetField(TiffFile.NoData) is not null;

    private double NoDataValue()
    {
        string text = Encoding.ASCII.GetString(Values<byte>(TiffFile.NoData)).Trim('\0', ' ');
        double value = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double parsed) ? parsed : double.NaN;

        // The text has more digits than a float, or fewer.
        return (format, bits) == (SampleFormat.IEEEFP, 32) ? (float)Math.Clamp(value, float.MinValue, float.MaxValue) : value;
    }

    private void RequireServed()
    {
        var compression = (Compression)Integer(tiff, TiffTag.COMPRESSION);
        if (
            compression
            is not (Compression.NONE or Compression.LZW or Compression.DEFLATE or Compression.ADOBE_DEFLATE or Compression.PACKBITS)
        )
        {
            throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{path:@file} uses compression {compression}. Save it with LZW, Deflate, PackBits or none."
            );
        }
        if ((format, bits) is not ((SampleFormat.UINT or SampleFormat.INT, 8 or 16 or 32 or 64) or (SampleFormat.IEEEFP, 32 or 64)))
        {
            throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{path:@file} has {bits}-bit samples of kind {format}. Save it as whole bytes, Float32 or Float64."
            );
        }
    }

    private double Sample(byte[] buffer, int index) =>
        (format, bits) switch
        {
            (SampleFormat.IEEEFP, 32) => BitConverter.ToSingle(buffer, 4 * index),
            (SampleFormat.IEEEFP, _) => BitConverter.ToDouble(buffer, 8 * index),
            (SampleFormat.INT, 8) => (sbyte)buffer[index],
            (SampleFormat.INT, 16) => BitConverter.ToInt16(buffer, 2 * index),
            (SampleFormat.INT, 32) => BitConverter.ToInt32(buffer, 4 * index),
            (SampleFormat.INT, _) => BitConverter.ToInt64(buffer, 8 * index),
            (_, 8) => buffer[index],
            (_, 16) => BitConverter.ToUInt16(buffer, 2 * index),
            (_, 32) => BitConverter.ToUInt32(buffer, 4 * index),
            _ => BitConverter.ToUInt64(buffer, 8 * index),
        };
}
