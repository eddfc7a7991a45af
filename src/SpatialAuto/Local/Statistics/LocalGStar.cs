namespace SpatialAuto;

/// <summary>Getis and Ord's G_i*: like <see cref="LocalG"/>, with the area itself weighted as its heaviest neighbor.</summary>
/// <remarks>
/// Every method throws a <see cref="SpatialDataException"/> when values are constant, not finite or of the wrong length,
/// or when the weights allow no test. An area without neighbors is labeled <see cref="Cluster.Isolated"/>.
/// </remarks>
public static class LocalGStar
{
    private static LocalDefinition Kind => LocalGStarDefinition.Instance;

    /// <summary>Ranks each area's statistic among random draws of its neighbors' values.</summary>
    public static LocalResults PermutationTest(ReadOnlySpan<double> values, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(Kind, new(new(values), weights), options).Permutation();

    /// <summary>The normal approximation, with the moments of all values shuffled over the map.</summary>
    public static LocalResults RandomizationTest(ReadOnlySpan<double> values, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(Kind, new(new(values), weights), options).Analytic(TestMethod.Randomization);
}
