namespace SpatialAuto.Levels;

/// <summary>A test as a user would ask for it. With no method, it is the default of `local`.</summary>
internal sealed record Contender(string Name, TestMethod? Method, VarianceModel? Model = null)
{
    public static readonly Contender Auto = new("auto", TestMethod.Auto);
    public static readonly Contender Rank = new("rank", TestMethod.Rank);
    public static readonly Contender RankTrend = new("rank-trend", TestMethod.RankTrend);
    public static readonly Contender Permutation = new("permutation", TestMethod.Permutation);
    public static readonly Contender Default = new("default", null);
    public static readonly Contender Fitted = new("fitted", TestMethod.Exact, VarianceModel.Fitted);
    public static readonly Contender Equal = new("equal", TestMethod.Exact, VarianceModel.Equal);
    public static readonly Contender Poisson = new("poisson", TestMethod.Poisson);

    public static Contender Named(string name) =>
        new[] { Auto, Rank, RankTrend, Permutation, Default, Fitted, Equal, Poisson }.Single(known => known.Name == name);

    public LocalResults Local(StudySample sample, int seed, int? permutations = null)
    {
        var options = new LocalAnalysisOptions
        {
            Test = Method,
            VarianceModel = Model,
            Seed = seed,
            Threads = 1,
        };
        return LocalAnalysis.Run(sample, permutations is { } draws ? options with { Permutations = draws } : options);
    }

    public TestResult Global(StudySample sample, int seed, int? permutations) =>
        GlobalAnalysis.Run(
            sample,
            new()
            {
                Statistics = [GlobalStatistic.Moran],
                Tests = [Method ?? TestMethod.Exact],
                VarianceModel = Model,
                Permutations = permutations ?? (sample.Weights.Count > 1_000 ? 999 : 9_999),
                Seed = seed,
                Threads = 1,
            }
        )[0];
}

/// <summary>Shares of maps with no pattern on which a 5% test rejects.</summary>
internal sealed record FalsePositives(double Global, double WorstArea, double Maps, double WithModel);

/// <summary>Measures false positives and power from end to end, through the public calls that the tool makes.</summary>
internal static class LevelStudy
{
    // Users keep one seed for all their columns, so an area that a seed favors would be flagged in all.
    private const int UsualSeed = 1;

    public static FalsePositives Measure(StudyMap map, string truth, Contender test, int maps, int? permutations = null)
    {
        int[] byArea = new int[map.Count];
        int global = 0;
        int clustered = 0;
        int modeled = 0;
        ForEachMap(
            maps,
            replicate =>
            {
                StudySample sample = Truths.Draw(truth, map, replicate);
                LocalResults local = test.Local(sample, UsualSeed, permutations);
                for (int area = 0; area < byArea.Length; area++)
                    Count(ref byArea[area], local[area].P < 0.05);
                Count(ref clustered, local.Significant > 0);
                Count(ref modeled, local.Test is not (TestMethod.Rank or TestMethod.RankTrend or TestMethod.Permutation));
                Count(ref global, test.Global(sample, UsualSeed, permutations).P < 0.05);
            }
        );
        return new((double)global / maps, (double)byArea.Max() / maps, (double)clustered / maps, (double)modeled / maps);
    }

    /// <summary>How often the center of a cluster, which is an area with its neighbors, is called high-high at 5%. Each area takes its turn.</summary>
    public static double Power(StudyMap map, string truth, Contender test, int maps)
    {
        int found = 0;
        ForEachMap(
            maps,
            replicate =>
            {
                // A stride that is prime to every map's size spreads few maps over many areas.
                int center = (int)(replicate * 7919L % map.Count);
                bool[] cluster = new bool[map.Count];
                cluster[center] = true;
                foreach (int neighbor in map.Weights.NeighborsOf(center))
                    cluster[neighbor] = true;
                LocalResult result = test.Local(Truths.Draw(truth, map, replicate, cluster), replicate, permutations: 999)[center];
                Count(ref found, result is { P: < 0.05, Quadrant: Quadrant.HighHigh });
            }
        );
        return (double)found / maps;
    }

    /// <summary>The share of shuffled maps that show an adjusted cluster, over all the columns.</summary>
    public static double FalseClusters(IReadOnlyList<StudySample> samples, Shuffle shuffle, SimulatedTest test, int replicates) =>
        samples
            .Select(
                (sample, index) =>
                    ShuffleStudy.Run(
                        sample,
                        new()
                        {
                            Shuffle = shuffle,
                            Tests = [test],
                            Replicates = replicates,
                            Seed = index,
                        }
                    )
            )
            .Average(rates => rates.Single(rate => rate.Scope == RejectionScope.Map).Rate);

    private static void ForEachMap(int maps, Action<int> body) =>
        Parallel.For(0, maps, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, body);

    private static void Count(ref int counter, bool happened) => Interlocked.Add(ref counter, happened ? 1 : 0);
}
