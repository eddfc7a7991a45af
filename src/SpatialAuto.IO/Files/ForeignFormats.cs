namespace SpatialAuto.IO;

/// <summary>Knows formats that are not read by their first bytes, and says how to convert them.</summary>
internal static class ForeignFormats
{
    public static void Refuse(ReadOnlySpan<byte> bytes, string path)
    {
        if (StatisticsProgram(bytes) is { } program)
        {
            throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{path:@file} is a data file of {program:@format}, which is not read. Export it from there as CSV."
            );
        }
        string name = Path.GetFileName(path);
        string raster = $"gdal_translate {name} out.tif";
        string variable = $"gdal_translate NETCDF:{name}:VARIABLE out.tif";
        string layer = $"ogr2ogr out.gpkg {name}";
        (string Format, string Command)? known = bytes switch
        {
            [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] => ("netCDF", variable),
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] => ("netCDF-4 or HDF5", variable),
            [0x0E, 3, 0x13, 1, ..] => ("HDF4", raster),
            [(byte)'G', (byte)'R', (byte)'I', (byte)'B', _, _, _, 1 or 2, ..] => ("GRIB", raster),
            [0, 0, 0, 0x0C, (byte)'j', (byte)'P', ..] => ("JPEG 2000", raster),
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => ("PNG", raster),
            [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] => ("TIFF under another extension", raster),
            [(byte)'f', (byte)'g', (byte)'b', 3, ..] => ("FlatGeobuf", layer),
            _ when bytes.StartsWith("EHFA_HEADER_TAG"u8) => ("Erdas Imagine", raster),
            _ when bytes.StartsWith("ARROW1\0"u8) => ("Arrow or Feather", layer),
            _ when bytes.StartsWith("SQLite format 3\0"u8) => ("SQLite", layer),
            _ => null,
        };
        if (known is var (format, command))
        {
            throw new SpatialDataException(
                Code.UnsupportedFormat,
                $"{path:@file} is {format:@format}, which is not read. Convert it with GDAL: {command}"
            );
        }
    }

    private static string? StatisticsProgram(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            // Up to Stata 12: the format's number, the byte order, and then 1 and 0.
            [>= 102 and <= 115, 1 or 2, 1, 0, ..] => "Stata",
            _ when bytes.StartsWith("<stata_dta>"u8) => "Stata",
            _ when bytes.StartsWith("$FL2@(#)"u8) || bytes.StartsWith("$FL3@(#)"u8) => "SPSS",
            [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xC2, 0xEA, 0x81, 0x60, ..] => "SAS",
            _ when bytes.StartsWith("HEADER RECORD*******LIB"u8) => "SAS",
            _ when bytes.StartsWith("X\n\0\0\0"u8) || bytes.StartsWith("RDX2\n"u8) || bytes.StartsWith("RDX3\n"u8) => "R",
            _ => null,
        };
}
