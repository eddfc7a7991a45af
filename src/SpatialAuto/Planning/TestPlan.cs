namespace SpatialAuto;

/// <summary>A statistic and a test that will really run on a sample.</summary>
/// <param name="Statistic">The statistic.</param>
/// <param name="Test">The test, never <see cref="TestMethod.Auto"/>.</param>
/// <param name="VarianceModel">The model of an exact test; null for the sample's default.</param>
/// <param name="Choice">Set if the test was chosen automatically.</param>
internal sealed record PlannedTest<T>(T Statistic, TestMethod Test, VarianceModel? VarianceModel, TestChoice? Choice)
    where T : StatisticDefinition;

/// <summary>The pairs of a statistic and a test that will run. Every notice about models and unused options derives from it.</summary>
internal sealed class TestPlan<T>
    where T : StatisticDefinition
{
    private readonly StudySample sample;
    private readonly VarianceModel? requestedModel;

    /// <summary>Pairs each statistic with those of the tests that it has.</summary>
    /// <param name="sample">The sample.</param>
    /// <param name="statistics">The statistics, each of which must have one of the tests.</param>
    /// <param name="testsOf">The tests wanted for a statistic.</param>
    /// <param name="requestedModel">The variance model that was asked for.</param>
    /// <param name="exactIsFeasible">Whether an automatic choice may pick the exact test.</param>
    public TestPlan(
        StudySample sample,
        IReadOnlyList<T> statistics,
        Func<T, IEnumerable<TestMethod>> testsOf,
        VarianceModel? requestedModel,
        Func<bool> exactIsFeasible
    )
    {
        this.sample = sample;
        this.requestedModel = requestedModel;
        foreach (T statistic in statistics)
            RequireInput(statistic);
        var choice = new Lazy<TestChoice>(() => TestChooser.Choose(sample, statistics, exactIsFeasible));
        List<PlannedTest<T>> pairs = [];
        foreach (T statistic in statistics)
        {
            foreach (TestMethod test in testsOf(statistic))
            {
                if (test == TestMethod.Auto)
                    pairs.AddRange(Chosen(statistic, choice.Value));
                else if (Has(statistic, test))
                    pairs.Add(new(statistic, test, requestedModel, null));
            }
        }
        Pairs = pairs;
        if (statistics.FirstOrDefault(statistic => !pairs.Exists(pair => pair.Statistic == statistic)) is { } unserved)
            throw NotApplicable(unserved);
    }

    public IReadOnlyList<PlannedTest<T>> Pairs { get; }

    /// <summary>Refuses a test that was asked for but serves no statistic.</summary>
    public void RequireAllRun(IEnumerable<TestMethod> tests)
    {
        if (tests.Any(test => test != TestMethod.Auto && !Pairs.Any(pair => pair.Test == test)))
            throw NotApplicable(Pairs[0].Statistic);
    }

    public IReadOnlyList<ModelCheck> FailedChecks(PlannedTest<T> pair) =>
        pair.Choice is null ? Require.Frozen(sample.Models.Checks(pair.Test, pair.VarianceModel).Where(check => check.Failed)) : [];

    /// <summary>Says what was chosen, what the data reject, what the tests set aside, and which options go unused.</summary>
    public void Announce(TestOptions options)
    {
        foreach (PlannedTest<T> pair in Pairs.DistinctBy(pair => (pair.Test, pair.Choice)))
        {
            if (pair.Test.IsCountTest())
                sample.Models.Counts().RequireSimulable(pair.Test);
            TestNotes.Rejection(sample, pair.Test, FailedChecks(pair), options);
        }
        if (Pairs.FirstOrDefault(pair => pair.Choice is not null) is { Choice: { } choice })
            TestNotes.Choice(sample, choice, options);
        foreach (TestMethod test in Pairs.Select(pair => pair.Test).Where(test => test.IsRanked()).Distinct())
            RankNotes.Give(sample, test, options);
        NoteUnusedReliability(options);
        NoteUnusedOptions(options);

        // A local test has a note of its own, which allows for the adjustment.
        if (options is not LocalOptions && Pairs.Any(pair => pair.Test.IsRandom()))
            TestNotes.TooFewDraws(options, options.Sides);
    }

    /// <summary>A statistic's own test always runs, beside the chosen one if it has that too.</summary>
    private IEnumerable<PlannedTest<T>> Chosen(T statistic, TestChoice choice)
    {
        bool hasChosen = Has(statistic, choice.Test);
        if (statistic.OwnTest is { } own && own != choice.Test && Has(statistic, own))
            yield return new(statistic, own, null, hasChosen ? null : choice);
        if (hasChosen)
            yield return new(statistic, choice.Test, choice.VarianceModel, choice);
    }

    private void RequireInput(T statistic)
    {
        Message? problem = (statistic.Input, sample.Input) switch
        {
            (InputKind.SeveralColumns, not InputKind.SeveralColumns) => Message.Of($"needs a second variable: give {Setting.With}"),
            (InputKind.Categories, not InputKind.Categories) => Message.Of($"needs categories, or {Setting.Above} to make two of a number"),
            (InputKind.OneColumn, InputKind.SeveralColumns) => Message.Of($"is of one variable, and does not go with {Setting.With}"),
            (InputKind.OneColumn, InputKind.Categories) => Message.Of(
                $"is of numbers. For categories, the {Setting.Statistic} is join-count"
            ),
            _ when sample.Variable.With.Count > statistic.MostPartners => Message.Of($"takes one {Setting.With} at a time"),
            _ when statistic.Tests.Count == 0 && sample.Regression is null => Message.Of($"tests a regression: give {Setting.Covariates}"),
            _ => null,
        };
        if (problem is not null)
            throw new InvalidOptionException(Code.ConflictingOptions, $"{statistic.Label:@statistic} {problem}.");
    }

    private bool Has(T statistic, TestMethod test) => statistic.TestsOf(sample.Regression is not null).Contains(test);

    private InvalidOptionException NotApplicable(T statistic)
    {
        bool residuals = sample.Regression is not null;
        string tests = string.Join(", ", statistic.TestsOf(residuals).Select(Labels.Of));
        string why = residuals ? "Regression residuals are correlated, so shuffling them gives wrong p-values. For them, " : "";
        return new(
            Code.TestNotApplicable,
            $"{why}{statistic.Label:@statistic} has these tests only: {tests}. Use one of them, or {Setting.Test.To(TestMethod.Auto)}."
        );
    }

    private void NoteUnusedReliability(TestOptions options)
    {
        // An automatic choice of the permutation test means that reliability does not differ.
        bool isIgnored = Pairs
            .Where(pair => Has(pair.Statistic, TestMethod.Rank) && pair.Choice is null)
            .GroupBy(pair => pair.Statistic)
            .Any(tests => !tests.Any(pair => pair.Test.AllowsForReliability()));
        if (isIgnored && !Pairs.Any(pair => pair.Choice is not null))
            TestNotes.UnequalReliability(sample, options);
    }

    private void NoteUnusedOptions(TestOptions options)
    {
        if (requestedModel is { } model && !Pairs.Any(pair => pair is { Test: TestMethod.Exact, Choice: null }))
            options.Note(Code.UnusedOption, $"{Setting.VarianceModel.To(model)} has no effect unless the exact test is asked for.");
        if (options is LocalOptions { Null: LocalNull.Total } && Pairs.All(pair => pair.Test.HasModel()))
        {
            options.Note(
                Code.UnusedOption,
                $"{Setting.Null.To(LocalNull.Total)} has no effect in exact and count tests, where every value moves."
            );
        }
        if (options is LocalOptions { Category: not null } && sample.Input != InputKind.Categories)
            options.Note(Code.UnusedOption, $"{Setting.Category} has no effect except in a join count.");
        if (options is LocalOptions { Quadrants: not QuadrantRule.Zero } && Pairs[0].Statistic is LocalDefinition { HasQuadrants: false })
            options.Note(Code.UnusedOption, $"{Setting.Quadrants} has no effect, since {Pairs[0].Statistic.Label} has no quadrants here.");
        if (sample is { Input: InputKind.Categories, Variable.Populations: not null })
        {
            options.Note(
                Code.UnusedOption,
                $"{Setting.Populations} has no effect in a join count, which takes all areas as equally reliable."
            );
        }
        if (sample is { Input: InputKind.Categories, Variable.StandardErrors: not null })
        {
            options.Note(
                Code.UnusedOption,
                $"{Setting.StandardErrors} has no effect in a join count, which takes all areas as equally reliable."
            );
        }
        if (Pairs.All(pair => pair.Test.IsCountTest()))
            TestNotes.UnusedReliability(sample, options);
        NoteUnusedDraws(options);
    }

    private void NoteUnusedDraws(TestOptions options)
    {
        // A choice among tests could have fallen on one that draws.
        bool mayDraw = Pairs.Any(pair => pair.Test.IsRandom() || (pair.Choice is not null && Has(pair.Statistic, TestMethod.Rank)));
        if (mayDraw)
            return;
        string test = Labels.Of(Pairs[0].Test);
        if (options.GivenPermutations is not null)
            options.Note(Code.UnusedOption, $"{Setting.Permutations} has no effect in the {test} test, which draws nothing.");

        // If the data reject a model, the closing sentence draws.
        if (options.GivenSeed is not null && !Pairs.Any(pair => FailedChecks(pair).Count > 0))
            options.Note(Code.UnusedOption, $"{Setting.Seed} has no effect in the {test} test, which draws nothing.");
    }
}
