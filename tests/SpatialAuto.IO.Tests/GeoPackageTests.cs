using Microsoft.Data.Sqlite;

namespace SpatialAuto.IO.Tests;

public sealed class GeoPackageTests : FileTest
{
    private const string Contents =
        "CREATE TABLE gpkg_contents (table_name, data_type); INSERT INTO gpkg_contents VALUES ('t', 'attributes');";

    private const string Logged = "PRAGMA journal_mode = WAL; CREATE TABLE t (v); INSERT INTO t VALUES (1), (2);";

    [Fact]
    public void AFolderThatCannotBeWrittenIsReadAndNotTouched()
    {
        string name = OperatingSystem.IsWindows() ? "é #1 100%.gpkg" : "é #1? 100%.gpkg";
        Create(name, Logged).Dispose();
        var folder = new DirectoryInfo(Folder.Root);
        DateTime longAgo = new(2020, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        folder.LastWriteTimeUtc = longAgo;
        folder.Attributes |= FileAttributes.ReadOnly;
        try
        {
            Assert.Equal([1, 2], Table.Read(Folder.At(name)).Column("v").Numbers());

            // Root may write anywhere, but a file that came and went would show here.
            Assert.Equal(longAgo, Directory.GetLastWriteTimeUtc(Folder.Root));
        }
        finally
        {
            folder.Attributes &= ~FileAttributes.ReadOnly;
        }
    }

    [Fact]
    public void ChangesThatAreStillInTheLogAreRead()
    {
        using SqliteConnection open = Create("open.gpkg", Logged);
        Assert.Equal([1, 2], Table.Read(Folder.At("open.gpkg")).Column("v").Numbers());

        File.Copy(Folder.At("open.gpkg"), Folder.At("copy.gpkg"));
        File.Copy(Folder.At("open.gpkg-wal"), Folder.At("copy.gpkg-wal"));
        Assert.Equal([1, 2], Table.Read(Folder.At("copy.gpkg")).Column("v").Numbers());
        Assert.False(File.Exists(Folder.At("copy.gpkg-shm")));
    }

    [Fact]
    public void AViewBeyondTheLimitIsRefusedBeforeItIsKept()
    {
        // With this many columns the limit is low, and the test quick.
        string columns = string.Join(", ", Enumerable.Range(0, 500).Select(column => $"n AS c{column}"));
        Create("view.gpkg", $"CREATE VIEW t AS WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT {columns} FROM r")
            .Dispose();
        Check.Refused(() => Table.Read(Folder.At("view.gpkg")), "limit of 1,000,000");
    }

    [Theory]
    [InlineData("0.10000000149011612", true), InlineData("0.1", true), InlineData("0.1000000001", false)]
    public void AConditionOnFloatsHasTheirPrecision(string stored, bool isKept)
    {
        Create("t.gpkg", $"CREATE TABLE t (v FLOAT); INSERT INTO t VALUES ({stored}), (0)").Dispose();
        Assert.Equal(isKept, RowFilter.Parse("v<=0.1", Table.Read(Folder.At("t.gpkg"))).Keeps(0));
    }

    private SqliteConnection Create(string name, string sql)
    {
        SqliteConnection database = SqliteFile.Open(Folder.At(name), SqliteOpenMode.ReadWriteCreate);
        using var command = new SqliteCommand(Contents + sql, database);
        command.ExecuteNonQuery();
        return database;
    }
}
