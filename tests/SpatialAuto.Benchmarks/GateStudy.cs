using MathNet.Numerics.Distributions;
using SpatialAuto.Cli;
using SpatialAuto.Levels;
using static System.FormattableString;

namespace SpatialAuto.Benchmarks;

/// <summary>Prints the figures of docs/batch.md: how often the tool's adjusted gate fires. It runs on one thread.</summary>
internal sealed class GateStudy(string data, int first, int tables) : IDisposable
{
    private const int ColumnCount = 50;
    private const double MeanEvents = 7;
    private const double RiskShape = 1 / (0.3 * 0.3);
    private const int PlantedCounties = 15;
    private const double PlantedRisk = 3;
    private const double Jitter = 0.001;

    private static readonly string[] AllCases =
    [
        .. from command in (string[])["global", "local", "scan", "hotspots"]
        from truth in (string[])["poisson", "gamma"]
        select $"{command}:{truth}",
        .. from command in (string[])["scan", "hotspots"] from truth in (string[])["poisson", "gamma"] select $"{command}:{truth}+planted",
        "japan:seed",
        "japan:jitter",
    ];

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();
    private StudyMap japan;

    private string TablePath => Path.Combine(folder.FullName, "table.csv");
    private string BaselinePath => Path.Combine(folder.FullName, "baseline.csv");

    public void Dispose() => folder.Delete(recursive: true);

    public void Run(string[] cases)
    {
        if (cases.Except(AllCases).Any())
            throw new ArgumentException($"The cases are: {string.Join(' ', AllCases)}.");
        foreach (string name in cases.Length > 0 ? cases : AllCases)
        {
            string[] parts = name.Split(':');
            Count(name, parts[0] == "japan" ? JapanAgainstItself(parts[1] == "jitter") : Carolina(parts[0], parts[1]));
        }
    }

    /// <summary>The tool's note on why it exits with 3, or null if it exits with 0.</summary>
    private static string Fired(string[] arguments)
    {
        using StringWriter errors = new();
        string[] always = ["--all-values", "--gate", "adjusted", "--threads", "1", "--format", "csv"];
        return App.Run([.. arguments, .. always], new(Stream.Null, errors), CancellationToken.None) switch
        {
            ExitCode.Done => null,
            ExitCode.Significant => errors.ToString().TrimEnd().Split('\n')[^1],
            _ => throw new InvalidOperationException(errors.ToString()),
        };
    }

    private void Count(string name, Func<int, string> fired)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        int count = 0;
        for (int done = 1; done <= tables; done++)
        {
            int replicate = first + done - 1;
            string note = fired(replicate);
            count += note is null ? 0 : 1;
            double cost = (Environment.CpuUsage.TotalTime - start).TotalSeconds / done;
            Console.WriteLine($"{name} table {replicate}: fired on {count} of {done}, {cost:F2} CPU s each. {note}");
        }
    }

    /// <summary>With a planted cluster, only a run that names its column counts.</summary>
    private Func<int, string> Carolina(string command, string truth)
    {
        StudyMap map = StudyMap.NorthCarolina("samples", data);
        double rate = MeanEvents / map.Populations.Average();
        bool isPlanted = truth.EndsWith("+planted", StringComparison.Ordinal);
        bool risksVary = truth.StartsWith("gamma", StringComparison.Ordinal);
        string[] input = ["samples/nc-sids/counties.shp", "--id", "FIPS", "--data", TablePath, "--per", "people"];
        return replicate =>
        {
            var random = new Random(replicate);
            bool[] cluster = ScanStudy.Circle(map, replicate, PlantedCounties);
            double Events(int column, int county)
            {
                double risk = risksVary ? Gamma.Sample(random, RiskShape, RiskShape) : 1;
                double raised = isPlanted && column == 0 && cluster[county] ? PlantedRisk : 1;
                return Poisson.Sample(random, rate * map.Populations[county] * risk * raised);
            }
            WriteTable(map, "FIPS", ColumnCount, Events);
            string note = Fired([command, .. input, "--fail-if-significant"]);
            return !isPlanted || note?.Contains(ColumnName(0), StringComparison.Ordinal) == true ? note : null;
        };
    }

    /// <summary>Each run has another seed than the baseline, or each value times 1 + 0.001 of a standard normal.</summary>
    private Func<int, string> JapanAgainstItself(bool jitters)
    {
        string[] command =
        [
            .. (string[])["hotspots", $"{data}/japan-municipalities/municipalities.topojson", "--id", "N03_007"],
            .. (string[])["--data", TablePath, "--population", "people"],
        ];
        void Write(Func<double> factor) =>
            WriteTable(japan, "N03_007", japan.Columns.Value.Length, (column, area) => japan.Columns.Value[column][area] * factor());
        if (japan is null)
        {
            japan = StudyMap.Japan(data);
            Write(() => 1);
            Fired([.. command, "--rows", "areas", "--out", BaselinePath]);
            Console.WriteLine($"japan: a baseline of {japan.Columns.Value.Length} columns on {japan.Count} areas");
        }
        return replicate =>
        {
            var random = new Random(replicate);
            Write(() => jitters ? Normal.Sample(random, 1, Jitter) : 1);
            string seed = Invariant($"{(jitters ? 1 : replicate + 1)}");
            return Fired([.. command, "--baseline", BaselinePath, "--seed", seed, "--fail-if-significant"]);
        };
    }

    private static string ColumnName(int column) => Invariant($"v{column:000}");

    private void WriteTable(StudyMap map, string id, int columnCount, Func<int, int, double> value)
    {
        int[] columns = [.. Enumerable.Range(0, columnCount)];
        using var writer = new StreamWriter(TablePath);
        writer.WriteLine($"{id},people,{string.Join(',', columns.Select(ColumnName))}");
        foreach ((int area, string code) in map.Region.Ids.Index())
            writer.WriteLine($"{code},{map.Populations[area]},{string.Join(',', columns.Select(column => value(column, area)))}");
    }
}
