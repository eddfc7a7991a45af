using System.Diagnostics;

namespace SpatialAuto.Benchmarks;

/// <summary>Cancels the reading of large files at several moments, and times how long each call then takes to end.</summary>
internal static class CancelTimings
{
    private static readonly double[] Shares = [0.1, 0.4, 0.7];

    public static void Run(string[] paths)
    {
        Console.WriteLine("| file | MB | seconds to read | longest delay after cancelling |");
        foreach (string path in paths)
        {
            double whole = Time(path, Timeout.InfiniteTimeSpan);
            double delay = Shares.Max(share => Time(path, TimeSpan.FromSeconds(share * whole)) - share * whole);
            Console.WriteLine($"| {Path.GetFileName(path)} | {new FileInfo(path).Length / 1e6:0} | {whole:0.00} | {delay:0.00} |");
        }
    }

    private static double Time(string path, TimeSpan untilCancelled)
    {
        // Weights files are those of a million numbered areas.
        bool isWeights = Path.GetExtension(path) is ".gal" or ".gwt";
        string[] ids = [.. Enumerable.Range(1, isWeights ? 1_000_000 : 0).Select(number => $"{number}")];
        GC.Collect();
        using var source = new CancellationTokenSource(untilCancelled);
        var options = new DatasetOptions { CancellationToken = source.Token };
        var clock = Stopwatch.StartNew();
        try
        {
            if (isWeights)
                WeightsFile.Read(path, ids, options);
            else
                Dataset.Open(path, options).Map.Attributes.Columns[^1].Numbers();
        }
        catch (OperationCanceledException)
        {
            // The time until here is what is measured.
        }
        return clock.Elapsed.TotalSeconds;
    }
}
