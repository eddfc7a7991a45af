namespace SpatialAuto;

/// <summary>The departure from the null hypothesis that a test looks for.</summary>
public enum Alternative
{
    /// <summary>Either direction: twice the smaller tail.</summary>
    TwoSided,

    /// <summary>Positive autocorrelation, for Geary's C too; high values of G and LOSH.</summary>
    Greater,

    /// <summary>Negative autocorrelation; low values of G and LOSH.</summary>
    Less,

    /// <summary>The smaller tail, as GeoDa and PySAL report it. It rejects twice as often as its level says.</summary>
    Folded,
}

/// <summary>How a p-value is obtained.</summary>
public enum TestMethod
{
    /// <summary>A normal approximation, with the moments of independent normal values of equal variance.</summary>
    Normal,

    /// <summary>A normal approximation, with the moments of the observed values shuffled over the map.</summary>
    Randomization,

    /// <summary>Random shuffles of the observed values.</summary>
    Permutation,

    /// <summary>The exact distribution for independent normal values with given relative variances.</summary>
    Exact,

    /// <summary>Events spread over the populations at one common risk; a person can have several.</summary>
    Poisson,

    /// <summary>Events spread over the populations at one common risk; a person has at most one.</summary>
    Binomial,

    /// <summary>A chi-square approximation: Ord and Getis's for LOSH, or that of Rao's score tests.</summary>
    ChiSquare,

    /// <summary>Random maps of <see cref="SizeMatchedRanks"/>: values are compared only with those of areas of like size.</summary>
    Rank,

    /// <summary>Whichever test the data bear out. A result names the test that ran, and holds the <see cref="TestChoice"/>.</summary>
    Auto,

    /// <summary>Dutilleul's test of a correlation, whose degrees of freedom allow for each variable's own autocorrelation.</summary>
    Dutilleul,

    /// <summary>The exact distribution of an area's number of like neighbors.</summary>
    Hypergeometric,

    /// <summary>The rank test, but keeping a real rise or fall of the mean with size. Size then counts only as reliability.</summary>
    RankTrend,

    /// <summary>An area's count among counts whose risks vary as a gamma distribution. It tests single areas' rates.</summary>
    NegativeBinomial,

    /// <summary>The same for a proportion, whose true value varies between areas as a beta distribution.</summary>
    BetaBinomial,
}

internal static class TestMethods
{
    public static bool IsCountTest(this TestMethod test) => test is TestMethod.Poisson or TestMethod.Binomial;

    /// <summary>It rests on a model of the values, which the data may reject.</summary>
    public static bool HasModel(this TestMethod test) => test == TestMethod.Exact || test.IsCountTest();

    /// <summary>It runs on the scores of ranks.</summary>
    public static bool IsRanked(this TestMethod test) => test is TestMethod.Rank or TestMethod.RankTrend;

    /// <summary>The rank test that treats a trend with size the other way.</summary>
    public static TestMethod OtherRankTest(this TestMethod test) => test == TestMethod.Rank ? TestMethod.RankTrend : TestMethod.Rank;

    public static bool AllowsForReliability(this TestMethod test) => test.HasModel() || test.IsRanked();

    public static bool IsRandom(this TestMethod test) => test == TestMethod.Permutation || test.IsRanked() || test.IsCountTest();

    /// <summary>The test as the subject of a sentence.</summary>
    public static string InSentence(this TestMethod test) =>
        test == TestMethod.Dutilleul ? "Dutilleul's test" : $"The {(test.IsCountTest() ? "count" : Labels.Of(test))} test";
}
