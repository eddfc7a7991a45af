namespace SpatialAuto;

/// <summary>How a variable's geography is destroyed, keeping its skew and outliers.</summary>
public enum Shuffle
{
    /// <summary>Whole rows, each value with its population, go to random areas.</summary>
    Scatter,

    /// <summary>Populations stay in place, and values are shuffled within runs of about 0.875 √n areas of like size. A trend with size stays.</summary>
    BySize,
}

/// <summary>Options of a <see cref="ShuffleStudy"/>. Unless permutations are set, local tests draw as the automatic choice does.</summary>
public sealed record ShuffleOptions : TestOptions
{
    /// <summary>Creates the defaults.</summary>
    public ShuffleOptions() { }

    /// <summary>Starts from the settings that all tests share.</summary>
    public ShuffleOptions(TestOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not ShuffleOptions same)
            return;
        Shuffle = same.Shuffle;
        Replicates = same.Replicates;
        Tests = same.Tests;
    }

    /// <summary>How the values are moved.</summary>
    public Shuffle Shuffle
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>The number of shuffled maps.</summary>
    public int Replicates
    {
        get;
        init => field = Limits.CheckReplicates(value);
    } = 1_000;

    /// <summary>The tests to count. When empty, all that apply to the sample.</summary>
    public IReadOnlyList<SimulatedTest> Tests
    {
        get;
        init => field = Require.Frozen(Require.NotNull(value).Select(InvalidOptionException.RequireDefined));
    } = Require.Frozen<SimulatedTest>([]);
}

/// <summary>Measures how often the tests of Moran's I find a pattern in a real variable whose geography has been destroyed.</summary>
public static class ShuffleStudy
{
    // Enough to place a global p-value on one side of alpha.
    private const int GlobalPermutations = 999;

    /// <summary>Returns each test's global rate, then its share of maps with an adjusted cluster, then its rates by area, then its scan's rate, and last that of hot spots.</summary>
    /// <exception cref="InvalidOptionException">The sample has covariates, or lacks what the shuffle or a test needs.</exception>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static IReadOnlyList<RejectionRate> Run(StudySample sample, ShuffleOptions? options = null)
    {
        options ??= new();
        InvalidOptionException.ThrowUnless(
            Require.NotNull(sample) is { Variable.Covariates.Count: 0, Input: InputKind.OneColumn },
            Code.ConflictingOptions,
            $"A shuffle study is of one column of numbers, without {Setting.Covariates}."
        );
        var shuffler = sample.WithNames(() => new SampleShuffler(sample, options.Shuffle));
        SimulatedTest[] tests = options.Tests.Count > 0 ? [.. options.Tests.Distinct()] : ApplicableTests(shuffler.Draw(options.Seed, 0));
        int areas = sample.Weights.Count;

        // Hot spots keep a trend with size. Where the maps do too, spots are counted beside the test that rightly finds it.
        SimulatedTest ofSpots = options.Shuffle == Shuffle.BySize && sample.Scores.HasTrend ? SimulatedTest.RankTrend : SimulatedTest.Auto;

        Tally[][] tallies = Work.For(
            options.Replicates,
            options,
            () => Array.ConvertAll(tests, test => new Tally(test, areas, options.Shuffle, countsSpots: test == ofSpots)),
            (own, replicate) =>
            {
                StudySample map = shuffler.Draw(options.Seed, replicate);
                long seed = (long)new Rng(options.Seed, RandomStream.Maps, replicate).Next();
                var quiet = new TestOptions(options)
                {
                    Seed = seed,
                    Threads = 1,
                    Progress = null,
                    OnNotice = null,
                };
                foreach (Tally tally in own)
                    tally.Add(map, quiet);
            }
        );

        int[] indices = Vectors.Range(tests.Length);
        int[] linked = Vectors.Where(areas, area => sample.Weights.Degree(area) > 0);
        RejectionRate Rate(int test, int? area, Func<Tally, int> count) =>
            RejectionRate.Of(tests[test], area, tallies.Sum(own => count(own[test])), options.Replicates);
        return
        [
            .. indices.Select(test => Rate(test, null, tally => tally.Global)),
            .. indices.Select(test =>
                Rate(test, null, tally => tally.Maps) with
                {
                    WholeScope = RejectionScope.Map,
                    KeepsTrend = options.Shuffle == Shuffle.BySize,
                }
            ),
            .. indices.SelectMany(test => linked.Select(area => Rate(test, area, tally => tally.ByArea[area]))),
            .. indices
                .Where(test => tallies.Any(own => own[test].HasScanned))
                .Select(test => Rate(test, null, tally => tally.Scans) with { WholeScope = RejectionScope.Scan }),
            .. indices
                .Where(test => tests[test] == ofSpots)
                .Select(test => Rate(test, null, tally => tally.Spots) with { WholeScope = RejectionScope.HotSpots }),
        ];
    }

