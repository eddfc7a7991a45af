using System.Diagnostics;
using System.Text.RegularExpressions;

namespace SpatialAuto.Benchmarks;

/// <summary>
/// Times whole commands of an installed tool, start-up included, and watches their peak memory. Run it from the repository's
/// root.
/// </summary>
internal static class CommandTimings
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(150);

    private const string Counts = "--x x --y y --weights knn:6 --stat moran --test permutation --permutations 100";

    /// <summary>Times the commands that match the pattern, with each of the tools in turn.</summary>
    public static void Run(string folder, string pattern, string[] tools)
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
            $"local {Map(1_000_000)} --stat losh --out out.csv",
            $"local {large} --covariate pop --population pop --out out.csv",
            $"global {large} --covariate pop --population pop --stat moran",
            "local voronoi-100000.shp --value events --per pop --rate empirical-bayes --out out.csv",
            "local voronoi-100000.shp --value events --per pop --test poisson --out out.csv",
            $"correlogram {large}",
            $"report {large} --population pop --out out.html",
            $"report {Map(1_000_000)} --population pop --out out.html",
            $"global {points} --value v1 --weights inverse:2 --test exact",
            $"variogram {points} --all-values",
            "simulate --preset nishi-yamada",
            "critical-values --grid 10x10",
            $"global counts-1808.csv {Counts} --all-values --out out.csv",
            $"global counts-18078.csv {Counts} --all-values --out out.csv",
            $"global counts-1808.csv {Counts} --value g1",
            $"global counts-18078.csv {Counts} --value g1",
            "global points-10000.csv --x x --y y --value value --population pop",
            "global points-100000.csv --x x --y y --value value --population pop",
            "global points-1000000.csv --x x --y y --value value --population pop",
            "global points-100000.csv --x x --y y --value value --population pop --stat moran --test exact",
            "global points-1000000.csv --x x --y y --value value --population pop --stat moran --test exact",
            "local points-10000.csv --x x --y y --value events --per pop --test poisson --out out.csv",
            "local points-100000.csv --x x --y y --value events --per pop --test poisson --out out.csv",
            "local points-1000000.csv --x x --y y --value events --per pop --test poisson --out out.csv",
            "global voronoi-100000.shp --id id --data records.csv --data-x x --data-y y --aggregate mean --value value --test auto",
            "local rare-100000.csv --x x --y y --value skewed --population pop --test auto --out out.csv",
            "local rare-100000.csv --x x --y y --value rare --per pop --test auto --out out.csv",
            "scan rare-20000.csv --x x --y y --value events --per pop --test poisson --max-share 0.1 --permutations 999 --format csv",
            "scan rare-20000.csv --x x --y y --value events --per pop --test rank --max-share 0.1 --permutations 999 --format csv",
            "scan rare-100000.csv --x x --y y --value events --per pop",
            "scan rare-100000.csv --x x --y y --value events --per pop --format csv",
            "scan rare-1000000.csv --x x --y y --value events --per pop --format csv",
            "hotspots rare-100000.csv --x x --y y --value events --per pop --format csv",
            "hotspots rare-1000000.csv --x x --y y --value events --per pop --format csv",
            $"hotspots {large} --population pop --format csv",
            $"hotspots {Map(1_000_000)} --population pop --format csv",
            "global rare-100000.csv --x x --y y --value rare --per pop --test auto",
            "global rare-1000000.csv --x x --y y --value rare --per pop --test auto",
            "rates strata.csv --id id --value cases --per pop --strata age --out out.csv",
            "local raster-2000.asc --value band1 --out out.tif",
            $"global {large} --with pop --stat pearson",
            "global points-1000000.csv --x x --y y --value value --with pop --stat pearson",
            "global points-100000.csv --x x --y y --value value",
            "global points-1000000.csv --x x --y y --value value",
            $"global {large} --with pop --stat bivariate-moran,lee",
            $"local {large} --with pop --out out.csv",
            $"local {large} --with pop --stat lee --out out.csv",
            $"local {large} --with pop,events --stat geary --out out.csv",
            $"global {large} --stat join-count --above 100",
            $"local {large} --stat join-count --above 100 --out out.csv",
            $"global {large} --covariate pop --stat rao",
        ];
        Console.WriteLine("| command | median seconds and peak MB of each tool |");
        foreach (string command in commands.Where(command => Regex.IsMatch(command, pattern)))
            Console.WriteLine($"| `{command}` | {string.Join(" | ", tools.Select(tool => Measure(tool, command, folder)))} |");
    }

    public static Process Start(string tool, string arguments, string folder) =>
        Process.Start(
            new ProcessStartInfo(Path.GetFullPath(tool), arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );

    private static string Measure(string tool, string command, string folder)
    {
        if (Time(tool, command, folder) is not { } first)
            return "failed, or stopped |";
        int repeats =
            first.Seconds < 1 ? 8
            : first.Seconds < 10 ? 2
            : 0;
        (double Seconds, long Bytes)[] runs = [first, .. Enumerable.Range(0, repeats).Select(_ => Time(tool, command, folder).Value)];
        return $"{runs.Select(run => run.Seconds).Order().ElementAt(runs.Length / 2):0.00} | {runs.Max(run => run.Bytes) / 1e6:0}";
    }

    private static (double Seconds, long Bytes)? Time(string tool, string arguments, string folder)
    {
        var clock = Stopwatch.StartNew();
        using Process process = Start(tool, arguments, folder);
        _ = process.StandardError.ReadToEndAsync();
        _ = process.StandardOutput.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(20))
        {
            peak = Math.Max(peak, PeakMemory(process));
            if (clock.Elapsed > Patience)
                process.Kill();
        }
        return process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peak) : null;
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
