using Microsoft.Data.Sqlite;

namespace SpatialAuto.IO;

/// <summary>Opens SQLite databases. Reading leaves no file beside one, and needs no right to write there.</summary>
internal static class SqliteFile
{
    public static T Read<T>(string path, Func<SqliteConnection, T> read)
    {
        string file = SafeOutput.Resolve(path);
        if (!File.Exists($"{file}-wal") || File.Exists($"{file}-shm"))
        {
            // Even a reader creates the write-ahead log and its index. With no log, no program has such a database open.
            bool isAtRest = !File.Exists($"{file}-wal") && KeepsLog(file);
            using SqliteConnection database = Open(isAtRest ? $"{UriOf(file)}?immutable=1" : file, SqliteOpenMode.ReadOnly);
            return read(database);
        }

        // The log holds the latest changes, and reading it would create its index.
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("spatialauto-");
        try
        {
            string copy = Path.Combine(scratch.FullName, "copy");
            File.Copy(file, copy);
            File.Copy($"{file}-wal", $"{copy}-wal");
            using SqliteConnection database = Open(copy, SqliteOpenMode.ReadOnly);
            return read(database);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    /// <summary>Opens a full path or a URI.</summary>
    public static SqliteConnection Open(string source, SqliteOpenMode mode)
    {
        var database = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = source,
                Mode = mode,
                Pooling = false,
            }.ToString()
        );
        database.Open();
        return database;
    }

    private static string UriOf(string file) => $"file:{Uri.EscapeDataString(file)}";

    private static bool KeepsLog(string file)
    {
        const int VersionAt = 18;
        const int WriteAheadLog = 2;
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        stream.Position = VersionAt;
        return stream.ReadByte() == WriteAheadLog;
    }
}
