using SpatialAuto.Levels;

namespace SpatialAuto.Benchmarks;

/// <summary>Prints the figures of docs/calibration.md that need the Japanese data. Run it from the repository's root.</summary>
internal static class LevelTables
{
    private static readonly double[] Autoregressions = [0, 0.5, 0.8, 0.95];

    public static void Levels(string data, string mapName, int maps, string[] tests, string[] truths)
    {
        StudyMap map = StudyMap.Named(data, mapName);
        foreach (string truth in truths.Length > 0 ? truths : Truths.Hard)
        {
            foreach (Contender test in tests.Select(Contender.Named))
            {
                FalsePositives level = LevelStudy.Measure(map, truth, test, maps);
                Console.WriteLine(
                    $"{map.Name} {truth} {test.Name}: global {level.Global:P1}, worst area {level.WorstArea:P1}, "
                        + $"maps with a cluster {level.Maps:P1}, exact or count test on {level.WithModel:P0}"
                );
            }
        }
    }

    public static void Power(string data, string mapName, int maps)
    {
        StudyMap map = StudyMap.Named(data, mapName);
        foreach (string truth in Truths.Plain.Except(["real"]))
        {
            Contender[] own = truth switch
            {
                "normal-0" => [Contender.Default],
                "normal-0.5" => [Contender.Fitted],
                "normal-1" => [Contender.Equal],
                "poisson" => [Contender.Poisson],
                _ => [],
            };
            Contender[] tests = [Contender.Auto, Contender.Permutation, .. own];
            Console.WriteLine(
                $"{map.Name} {truth}: {string.Join(", ", tests.Select(test => $"{test.Name} {LevelStudy.Power(map, truth, test, maps):F3}"))}"
            );
        }
    }

    public static void RealColumns(string data, int replicates, string[] tests)
    {
        StudyMap japan = StudyMap.Japan(data);
        StudySample[] samples = [.. japan.Columns.Value.Select(column => japan.OfValues(column))];
        foreach (SimulatedTest test in tests.Select(name => Enum.GetValues<SimulatedTest>().Single(known => Labels.Of(known) == name)))
        {
            Contender contender = test switch
            {
                SimulatedTest.ExactSampling => Contender.Default,
                SimulatedTest.ExactFitted => Contender.Fitted,
                _ => Contender.Named(Labels.Of(test)),
            };
            Console.WriteLine(
                $"{Labels.Of(test)} on {samples.Length} columns: scattered {LevelStudy.FalseClusters(samples, Shuffle.Scatter, test, replicates):P1}, "
                    + $"by size {LevelStudy.FalseClusters(samples, Shuffle.BySize, test, replicates):P1}, "
                    + $"clusters on the real maps {samples.Average(sample => contender.Local(sample, 1, permutations: 69_999).Significant):F1}"
            );
        }
    }

    public static void Pairs(string data, int pairs)
    {
        Console.WriteLine("| map | populations | ρ | Pearson | bivariate Moran | Lee | Dutilleul | concluding test | its power |");
        foreach ((string name, Dataset map) in new[] { ("grid", PairStudy.Grid()), ("Tokyo", PairStudy.Tokyo(data)) })
        {
            foreach ((bool unequal, double rho) in Autoregressions.SelectMany(rho => new[] { (false, rho), (true, rho) }).Order())
            {
                PairRejections level = PairStudy.Measure(map, rho, unequal, correlation: 0, pairs);
                PairRejections power = PairStudy.Measure(map, rho, unequal, correlation: 0.5, pairs / 4);
                double[] shares =
                [
                    level.PlainPearson,
                    level.BivariateMoran,
                    level.Lee,
                    level.Dutilleul,
                    level.Concluding,
                    power.Concluding,
                ];
                Console.WriteLine(
                    $"| {name} | {(unequal ? "lognormal" : "equal")} | {rho} | {string.Join(" | ", shares.Select(share => $"{100 * share:F1}"))} |"
                );
            }
        }
    }

    public static void Scattered(string data, int replicates)
    {
        foreach (RealColumn column in RealColumn.Health)
        {
            Console.WriteLine(
                $"{column}: {LevelStudy.FalseClusters([column.Sample(data)], Shuffle.Scatter, SimulatedTest.Auto, replicates):P1}"
            );
        }
    }
}
