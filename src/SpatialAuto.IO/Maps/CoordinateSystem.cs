using System.Globalization;
using System.Text.RegularExpressions;

namespace SpatialAuto.IO;

/// <summary>A map's coordinate reference system, as far as its file says.</summary>
/// <param name="Wkt">Its well-known text, if given.</param>
/// <param name="Epsg">Its EPSG code, if given.</param>
/// <param name="IsGeographic">Whether coordinates are longitude and latitude.</param>
public sealed partial record CoordinateSystem(string? Wkt, int? Epsg, bool IsGeographic)
{
    internal static CoordinateSystem Wgs84 { get; } =
        new(
            "GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS "
                + "84\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]]",
            4326,
            IsGeographic: true
        );

    /// <summary>Its name or code, and its kind.</summary>
    public override string ToString() =>
        $"{(Wkt?.Split('"') is [_, var name, ..] ? name : Epsg is { } code ? $"EPSG:{code}" : "unnamed")} "
        + $"({(IsGeographic ? "longitude and latitude" : "planar")})";

    /// <summary>Reads well-known text or a code such as <c>urn:ogc:def:crs:EPSG::6668</c>; null if it is neither.</summary>
    internal static CoordinateSystem? Parse(string? text, ShapeList shapes)
    {
        text = text?.Trim('\uFEFF', ' ', '\r', '\n', '\0');
        if (text is null)
            return null;
        if (text.Contains('['))
        {
            bool Has(string word) => text.Contains(word, StringComparison.OrdinalIgnoreCase);
            return new(text, null, !Has("PROJCS[") && !Has("PROJCRS[") && (Has("GEOGCS[") || Has("GEOGCRS[") || Has("GEODCRS[")));
        }
        if (text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase))
            return Wgs84;
        if (EpsgCode().Match(text) is not { Success: true } match)
            return null;

        // Without the EPSG database the coordinates must tell: no projected map fits within ±90 meters of the origin.
        int code = int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture);
        return code == Wgs84.Epsg ? Wgs84 : new(null, code, FitsDegrees(shapes));
    }

    internal static bool FitsDegrees(ShapeList shapes) =>
        new Box(-180.001, -90.001, 360.001, 90.001).Contains(Box.Around(shapes.Vertices.AsSpan(0, shapes.VertexCount)));

    [GeneratedRegex(@"EPSG.*?([0-9]{4,6})$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex EpsgCode();
}
