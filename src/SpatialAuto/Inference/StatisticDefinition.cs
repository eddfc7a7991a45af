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

    /// <summary>Whether the values are normal scores of ranks, which have no natural zero.</summary>
    public bool AreScores { get; init; }

    public InputKind Kind =>
        Categories.Count > 0 ? InputKind.Categories
        : Partners.Count > 0 ? InputKind.SeveralColumns
        : InputKind.OneColumn;
}

/// <summary>What global and local statistics alike declare about themselves.</summary>
internal abstract class StatisticDefinition
{
    /// <summary>Its spelling in files and on the command line.</summary>
    public abstract string Label { get; }

    /// <summary>Its name in a sentence.</summary>
    public abstract string Name { get; }

    public virtual InputKind Input => InputKind.OneColumn;

    public abstract IReadOnlyList<TestMethod> Tests { get; }

    /// <summary>The tests of regression residuals, which are correlated and so cannot simply be shuffled.</summary>
    public virtual IReadOnlyList<TestMethod> ResidualTests => [TestMethod.Rank];

    /// <summary>1 if the statistic is high for positive autocorrelation, and −1 if it is low.</summary>
    public virtual int Direction => 1;

    public IReadOnlyList<TestMethod> TestsOf(bool residuals) => residuals ? ResidualTests : Tests;
}
