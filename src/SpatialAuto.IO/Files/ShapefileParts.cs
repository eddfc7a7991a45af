using System.IO.Compression;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>The files of one shapefile, from a folder or a zip archive, whatever the case of their extensions.</summary>
internal sealed record ShapefileParts(string Name, Func<string, byte[]?> Read)
{
    public static readonly string[] Extensions = [".shp", ".shx", ".dbf", ".prj", ".cpg"];

    public static ShapefileParts FromFolder(string path) =>
        new(path, extension => Locate(path, extension) is { } part ? InputFile.Read(part) : null);

    /// <summary>The shapefile in an archive, or null if it holds none.</summary>
    public static ShapefileParts? FromArchive(ZipArchive archive, string path, string? layer)
    {
        ZipArchiveEntry[] maps = InputFile.Entries(archive, ".shp");
        if (maps.Length == 0)
            return null;
        string NameOf(ZipArchiveEntry entry) => maps.Count(other => other.Name == entry.Name) > 1 ? entry.FullName[..^4] : entry.Name[..^4];
        string stem = InputFile.ChooseLayer(maps, NameOf, layer, path).FullName[..^4];
        byte[]? Read(string extension) =>
            archive.Entries.FirstOrDefault(entry => entry.FullName.Equals(stem + extension, StringComparison.OrdinalIgnoreCase)) is { } part
                ? InputFile.Read(part, path)
                : null;
        Dictionary<string, byte[]?> parts = Extensions.ToDictionary(extension => extension, Read);
        return new($"{path}/{stem}.shp", extension => parts[extension]);
    }

    public static string? Sibling(string path, string extension) => FromFolder(path).Text(extension);

    public string? Text(string extension) => Read(extension) is { } bytes ? Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF') : null;

    public static string? Locate(string path, string extension)
    {
        string exact = Path.ChangeExtension(path, extension);
        if (File.Exists(exact))
            return exact;
        string name = Path.GetFileName(exact);
        string[] files = Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
        string[] matches = Array.FindAll(files, file => Path.GetFileName(file).Equals(name, StringComparison.OrdinalIgnoreCase));
        return matches.Length == 0 ? null : matches.Min(StringComparer.Ordinal);
    }
}
