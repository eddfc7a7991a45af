namespace SpatialAuto;

/// <summary>The number of an area's neighbors that share its category.</summary>
public static class LocalJoinCount
{
    /// <summary>The exact test, in which the neighbors are a random draw from the other areas.</summary>
    /// <exception cref="SpatialDataException">There is only one category, or the weights allow no test.</exception>
    public static LocalResults HypergeometricTest(IReadOnlyList<string> categories, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(
            LocalJoinCountDefinition.Instance,
            StatisticInput.OfCategories(categories, weights) with
            {
                Category = options?.Category,
            },
            options
        ).Analytic(TestMethod.Hypergeometric);
}
