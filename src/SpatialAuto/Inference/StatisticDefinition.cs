namespace SpatialAuto;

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
    public virtual IReadOnlyList<TestMethod> ResidualTests => [TestMethod.Rank, TestMethod.RankTrend];

    /// <summary>1 if the statistic is high for positive autocorrelation, and −1 if it is low.</summary>
    public virtual int Direction => 1;

    /// <summary>The most further columns that it takes.</summary>
    public virtual int MostPartners => Input == InputKind.SeveralColumns ? 1 : 0;

    /// <summary>A test that is its alone, and runs whenever no other is asked for.</summary>
    public virtual TestMethod? OwnTest => null;

    /// <summary>What a reader must know of its null hypothesis, as a sentence.</summary>
    public virtual string? Remark => null;

    /// <summary>All the tests that a statistic of one column can have.</summary>
    protected static IReadOnlyList<TestMethod> EveryTest { get; } =
        [
            TestMethod.Normal,
            TestMethod.Randomization,
            TestMethod.Permutation,
            TestMethod.Exact,
            TestMethod.Poisson,
            TestMethod.Binomial,
            TestMethod.Rank,
            TestMethod.RankTrend,
        ];

    /// <summary>Those of them that allow for a regression.</summary>
    protected static IReadOnlyList<TestMethod> EveryResidualTest { get; } =
        [TestMethod.Normal, TestMethod.Exact, TestMethod.Rank, TestMethod.RankTrend];

    public IReadOnlyList<TestMethod> TestsOf(bool residuals) => residuals ? ResidualTests : Tests;
}
