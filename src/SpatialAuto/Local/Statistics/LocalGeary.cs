namespace SpatialAuto;

/// <summary>Local Geary's c_i = Σ w (u_i − u_j)², where u is the values standardized with the n − 1 divisor.</summary>
/// <remarks>
/// Every method throws a <see cref="SpatialDataException"/> when values are constant, not finite or of the wrong length,
/// or when the weights allow no test. An area without neighbors is labeled <see cref="Cluster.Isolated"/>.
/// </remarks>
public static class LocalGeary
{
    private static LocalDefinition Kind => LocalGearyDefinition.Instance;

    /// <summary>Ranks each area's statistic among random draws of its neighbors' values.</summary>
    public static LocalResults PermutationTest(ReadOnlySpan<double> values, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(Kind, new(new(values), weights), options).Permutation();

    /// <summary>The normal approximation, with the moments of the permutation test.</summary>
    public static LocalResults RandomizationTest(ReadOnlySpan<double> values, SpatialWeights weights, LocalOptions? options = null) =>
        new LocalTests(Kind, new(new(values), weights), options).Analytic(TestMethod.Randomization);

    /// <summary>Tests rates against events spread at one common risk. The model is Poisson or binomial.</summary>
    public static LocalResults CountTest(
        EventCounts counts,
        SpatialWeights weights,
        TestMethod model = TestMethod.Poisson,
        LocalOptions? options = null
    ) => new LocalTests(Kind, new(new(Require.NotNull(counts).Rates()), weights), options).Counts(counts, model);

    /// <summary>Ranks the mean of several variables' statistics among random draws of each area's neighbors' whole rows.</summary>
    public static LocalResults MultivariatePermutationTest(
        IReadOnlyList<Column> columns,
        SpatialWeights weights,
        LocalOptions? options = null
    )
    {
        InvalidOptionException.ThrowUnless(
            Require.NotNull(columns).Count >= 2,
            Code.InvalidOption,
            $"The multivariate Geary takes two or more columns."
        );
        foreach (Column column in columns)
            Vectors.RequireLength(column.Values.Length, Require.NotNull(weights).Count, $"values of '{column.Name}'");
        CenteredValues[] centered = [.. columns.Select(column => new CenteredValues(column.Values.Span))];
        return new LocalTests(
            LocalMultivariateGearyDefinition.Instance,
            new(centered[0], weights) { Partners = centered[1..] },
            options
        ).Permutation();
    }
}
