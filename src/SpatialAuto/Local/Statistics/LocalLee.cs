namespace SpatialAuto;

/// <summary>Lee's local L_i: the product of two variables' standardized lags.</summary>
/// <remarks>
/// It throws a <see cref="SpatialDataException"/> when values are constant, not finite or of the wrong length, or when the weights
/// allow no test.
/// </remarks>
public static class LocalLee
{
    /// <summary>Ranks each area's statistic among random draws of its neighbors' pairs of values.</summary>
    public static LocalResults PermutationTest(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        SpatialWeights weights,
        LocalOptions? options = null
    ) => new LocalTests(LocalLeeDefinition.Instance, StatisticInput.OfPair(first, second, weights), options).Permutation();
}
