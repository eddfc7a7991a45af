using SpatialAuto.Levels;

namespace SpatialAuto.Benchmarks;

/// <summary>Prints the figures of docs/calibration.md for the scan and for outliers.</summary>
internal static class ScanTables
{
    public static void Scattered(string data, int maps)
    {
        foreach (RealColumn column in RealColumn.Health)
        {
            StudyRegion region = column.Open(data).RegionWithoutNeighbors();
            Variable variable = column.Sample(data).Variable;
            string poisson = column.Per is null
                ? ""
                : $", poisson {ScanStudy.Scattered(region, variable, maps / 10, TestMethod.Poisson):P0}";
            Console.WriteLine($"{column}: auto {ScanStudy.Scattered(region, variable, maps):P1}{poisson}");
        }
        StudyMap japan = StudyMap.Japan(data);
        double[][] columns = japan.Columns.Value;
        int each = (maps + columns.Length - 1) / columns.Length;
        IEnumerable<double> shares = columns.Select(
            (column, index) => ScanStudy.Scattered(japan.Region, japan.OfValues(column).Variable, each, firstSeed: index * each)
        );
        Console.WriteLine($"Japan's columns: auto {shares.Average():P1}");
    }

    public static void Levels(string data, string mapName, int maps, string[] truths)
    {
        StudyMap map = StudyMap.Named(data, mapName);
        foreach (string truth in truths.Length > 0 ? truths : Truths.Hard)
            Console.WriteLine($"{map.Name} {truth}: a region on {ScanStudy.Level(map, truth, maps):P1}");
    }

    public static void Power(string data, string mapName, int maps)
    {
        StudyMap map = StudyMap.Named(data, mapName);
        foreach (int size in new[] { 6, 15 })
        {
            (double scan, double local) = ScanStudy.Power(map, size, maps);
            Console.WriteLine($"{map.Name}, circles of {size}: scan {scan:P1}, local {local:P1}");
        }
    }

    public static void Outliers(string data, string mapName, int maps)
    {
        StudyMap map = StudyMap.Named(data, mapName);
        foreach (double events in new[] { 1.0, 10, 100 })
        {
            Console.WriteLine(
                $"{map.Name}, {events} events: gamma {ScanStudy.Outliers(map, events, lognormal: false, maps):P1}, lognormal {ScanStudy.Outliers(map, events, lognormal: true, maps):P1}"
            );
        }
    }
}
