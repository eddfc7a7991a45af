namespace SpatialAuto;

/// <summary>Rao's score tests, which say whether a regression needs a spatial lag or autocorrelated errors. They assume equal variances.</summary>
public static class RaoScores
{
    /// <summary>Returns the error, lag, robust error, robust lag and SARMA tests, in that order.</summary>
    /// <exception cref="SpatialDataException">The weights allow no test, or are of another number of areas.</exception>
    public static IReadOnlyList<TestResult> Test(RegressionFit regression, SpatialWeights weights)
    {
        var engine = new GlobalTests(new(Require.NotNull(regression).Centered, weights) { Response = regression.Response }, null);
        return [.. RaoDefinition.All.SelectMany(statistic => engine.Rows(statistic, TestMethod.ChiSquare))];
    }
}
