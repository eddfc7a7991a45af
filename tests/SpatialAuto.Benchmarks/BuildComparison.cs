using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;
using BenchmarkDotNet.Attributes;

namespace SpatialAuto.Benchmarks;

/// <summary>
/// Runs <see cref="LibraryBenchmarks"/> on this build and on another in one process, call by call in turn, so that a machine whose
/// speed drifts slows both alike.
/// </summary>
internal static class BuildComparison
{
    private const int FewestRounds = 5;

    // Tiered compilation has finished with a call after some dozens of runs, or a few seconds.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Measured = TimeSpan.FromSeconds(8);

    /// <summary>The other build is a folder that holds its SpatialAuto.dll and SpatialAuto.IO.dll.</summary>
    public static void Run(string maps, string pattern, string otherBuild)
    {
        object[] suites = [Load(otherBuild, maps), Load(AppContext.BaseDirectory, maps)];
        Console.WriteLine("| benchmark | other, median ms | this | median ratio |");
        foreach (MethodInfo method in typeof(LibraryBenchmarks).GetMethods().Where(method => method.IsDefined(typeof(BenchmarkAttribute))))
        {
            foreach (
                object[] arguments in method.GetCustomAttributes<ArgumentsAttribute>().Select(given => given.Values).DefaultIfEmpty([])
            )
            {
                string name = $"{method.Name}({string.Join(", ", arguments)})";
                if (Regex.IsMatch(name, pattern))
                    Compare(name, [.. suites.Select<object, Action>(suite => () => Call(suite, method.Name, arguments))]);
            }
        }
    }

    private static void Compare(string name, Action[] calls)
    {
        Rounds(calls, WarmUp, fewest: 1);
        List<double[]> rounds = Rounds(calls, Measured, FewestRounds);
        double Median(Func<double[], double> figure) => rounds.Select(figure).Order().ElementAt(rounds.Count / 2);
        Console.WriteLine(
            $"| {name} | {Median(round => round[0]):0.0} | {Median(round => round[1]):0.0} | {Median(round => round[1] / round[0]):0.00} |"
        );
    }

    private static List<double[]> Rounds(Action[] calls, TimeSpan duration, int fewest)
    {
        List<double[]> rounds = [];
        var clock = Stopwatch.StartNew();
        while (rounds.Count < fewest || clock.Elapsed < duration)
            rounds.Add(Array.ConvertAll(calls, Milliseconds));
        return rounds;
    }

    private static double Milliseconds(Action call)
    {
        // Neither build pays for the other's garbage.
        GC.Collect();
        long start = Stopwatch.GetTimestamp();
        call();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    }

    private static object Load(string build, string maps)
    {
        Assembly copy = new BuildContext(Path.GetFullPath(build)).LoadFromAssemblyPath(typeof(LibraryBenchmarks).Assembly.Location);
        Type type = copy.GetType(typeof(LibraryBenchmarks).FullName);
        type.GetProperty(nameof(LibraryBenchmarks.Folder), BindingFlags.Static | BindingFlags.NonPublic).SetValue(null, maps);
        object suite = Activator.CreateInstance(type);
        Call(suite, nameof(LibraryBenchmarks.Setup), []);
        return suite;
    }

    private static void Call(object suite, string method, object[] arguments) => suite.GetType().GetMethod(method).Invoke(suite, arguments);

    private sealed class BuildContext(string folder) : AssemblyLoadContext
    {
        protected override Assembly Load(AssemblyName name) =>
            Path.Combine(folder, $"{name.Name}.dll") is var path && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
    }
}
