namespace SpatialAuto;

/// <summary>The notices about a test's fitness for a sample, which all analyses word alike.</summary>
internal static class TestNotes
{
    public static void Choice(StudySample sample, TestChoice choice, RunOptions options)
    {
        string model = choice.VarianceModel is { } variances ? $" with {Labels.Of(variances)} variances" : "";
        options.Note(
            Code.TestChosen,
            $"'{sample.Variable.Name:@variable}': the {Labels.Of(choice.Test):@test} test{model} was chosen, because {choice.Reason}."
        );
    }

    public static void Rejection(StudySample sample, TestMethod test, IReadOnlyList<ModelCheck> failed, RunOptions options)
    {
        if (failed.Count == 0)
            return;
        var problems = new Phrase(string.Join("; ", failed), Require.Frozen(failed.Select(check => Labels.Of(check.Assumption))));
        options.Warn(
            Code.ModelRejected,
            $"'{sample.Variable.Name:@variable}': the data reject the {Labels.Of(test):@test} test's model, so its clusters may be false: "
                + $"{problems:@assumptions}. Use {Setting.Test.To(TestMethod.Auto)}."
        );
    }

    /// <summary>For a test that takes all areas as equally reliable.</summary>
    public static void UnequalReliability(StudySample sample, RunOptions options)
    {
        if (sample.VarianceFit?.Rejects(VarianceModel.Equal) != true)
            return;
        options.Note(
            Code.UnequalReliability,
            $"'{sample.Variable.Name:@variable}': small areas are noisier than large ones, which this test can mistake for clusters. "
                + $"{Setting.Test.To(TestMethod.Auto)} allows for that."
        );
    }
}
