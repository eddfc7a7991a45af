namespace SpatialAuto;

/// <summary>A test of Moran's I whose rejections are counted.</summary>
public enum SimulatedTest
{
    /// <summary>The permutation test, conditional for single areas.</summary>
    Permutation,

    /// <summary>The exact test with variances proportional to 1 / population.</summary>
    ExactSampling,

    /// <summary>The exact test with equal variances.</summary>
    ExactEqual,

    /// <summary>The exact test with a floor fitted to each map.</summary>
    ExactFitted,

    /// <summary>The Poisson count test. This and those below are counted by <see cref="ShuffleStudy"/> only.</summary>
    Poisson,

    /// <summary>The binomial count test.</summary>
    Binomial,

    /// <summary>The rank test.</summary>
    Rank,

    /// <summary>Whichever test is chosen for each map. Under <see cref="Shuffle.BySize"/> it sets a trend with size aside.</summary>
    Auto,

    /// <summary>The rank test that keeps a trend with size. Under <see cref="Shuffle.BySize"/> it is right to find that trend.</summary>
    RankTrend,
}

/// <summary>What counts as a rejection.</summary>
public enum RejectionScope
{
    /// <summary>The global test's p-value is below alpha.</summary>
    Global,

    /// <summary>One area's own p-value is below alpha.</summary>
    Local,

    /// <summary>Any area's adjusted p-value is below alpha, so the map shows a cluster.</summary>
    Map,

    /// <summary>The scan finds a region.</summary>
    Scan,

    /// <summary>There is a hot or cold spot that rests on more than outliers.</summary>
    HotSpots,
}

/// <summary>How often a test rejected. Only the scope of a whole map is adjusted for multiple testing.</summary>
/// <param name="Test">The test.</param>
/// <param name="Area">The area's position, or null for the global test and for a whole map.</param>
/// <param name="Rate">The share of maps with p below alpha.</param>
/// <param name="StandardError">Its Monte Carlo standard error.</param>
public sealed record RejectionRate(SimulatedTest Test, int? Area, double Rate, double StandardError)
{
    /// <summary>What was counted.</summary>
    public RejectionScope Scope => Area is not null ? RejectionScope.Local : WholeScope;

    /// <summary>The scope of a rate that is of no one area.</summary>
    internal RejectionScope WholeScope { get; init; }

    /// <summary>Whether the maps kept any trend with size.</summary>
    internal bool KeepsTrend { get; init; }

    internal static RejectionRate Of(SimulatedTest test, int? area, int rejections, int maps)
    {
        double rate = (double)rejections / maps;
        return new(test, area, rate, Math.Sqrt(rate * (1 - rate) / maps));
    }
}

/// <summary>Options of a calibration study. <see cref="TestOptions.Permutations"/> defaults to 999 here.</summary>
public sealed record CalibrationOptions : TestOptions
{
    /// <summary>Creates the defaults.</summary>
    public CalibrationOptions() => Permutations = 999;

    /// <summary>Starts from the settings that all tests share, the number of permutations included.</summary>
    public CalibrationOptions(TestOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not CalibrationOptions same)
            return;
        Replicates = same.Replicates;
        StandardDeviation = same.StandardDeviation;
        Floor = same.Floor;
        Means = same.Means;
    }

    /// <summary>The number of simulated maps.</summary>
    public int Replicates
    {
        get;
        init => field = Limits.CheckReplicates(value);
    } = 1_000;

    /// <summary>The standard deviation of one person's value; an area's is this over the root of its population.</summary>
    public double StandardDeviation
    {
        get;
        init =>
            field = value is > 0 and < 1e100
                ? value
                : throw new InvalidOptionException(Code.InvalidOption, $"The standard deviation must be positive.");
    } = 1;

    /// <summary>The share of the mean variance that all areas have in common, from 0 to 1.</summary>
    public double Floor
    {
        get;
        init =>
            field = value is >= 0 and <= 1
                ? value
                : throw new InvalidOptionException(Code.InvalidOption, $"The floor must be from 0 to 1.");
    }

    /// <summary>Each area's true mean, to plant a cluster. When empty there is none, and every rejection is false.</summary>
    public ReadOnlyMemory<double> Means
    {
        get;
        init => field = value.ToArray();
    }
}

/// <summary>Measures how often the tests of Moran's I reject on maps drawn from the population model.</summary>
public static class Calibration
{
    internal static SimulatedTest[] Tests =>
        [SimulatedTest.Permutation, SimulatedTest.ExactSampling, SimulatedTest.ExactEqual, SimulatedTest.ExactFitted];

    /// <summary>Returns the global rate of each test, then each test's rates for the areas that have neighbors.</summary>
    /// <exception cref="SpatialDataException">A population or mean is unusable, or the weights allow no test.</exception>
    public static IReadOnlyList<RejectionRate> Run(
        SpatialWeights weights,
        ReadOnlySpan<double> populations,
        CalibrationOptions? options = null
    )
    {
        options ??= new();
        Require.NotNull(weights).Derived.RequireTestable(populations.Length);
        if (!options.Means.IsEmpty)
            Vectors.RequireLength(options.Means.Length, weights.Count, "means");
        Vectors.RequireFinite(options.Means.Span, "A mean");
        ErrorVariances sampling = ErrorVariances.FromPopulation(populations);
        double meanVariance = populations.ToArray().Average(population => 1 / population);
        double[] deviations = Array.ConvertAll(
            sampling.WithFloor(options.Floor).Values,
            relative => options.StandardDeviation * Math.Sqrt(meanVariance * relative)
        );

        RejectionCounter[] counters = Work.For(
            options.Replicates,
            options,
            () => new RejectionCounter(weights, sampling, options),
            (counter, replicate) =>
            {
                var rng = new Rng(options.Seed, RandomStream.Replicates, replicate);
                double[] map = options.Means.IsEmpty ? new double[weights.Count] : options.Means.ToArray();
                for (int area = 0; area < map.Length; area++)
                    map[area] += deviations[area] * rng.Normal();
                counter.Add(new(map), (long)rng.Next());
            }
        );

        RejectionRate Rate(SimulatedTest test, int? area) =>
            RejectionRate.Of(test, area, counters.Sum(counter => counter.Rejections(test, area)), options.Replicates);
        SimulatedTest[] tests = Tests;
        int[] linked = Vectors.Where(weights.Count, area => weights.Degree(area) > 0);
        return [.. tests.Select(test => Rate(test, null)), .. tests.SelectMany(test => linked.Select(area => Rate(test, area)))];
    }

    /// <summary>Populations for a grid that grow geometrically across its columns, by a total factor, with a mean of 1,000.</summary>
    public static double[] GridPopulations(int columns, int rows, double steepness)
    {
        Contiguity.CheckGrid(columns, rows);
        InvalidOptionException.ThrowUnless(steepness is > 0 and < 1e12, Code.InvalidOption, $"The steepness must be a positive ratio.");
        double[] populations =
        [
            .. Enumerable.Range(0, columns * rows).Select(cell => Math.Pow(steepness, cell % columns / Math.Max(1.0, columns - 1))),
        ];
        Vectors.Scale(populations, 1000 / populations.Average());
        return populations;
    }
}
