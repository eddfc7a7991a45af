using System.Text;
using System.Xml.Linq;

namespace SpatialAuto.IO;

/// <summary>Reads the first image of a GeoTIFF, with its place on the map, its masks and its sidecars.</summary>
internal sealed class GeoTiffReader(List<TiffDirectory> images, string path, TableOptions options)
{
    private const int SubfileType = 254;
    private const int ExtraSamples = 338;
    private const int Overview = 1;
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

    private static CoordinateSystem? SystemOf(GeoKeys? keys, ShapeList? shapes)
    {
        const string EsriMark = "ESRI PE String = ";
        const short Geographic = 2;
        if (Key(keys, TiffFile.ModelType) is not { } model || keys is null)
            return null;

        // ArcGIS calls the model user-defined, and puts well-known text in a citation.
        string[] citations = Encoding.UTF8.GetString(keys.Texts).Split('|');
        string? esriText = Array.Find(citations, text => text.StartsWith(EsriMark, StringComparison.Ordinal))?[EsriMark.Length..];
        CoordinateSystem? described = shapes is null ? null : CoordinateSystem.Parse(esriText, shapes);
        bool hasDegreesOnly = Key(keys, TiffFile.GeographicCode) is not null && Key(keys, TiffFile.ProjectedCode) is null;
        bool isGeographic = model == UserDefined ? described?.IsGeographic ?? hasDegreesOnly : model == Geographic;
        CoordinateSystem system = described?.IsGeographic == isGeographic ? described : new(null, null, isGeographic);
        short? code = Key(keys, isGeographic ? TiffFile.GeographicCode : TiffFile.ProjectedCode);
        return code is > 0 and < UserDefined ? system.WithCode("EPSG", code.Value) : system;
    }

    private static bool IsPage(TiffDirectory image) => (image.Integer(SubfileType, 0) & (Overview | FullSizeMask)) == 0;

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

        if (images.FindIndex(1, IsPage) is > 0 and var second)
        {
            options.Note(
                Code.SheetChosen,
                $"{path:@file} holds several images, and only the first is read. To take out the next: "
                    + $"gdal_translate GTIFF_DIR:{second + 1}:{Path.GetFileName(path)} out.tif"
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
            Crs = (records.Shapes is { } shapes ? CoordinateSystem.Parse(sidecars.System, shapes) : null) ?? SystemOf(keys, records.Shapes),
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
        string? Item(string role, int band) =>
            Array
                .Find(items, item => item.Attribute("role")?.Value == role && item.Attribute("sample")?.Value == Invariant($"{band}"))
                ?.Value;
        RasterBand Describe(double[] values, int band) =>
            new(values)
            {
                NoData = noData,
                Description = System.Net.WebUtility.HtmlDecode(Item("description", band)),
                Scale = RasterSidecars.Number(Item("scale", band) ?? "1"),
                Offset = RasterSidecars.Number(Item("offset", band) ?? "0"),
                AsStored = image.AsStored,
            };
        RasterBand[] bands =
        [
            .. image.Bands(image.AsStored(noData ?? 0), options.CancellationToken).Select(Describe).Select(sidecars.Amend),
        ];

        // A last band that is transparency marks the empty cells, and is no variable. GDAL marks any fourth band of bytes so, and
        // takes that back in its own metadata.
        string? color = sidecars.ColorOf(bands.Length - 1) ?? Item("colorinterp", bands.Length - 1);
        bool isAlpha = color?.Equals("Alpha", StringComparison.OrdinalIgnoreCase) ?? tags.Integers(ExtraSamples) is [.., 1 or 2];
        if (bands.Length > 1 && isAlpha)
        {
            double[] alpha = bands[^1].Values;
            MentionShades(alpha, bands.Length);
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

    /// <summary>Transparency is mostly on or off, so a band with more values may be data that was marked by default.</summary>
    private void MentionShades(double[] alpha, int band)
    {
        if (!alpha.Distinct().Skip(2).Any())
            return;
        options.Note(
            Code.ColumnsSkipped,
            $"{path:@file} marks band {band} as transparency, so it is no column, and cells where it is 0 are left out. If it holds data: "
                + $"gdal_translate -colorinterp_{band} undefined {Path.GetFileName(path)} out.tif"
        );
    }

    /// <summary>One mask for all bands or one for each, from within the file or from beside it.</summary>
    private double[][]? Masks(TiffImage image)
    {
        double[][] Decode(TiffDirectory directory, string source) =>
            new TiffImage(directory, source) is var mask && (mask.Columns, mask.Rows) == (image.Columns, image.Rows)
                ? mask.Bands(0, options.CancellationToken)
                : throw new InvalidDataException("the mask does not have the size of the image.");
        IEnumerable<TiffDirectory> companions = images.Skip(1).TakeWhile(other => !IsPage(other));
        if (companions.FirstOrDefault(other => other.Integer(SubfileType, 0) == FullSizeMask) is { } inner)
            return Decode(inner, path);
        return sidecars.MaskPath is { } beside
            ? InputFile.Guard(beside, "mask", () => Decode(TiffDirectory.ReadAll(InputFile.Read(beside))[0], beside))
            : null;
    }
}
