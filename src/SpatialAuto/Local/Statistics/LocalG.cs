namespace SpatialAuto;

/// <summary>Getis and Ord's G_i: the neighbors' weighted share of all other areas' values. With negative values only its z and p are given.</summary>
/// <remarks>
/// Every method throws a <see cref="SpatialDataException"/> when values are constant, not finite or of the wrong length,
/// or when the weights allow no test. An area without neighbors is labeled <see cref="Cluster.Isolated"/>.
/// </remarks>
public static class LocalG
{
    private static LocalDefinition Kind => LocalGDefinition.Instance;

    /// <summary>Ranks each area's statistic among random draws of its neighbors' values.</summary>
    public static LocalResults PermutationTest(ReadOnlySpan<double> values, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(Kind, new(new(values), weights), options).Permutation();

    /// <summary>The normal approximation, with the moments of the permutation test.</summary>
    public static LocalResults RandomizationTest(ReadOnlySpan<double> values, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(Kind, new(new(values), weights), options).Analytic(TestMethod.Randomization);
}
