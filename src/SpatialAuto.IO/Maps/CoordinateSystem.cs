using System.Globalization;
using System.Text.RegularExpressions;

namespace SpatialAuto.IO;

/// <summary>A map's coordinate reference system, as far as its file says. Of a compound system, it is the horizontal part.</summary>
/// <param name="Wkt">Its well-known text, if given.</param>
/// <param name="Epsg">Its EPSG code, if given or recognized.</param>
/// <param name="IsGeographic">Whether coordinates are longitude and latitude.</param>
public sealed partial record CoordinateSystem(string? Wkt, int? Epsg, bool IsGeographic)
{
    // Files round the degree to as few as seven digits.
    private const double DegreeRounding = 1e-4;

    private const int Wgs84Code = 4326;
    private const double DegreesPerGrad = 0.9;

    // The geographic systems of the EPSG database whose unit is the grad.
    private static readonly int[] InGrads = [4807, 4810, 4811, 4816, 4821, 4901, 4902];

    /// <summary>Its code in Esri's register, if it is known by that alone.</summary>
    public int? EsriCode { get; init; }

    /// <summary>The length of a planar system's unit, if its text gives one. Null for Mercator's, whose meters hold only at the equator.</summary>
    public double? MetersPerUnit
    {
        get
        {
            if (IsGeographic || Wkt is null || WktNode.Parse(Wkt)?.Horizontal is not { } root)
                return null;
            string method = (root.Child("PROJECTION") ?? root.Child("CONVERSION")?.Child("METHOD"))?.Values.FirstOrDefault() ?? "";
            if (StretchedProjection().IsMatch(method))
                return null;
            double? meters = (root.Child("UNIT", "LENGTHUNIT") ?? root.Child("AXIS")?.Child("LENGTHUNIT"))?.Number(1);
            return meters is > 0 and < double.PositiveInfinity ? meters : null;
        }
    }

    internal static CoordinateSystem Wgs84 { get; } =
        new(
            "GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS "
                + "84\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]]",
            Wgs84Code,
            IsGeographic: true
        );

    /// <summary>Its definition as GeoParquet holds it, if it came from there.</summary>
    internal string? ProjJson { get; init; }

    internal bool IsWgs84 => Epsg == Wgs84Code;

    /// <summary>Whether it has a code or well-known text. Otherwise only the format that it came from can hold it.</summary>
    internal bool IsPortable => Wkt is not null || Authority is not null;

    /// <summary>The register and the code in it, if there is one.</summary>
    internal (string Register, int Number)? Authority =>
        Epsg is { } epsg ? ("EPSG", epsg)
        : EsriCode is { } esri ? ("ESRI", esri)
        : null;

    /// <summary>What turns longitudes and latitudes into degrees; 1 for a planar system.</summary>
    internal double DegreesPerUnit
    {
        get
        {
            if (!IsGeographic)
                return 1;
            if (Wkt is null || WktNode.Parse(Wkt)?.Horizontal.RadiansPerUnit is not { } radians)
                return InGrads.Contains(Epsg ?? 0) ? DegreesPerGrad : 1;

            double degrees = double.RadiansToDegrees(radians);
            return Math.Abs(degrees - 1) < DegreeRounding ? 1 : degrees;
        }
    }

    /// <summary>Its name or code, and its kind.</summary>
    public override string ToString()
    {
        string? code = Authority is var (register, number) ? Invariant($"{register}:{number}") : null;
        string name = Wkt?.Split('"') is [_, var given, ..] ? given : code ?? "unnamed";
        return $"{name} ({(IsGeographic ? "longitude and latitude" : "planar")})";
    }

