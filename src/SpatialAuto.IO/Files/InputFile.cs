using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace SpatialAuto.IO;

/// <summary>Reads files and archive entries whole, within limits, and words what goes wrong.</summary>
internal static class InputFile
{
    public const long MaxBytes = 2_000_000_000;

    public static void RequireExists(string path)
    {
        if (Directory.Exists(path))
            throw new SpatialDataException(Code.FileNotFound, $"{path:@file} is a folder. Name a file in it.");
        if (!File.Exists(path))
            throw new SpatialDataException(Code.FileNotFound, $"{path:@file}: the file was not found. Check the path.");
    }

    public static byte[] Read(string path)
    {
        RequireExists(path);
        return Guard(
            path,
            "file",
            () =>
            {
                // Spreadsheets keep a file open for writing while it is shown.
                using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
                if (!stream.CanSeek)
                    return ReadToEnd(stream, MaxBytes, path);
                CheckSize(stream.Length, path);
                byte[] bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
                stream.ReadExactly(bytes);
                return bytes;
            }
        );
    }

    /// <summary>Unpacks an entry and checks it against its checksum, which <see cref="ZipArchive"/> does not.</summary>
    public static byte[] Read(ZipArchiveEntry entry, string path)
    {
        CheckSize(entry.Length, $"{path}: {entry.FullName}, unpacked,");
        if (entry.IsEncrypted)
            throw new SpatialDataException(Code.UnsupportedFormat, $"{path:@file} is encrypted. Unpack it first.");
        using Stream stream = entry.Open();
        byte[] bytes = ReadToEnd(stream, entry.Length, path);
        return Crc32.HashToUInt32(bytes) == entry.Crc32
            ? bytes
            : throw new SpatialDataException(
                Code.DamagedFile,
                $"{path:@file} is damaged: {entry.FullName} fails its checksum. Get the file again."
            );
    }

    /// <summary>A file's bytes, unpacked if they are gzipped, as Eurostat's downloads are.</summary>
    public static byte[] ReadUnpacked(string path)
    {
        byte[] bytes = Read(path);
        if (bytes is not [0x1F, 0x8B, 8, _, _, _, _, _, ..])
            return bytes;
        byte[] unpacked = Guard(
            path,
            "gzip file",
            () =>
            {
                using var stream = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
                return ReadToEnd(stream, MaxBytes, path);
            }
        );

        // A stream that was cut short unpacks without complaint. A whole one ends in its last part's checksum and length.
        uint lastLength = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^4));
        bool isWhole =
            lastLength <= unpacked.Length
            && Crc32.HashToUInt32(unpacked.AsSpan(^(int)lastLength)) == BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^8));
        return isWhole
            ? unpacked
            : throw new SpatialDataException(Code.DamagedFile, $"{path:@file} is truncated or damaged. Get the file again.");
    }

    /// <summary>The extension that tells the format, in lower case and before any <c>.gz</c>.</summary>
    public static string FormatOf(string path) =>
        Path.GetExtension(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path).ToLowerInvariant();

    /// <summary>The files in an archive that have one of the extensions. macOS adds a resource file, named ._x, for each file x.</summary>
    public static ZipArchiveEntry[] Entries(ZipArchive archive, params string[] extensions) =>
        [
            .. archive.Entries.Where(entry =>
                extensions.Contains(FormatOf(entry.Name)) && !entry.Name.StartsWith("._", StringComparison.Ordinal)
            ),
        ];

    public static void CheckSize(long bytes, string name)
    {
        if (bytes is > MaxBytes or < 0)
            throw new SpatialDataException(Code.LimitExceeded, $"{name:@name} has {bytes:N0} bytes; the limit is {MaxBytes:@limit:N0}.");
    }

    /// <summary>Runs a reader that others wrote, whose exceptions on a damaged file are many and undocumented.</summary>
    public static T Guard<T>(string path, string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is not (SpatialDataException or InvalidOptionException or OperationCanceledException or OutOfMemoryException))
        {
            throw new SpatialDataException(
                Code.DamagedFile,
                $"{path:@file} is not a readable {kind}: {error.Message.ReplaceLineEndings(" ")}",
                error
            );
        }
    }

    /// <summary>Picks the named layer, or the only one.</summary>
    public static T ChooseLayer<T>(IReadOnlyList<T> layers, Func<T, string> nameOf, string? wanted, string path)
    {
        T[] matches = [.. layers.Where(layer => wanted is null || nameOf(layer) == wanted)];
        if (matches.Length == 0)
            matches = [.. layers.Where(layer => nameOf(layer).Equals(wanted, StringComparison.OrdinalIgnoreCase))];
        if (matches.Length == 1)
            return matches[0];
        if (layers.Count == 0)
            throw new SpatialDataException(Code.UnknownLayer, $"{path:@file} holds no map layer.");
        string problem = wanted is null ? "several layers" : $"no single layer '{wanted}'";
        throw new SpatialDataException(
            Code.UnknownLayer,
            $"{path:@file} has {problem}. Choose with {Setting.Layer}: {Phrase.List([.. layers.Select(nameOf)], 30):@names}."
        );
    }

    private static byte[] ReadToEnd(Stream stream, long limit, string path)
    {
        using var collected = new MemoryStream();
        byte[] buffer = new byte[1 << 16];
        for (int read = stream.Read(buffer); read > 0; read = stream.Read(buffer))
        {
            if (collected.Length + read > limit)
            {
                throw new SpatialDataException(
                    Code.LimitExceeded,
                    $"{path:@file} holds more than the {limit:@limit:N0} bytes allowed or declared."
                );
            }
            collected.Write(buffer, 0, read);
        }

        return collected.ToArray();
    }
}
