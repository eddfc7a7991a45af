using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace SpatialAuto.IO;

/// <summary>The files beside a raster that change its meaning. As in GDAL, an .aux.xml overrides the raster, and a world file does not.</summary>
internal sealed class RasterSidecars
{
    private readonly string path;
    private readonly string auxiliaryPath;
    private readonly XElement? auxiliary;

    public RasterSidecars(string path)
    {
        this.path = path;
        auxiliaryPath = $"{path}.aux.xml";
        if (File.Exists(auxiliaryPath))
            auxiliary = Guard(() => ParseXml(Encoding.UTF8.GetString(InputFile.Read(auxiliaryPath))));
    }

    /// <summary>The coordinate system as well-known text.</summary>
    public string? System => auxiliary?.Element("SRS")?.Value;

    public GridPlacement? Placement =>
        auxiliary?.Element("GeoTransform") is not { } transform ? null
        : Guard(() => Numbers(transform.Value)) is [var x, var acrossX, var downX, var y, var acrossY, var downY]
            ? new(new(x, y), new(acrossX, acrossY), new(downX, downY))
        : throw new SpatialDataException(Code.DamagedFile, $"{auxiliaryPath:@file}: its GeoTransform does not have six numbers.");

    public string? MaskPath => File.Exists($"{path}.msk") ? $"{path}.msk" : null;

    public static XElement ParseXml(string text)
    {
        using var reader = XmlReader.Create(new StringReader(text.TrimStart('\uFEFF')), new() { DtdProcessing = DtdProcessing.Prohibit });
        return XElement.Load(reader);
    }

    /// <summary>A number as C prints it.</summary>
    public static double Number(string text) =>
        text.Trim().ToUpperInvariant() switch
        {
            "NAN" or "-NAN" or "1.#QNAN" or "-1.#QNAN" or "-1.#IND" => double.NaN,
            "INF" or "1.#INF" => double.PositiveInfinity,
            "-INF" or "-1.#INF" => double.NegativeInfinity,
            var plain => double.Parse(plain.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture),
        };

    public GridPlacement? WorldFile()
    {
        string[] extensions = [".tfw", ".tifw", ".tiffw", ".wld"];
        if (extensions.Select(extension => ShapefileParts.Locate(path, extension)).OfType<string>().FirstOrDefault() is not { } world)
        {
            return null;
        }
        string[] words = Encoding.UTF8.GetString(InputFile.Read(world)).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (
            InputFile.Guard(world, "world file", () => Array.ConvertAll(words, Number))
            is not [var acrossX, var acrossY, var downX, var downY, var x, var y]
        )
        {
            throw new SpatialDataException(Code.DamagedFile, $"{world:@file} does not have the six numbers of a world file.");
        }

        // It gives the center of the first cell.
        var centered = new GridPlacement(new(x, y), new(acrossX, acrossY), new(downX, downY));
        return centered with { Corner = centered.At(-0.5, -0.5) };
    }

    public RasterBand Amend(RasterBand band, int index)
    {
        double? Given(string name) => EntryOf(index)?.Element(name) is { } element ? Guard(() => Number(element.Value)) : null;
        return band with
        {
            NoData = Given("NoDataValue") ?? band.NoData,
            Scale = Given("Scale") ?? band.Scale,
            Offset = Given("Offset") ?? band.Offset,
        };
    }

    /// <summary>What a band stands for in a picture, such as Red or Alpha.</summary>
    public string? ColorOf(int index) => EntryOf(index)?.Element("ColorInterp")?.Value;

    private XElement? EntryOf(int index) =>
        auxiliary?.Elements("PAMRasterBand").FirstOrDefault(entry => entry.Attribute("band")?.Value == Invariant($"{index + 1}"));

    private static double[] Numbers(string list) => Array.ConvertAll(list.Split(','), Number);

    private T Guard<T>(Func<T> read) => InputFile.Guard(auxiliaryPath, "GDAL sidecar", read);
}
