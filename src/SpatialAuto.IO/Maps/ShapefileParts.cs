using System.IO.Compression;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>The files of one shapefile, from a folder or a zip archive, whatever the case of their extensions.</summary>
internal sealed record ShapefileParts(string Name, Func<string, byte[]?> Read)
{
    public static readonly string[] Extensions = [".shp", ".shx", ".dbf", ".prj", ".cpg"];

    public static ShapefileParts FromFolder(string path) =>
        new(path, extension => Locate(path, extension) is { } part ? InputFile.Read(part) : null);

    public static ShapefileParts FromArchive(string path, string? layer) =>
        InputFile.Guard(
            path,
            "zip archive",
            () =>
            {
                using var archive = new ZipArchive(new MemoryStream(InputFile.Read(path)));

                // macOS adds a resource file, named ._x, for each file x.
                ZipArchiveEntry[] maps =
                [
                    .. archive.Entries.Where(entry =>
                        entry.Name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase)
                        && !entry.Name.StartsWith("._", StringComparison.Ordinal)
                    ),
                ];
                if (maps.Length == 0)
                {
                    throw new SpatialDataException(
                        Code.UnsupportedFormat,
                        $"{path:@file} holds no shapefile. Unpack it and name the map inside."
                    );
                }
                string stem = InputFile
                    .ChooseLayer(
                        maps,
                        entry => maps.Count(other => other.Name == entry.Name) > 1 ? entry.FullName[..^4] : entry.Name[..^4],
                        layer,
                        path
                    )
                    .FullName[..^4];
                Dictionary<string, byte[]?> parts = Extensions.ToDictionary(
                    extension => extension,
                    extension =>
                        archive.Entries.FirstOrDefault(entry => entry.FullName.Equals(stem + extension, StringComparison.OrdinalIgnoreCase))
                            is { } part
                            ? InputFile.Read(part, path)
                            : null
                );
                return new ShapefileParts($"{path}/{stem}.shp", extension => parts[extension]);
            }
        );

    public static string? Sibling(string path, string extension) => FromFolder(path).Text(extension);

    public string? Text(string extension) => Read(extension) is { } bytes ? Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF') : null;

    private static string? Locate(string path, string extension)
    {
        string exact = Path.ChangeExtension(path, extension);
        string name = Path.GetFileName(exact);
        return File.Exists(exact)
            ? exact
            : Directory
                .EnumerateFiles(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".")
                .Order(StringComparer.Ordinal)
                .FirstOrDefault(file => Path.GetFileName(file).Equals(name, StringComparison.OrdinalIgnoreCase));
    }
}
