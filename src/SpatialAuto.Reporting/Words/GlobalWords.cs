namespace SpatialAuto.Reporting;

/// <summary>Words the conclusions of the global tests and the correlogram.</summary>
internal static class GlobalWords
{
    public static string Of(string variable, IReadOnlyList<TestResult> results, double alpha)
    {
        Conclusion conclusion = Conclusion.Of(results, alpha);
        Conclusion advised = conclusion.Advised;
        string sentence = Sentence(variable, advised, alpha);
        if (conclusion is { IsModelRejected: true, Result: { } rejected })
            sentence = TestWords.Rejection(variable, conclusion.Test, Figures(rejected), advised == conclusion ? null : sentence);
        IEnumerable<string?> remarks = results
            .Select(result => GlobalRegistry.Of(result.Statistic))
            .Distinct()
            .Select(statistic => Summary(statistic, results, advised, alpha) ?? statistic.Remark);
        return string.Join(' ', remarks.OfType<string>().Distinct().Prepend(sentence));
    }

    public static string Of(string variable, IReadOnlyList<CorrelogramStep> steps, double alpha)
    {
        Conclusion conclusion = Conclusion.Of(steps, alpha);
        CorrelogramStep[] tested = [.. steps.Where(step => step.Result is not null)];
        if (conclusion.IsModelRejected && tested[0].Result is { } first)
        {
            CorrelogramStep[] auto = [.. steps.Select(step => step.AutoStep?.Ready ?? step)];
            string? advised = conclusion.Advised == conclusion ? null : Of(variable, auto, alpha);
            return TestWords.Rejection(variable, conclusion.Test, $"{TestWords.P(first.P)} at the first step", advised);
        }

        string subject = TestWords.Subject(variable, conclusion.Test, conclusion.Result?.TrendIn);
        string level = Invariant($"(adjusted p < {alpha})");
        string ending = TestWords.Ending(conclusion, conclusion.Result?.TrendIn, TestWords.Pattern, isAdjusted: true);
        if (tested.TakeWhile(step => step.AdjustedP < alpha && step.Result?.Z > 0).LastOrDefault() is { } reach)
            return $"{subject} is positively autocorrelated out to {Place(reach)} {level}{ending}";
        string further = Array.Find(tested, step => step.AdjustedP < alpha) is { } found
            ? $", but areas are {(conclusion.Verdict == Verdict.Clustered ? "alike" : "unlike")} at {Place(found)} {level}"
            : "";
        return $"{subject} shows no significant positive autocorrelation at the first step{further}{ending}";
    }

    private static string Place(CorrelogramStep step) =>
        $"{(step.From == step.To ? "order" : "a distance of")} {Classes.Figure(step.To, 4)}";

    /// <summary>Rao's tests give their own verdict only where it does not contradict the conclusion.</summary>
    private static string? Summary(GlobalDefinition statistic, IReadOnlyList<TestResult> results, Conclusion conclusion, double alpha)
    {
        if (statistic.Summary(results, alpha) is not { } clause || statistic.Deciding(results) is not { } deciding)
            return null;
        bool isSignificant = deciding.P < alpha;
        return isSignificant == conclusion.IsSignificant
            ? $"Rao's score tests, which assume equal variances, {clause}."
            : $"Rao's score tests differ ({deciding.Statistic switch { GlobalStatistic.RaoLag => "lag", _ => "error" }} {TestWords.P(deciding.P)}), "
                + $"but they assume equal variances, and the {Labels.Of(conclusion.Test)} test decides.";
    }

    private static string Sentence(string variable, Conclusion conclusion, double alpha)
    {
        TestResult result = conclusion.Result ?? throw new ArgumentException("It is not of a global test.", nameof(conclusion));
        GlobalDefinition statistic = GlobalRegistry.Of(result.Statistic);
        string verdict = conclusion.IsSignificant
            ? statistic.Verdict(result.IsUpperTail)
            : Invariant($"{statistic.NoVerdict(result.Alternative)} at the {alpha} level");
        string ending = TestWords.Ending(conclusion, result.TrendIn, TestWords.Pattern);
        return $"{TestWords.Subject(variable, result.Test, result.TrendIn)} {verdict} ({Figures(result)}){ending}";
    }

    private static string Figures(TestResult result)
    {
        string degrees = result.DegreesOfFreedom is { } df ? Invariant($"df = {df:0.#}, ") : "";
        string name =
            $"{result.Pair} {GlobalRegistry.Of(result.Statistic).Name}".TrimStart() + (result.Test.IsRanked() ? " of the scores" : "");
        string plain = result.PlainValue is { } value ? $" and of the values {Classes.Brief(value)}" : "";
        return Invariant(
                $"n = {result.Count:N0}, {name} = {Classes.Brief(result.Value)}{plain}, {degrees}{Labels.Of(result.Test)} {TestWords.P(result.P)}"
            ) + TestWords.Model(result.VarianceModel, result.Floor);
    }
}
