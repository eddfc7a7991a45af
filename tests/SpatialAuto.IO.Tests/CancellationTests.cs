namespace SpatialAuto.IO.Tests;

/// <summary>A cancelled token stops every reader.</summary>
public class CancellationTests : FileTest
{
    [Fact]
    public void ACancelledTokenStopsTheReading()
    {
        string[] files = ["samples/nc-sids/counties.shp", "samples/nc-sids/sids.csv", "samples/towns/towns.geojson"];
        Assert.All(
            files,
            file =>
                Assert.Throws<OperationCanceledException>(
                    () => Dataset.Open(Repository.At(file), new() { CancellationToken = new(canceled: true) })
                )
        );
    }

    [Fact]
    public void AParquetColumnIsNotDecodedAfterCancellation()
    {
        using var source = new CancellationTokenSource();
        Table table = Table.Read(Repository.At("tests/Cases/parquet-v2-columns/t.parquet"), new() { CancellationToken = source.Token });
        source.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => table.Columns[0].Text(0));
    }

    [Fact]
    public void ACancelledReaderSaysNoMore()
    {
        using var source = new CancellationTokenSource();
        TableOptions options = Listening with { CancellationToken = source.Token };
        options.Note(Code.RowNames, $"before");
        source.Cancel();
        options.Note(Code.RowNames, $"after");
        Assert.Equal("before", Assert.Single(Notices).Message);
    }

    [Theory]
    [InlineData("table"), InlineData("map"), InlineData("dataset"), InlineData("weights")]
    public void ACancelledCallDoesNotWaitForItsReader(string call)
    {
        // Each file draws a note, whose listener stands for a step that cannot be interrupted.
        string table = Folder.Write("t.csv", "\"v\"\n\"a\",1\n\"b\",2\n\"c\",3\n");
        string links = Folder.Write("w.csv", "from,to\na,a\na,b\nb,a\n");
        using var source = new CancellationTokenSource();
        var release = new TaskCompletionSource();
        bool isStuck = false;
        void Stick(Notice notice)
        {
            isStuck = true;
            source.Cancel();
            release.Task.Wait(TimeSpan.FromMinutes(1));
            isStuck = false;
        }
        var reading = new TableOptions { OnNotice = Stick, CancellationToken = source.Token };
        var options = new DatasetOptions { OnNotice = Stick, CancellationToken = source.Token };
        object Read() =>
            call switch
            {
                "table" => Table.Read(table, reading),
                "map" => MapFile.Read(table, options: new() { Table = reading }),
                "dataset" => Dataset.Open(table, options),
                _ => WeightsFile.Read(links, ["a", "b"], options),
            };
        Assert.ThrowsAny<OperationCanceledException>(Read);
        Assert.True(isStuck);
        release.SetResult();
    }
}