    /// <summary>Reads well-known text or a code such as <c>urn:ogc:def:crs:EPSG::6668</c>; null if it is neither.</summary>
    internal static CoordinateSystem? Parse(string? text, ShapeList shapes)
    {
        text = text?.Trim('\uFEFF', ' ', '\r', '\n', '\0');
        if (text is null)
            return null;
        if (text.Contains('['))
            return WktNode.Parse(text) is { } root ? FromWkt(root) : null;
        if (text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase) || text.EndsWith("CRS84h", StringComparison.OrdinalIgnoreCase))
            return Wgs84;

        // A compound system lists its horizontal part first.
        if (RegisteredCode().Match(text) is not { Success: true } match)
            return null;

        // Without the registers the coordinates must tell: no projected map fits within ±90 meters of the origin.
        int code = int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture);
        return new CoordinateSystem(null, null, Degrees.Fit(shapes) || InGrads.Contains(code)).WithCode(match.Groups[1].Value, code);
    }

    /// <summary>The system of shapes in memory, which is planar unless their SRID says otherwise.</summary>
    internal static CoordinateSystem OfSrid(int? srid, ShapeList shapes) =>
        srid == Wgs84Code ? Wgs84 : new(null, srid, Degrees.MetricOf(srid, shapes) == Metric.GreatCircle);

    /// <summary>Whether another system is the same one; null if their descriptions cannot be compared.</summary>
    internal bool? Matches(CoordinateSystem other) =>
        IsGeographic != other.IsGeographic ? false
        : Authority is not null && Authority == other.Authority ? true
        : Epsg is not null && other.Epsg is not null ? false
        : Parameters() is { } own && other.Parameters() is { } theirs ? own.SequenceEqual(theirs)
        : null;

    /// <summary>The ellipsoid's radius and the projection's parameters, without the 0s and 1s that some dialects leave out.</summary>
    private float[]? Parameters()
    {
        static IEnumerable<double?> Collect(WktNode node) =>
            node.Keyword is "PARAMETER" or "SPHEROID" or "ELLIPSOID" ? [node.Number(1)] : node.Children.SelectMany(Collect);
        return Wkt is not null && WktNode.Parse(Wkt) is { } root
            ? [.. Collect(root).OfType<double>().Select(number => (float)number).Except([0, 1]).Order()]
            : null;
    }

    /// <summary>The same system with a code from a register, if that is one of the two that are known.</summary>
    internal CoordinateSystem WithCode(string register, int code) =>
        register.ToUpperInvariant() switch
        {
            // 4979 is WGS 84 with heights.
            "EPSG" when code is Wgs84Code or 4979 => Wgs84 with { Wkt = Wkt ?? Wgs84.Wkt },
            "EPSG" => this with { Epsg = code },
            "ESRI" => this with { EsriCode = code },
            _ => this,
        };

    private static CoordinateSystem FromWkt(WktNode root)
    {
        WktNode horizontal = root.Horizontal;
        var system = new CoordinateSystem(root.IsCompound ? horizontal.Text : root.Text, null, horizontal.IsGeographic);
        if (
            horizontal.Child("AUTHORITY", "ID")?.Values is [var register, var number, ..]
            && int.TryParse(number, CultureInfo.InvariantCulture, out int code)
        )
        {
            system = system.WithCode(register, code);
        }
        bool isWgs84 =
            system is { Authority: null, IsGeographic: true, DegreesPerUnit: 1 }
            && Wgs84Datum().IsMatch(horizontal.Child("DATUM", "ENSEMBLE")?.Values.FirstOrDefault() ?? "")
            && (horizontal.Child("PRIMEM")?.Number(1) ?? 0) == 0;
        return isWgs84 ? system with { Epsg = Wgs84Code } : system;
    }

    [GeneratedRegex(@"(EPSG|ESRI)[^,+]*?([0-9]{4,6})(?![0-9.])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RegisteredCode();

    [GeneratedRegex("^Mercator|Pseudo.Mercator", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StretchedProjection();

    [GeneratedRegex("^(D_)?(WGS[_ ]?(19)?84|World Geodetic System 1984)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Wgs84Datum();
}
