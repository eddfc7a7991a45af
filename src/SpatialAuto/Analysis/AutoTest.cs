namespace SpatialAuto;

/// <summary>
/// The choice behind <see cref="TestMethod.Auto"/>: a count test or the exact test where the data bear out its model, the permutation
/// test where all areas are equally reliable, and otherwise the rank test, which keeps any real trend with size.
/// </summary>
public static class AutoTest
{
    /// <summary>The test that <see cref="LocalAnalysis"/> would choose.</summary>
    /// <exception cref="SpatialDataException">The values are constant.</exception>
    public static TestChoice ForLocal(StudySample sample, LocalStatistic statistic = LocalStatistic.Moran) =>
        Require
            .NotNull(sample)
            .WithNames(
                () =>
                    TestChooser.Choose(
                        sample,
                        [LocalRegistry.Of(InvalidOptionException.RequireDefined(statistic), sample.Input)],
                        () => true
                    )
            );

    /// <summary>The test that <see cref="GlobalAnalysis"/> would choose for all these statistics, by default Moran's I.</summary>
    /// <inheritdoc cref="ForLocal"/>
    public static TestChoice ForGlobal(StudySample sample, params IReadOnlyList<GlobalStatistic> statistics)
    {
        Require.NotNull(sample);
        GlobalDefinition[] definitions =
        [
            .. Require.NotNull(statistics).DefaultIfEmpty().Select(InvalidOptionException.RequireDefined).Select(GlobalRegistry.Of),
        ];
        return sample.WithNames(() => TestChooser.Choose(sample, definitions, () => QuadraticRatio.IsFeasible(sample.Weights)));
    }

    /// <summary>Tests Moran's I of plain arrays by the test that the data bear out.</summary>
    /// <param name="variable">The values with their reliability, such as <c>new("deaths", deaths) { Per = new("births", births) }</c>.</param>
    /// <param name="weights">The weights, which are used as they are. Islands are kept.</param>
    /// <param name="options">The seed, the alternative and the like.</param>
    /// <returns>The result, whose <see cref="TestResult.Choice"/> says why that test ran.</returns>
    /// <exception cref="SpatialDataException">A value is missing, or the values cannot be tested.</exception>
    public static TestResult Global(Variable variable, SpatialWeights weights, TestOptions? options = null)
    {
        var global = new GlobalAnalysisOptions(options ?? new()) { Tests = [TestMethod.Auto] };
        return GlobalAnalysis.Preferred(GlobalAnalysis.Run(SampleOf(variable, weights, global), global));
    }

    /// <summary>The same for every area and its neighbors.</summary>
    /// <inheritdoc cref="Global"/>
    public static LocalResults Local(Variable variable, SpatialWeights weights, TestOptions? options = null)
    {
        var local = new LocalAnalysisOptions(options ?? new()) { Test = TestMethod.Auto };
        return LocalAnalysis.Run(SampleOf(variable, weights, local), local);
    }

    private static StudySample SampleOf(Variable variable, SpatialWeights weights, RunOptions options)
    {
        string[] ids = Array.ConvertAll(Vectors.Range(Require.NotNull(weights).Count), area => Invariant($"index {area}"));
        var policies = new RegionOptions(options)
        {
            Style = WeightsStyle.Raw,
            Islands = IslandPolicy.Keep,
            Missing = MissingPolicy.Error,
        };
        return new StudyRegion(ids, weights, policies).Select(variable);
    }
}
