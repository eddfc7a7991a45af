namespace SpatialAuto;

/// <summary>Statistics of two variables. Only Dutilleul's test asks whether they are related; the shuffles test for "no spatial pattern".</summary>
/// <remarks>
/// Every method throws a <see cref="SpatialDataException"/> when values are constant, not finite or of the wrong length,
/// or when the weights allow no test.
/// </remarks>
public static class Bivariate
{
    /// <summary>Pearson's correlation, with degrees of freedom that allow for each variable's own autocorrelation.</summary>
    public static TestResult DutilleulTest(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        Space space,
        TestOptions? options = null
    )
    {
        // The test uses no weights, so any will do.
        SpatialWeights chain = Contiguity.RookGrid(Math.Max(1, Require.NotNull(space).Count), 1);
        StatisticInput input = StatisticInput.OfPair(first, second, chain) with { Places = new(space) };
        return new GlobalTests(input, options).Rows(PearsonDefinition.Instance, TestMethod.Dutilleul)[0];
    }

    /// <summary>Ranks Moran's I between the first variable and the second one's lag among shuffles of the pairs.</summary>
    public static TestResult MoranPermutationTest(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        SpatialWeights weights,
        TestOptions? options = null
    ) => new GlobalTests(StatisticInput.OfPair(first, second, weights), options).Permutation(BivariateMoranDefinition.Instance);

    /// <summary>Ranks Lee's L among shuffles of the pairs.</summary>
    public static TestResult LeePermutationTest(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        SpatialWeights weights,
        TestOptions? options = null
    ) => new GlobalTests(StatisticInput.OfPair(first, second, weights), options).Permutation(LeeDefinition.Instance);

    /// <summary>The normal approximation for Lee's L, with the moments of the pairs shuffled over the map.</summary>
    public static TestResult LeeRandomizationTest(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        SpatialWeights weights,
        TestOptions? options = null
    ) => new GlobalTests(StatisticInput.OfPair(first, second, weights), options).Analytic(LeeDefinition.Instance, TestMethod.Randomization);
}
