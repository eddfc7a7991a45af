using System.Diagnostics;

namespace SpatialAuto.Benchmarks;

/// <summary>
/// Times whole commands of an installed tool, start-up included, and watches their peak memory. Run it from the repository's
/// root.
/// </summary>
internal static class CommandTimings
{
    public static void Run(string folder, string tool)
    {
        string Map(int count) => $"voronoi-{count}.shp --id id --value value";
        string sample = Path.GetRelativePath(folder, "samples/nc-sids");
        string large = Map(100_000);
        string points = "variables-1741.csv --id id --x lon --y lat";
        string[] commands =
        [
            $"global {sample}/counties.shp --id FIPS --data {sample}/sids.csv --value SID74 --per BIR74",
            $"local {large} --out out.csv",
            $"local {large} --population pop --out out.csv",
            $"local {Map(1_000_000)} --out out.csv",
            $"local {Map(1_000_000)} --population pop --out out.csv",
            $"global {Map(3_000)} --population pop --stat moran --test exact",
            $"global {large} --population pop --stat moran --test exact",
            $"bounds {large}",
            "global voronoi-100000.shp --id id --data variables-100000.csv --value v1 --test randomization",
            "global voronoi-100000.shp --id id --data variables-100000.csv --all-values --test randomization",
            $"global {large} --stat getis-ord",
            $"local {large} --stat g-star --out out.csv",
            $"local {large} --stat losh --out out.csv",
            $"local {large} --covariate pop --population pop --out out.csv",
            $"global {large} --covariate pop --population pop --stat moran",
            "local voronoi-100000.shp --value events --per pop --rate empirical-bayes --out out.csv",
            "local voronoi-100000.shp --value events --per pop --test poisson --out out.csv",
            $"correlogram {large}",
            $"report {large} --population pop --out out.html",
            $"global {points} --value v1 --weights inverse:2 --test exact",
            $"variogram {points} --all-values",
            "simulate --preset nishi-yamada",
            "critical-values --grid 10x10",
        ];
        Console.WriteLine("| command | median seconds | runs | peak MB |\n| --- | --- | --- | --- |");
        foreach (string command in commands)
        {
            List<(double Seconds, long Bytes)> runs = [Time(tool, command, folder)];
            while (
                runs.Count
                < (
                    runs[0].Seconds < 1 ? 9
                    : runs[0].Seconds < 10 ? 3
                    : 1
                )
            )
            {
                runs.Add(Time(tool, command, folder));
            }

            double median = runs.Select(run => run.Seconds).Order().ElementAt(runs.Count / 2);
            Console.WriteLine($"| `{command}` | {median:0.00} | {runs.Count} | {runs.Max(run => run.Bytes) / 1e6:0} |");
        }
    }

    private static (double Seconds, long Bytes) Time(string tool, string arguments, string folder)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(
            new ProcessStartInfo(Path.GetFullPath(tool), arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        Task<string> errors = process.StandardError.ReadToEndAsync();
        _ = process.StandardOutput.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(20))
            peak = Math.Max(peak, PeakMemory(process));
        return process.ExitCode == 0
            ? (clock.Elapsed.TotalSeconds, peak)
            : throw new InvalidOperationException($"{arguments} failed: {errors.Result}");
    }

    private static long PeakMemory(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            // It ended just now.
            return 0;
        }
    }
}
