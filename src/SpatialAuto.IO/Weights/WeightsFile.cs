using System.Globalization;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>Reads and writes GAL, GWT (or KWT) and CSV edge lists (<c>from,to,weight</c>), and reads matrices and ArcGIS's files.</summary>
public static class WeightsFile
{
    // The layer name in the headers written here. It tells a reader that a GWT's third column is a weight.
    internal const string OwnName = "spatialauto";
    internal const string NoIdField = "record";

    /// <summary>Whether a path has the extension of a weights file.</summary>
    public static bool IsWeightsPath(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return FormatOf(path) is ".gal" or ".gwt" or ".kwt" or ".csv" or ".txt" or ".dbf" or ".swm";
    }

    /// <summary>Reads weights for the areas with these ids, in this order. An area that the file lacks is an island.</summary>
    /// <exception cref="SpatialDataException">The file is damaged, or names an unknown id.</exception>
    public static SpatialWeights Read(string path, IReadOnlyList<string> ids, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Read(path, new WeightsTarget(ids, ids), new(), options ?? new());
    }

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
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(weights);
        ArgumentNullException.ThrowIfNull(ids);
        InvalidOptionException.ThrowUnless(
            FormatOf(path) is ".gal" or ".gwt" or ".kwt" or ".csv",
            Code.InvalidOption,
            $"{path:@file}: weights are written as .gal, .gwt, .kwt or .csv."
        );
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
                        $"0 {weights.Count} {OwnName} {string.Concat((idField ?? (AreRecordNumbers(ids) ? NoIdField : "unknown")).Select(letter => char.IsWhiteSpace(letter) ? '_' : letter))}"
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

    internal static SpatialWeights Read(string path, WeightsTarget target, Use use, RunOptions options)
    {
        RequireWeightsPath(path);
        return Interruptible.Read(() => ReadLinks(path, target, use, options), options.CancellationToken);
    }

    private static SpatialWeights ReadLinks(string path, WeightsTarget target, Use use, RunOptions options)
    {
        var file = new WeightsText(path);
        options.CancellationToken.ThrowIfCancellationRequested();
        if (use.AreDistances && !file.IsMatrix)
            throw new SpatialDataException(Code.UnsupportedFormat, $"{path:@file} lists links. Distances are read from a square matrix.");
        Dictionary<string, int> positions = new WeightsMatcher(file, path, target, options).Match();

        // A distance of zero is a link, where a weight of zero is none.
        double WeightOf(double given) => use.IgnoresWeights && (given > 0 || file.MayHoldDistances) ? 1 : given;
        Link[] links = [.. file.Links.Select(link => new Link(positions[link.From], positions[link.To], WeightOf(link.Weight)))];
        int loops = links.Count(link => link.From == link.To && link.Weight != 0);
        if (loops > 0)
            options.Note(Code.SelfLinks, $"{path:@file}: {Phrase.Count(loops, "link"):@count} from an area to itself were left out.");
        if (file.MayHoldDistances && links.Any(link => link.Weight != links[0].Weight))
        {
            options.Warn(
                Code.WeightsMayBeDistances,
                $"{path:@file}: its third column is used as weights. If it holds distances, as GeoDa writes them, give {Setting.Style.To(WeightsStyle.Equal)}."
            );
        }

        SpatialWeights weights = SpatialDataException.WithIds(
            area => target.Ids[area],
            $"{path:@file}",
            () => SpatialWeights.FromLinks(target.Ids.Count, links.Where(link => link.From != link.To))
        );
        if (use is { AreDistances: false, IgnoresWeights: false } && file.IsMatrix && WeightsMatrix.LooksLikeDistances(weights))
        {
            options.Warn(
                Code.WeightsMayBeDistances,
                $"{path:@file} looks like distances, but is used as weights, so the farthest areas count most. To build weights from it, "
                    + $"give {Setting.Space} {path}:matrix, and for {Setting.Rule} a rule such as inverse:1."
            );
        }
        if (!use.AddsReverses && weights.LinkCount > 1 && !weights.Links.Any(link => weights.HasLink(link.To, link.From)))
        {
            options.Warn(
                Code.OneWayLinks,
                $"{path:@file}: no link has its reverse. If each pair is listed once, give {Setting.Symmetric}."
            );
        }
        return weights;
    }

    private static bool AreRecordNumbers(IReadOnlyList<string> ids)
    {
        // A condition leaves gaps in the numbers.
        int[] numbers = [.. ids.Select(id => int.TryParse(id, CultureInfo.InvariantCulture, out int number) && id[0] != '0' ? number : 0)];
        return numbers.Index().All(entry => entry.Item > (entry.Index == 0 ? 0 : numbers[entry.Index - 1]));
    }

    internal static string FormatOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    private static void RequireWeightsPath(string path) =>
        InvalidOptionException.ThrowUnless(
            IsWeightsPath(path),
            Code.InvalidOption,
            $"{path:@file}: a weights file ends in .gal, .gwt, .kwt, .csv, .txt, .dbf or .swm."
        );

    /// <summary>What will be done with the links, which decides what is worth a warning.</summary>
    internal sealed record Use(bool IgnoresWeights = false, bool AddsReverses = false, bool AreDistances = false);
}
