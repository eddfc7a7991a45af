using System.Diagnostics;
using System.Text.RegularExpressions;

namespace SpatialAuto.Benchmarks;

/// <summary>Runs long jobs of an installed tool, and sets what it foretold of each beside what it took.</summary>
internal static class WaitTimings
{
    private const string Large = "voronoi-100000.shp --id id --value value";
    private const string Huge = "voronoi-1000000.shp --id id --value value";
    private const string Points = "points-1000000.csv --x x --y y";

    private static readonly string[] Commands =
    [
        $"global {Huge}",
        $"global {Large} --permutations 99999",
        $"global {Points} --value value --population pop",
        $"global {Points} --value value --population pop --stat moran --test exact",
        $"global {Large} --with pop",
        $"global {Large} --stat join-count --above 100 --permutations 49999",
        "global voronoi-100000.shp --value events --per pop --test poisson",
        "global voronoi-100000.shp --id id --data variables-100000.csv --all-values --permutations 999",
        "global counts-18078.csv --x x --y y --weights knn:6 --all-values --permutations 499 --out out.csv",
        "global voronoi-100000.shp --id id --data records.csv --data-x x --data-y y --aggregate mean --value value --test auto",
        $"local {Points} --value events --per pop --test poisson --out out.csv",
        $"local {Huge} --stat losh --out out.csv",
        $"local {Huge} --stat geary --permutations 49999 --out out.csv",
        $"local {Large} --null total --permutations 29999 --out out.csv",
        "local raster-2000.asc --value band1 --out out.tif",
        $"report {Huge} --population pop --out out.html",
        $"bounds {Huge}",
        $"correlogram {Huge}",
        "critical-values --grid 15x15",
        "simulate --preset nishi-yamada --replicates 5000",
        "global points-10000.csv --x x --y y --value value --population pop --weights inverse:1 --stat moran --test exact",
    ];

    public static void Run(string folder, string pattern, string tool)
    {
        Console.WriteLine("| command | seconds | what it said, and when |");
        foreach (string command in Commands.Where(command => Regex.IsMatch(command, pattern)))
        {
            var clock = Stopwatch.StartNew();
            using Process process = CommandTimings.Start(tool, command, folder);
            _ = process.StandardOutput.ReadToEndAsync();
            List<string> said = [];
            while (process.StandardError.ReadLine() is { } line)
            {
                if (Regex.IsMatch(line, "may take|taking longer|^error"))
                    said.Add($"{clock.Elapsed.TotalSeconds:0.0} s: {line}");
            }
            process.WaitForExit();
            Console.WriteLine($"| `{command}` | {clock.Elapsed.TotalSeconds:0.0} | {string.Join(' ', said)} |");
        }
    }
}
