namespace SpatialAuto;

/// <summary>Local Moran's I_i = n z_i (Wz)_i / z'z, where z is the values minus their mean.</summary>
/// <remarks>
/// Every method throws a <see cref="SpatialDataException"/> when values are constant, not finite or of the wrong length,
/// or when the weights allow no test. An area without neighbors is labeled <see cref="Cluster.Isolated"/>.
/// </remarks>
public static class LocalMoran
{
    private static LocalDefinition Kind => LocalMoranDefinition.Instance;

    /// <summary>Ranks each area's statistic among random draws of its neighbors' values.</summary>
    public static LocalResults PermutationTest(ReadOnlySpan<double> values, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(Kind, new(new(values), weights), options).Permutation();

    /// <summary>The normal approximation, with the moments of the permutation test.</summary>
    public static LocalResults RandomizationTest(ReadOnlySpan<double> values, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(Kind, new(new(values), weights), options).Analytic(TestMethod.Randomization);

    /// <summary>The exact test for independent normal values with the given variances, or equal ones if null.</summary>
    public static LocalResults ExactTest(
        ReadOnlySpan<double> values,
        SpatialWeights weights,
        ErrorVariances? variances = null,
        LocalOptions? options = null
    ) => new LocalTests(Kind, new(new(values), weights), options).Exact(variances);

    /// <summary>The normal approximation for regression residuals, with the moments that the covariates imply.</summary>
    public static LocalResults ResidualNormalTest(RegressionFit regression, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(Kind, new(Require.NotNull(regression).Centered, weights), options).Analytic(TestMethod.Normal);

    /// <summary>The exact test of regression residuals, for errors with the given variances, or equal ones if null.</summary>
    public static LocalResults ResidualExactTest(
        RegressionFit regression,
        SpatialWeights weights,
        ErrorVariances? variances = null,
        LocalOptions? options = null
    ) => new LocalTests(Kind, new(Require.NotNull(regression).Centered, weights), options).Exact(variances);

    /// <summary>Tests rates against events spread at one common risk. The model is Poisson or binomial.</summary>
    public static LocalResults CountTest(
        EventCounts counts,
        SpatialWeights weights,
        TestMethod model = TestMethod.Poisson,
        LocalOptions? options = null
    ) => new LocalTests(Kind, new(new(Require.NotNull(counts).Rates()), weights), options).Counts(counts, model);

    /// <summary>Ranks each area's first value times the lag of the second among random draws of its neighbors' second values.</summary>
    public static LocalResults BivariatePermutationTest(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        SpatialWeights weights,
        LocalOptions? options = null
    ) => new LocalTests(LocalBivariateMoranDefinition.Instance, StatisticInput.OfPair(first, second, weights), options).Permutation();
}
