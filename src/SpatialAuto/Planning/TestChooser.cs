namespace SpatialAuto;

/// <summary>Finds the test whose model the data bear out.</summary>
internal static class TestChooser
{
    // Below this risk, binomial and Poisson counts differ by under 1% in variance.
    private const double BinomialFrom = 0.01;

    public static TestChoice Choose(StudySample sample, IReadOnlyList<StatisticDefinition> statistics, Func<bool> exactIsFeasible)
    {
        bool residuals = sample.Centered.AreResiduals;
        if (statistics.All(statistic => !statistic.TestsOf(residuals).Contains(TestMethod.Rank)))
            return new(statistics[0].OwnTest ?? TestMethod.Permutation, "no test of this statistic assumes less", []);
        bool equallyReliable = sample.Sizes is null or { AreEqual: true };
        if (
            equallyReliable
            && statistics.Any(statistic => statistic.OwnTest is not null && statistic.TestsOf(residuals).Contains(TestMethod.Rank))
        )
        {
            return new(TestMethod.Rank, "it holds its level on skewed values and on areas of unequal extent", []);
        }
        if (equallyReliable && !residuals)
            return new(TestMethod.Permutation, "no population or standard error makes one area less reliable than another", []);

        bool Serves(TestMethod test) =>
            statistics.All(statistic => statistic.TestsOf(residuals).Contains(test) || (residuals && statistic.OwnTest is not null));
        List<ModelCheck> made = [];
        bool BearsOut(TestMethod test, VarianceModel? model)
        {
            IReadOnlyList<ModelCheck> checks = sample.Models.Checks(test, model);
            made.AddRange(checks);
            return !checks.Any(check => check.IsDoubtful);
        }

        foreach (TestMethod test in CountModels(sample).Where(Serves))
        {
            if (BearsOut(test, null))
                return new(test, "the counts vary as one common risk would make them", made);
        }

        // Empirical Bayes scores have sizes, but no model of their variances.
        if (Serves(TestMethod.Exact) && (equallyReliable || sample.SamplingVariances is not null))
        {
            VarianceModel model = equallyReliable ? VarianceModel.Equal : VarianceModel.Fitted;
            if (BearsOut(TestMethod.Exact, model))
            {
                if (!residuals && sample.VarianceFit?.Floor == 1)
                    return new(TestMethod.Permutation, "the values are normal, and no noisier in small areas than in large ones", made);
                return exactIsFeasible()
                    ? new(TestMethod.Exact, "the values fit its normal model", made, Simplest(model, sample.VarianceFit))
                    : new(RankTest(sample), "the exact test would link too many pairs of areas", made);
            }
        }
        if (
            !residuals
            && sample is { Input: InputKind.OneColumn, Sizes: { } sizes }
            && SizeMatchedRanks.FollowSize(sample.Centered.Raw, sizes.LogSizes)
        )
        {
            return new(TestMethod.Permutation, "the values only restate the areas' sizes", made);
        }
        return new(RankTest(sample), WhyNoModel(made, equallyReliable), made);
    }

    public static TestMethod RankTest(StudySample sample) => sample.Scores.HasTrend ? TestMethod.RankTrend : TestMethod.Rank;

    public static IEnumerable<TestMethod> CountModels(StudySample sample)
    {
        if (sample is not { AreEvents: true, Counts: { } counts })
            return [];
        TestMethod[] models = sample.Kind switch
        {
            VariableKind.Proportion => [TestMethod.Binomial],
            VariableKind.Events when counts.OverallRate is >= BinomialFrom and < KindGuess.LeastProportion =>
            [
                TestMethod.Binomial,
                TestMethod.Poisson,
            ],
            _ => [TestMethod.Poisson],
        };
        return models.Where(counts.CanSimulate);
    }

    /// <summary>A floor fitted at either end is one of the pure models, and is called so.</summary>
    private static VarianceModel Simplest(VarianceModel model, VarianceFit? fit) =>
        (model, fit?.Floor) switch
        {
            (VarianceModel.Fitted, 0) => VarianceModel.Sampling,
            (VarianceModel.Fitted, 1) => VarianceModel.Equal,
            _ => model,
        };

    /// <summary>The first doubt about each model.</summary>
    private static string WhyNoModel(List<ModelCheck> checks, bool equallyReliable)
    {
        string[] doubts =
        [
            .. checks.Where(check => check.IsDoubtful).DistinctBy(check => check.Test.IsCountTest()).Select(check => check.ToString()),
        ];
        return doubts.Length > 0 ? string.Join(", and ", doubts)
            : equallyReliable ? "residuals cannot be shuffled, and this statistic has no exact test"
            : "areas differ in reliability, and no model-based test applies";
    }
}
