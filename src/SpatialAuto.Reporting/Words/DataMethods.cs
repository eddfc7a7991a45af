namespace SpatialAuto.Reporting;

/// <summary>The sentences of a methods paragraph on what was analyzed: the variable, the areas and their neighbors.</summary>
internal static class DataMethods
{
    public static void Variable(this MethodsText text, StudySample sample)
    {
        int leftOut = sample.Ids.Count - sample.Areas.Length;
        string subject = sample.Regression is null ? Findings.Subject(sample) : $"t{Findings.Subject(sample)[1..]}";
        string rest = leftOut == 0 ? "" : Invariant($" of {sample.Ids.Count:N0}; the rest lacked a usable value or a neighbor");
        text.Say($"We analyzed {subject}, taken as {Kind(sample)}, in {Phrase.Count(sample.Areas.Length, "area")}{rest}.");
        text.Record("variable", sample.Variable.Name);
        text.Record("kind", sample.KindOfNumbers is { } kind ? Labels.Of(kind) : "categories");
        text.Record("count", sample.Areas.Length);
        text.Record("left_out", leftOut);
        Preparation(text, sample);
    }

    /// <summary>Why areas were left out, where a local test tells, and whether the islands took part in the rest.</summary>
    public static void Variable(this MethodsText text, StudySample sample, LocalResults local)
    {
        int missing = local.Count(row => row.Cluster == Cluster.Missing);
        int islands = local.Count(row => row.Cluster == Cluster.Isolated);
        text.Record("missing", missing);
        text.Record("islands", islands);
        text.Variable(sample);
        if (islands == 0)
            return;
        bool tookPart = sample.Areas.Length + missing == sample.Ids.Count;
        string count = Phrase.Count(islands, "area").Text;
        text.Say(tookPart ? $"Of those, {count} had no neighbor, and so no local test." : $"Of the rest, {count} had no neighbor.");
    }

    public static void Neighbors(this MethodsText text, StudySample sample, string? weights)
    {
        if (sample.Weights.LinkCount == 0 && weights is null)
            return;
        string style = sample.Style switch
        {
            WeightsStyle.Row => "row-standardized",
            WeightsStyle.Binary => "binary",
            WeightsStyle.Equal => "made equal and row-standardized",
            _ => "not scaled",
        };
        string rule = weights is null ? "" : $"{weights}, ";
        string links = sample.Weights.LinkCount == 0 ? "" : $", with {Phrase.Count(sample.Weights.LinkCount, "directed link")}";
        text.Say($"The spatial weights were {rule}{style}{links}.");
        text.Record("weights", weights);
        text.Record("style", Labels.Of(sample.Style));
    }

    private static string Kind(StudySample sample) =>
        sample.KindOfNumbers switch
        {
            null => "categories",
            VariableKind.Events => "counts of events in a population",
            VariableKind.Proportion => "a proportion",
            VariableKind.Expected => "observed against expected counts",
            _ => "an amount",
        };

    private static void Preparation(MethodsText text, StudySample sample)
    {
        Variable variable = sample.Variable;
        string[] covariates = [.. variable.Covariates.Select(covariate => covariate.Name)];
        if (covariates.Length > 0)
        {
            string fit = sample.Regression is null ? "Expected counts came from a Poisson" : "The residuals were those of a least-squares";
            text.Say($"{fit} regression on {Phrase.And(covariates)}.");
            text.Record("covariates", Require.Frozen(covariates));
        }
        if (variable.AdjustedFor.Count > 0)
            text.Say($"Expected counts allowed for {Phrase.And(variable.AdjustedFor)}.");
        if (variable.EmpiricalBayes)
            text.Say("The tests ran on empirical Bayes scores of the rates.");
        if (variable.StandardErrors is { } errors)
            text.Say($"Each value's standard error was given by {errors.Name}.");
        else if (variable.Populations is { } people)
            text.Say($"Each value's population was given by {people.Name}.");
    }
}
