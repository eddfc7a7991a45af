using System.Runtime.InteropServices;
using System.Security;
using System.Text;
using BitMiracle.LibTiff.Classic;

namespace SpatialAuto.IO;

/// <summary>Writes results on their raster's grid: a few bands of doubles for each variable, with NaN for no data.</summary>
internal static class GeoTiffWriter
{
    private const long LargestClassic = 4_000_000_000;

    private static readonly string[] Bands = ["x", "lag", "value", "z", "p", "p_adjusted", "cluster", "cluster_id"];
    private static readonly string[] SpotBands = ["value", "spot", "direction"];

    public static void Write(ResultTable table, AreaMap map, Stream stream, RunOptions options)
    {
        Raster raster =
            map.Records.Raster
            ?? throw new InvalidOptionException(Code.ConflictingOptions, $"Results are written as GeoTIFF only for a raster. Write .gpkg.");
        int[] cells = map.Cells();
        bool areSpots = table.Columns.Contains("spot");
        int[] columns =
        [
            .. (areSpots ? SpotBands : Bands).Select(name => table.Columns.ToList().IndexOf(name)).Where(column => column >= 0),
        ];
        int variables = table.RowCount / cells.Length;
        int samples = variables * columns.Length;
        long bytes = (long)raster.Columns * raster.Rows * samples * sizeof(double);
        using Tiff tiff = TiffFile.Create(stream, isBig: bytes > LargestClassic);
        Describe(tiff, raster, samples);
        string Name(int variable, int column) =>
            variables == 1 && !areSpots
                ? table.Columns[column]
                : $"{table.GetCell(variable * cells.Length, "variable")} {table.Columns[column]}";
        Locate(
            tiff,
            raster,
            map.Crs,
            [.. Enumerable.Range(0, variables).SelectMany(variable => columns.Select(column => Name(variable, column)))],
            options
        );

        Dictionary<string, double> codes = Enum.GetValues<Cluster>().ToDictionary(Labels.Of, cluster => (double)cluster);
        codes[Labels.Of(ScanDirection.High)] = 1;
        codes[Labels.Of(ScanDirection.Low)] = -1;
        var row = new ResultCell[table.Columns.Count];
        byte[] strip = new byte[raster.Columns * samples * sizeof(double)];
        int area = 0;
        for (int line = 0; line < raster.Rows; line++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            Span<double> values = MemoryMarshal.Cast<byte, double>(strip.AsSpan());
            values.Fill(double.NaN);
            for (; area < cells.Length && cells[area] / raster.Columns == line; area++)
            {
                int next = cells[area] % raster.Columns * samples;
                for (int variable = 0; variable < variables; variable++)
                {
                    table.Fill(variable * cells.Length + area, row);
                    foreach (int column in columns)
                    {
                        values[next++] =
                            !row[column].HasValue ? double.NaN
                            : row[column].Text is { } label ? codes[label]
                            : row[column].Number + row[column].Integer;
                    }
                }
            }
            if (tiff.WriteRawStrip(line, strip, strip.Length) < 0)
                throw new IOException("The GeoTIFF could not be written.");
        }
        if (!tiff.WriteDirectory())
            throw new IOException("The GeoTIFF could not be finished.");
    }

    private static void Describe(Tiff tiff, Raster raster, int samples)
    {
        tiff.SetField(TiffTag.IMAGEWIDTH, raster.Columns);
        tiff.SetField(TiffTag.IMAGELENGTH, raster.Rows);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, samples);
        tiff.SetField(TiffTag.EXTRASAMPLES, samples - 1, new short[samples - 1]);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 8 * sizeof(double));
        tiff.SetField(TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.ROWSPERSTRIP, 1);
    }

    private static void Locate(Tiff tiff, Raster raster, CoordinateSystem? crs, string[] names, RunOptions options)
    {
        void Set(TiffTag tag, TiffType type, Array values)
        {
            if (values.Length == 0)
                return;
            tiff.MergeFieldInfo(
                [
                    new(
                        tag,
                        TiffFieldInfo.Variable2,
                        TiffFieldInfo.Variable2,
                        type,
                        FieldBit.Custom,
                        okToChange: true,
                        passCount: true,
                        $"{tag}"
                    ),
                ],
                1
            );
            tiff.SetField(tag, values.Length, values);
        }
        (Vertex corner, Vertex across, Vertex down) = raster.Placement;
        if (across.Y == 0 && down.X == 0 && down.Y < 0)
        {
            Set(TiffFile.PixelScale, TiffType.DOUBLE, new[] { across.X, -down.Y, 0 });
            Set(TiffFile.TiePoints, TiffType.DOUBLE, new[] { 0, 0, 0, corner.X, corner.Y, 0 });
        }
        else
        {
            Set(
                TiffFile.Transformation,
                TiffType.DOUBLE,
                new[] { across.X, down.X, 0, corner.X, across.Y, down.Y, 0, corner.Y, 0, 0, 0, 0, 0, 0, 0, 1 }
            );
        }
        if ((raster.Keys ?? KeysOf(crs, options)) is { } keys)
        {
            // The corner is that of a cell's area, whatever the input's was.
            Set(
                TiffFile.KeyDirectory,
                TiffType.SHORT,
                keys.Directory.Chunk(4)
                    .SelectMany(entry => entry is [TiffFile.RasterType, ..] ? [TiffFile.RasterType, 0, 1, 1] : entry)
                    .ToArray()
            );
            Set(TiffFile.KeyNumbers, TiffType.DOUBLE, keys.Numbers);
            Set(TiffFile.KeyTexts, TiffType.ASCII, keys.Texts);
        }
        IEnumerable<string> items = names.Select(
            (name, band) => Invariant($"<Item name=\"DESCRIPTION\" sample=\"{band}\" role=\"description\">{EscapedTwice(name)}</Item>")
        );
        Set(TiffFile.Metadata, TiffType.ASCII, Encoding.UTF8.GetBytes($"<GDALMetadata>{string.Concat(items)}</GDALMetadata>\0"));
        Set(TiffFile.NoData, TiffType.ASCII, "nan\0"u8.ToArray());
    }

    /// <summary>GDAL unescapes its metadata twice.</summary>
    private static string EscapedTwice(string text) => SecurityElement.Escape(SecurityElement.Escape(text));

    private static GeoKeys? KeysOf(CoordinateSystem? crs, RunOptions options)
    {
        if (crs is { Epsg: > 0 and < short.MaxValue and int code })
        {
            short[] model = [TiffFile.ModelType, 0, 1, (short)(crs.IsGeographic ? 2 : 1)];
            return new(
                [1, 1, 0, 2, .. model, crs.IsGeographic ? TiffFile.GeographicCode : TiffFile.ProjectedCode, 0, 1, (short)code],
                [],
                []
            );
        }
        if (crs is not null)
        {
            options.Warn(
                Code.CoordinateSystemLost,
                $"The GeoTIFF gets no coordinate system, since the input's has no EPSG code. Its coordinates are the input's."
            );
        }
        return null;
    }
}
