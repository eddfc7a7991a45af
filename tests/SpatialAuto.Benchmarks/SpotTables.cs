using SpatialAuto.Levels;

namespace SpatialAuto.Benchmarks;

/// <summary>Prints the figures of docs/calibration.md for hot spots.</summary>
internal static class SpotTables
{
    public static void Outlines(string data, string mapName, int maps, double medianEvents, string hardship)
    {
        StudyMap map = StudyMap.Named(data, mapName);
        List<SpotScore> scores = [];
        foreach (string truth in SpotStudy.Planted)
        {
            scores.Add(SpotStudy.Outlines(map, truth, maps, medianEvents, hardship));
            Console.WriteLine($"{map.Name} {truth}: {scores[^1]}");
        }
        Console.WriteLine($"{map.Name} pooled: {SpotScore.Sum(scores)}");
    }

    public static void Levels(string data, string mapName, int maps, string[] truths)
    {
        StudyMap map = StudyMap.Named(data, mapName);
        foreach (string truth in truths.Length > 0 ? truths : [.. Truths.Hard, "near-poisson"])
        {
            Console.WriteLine(
                $"{map.Name} {truth}: a spot on {SpotStudy.FalseAlarms(maps, replicate => Truths.Draw(truth, map, replicate)):P1}"
            );
        }
    }

    public static void Scattered(string data, int maps)
    {
        foreach (RealColumn column in RealColumn.Health)
        {
            StudyRegion region = column.Open(data).Region();
            Variable variable = column.Sample(data).Variable;
            double share = SpotStudy.FalseAlarms(maps, replicate => region.Select(ScanStudy.Scatter(variable, new Random(replicate))));
            Console.WriteLine($"{column}: a spot on {share:P1}");
        }
        StudyMap japan = StudyMap.Japan(data);
        double[][] columns = japan.Columns.Value;
        StudySample Draw(int replicate) =>
            japan.Region.Select(ScanStudy.Scatter(japan.OfValues(columns[replicate % columns.Length]).Variable, new Random(replicate)));
        Console.WriteLine($"Japan's columns: a spot on {SpotStudy.FalseAlarms(maps, Draw):P1}");
    }
}
