namespace SpatialAuto;

/// <summary>Settles a scan's test, and says what was chosen, what the data reject and what goes unused.</summary>
internal sealed class ScanPlan
{
    private readonly StudySample sample;

    public ScanPlan(StudySample sample, ScanOptions options)
    {
        this.sample = sample;
        InvalidOptionException.ThrowUnless(
            sample.Input == InputKind.OneColumn,
            Code.ConflictingOptions,
            $"A scan is of one column of numbers."
        );
        InvalidOptionException.ThrowUnless(
            !sample.Centered.AreResiduals || options.Test != TestMethod.Permutation,
            Code.TestNotApplicable,
            $"Regression residuals are correlated, so shuffling them gives wrong p-values. Use {Setting.Test.To(TestMethod.Auto)}."
        );
        Choice = options.Test == TestMethod.Auto ? Choose() : null;
        Test = Choice?.Test ?? options.Test;
        if (Test.IsCountTest())
            sample.Models.Counts().RequireSimulable(Test);
        FailedChecks = Require.Frozen(Choice is null ? sample.Models.Checks(Test, null).Where(check => check.Failed) : []);
        Announce(options);
    }

    public TestMethod Test { get; }
    public TestChoice? Choice { get; }
    public IReadOnlyList<ModelCheck> FailedChecks { get; }

    /// <summary>Whether the counts vary too much for the Poisson scan, which other tools would run.</summary>
    public bool LeftPoissonForDispersion =>
        Test.IsRanked()
        && Choice is not null
        && sample.Kind != VariableKind.Proportion
        && Choice.Checks.Any(check => check.IsOverdispersion && check.IsDoubtful);

    private TestChoice Choose()
    {
        List<ModelCheck> made = [];
        foreach (TestMethod test in TestChooser.CountModels(sample))
        {
            IReadOnlyList<ModelCheck> checks = sample.Models.Checks(test, null);
            made.AddRange(checks);
            if (!checks.Any(check => check.IsDoubtful))
                return new(test, "the counts vary as one common risk would make them", made);
        }
        string reason = made.Find(check => check.IsDoubtful)?.ToString() ?? "it holds its level on any values, however skewed";
        return new(TestChooser.RankTest(sample), reason, made);
    }

    private void Announce(ScanOptions options)
    {
        TestNotes.Rejection(sample, Test, FailedChecks, options);
        if (Choice is not null)
            TestNotes.Choice(sample, Choice, options);
        if (Test.IsRanked())
            RankNotes.Give(sample, Test, options);
        if (Test == TestMethod.Permutation)
            TestNotes.UnequalReliability(sample, options);
        if (Test.IsCountTest())
            TestNotes.UnusedReliability(sample, options);
        if (options.GivenPermutations is not null)
            TestNotes.TooFewDraws(options, sides: 1);
        if (options.Alternative != Alternative.TwoSided)
            options.Note(Code.UnusedOption, $"{Setting.Alternative} has no effect in a scan, which takes {Setting.Direction} instead.");
    }
}
