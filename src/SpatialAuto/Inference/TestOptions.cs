namespace SpatialAuto;

/// <summary>Options of a test.</summary>
public record TestOptions : RunOptions
{
    internal const int DefaultPermutations = 9_999;

    /// <summary>Creates the defaults.</summary>
    public TestOptions() { }

    /// <summary>Starts from the settings that all work shares, and from a test's too if those are given.</summary>
    public TestOptions(RunOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not TestOptions test)
            return;
        Alternative = test.Alternative;
        GivenPermutations = test.GivenPermutations;
        ChosenPermutations = test.ChosenPermutations;
        Comparisons = test.Comparisons;
        GivenSeed = test.GivenSeed;
        Alpha = test.Alpha;
        Adjustment = test.Adjustment;
        FullPrecision = test.FullPrecision;
    }

    /// <summary>The departure from the null hypothesis to look for.</summary>
    public Alternative Alternative
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>
    /// The number of random maps of a permutation, rank or count test, up to 100 million. Unless it is set, it is 9,999, or more if
    /// <see cref="Alpha"/> needs them, and a local <see cref="TestMethod.Auto"/> test draws as many as a lone area needs to pass the adjustment.
    /// </summary>
    public int Permutations
    {
        get => GivenPermutations ?? AutomaticPermutations;
        init =>
            GivenPermutations = value is >= 1 and <= Limits.Permutations
                ? value
                : throw new InvalidOptionException(
                    Code.InvalidOption,
                    $"The number of permutations must be from 1 to {Limits.Permutations:@limit:N0}."
                );
    }

    /// <summary>The seed. Random results depend on it alone, not on threads or hardware.</summary>
    public long Seed
    {
        get => GivenSeed ?? 1;
        init => GivenSeed = value;
    }

    /// <summary>The significance level, used for cluster labels and conclusions.</summary>
    public double Alpha
    {
        get;
        init =>
            field = value is > 0 and < 1 ? value : throw new InvalidOptionException(Code.InvalidOption, $"Alpha must lie between 0 and 1.");
    } = 0.05;

    /// <summary>The correction for testing many areas, bands or variables at once.</summary>
    public Adjustment Adjustment
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>
    /// Whether the global exact test keeps its full precision past 20,000 areas, however long that takes. Otherwise
    /// its relative error there is up to 1e-4, and the result says so. It also keeps Dutilleul's test from estimating its degrees
    /// of freedom past 200,000 areas.
    /// </summary>
    public bool FullPrecision { get; init; }

    /// <summary>
    /// The number of results among which the caller will adjust this one's p-value. It only raises an automatic number of draws, so
    /// that the result can still pass.
    /// </summary>
    public int Comparisons
    {
        get;
        init =>
            field =
                value >= 1 ? value : throw new InvalidOptionException(Code.InvalidOption, $"The number of comparisons must be at least 1.");
    } = 1;

    /// <summary>What a p-value must fall below to pass on its own.</summary>
    internal double StrictestLevel => Alpha / Comparisons;

    internal int Sides => Alternative == Alternative.TwoSided ? 2 : 1;

    internal int? GivenPermutations { get; init; }
    internal long? GivenSeed { get; init; }

    /// <summary>The tests that these options name, if they are an analysis's.</summary>
    internal virtual IReadOnlyList<TestMethod> RequestedTests => [];

    /// <summary>The most draws when none were asked for. Unlike a given number, an area may stop short of it.</summary>
    internal int AutomaticPermutations
    {
        get => ChosenPermutations ?? Math.Max(DefaultPermutations, FewestDrawsToPass(Sides));
        init => ChosenPermutations = value;
    }

    private int? ChosenPermutations { get; init; }

    /// <summary>The first of 99, 999, 9,999 and so on whose least p-value lies below <see cref="StrictestLevel"/>.</summary>
    internal int FewestDrawsToPass(int sides)
    {
        int maps = 100;
        while ((double)sides / maps >= StrictestLevel && maps < Limits.Permutations)
            maps *= 10;
        return maps - 1;
    }
}
