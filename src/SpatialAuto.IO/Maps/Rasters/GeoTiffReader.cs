using System.Xml.Linq;

namespace SpatialAuto.IO;

/// <summary>Reads the first image of a GeoTIFF, with its place on the map, its masks and its sidecars.</summary>
internal sealed class GeoTiffReader(List<TiffDirectory> images, string path, TableOptions options)
{
    private const int SubfileType = 254;
    private const int ExtraSamples = 338;
    private const int FullSizeMask = 4;
    private const short UserDefined = 32767;
    private const short PixelIsPoint = 2;

    private readonly TiffDirectory tags = images[0];
    private readonly RasterSidecars sidecars = new(path);

    public static MapRecords Read(string path, TableOptions options)
    {
        byte[] bytes = InputFile.Read(path);
        return InputFile.Guard(path, "GeoTIFF", () => new GeoTiffReader(TiffDirectory.ReadAll(bytes), path, options).Records());
    }

    private static short? Key(GeoKeys? keys, short name) =>
        keys?.Directory.Chunk(4).Skip(1).FirstOrDefault(entry => entry is [var key, 0, 1, _] && key == name)?[3];

    private static CoordinateSystem? SystemOf(GeoKeys? keys)
    {
        if (Key(keys, TiffFile.ModelType) is not { } model)
            return null;
        bool isGeographic = model == 2;
        var system = new CoordinateSystem(null, null, isGeographic);
        short? code = Key(keys, isGeographic ? TiffFile.GeographicCode : TiffFile.ProjectedCode);
        return code is > 0 and < UserDefined ? system.WithCode("EPSG", code.Value) : system;
    }

    private static void Blank(RasterBand band, double[] mask)
    {
        for (int cell = 0; cell < mask.Length; cell++)
            band.Values[cell] = mask[cell] > 0 ? band.Values[cell] : double.NaN;
    }

    private MapRecords Records()
    {
        var image = new TiffImage(tags, path);
        short[] directory = Array.ConvertAll(tags.Integers((int)TiffFile.KeyDirectory), key => (short)key);
        GeoKeys? keys =
            directory.Length > 0 ? new(directory, tags.Doubles((int)TiffFile.KeyNumbers), tags.Bytes((int)TiffFile.KeyTexts)) : null;
        GridPlacement? placement = sidecars.Placement ?? OwnPlacement(keys) ?? sidecars.WorldFile();
        if (placement is null && tags.Has((int)TiffFile.TiePoints))
        {
            keys = null;
            options.Warn(
                Code.UnstatedCoordinateSystem,
                $"{path:@file} is placed by control points, which are not used, so its coordinates count cells. To place it: gdalwarp {Path.GetFileName(path)} out.tif"
            );
        }

        MapRecords records = Raster.Records(
            path,
            image.Columns,
            Bands(image),
            placement ?? new(new(0, image.Rows), new(1, 0), new(0, -1)),
            options,
            sidecars.System is null ? keys : null
        );
        return records with
        {
            Crs = (records.Shapes is { } shapes ? CoordinateSystem.Parse(sidecars.System, shapes) : null) ?? SystemOf(keys),
        };
    }

    private GridPlacement? OwnPlacement(GeoKeys? keys)
    {
        GridPlacement? found = (
            tags.Doubles((int)TiffFile.Transformation),
            tags.Doubles((int)TiffFile.PixelScale),
            tags.Doubles((int)TiffFile.TiePoints)
        ) switch
        {
            ([var a, var b, _, var x, var c, var d, _, var y, ..], _, _) => new(new(x, y), new(a, c), new(b, d)),
            (_, [var width, var height, ..], [var column, var row, _, var x, var y, ..]) => new(
                new(x - column * width, y + row * height),
                new(width, 0),
                new(0, -height)
            ),
            _ => null,
        };
        return found is { } placement && Key(keys, TiffFile.RasterType) == PixelIsPoint
            ? placement with
            {
                Corner = placement.At(-0.5, -0.5),
            }
            : found;
    }

    private RasterBand[] Bands(TiffImage image)
    {
        double? noData = tags.Text((int)TiffFile.NoData) is [_, ..] code ? RasterSidecars.Number(code) : null;
        XElement[] items = tags.Text((int)TiffFile.Metadata) is [_, ..] xml ? [.. RasterSidecars.ParseXml(xml).Elements("Item")] : [];
        double? Item(string role, int band) =>
            Array.Find(items, item => item.Attribute("role")?.Value == role && item.Attribute("sample")?.Value == Invariant($"{band}"))
                is { } found
                ? RasterSidecars.Number(found.Value)
                : null;
        RasterBand Describe(double[] values, int band) =>
            new(values)
            {
                NoData = noData,
                Scale = Item("scale", band) ?? 1,
                Offset = Item("offset", band) ?? 0,
                AsStored = image.AsStored,
            };
        RasterBand[] bands =
        [
            .. image.Bands(image.AsStored(noData ?? 0), options.CancellationToken).Select(Describe).Select(sidecars.Amend),
        ];

        // A last band that is transparency marks the empty cells, and is no variable.
        if (bands.Length > 1 && tags.Integers(ExtraSamples) is [.., 1 or 2])
        {
            double[] alpha = bands[^1].Values;
            bands = bands[..^1];
            Array.ForEach(bands, band => Blank(band, alpha));
        }
        if (Masks(image) is { } masks)
        {
            for (int band = 0; band < bands.Length; band++)
                Blank(bands[band], masks[Math.Min(band, masks.Length - 1)]);
        }
        return bands;
    }

    /// <summary>One mask for all bands or one for each, from within the file or from beside it.</summary>
    private double[][]? Masks(TiffImage image)
    {
        double[][] Decode(TiffDirectory directory, string source) =>
            new TiffImage(directory, source) is var mask && (mask.Columns, mask.Rows) == (image.Columns, image.Rows)
                ? mask.Bands(0, options.CancellationToken)
                : throw new InvalidDataException("the mask does not have the size of the image.");
        if (images.Skip(1).FirstOrDefault(other => other.Integer(SubfileType, 0) == FullSizeMask) is { } inner)
            return Decode(inner, path);
        return sidecars.MaskPath is { } beside
            ? InputFile.Guard(beside, "mask", () => Decode(TiffDirectory.ReadAll(InputFile.Read(beside))[0], beside))
            : null;
    }
}
