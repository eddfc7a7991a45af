namespace SpatialAuto;

/// <summary>Global Geary's C = (n − 1) Σ w (x_i − x_j)² / (2 S0 z'z), where z is the values minus their mean.</summary>
/// <remarks>
/// Every method throws a <see cref="SpatialDataException"/> when values are constant, not finite or of the wrong length,
/// or when the weights allow no test.
/// </remarks>
public static class Geary
{
    private static GlobalDefinition Kind => GearyDefinition.Instance;

    /// <summary>The statistic alone.</summary>
    public static double Statistic(ReadOnlySpan<double> values, SpatialWeights weights) =>
        new GlobalTests(values, weights, null).Value(Kind);

    /// <summary>The normal approximation, with the moments of the values shuffled over the map.</summary>
    public static TestResult RandomizationTest(ReadOnlySpan<double> values, SpatialWeights weights, TestOptions? options = null) =>
        new GlobalTests(values, weights, options).Analytic(Kind, TestMethod.Randomization);

    /// <summary>Ranks the statistic among random shuffles. It assumes that all areas are equally reliable.</summary>
    public static TestResult PermutationTest(ReadOnlySpan<double> values, SpatialWeights weights, TestOptions? options = null) =>
        new GlobalTests(values, weights, options).Permutation(Kind);

    /// <summary>The normal approximation, with the moments of independent normal values.</summary>
    public static TestResult NormalTest(ReadOnlySpan<double> values, SpatialWeights weights, TestOptions? options = null) =>
        new GlobalTests(values, weights, options).Analytic(Kind, TestMethod.Normal);

    /// <summary>The exact test for independent normal values with the given variances, or equal ones if null.</summary>
    public static TestResult ExactTest(
        ReadOnlySpan<double> values,
        SpatialWeights weights,
        ErrorVariances? variances = null,
        TestOptions? options = null
    ) => new GlobalTests(values, weights, options).Exact(Kind, variances);

    /// <summary>The normal approximation for regression residuals, with the moments that the covariates imply.</summary>
    public static TestResult ResidualNormalTest(RegressionFit regression, SpatialWeights weights, TestOptions? options = null) =>
        new GlobalTests(regression, weights, options).Analytic(Kind, TestMethod.Normal);

    /// <summary>The exact test of regression residuals, for errors with the given variances, or equal ones if null.</summary>
    public static TestResult ResidualExactTest(
        RegressionFit regression,
        SpatialWeights weights,
        ErrorVariances? variances = null,
        TestOptions? options = null
    ) => new GlobalTests(regression, weights, options).Exact(Kind, variances);

    /// <summary>Tests rates against events spread at one common risk. The model is Poisson or binomial.</summary>
    public static TestResult CountTest(
        EventCounts counts,
        SpatialWeights weights,
        TestMethod model = TestMethod.Poisson,
        TestOptions? options = null
    ) => new GlobalTests(Require.NotNull(counts).Rates(), weights, options).Counts(Kind, counts, model);
}
