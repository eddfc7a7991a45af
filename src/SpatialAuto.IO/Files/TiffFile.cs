using BitMiracle.LibTiff.Classic;

namespace SpatialAuto.IO;

/// <summary>Opens TIFF streams for writing, and names the tags that GeoTIFF and GDAL add.</summary>
internal static class TiffFile
{
    public const TiffTag PixelScale = (TiffTag)33550;
    public const TiffTag TiePoints = (TiffTag)33922;
    public const TiffTag Transformation = (TiffTag)34264;
    public const TiffTag KeyDirectory = (TiffTag)34735;
    public const TiffTag KeyNumbers = (TiffTag)34736;
    public const TiffTag KeyTexts = (TiffTag)34737;
    public const TiffTag Metadata = (TiffTag)42112;
    public const TiffTag NoData = (TiffTag)42113;

    // The keys of the directory.
    public const short ModelType = 1024;
    public const short RasterType = 1025;
    public const short GeographicCode = 2048;
    public const short ProjectedCode = 3072;

    public static Tiff Create(Stream stream, bool isBig) =>
        Tiff.ClientOpen("raster", isBig ? "w8" : "w", stream, new OpenStream())
        ?? throw new IOException("The TIFF header could not be written.");

    private sealed class OpenStream : TiffStream
    {
        public override void Close(object clientData) { }
    }
}
