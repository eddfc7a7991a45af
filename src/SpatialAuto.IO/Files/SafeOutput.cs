using System.ComponentModel;

namespace SpatialAuto.IO;

/// <summary>Writes files beside their destination and then moves them into place, so a failed run leaves the old file whole.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SafeOutput
{
    /// <summary>Writes one file through a stream.</summary>
    /// <exception cref="SpatialDataException">The file cannot be written.</exception>
    public static void Write(string path, Action<Stream> write, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(write);
        if (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal))
        {
            // A device or a pipe cannot be replaced.
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }
        Replace(
            [path],
            temporary =>
            {
                using FileStream stream = File.Create(temporary[0]);
                KeepPermissions(Resolve(path), temporary[0]);
                write(stream);
            },
            cancellationToken
        );
    }

    /// <summary>Refuses an output that cannot be created, or would replace an input or a part of an input shapefile.</summary>
    /// <exception cref="InvalidOptionException">The output is an input.</exception>
    /// <exception cref="SpatialDataException">The output's folder does not exist, or it is itself a folder.</exception>
    public static void CheckDestination(string path, IEnumerable<string> inputs)
    {
        ArgumentNullException.ThrowIfNull(path);
        InvalidOptionException.ThrowUnless(path.Length > 0, Code.ConflictingOptions, $"An output needs a file name.");
        static IEnumerable<string> Parts(string file) =>
            Path.GetExtension(file).ToLowerInvariant() is ".shp" or ".dbf" or ".shx"
                ? ShapefileParts.Extensions.Select(extension => Resolve(Path.ChangeExtension(file, extension)))
                : [Resolve(file)];
        if (
            inputs.FirstOrDefault(input =>
                input.Length > 0 && Parts(input).Intersect(Parts(path), StringComparer.OrdinalIgnoreCase).Any()
            ) is
            { } clash
        )
        {
            throw new InvalidOptionException(Code.OutputIsInput, $"{path:@file} would overwrite the input {clash}. Choose another name.");
        }

        RequireClosedDatabase(path);
        if (Directory.Exists(path))
            throw new SpatialDataException(Code.FileNotFound, $"{path:@file} is a folder. Name a file in it.");
        if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            throw new SpatialDataException(Code.FileNotFound, $"{path:@file}: its folder does not exist. Create it first.");
    }

    /// <summary>Has several temporary files written, then moves them all. A destination whose file was not written is removed.</summary>
    internal static void Replace(string[] paths, Action<string[]> write, CancellationToken cancellation)
    {
        string[] targets = Array.ConvertAll(paths, Resolve);
        string[] temporary = Array.ConvertAll(targets, target => $"{target}.{Path.GetRandomFileName()}.tmp");
        try
        {
            write(temporary);
            cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < paths.Length; i++)
            {
                if (!File.Exists(temporary[i]))
                {
                    File.Delete(targets[i]);
                    continue;
                }
                KeepPermissions(targets[i], temporary[i]);
                File.Move(temporary[i], targets[i], overwrite: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or System.Data.Common.DbException)
        {
            throw new SpatialDataException(Code.NotWritten, $"{paths[0]:@file} could not be written: {error.Message}", error);
        }
        finally
        {
            foreach (string leftover in temporary.Where(File.Exists))
                File.Delete(leftover);
        }
    }

    /// <summary>
    /// SQLite keeps changes in a file beside an open database. Readers would lay them over the new database, and see the old results.
    /// </summary>
    internal static void RequireClosedDatabase(string path)
    {
        string database = Resolve(path);
        if (InputFile.FormatOf(path) != ".gpkg" || Array.Find([database + "-wal", database + "-journal"], File.Exists) is not { } log)
            return;
        throw new SpatialDataException(
            Code.NotWritten,
            $"{path:@file} is open in another program, or was not closed: {Path.GetFileName(log)} lies beside it. Close it there, or choose another name."
        );
    }

    /// <summary>A file that only its owner could read stays so.</summary>
    private static void KeepPermissions(string target, string replacement)
    {
        if (!OperatingSystem.IsWindows() && File.Exists(target))
            File.SetUnixFileMode(replacement, File.GetUnixFileMode(target));
    }

    /// <summary>The full path, with links followed at every level.</summary>
    internal static string Resolve(string path)
    {
        var file = new FileInfo(path);
        try
        {
            if (file.LinkTarget is not null && file.ResolveLinkTarget(returnFinalTarget: true) is { } target)
                return Resolve(target.FullName);
        }
        catch (IOException)
        {
            // A loop of links leads to no file, so there is nothing to protect.
            return file.FullName;
        }
        return file.DirectoryName is { } folder ? Path.Combine(Resolve(folder), file.Name) : file.FullName;
    }
}
