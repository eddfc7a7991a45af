namespace SpatialAuto;

/// <summary>How often each pair of categories meets across a border. It is usually taken on binary weights.</summary>
/// <remarks>
/// Each method returns a result for every pair of categories, sorted by name, and then one for all unlike joins. It throws a
/// <see cref="SpatialDataException"/> when there is only one category, or the weights allow no test.
/// </remarks>
public static class JoinCounts
{
    /// <summary>The normal approximation, with the moments of the categories shuffled over the map.</summary>
    public static IReadOnlyList<TestResult> RandomizationTest(
        IReadOnlyList<string> categories,
        SpatialWeights weights,
        TestOptions? options = null
    ) =>
        new GlobalTests(StatisticInput.OfCategories(categories, weights), options).Rows(
            JoinCountDefinition.Instance,
            TestMethod.Randomization
        );

    /// <summary>Ranks each count among random shuffles.</summary>
    public static IReadOnlyList<TestResult> PermutationTest(
        IReadOnlyList<string> categories,
        SpatialWeights weights,
        TestOptions? options = null
    ) =>
        new GlobalTests(StatisticInput.OfCategories(categories, weights), options).Rows(
            JoinCountDefinition.Instance,
            TestMethod.Permutation
        );
}
