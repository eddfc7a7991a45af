namespace SpatialAuto;

/// <summary>A statistic of the whole map.</summary>
public enum GlobalStatistic
{
    /// <summary>Moran's I, above its expectation when neighbors are alike.</summary>
    Moran,

    /// <summary>Geary's C, below 1 when neighbors are alike.</summary>
    Geary,

    /// <summary>Getis and Ord's G, above its expectation when high values lie together.</summary>
    GetisOrd,

    /// <summary>Pearson's correlation of two variables, area by area.</summary>
    Pearson,

    /// <summary>Moran's I between one variable and the neighbors' values of another.</summary>
    BivariateMoran,

    /// <summary>Lee's L, the correlation of two variables' lags.</summary>
    Lee,

    /// <summary>The number of joins between each pair of categories.</summary>
    JoinCount,

    /// <summary>Rao's score test of a regression for autocorrelated errors.</summary>
    RaoError,

    /// <summary>Rao's score test of a regression for a missing lag of its response.</summary>
    RaoLag,

    /// <summary>The test for autocorrelated errors that holds when there is a lag.</summary>
    RaoRobustError,

    /// <summary>The test for a lag that holds when the errors are autocorrelated.</summary>
    RaoRobustLag,

    /// <summary>The test for either.</summary>
    RaoSarma,
}

/// <summary>A global statistic, its test, and how the test was made.</summary>
public sealed record TestResult
{
    internal TestResult() { }

    /// <summary>The statistic.</summary>
    public GlobalStatistic Statistic { get; internal init; }

    /// <summary>How the p-value was obtained.</summary>
    public TestMethod Test { get; internal init; }

    /// <summary>The number of areas.</summary>
    public int Count { get; internal init; }

    /// <summary>The observed statistic.</summary>
    public double Value { get; internal init; }

    /// <summary>Its mean under the null hypothesis, or over the random maps. Null for the exact test.</summary>
    public double? Expected { get; internal init; }

    /// <summary>Its variance, likewise.</summary>
    public double? Variance { get; internal init; }

    /// <summary>
    /// The z-score, positive for positive autocorrelation, for Geary's C too. For the exact test it is the normal quantile
    /// of the tail, and stays finite when <see cref="P"/> underflows to 0. Null when the statistic cannot vary.
    /// </summary>
    public double? Z { get; internal init; }

    /// <summary>The p-value.</summary>
    public double P { get; internal init; }

    /// <summary>The alternative that the p-value is for.</summary>
    public Alternative Alternative { get; internal init; }

    /// <summary>The variance model of an exact test.</summary>
    public VarianceModel? VarianceModel { get; internal init; }

    /// <summary>The estimated floor of a fitted variance model.</summary>
    public double? Floor { get; internal init; }

    /// <summary>The number of random maps, if any were drawn.</summary>
    public int? Permutations { get; internal init; }

    /// <summary>Their seed.</summary>
    public long? Seed { get; internal init; }

    /// <summary>Why the p-value is less accurate than usual; null when it is not.</summary>
    public string? Caveat { get; internal init; }

    /// <summary>For an exact test short of full precision, the estimated relative error of p, or of z where p underflows.</summary>
    public double? Accuracy { get; internal init; }

    /// <summary>The name of the second variable, in a statistic of two.</summary>
    public string? With { get; internal init; }

    /// <summary>The degrees of freedom of Dutilleul's test or a chi-square test.</summary>
    public double? DegreesOfFreedom { get; internal init; }

    /// <summary>The categories of a join count, such as <c>high:low</c>, or <c>unlike</c> for all unlike joins together.</summary>
    public string? Pair { get; internal init; }

    /// <summary>What the variable was taken to be; null for categories, and in a test of plain arrays.</summary>
    public VariableKind? Kind { get; internal init; }

    /// <summary>Why this test ran, if <see cref="TestMethod.Auto"/> chose it.</summary>
    public TestChoice? Choice { get; internal init; }

    /// <summary>The checks of the test's model that the data failed. <see cref="GlobalAnalysis"/> makes them.</summary>
    public IReadOnlyList<ModelCheck> FailedChecks { get; internal init; } = [];

    /// <summary>If a check failed, what <see cref="TestMethod.Auto"/> finds instead. It is computed on first use.</summary>
    public TestResult? GetAutoResult() => AutoResult?.Get();

    internal Deferred<TestResult>? AutoResult { get; init; }

    /// <summary>In a rank test of Moran's I, the statistic of the values themselves, which other tools would print.</summary>
    internal double? PlainValue { get; init; }

    internal bool IsUpperTail { get; init; }

    /// <summary>For a rank test of values with a real trend, what it is in: "size" or "precision".</summary>
    internal string? TrendIn { get; init; }

    /// <summary>For such a test, the result of the other rank test.</summary>
    internal Deferred<TestResult>? OtherRankResult { get; init; }
}
