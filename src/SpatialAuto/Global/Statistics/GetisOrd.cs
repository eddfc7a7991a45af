namespace SpatialAuto;

/// <summary>Getis and Ord's global G = Σ w x_i x_j / Σ x_i x_j, over i ≠ j.</summary>
/// <remarks>
/// Every method throws a <see cref="SpatialDataException"/> when values are constant, not finite or of the wrong length,
/// or when the weights allow no test. Values must not be negative.
/// </remarks>
public static class GetisOrd
{
    private static GlobalDefinition Kind => GetisOrdDefinition.Instance;

    /// <summary>The statistic alone.</summary>
    public static double Statistic(ReadOnlySpan<double> values, SpatialWeights weights) =>
        new GlobalTests(values, weights, null).Value(Kind);

    /// <summary>The normal approximation, with the moments of the values shuffled over the map.</summary>
    public static TestResult RandomizationTest(ReadOnlySpan<double> values, SpatialWeights weights, TestOptions? options = null) =>
        new GlobalTests(values, weights, options).Analytic(Kind, TestMethod.Randomization);

    /// <summary>Ranks the statistic among random shuffles. It assumes that all areas are equally reliable.</summary>
    public static TestResult PermutationTest(ReadOnlySpan<double> values, SpatialWeights weights, TestOptions? options = null) =>
        new GlobalTests(values, weights, options).Permutation(Kind);
}