    private static SimulatedTest[] ApplicableTests(StudySample map)
    {
        bool exact = QuadraticRatio.IsFeasible(map.Weights);
        return Array.FindAll(
            Enum.GetValues<SimulatedTest>(),
            test =>
                Settings(test) switch
                {
                    (TestMethod.Exact, var model) => exact && (model == VarianceModel.Equal || map.SamplingVariances is not null),
                    var (method, _) when method.IsCountTest() => map.Counts?.CanSimulate(method) == true,
                    _ => true,
                }
        );
    }

    private static (TestMethod Test, VarianceModel? Model) Settings(SimulatedTest test) =>
        test switch
        {
            SimulatedTest.Permutation => (TestMethod.Permutation, null),
            SimulatedTest.ExactSampling => (TestMethod.Exact, VarianceModel.Sampling),
            SimulatedTest.ExactEqual => (TestMethod.Exact, VarianceModel.Equal),
            SimulatedTest.ExactFitted => (TestMethod.Exact, VarianceModel.Fitted),
            SimulatedTest.Poisson => (TestMethod.Poisson, null),
            SimulatedTest.Binomial => (TestMethod.Binomial, null),
            SimulatedTest.Rank => (TestMethod.Rank, null),
            SimulatedTest.RankTrend => (TestMethod.RankTrend, null),
            SimulatedTest.Auto => (TestMethod.Auto, null),
            _ => throw new ArgumentOutOfRangeException(nameof(test)),
        };

    private sealed class Tally(SimulatedTest test, int areas, Shuffle shuffle, bool countsSpots)
    {
        public int Global { get; private set; }

        public int Maps { get; private set; }

        public int Scans { get; private set; }
        public int Spots { get; private set; }
        public bool HasScanned { get; private set; }
        public int[] ByArea { get; } = new int[areas];

        public void Add(StudySample map, TestOptions options)
        {
            (TestMethod method, VarianceModel? model) = Settings(test);
            // Values that stay with places of their size keep their trend, so only what lies beyond it is a false alarm.
            bool setsTrendAside = method == TestMethod.Auto && shuffle == Shuffle.BySize && map.Scores.HasTrend;
            if (setsTrendAside)
                method = TestMethod.Rank;
            LocalResults local = LocalAnalysis.Run(
                map,
                new(options)
                {
                    Test = method,
                    VarianceModel = model,
                    AutomaticPermutations = LocalAnalysis.DrawsForALoneArea(map.Weights.Derived.LinkedCount, options),
                }
            );
            Maps += local.Significant > 0 ? 1 : 0;
            for (int area = 0; area < areas; area++)
                ByArea[area] += local[area].P < options.Alpha ? 1 : 0;

            var global = new GlobalAnalysisOptions(options)
            {
                Statistics = [GlobalStatistic.Moran],
                Tests = [method],
                VarianceModel = model,
                Permutations = options.GivenPermutations ?? GlobalPermutations,
            };
            TestResult whole = GlobalAnalysis.Run(map, global)[0];
            Global += whole.P < options.Alpha ? 1 : 0;
            if (countsSpots)
            {
                bool isReusable = method == TestMethod.Auto && options.Alternative == Alternative.TwoSided;
                HotSpotResults found = HotSpotAnalysis.Run(map, new(options), isReusable ? local : null, isReusable ? whole : null);
                Spots += found.Spots.Any(spot => !spot.RestsOnOutliers) ? 1 : 0;
            }
            if (ScanOptions.Tests.Contains(method))
                AddScan(map, new(global) { Test = method });
        }

        private void AddScan(StudySample map, ScanOptions options)
        {
            try
            {
                Scans += ScanAnalysis.Run(map, options).Significant > 0 ? 1 : 0;
                HasScanned = true;
            }
            catch (SpatialDataException error) when (error.Code == Labels.Of(Code.TooFewAreas))
            {
                // No window fits, so this map has no region, and the other tests still count.
            }
        }
    }
}
