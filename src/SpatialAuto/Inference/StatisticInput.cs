namespace SpatialAuto;

/// <summary>What a statistic is computed from.</summary>
internal enum InputKind
{
    OneColumn,
    SeveralColumns,
    Categories,
}

/// <summary>The values that a statistic is computed from, and the weights that they lie on.</summary>
internal sealed record StatisticInput
{
    public StatisticInput(CenteredValues values, SpatialWeights weights)
    {
        Require.NotNull(weights).Derived.RequireTestable(values.Count);
        Values = values;
        Weights = weights;
    }

    public CenteredValues Values { get; }

    public SpatialWeights Weights { get; }

    /// <summary>The further columns of <see cref="InputKind.SeveralColumns"/>.</summary>
    public IReadOnlyList<CenteredValues> Partners { get; init; } = [];

    /// <summary>For <see cref="InputKind.Categories"/>, their names. The raw values are then positions in this list.</summary>
    public IReadOnlyList<string> Categories { get; init; } = [];

    /// <summary>The only category whose areas a local test is for.</summary>
    public string? Category { get; init; }

    /// <summary>If the values are residuals, what the regression was of.</summary>
    public double[]? Response { get; init; }

    /// <summary>The distances between the areas, for a test that needs them.</summary>
    public Lazy<Space>? Places { get; init; }

    /// <summary>The test that random maps of these values make: permutation, or the rank test whose scores they are.</summary>
    public TestMethod RandomTest { get; init; } = TestMethod.Permutation;

    /// <summary>Whether the values are normal scores of ranks, which have no natural zero.</summary>
    public bool AreScores => RandomTest.IsRanked();

    /// <summary>For scores that may not be shuffled, how they are redrawn instead.</summary>
    public ScoreRedraws? Redraws { get; init; }

    /// <summary>For scores: −1 for an area at the lowest possible value, 1 for one at the highest, and otherwise 0.</summary>
    public int[]? AtLimit { get; init; }

    /// <summary>The redrawn maps, in the order that the global passes take; null if the values are shuffled.</summary>
    public RedrawSource? RedrawnMaps => Redraws is null ? null : new(Redraws, Weights.Derived.LocalOrder);

    /// <summary>The random maps of the first two columns, for <see cref="PairPass"/>.</summary>
    public IMapSource RandomPairs => RedrawnMaps is { } maps ? new PairRedrawSource(maps) : new ShuffleSource(PackedPairs);

    /// <summary>The first two columns as <see cref="PairPass"/> takes them.</summary>
    private double[] PackedPairs => field ??= PairPass.Pack(Values.Z, Partners[0].Z);

    /// <summary>Whether an analysis picked the test. A call on plain arrays runs the one that it is named for.</summary>
    public bool IsPlanned { get; init; }

    /// <summary>Warns if the options name tests that a call on plain arrays will not run.</summary>
    public void WarnIfNotRequested(TestMethod test, TestOptions options)
    {
        if (IsPlanned || options.RequestedTests.All(requested => requested == test))
            return;
        options.Warn(
            Code.UnusedOption,
            $"{Setting.Test} has no effect here: this call always runs the {Labels.Of(test):@test} test. AutoTest.Global and AutoTest.Local choose one."
        );
    }

    /// <summary>The input of two variables.</summary>
    public static StatisticInput OfPair(ReadOnlySpan<double> first, ReadOnlySpan<double> second, SpatialWeights weights)
    {
        Vectors.RequireLength(second.Length, first.Length, "values of the second variable");
        return new(new(first), weights) { Partners = [new(second)] };
    }

    public static void CheckCategories(string[] names, Message remedy)
    {
        if (names is [var only])
        {
            throw new SpatialDataException(
                Code.ConstantValues,
                $"Every area has the one category '{only:@value}', so there is nothing to compare."
            );
        }
        if (names.Length > Limits.Categories)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"There are {names.Length:@count:N0} categories; the limit is {Limits.Categories:@limit}. Merge the rare ones.{remedy}"
            );
        }
    }

    public static StatisticInput OfCategories(IReadOnlyList<string> categories, SpatialWeights weights)
    {
        Column column = Column.FromCategories("", Require.Frozen(categories));
        CheckCategories([.. column.Categories ?? []], Message.Empty);
        return new(new(column.Values.Span), weights) { Categories = column.Categories ?? [] };
    }
}
