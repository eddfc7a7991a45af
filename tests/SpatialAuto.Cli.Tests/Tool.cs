using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SpatialAuto.Cli.Tests;

internal sealed record Outcome(int ExitCode, string Output, string Errors);

/// <summary>One row of results, or of a file of expected ones.</summary>
internal sealed class Row(Dictionary<string, string> cells)
{
    public string this[string column] => cells[column];

    public double? Number(string column) =>
        cells[column] is "" ? null : double.Parse(cells[column], System.Globalization.CultureInfo.InvariantCulture);

    public static Row[] ReadAll(string path)
    {
        string[][] lines = [.. File.ReadAllLines(path).Select(line => line.Replace("\"", "").Split(','))];
        return [.. lines.Skip(1).Select(line => new Row(new(lines[0].Zip(line, KeyValuePair.Create))))];
    }
}

/// <summary>Runs command lines, with samples/ and ../shared/ meaning what they do at the repository's root, and cases/ the folder tests/Cases.</summary>
internal static partial class Tool
{
    public const string Counties = "samples/nc-sids/counties.shp --id FIPS --data samples/nc-sids/sids.csv";
    public const string Sids = Counties + " --value SID74 --per BIR74";
    public const string Towns = "samples/towns/towns.geojson --id code";

    public static Outcome Run(string commandLine, CancellationToken cancellation = default)
    {
        using MemoryStream output = new();
        using StringWriter errors = new();
        ExitCode code = App.Run(Split(commandLine), new(output, errors), cancellation);
        return new((int)code, Encoding.UTF8.GetString(output.ToArray()), errors.ToString());
    }

    public static Outcome Succeed(string commandLine)
    {
        Outcome outcome = Run(commandLine);
        Assert.True(outcome.ExitCode == 0, $"{commandLine}\n{outcome.Errors}");
        return outcome;
    }

    public static Row[] Rows(string commandLine) =>
        [
            .. JsonDocument
                .Parse(Succeed($"{commandLine} --format json").Output)
                .RootElement.EnumerateArray()
                .Select(row => new Row(row.EnumerateObject().ToDictionary(cell => cell.Name, cell => cell.Value.ToString()))),
        ];

    /// <summary>Starts the real program in a process of its own.</summary>
    public static Process Start(string commandLine, string folder = null, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. Split(commandLine)])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? Repository.Root,
        };
        foreach ((string name, string value) in environment)
            start.Environment[name] = value;
        return Process.Start(start);
    }

    public static Outcome Finish(this Process process)
    {
        using (process)
        {
            Task<string> errors = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new(process.ExitCode, output, errors.Result);
        }
    }

    private static string[] Split(string commandLine) =>
        [
            .. Word()
                .Matches(commandLine)
                .Select(match => match.Value.Trim('\''))
                .Select(word =>
                    word.StartsWith("cases/", StringComparison.Ordinal) ? Repository.At($"tests/C{word[1..]}")
                    : word.StartsWith("samples/", StringComparison.Ordinal) || word.StartsWith("../shared/", StringComparison.Ordinal)
                        ? Repository.At(word)
                    : word
                ),
        ];

    [GeneratedRegex(@"'[^']*'|\S+")]
    private static partial Regex Word();
}
