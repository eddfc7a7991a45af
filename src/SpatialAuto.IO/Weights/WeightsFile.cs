using System.Globalization;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>Reads and writes GAL, GWT and CSV edge lists (<c>from,to,weight</c>). The extension picks the format.</summary>
public static class WeightsFile
{
    // The layer name in the headers written here. It tells a reader that a GWT's third column is a weight.
    internal const string OwnName = "spatialauto";

    /// <summary>Whether a path has one of the three extensions.</summary>
    internal static bool IsWeightsPath(string path) => FormatOf(path) is ".gal" or ".gwt" or ".csv";

    /// <summary>Reads weights for the areas with these ids, in this order. An area that the file lacks is an island.</summary>
    /// <exception cref="SpatialDataException">The file is damaged, or names an unknown id.</exception>
    public static SpatialWeights Read(string path, IReadOnlyList<string> ids, RunOptions? options = null) =>
        ReadWith(path, ids, new(options ?? new(), ids));

    /// <summary>Writes weights. GAL holds the neighbors only.</summary>
    /// <param name="path">The file, which is replaced only once it is complete.</param>
    /// <param name="weights">The weights.</param>
    /// <param name="ids">The areas' ids.</param>
    /// <param name="idField">The name of the map's id column, which GeoDa reads from the header.</param>
    /// <param name="cancellationToken">Stops the writing.</param>
    /// <exception cref="SpatialDataException">An id has a space, which GAL and GWT cannot hold, or the file cannot be written.</exception>
    public static void Write(
        string path,
        SpatialWeights weights,
        IReadOnlyList<string> ids,
        string? idField = null,
        CancellationToken cancellationToken = default
    )
    {
        RequireWeightsPath(path);
        Numerics.Vectors.RequireLength(ids.Count, weights.Count, "ids");
        if (FormatOf(path) == ".csv")
        {
            SafeOutput.Write(
                path,
                stream => ResultTables.Links(weights, ids).WriteCsv(stream, options: new() { CancellationToken = cancellationToken }),
                cancellationToken
            );
            return;
        }
        if (ids.FirstOrDefault(id => id.Any(char.IsWhiteSpace)) is { } spaced)
        {
            throw new SpatialDataException(
                Code.NotWritten,
                $"GAL and GWT files cannot hold an id with a space, such as '{spaced:@id}'. Use another {Setting.Id}, or write a .csv file."
            );
        }

        SafeOutput.Write(
            path,
            stream =>
            {
                using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
                writer.WriteLine(
                    Invariant(
                        $"0 {weights.Count} {OwnName} {string.Concat((idField ?? "record").Select(letter => char.IsWhiteSpace(letter) ? '_' : letter))}"
                    )
                );
                for (int area = 0; area < weights.Count; area++)
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    string[] neighbors = Array.ConvertAll(weights.NeighborsOf(area).ToArray(), neighbor => ids[neighbor]);
                    if (FormatOf(path) == ".gal")
                    {
                        writer.WriteLine(Invariant($"{ids[area]} {neighbors.Length}\n{string.Join(' ', neighbors)}"));
                    }
                    else
                    {
                        for (int k = 0; k < neighbors.Length; k++)
                            writer.WriteLine(Invariant($"{ids[area]} {neighbors[k]} {weights.WeightsOf(area)[k]}"));
                    }
                }
            },
            cancellationToken
        );
    }

    internal static SpatialWeights ReadWith(string path, IReadOnlyList<string> ids, ReadSettings settings)
    {
        RequireWeightsPath(path);
        var file = new WeightsText(path);
        var index = new IdIndex(ids, settings.IdPattern);

        // Without an id column, GeoDa and spdep number the records from 1 and PySAL from 0.
        bool numbered = settings.AreRowNumbers;
        if (
            !numbered
            && file.AnonymousCount == settings.RecordIds.Count
            && file.Ids.All(id => CellText.IsDigits(id) && index.Find(id, path) < 0)
        )
        {
            settings.Run.Warn(
                Code.RecordNumbers,
                $"{path:@file} has record numbers rather than ids, so it is right only if the map's order has not changed since."
            );
            numbered = true;
        }
        int first = numbered && file.Ids.Contains("0") ? 0 : 1;
        if (first == 0 && file.Ids.Contains(Invariant($"{settings.RecordIds.Count}")))
        {
            throw new SpatialDataException(
                Code.UnmatchedIds,
                $"{path:@file} numbers more areas than the map's {settings.RecordIds.Count}. Check {Setting.Id}."
            );
        }
        string OnMap(string id) =>
            numbered && int.TryParse(id, CultureInfo.InvariantCulture, out int number) && (uint)(number - first) < settings.RecordIds.Count
                ? settings.RecordIds[number - first]
                : id;
        int Find(string id) =>
            index.Find(OnMap(id), path) is >= 0 and var area
                ? area
                : throw new SpatialDataException(
                    Code.UnmatchedIds,
                    $"{path:@file}: the id '{CellText.Shorten(id):@id}' is not on the map, whose ids are like {Phrase.List(ids, 3):@names}. Check {Setting.Id}."
                );
        foreach (string id in file.Areas)
            Find(id);

        Link[] links =
        [
            .. file.Links.Select(link => new Link(
                Find(link.From),
                Find(link.To),
                settings.Binary && (link.Weight > 0 || file.MayHoldDistances) ? 1 : link.Weight
            )),
        ];
        int loops = links.Count(link => link.From == link.To && link.Weight != 0);
        if (loops > 0)
            settings.Run.Note(Code.SelfLinks, $"{path:@file}: {Phrase.Count(loops, "link"):@count} from an area to itself were left out.");
        if (file.MayHoldDistances && links.Any(link => link.Weight != links[0].Weight))
        {
            settings.Run.Warn(
                Code.WeightsMayBeDistances,
                $"{path:@file}: its third column is used as weights. If it holds distances, as GeoDa writes them, give {Setting.Style.To(WeightsStyle.Binary)}."
            );
        }

        return SpatialDataException.WithIds(
            area => ids[area],
            $"{path:@file}",
            () => SpatialWeights.FromLinks(ids.Count, links.Where(link => link.From != link.To))
        );
    }

    internal static string FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static void RequireWeightsPath(string path) =>
        InvalidOptionException.ThrowUnless(
            IsWeightsPath(path),
            Code.InvalidOption,
            $"{path:@file}: a weights file ends in .gal, .gwt or .csv."
        );

    internal sealed record ReadSettings(
        RunOptions Run,
        IReadOnlyList<string> RecordIds,
        bool Binary = false,
        string? IdPattern = null,
        bool AreRowNumbers = false
    );
}
