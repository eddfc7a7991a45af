namespace SpatialAuto;

/// <summary>Ord and Getis's local heteroscedasticity H_i: how widely neighbors scatter about their own local means.</summary>
/// <remarks>
/// Every method throws a <see cref="SpatialDataException"/> when values are constant, not finite or of the wrong length,
/// or when the weights allow no test. An area without neighbors is labeled <see cref="Cluster.Isolated"/>.
/// </remarks>
public static class Losh
{
    private static LocalDefinition Kind => LoshDefinition.Instance;

    /// <summary>Ranks each area's statistic among shuffles of the whole map, with the local means taken afresh.</summary>
    public static LocalResults PermutationTest(ReadOnlySpan<double> values, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(Kind, new(new(values), weights), options).Permutation();

    /// <summary>The chi-square approximation.</summary>
    public static LocalResults ChiSquareTest(ReadOnlySpan<double> values, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(Kind, new(new(values), weights), options).Analytic(TestMethod.ChiSquare);
}
