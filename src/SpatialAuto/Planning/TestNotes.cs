namespace SpatialAuto;

/// <summary>The notices about a test's fitness for a sample, which all analyses word alike.</summary>
internal static class TestNotes
{
    public static void Choice(StudySample sample, TestChoice choice, RunOptions options)
    {
        string model = choice.VarianceModel is { } variances ? $" with {Labels.Of(variances)} variances" : "";
        Message kind = sample.Variable.Per is null ? Message.Empty : Message.Of($" The variable's kind is {Labels.Of(sample.Kind):@kind}.");
        options.Note(
            Code.TestChosen,
            $"'{sample.Variable.Name:@variable}': the {Labels.Of(choice.Test):@test} test{model} was chosen, because {choice.Reason}.{kind}"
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

    /// <summary>For a count test, which takes all its noise from the counts.</summary>
    public static void UnusedReliability(StudySample sample, RunOptions options)
    {
        const string Reason = "has no effect in a count test, whose noise comes from the counts";
        if (sample.Variable.Populations is not null)
            options.Note(Code.UnusedOption, $"{Setting.Populations} {Reason} and {Setting.Per}.");
        if (sample.Variable.StandardErrors is not null)
            options.Note(Code.UnusedOption, $"{Setting.StandardErrors} {Reason} and {Setting.Per}.");
    }

    /// <summary>Says so when the draws that were asked for are too few for any p-value to pass.</summary>
    public static void TooFewDraws(TestOptions options, int sides)
    {
        int enough = options.FewestDrawsToPass(sides);
        if (options.Permutations >= enough || (double)sides / (options.Permutations + 1) < options.StrictestLevel)
            return;
        options.Note(
            Code.CoarsePValues,
            $"With {options.Permutations:N0} draws no p-value can fall below {(double)sides / (options.Permutations + 1):G2}, so nothing can be significant. "
                + $"Use {Setting.Permutations.To(enough)}."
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
