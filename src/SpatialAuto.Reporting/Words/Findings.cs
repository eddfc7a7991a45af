namespace SpatialAuto.Reporting;

/// <summary>Says in plain words what results mean.</summary>
public static class Findings
{
    private const string ForTheirSize = "for places of their size";

    /// <summary>What is tested in a sample, such as "deaths per births".</summary>
    public static string Subject(StudySample sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        Variable variable = sample.Variable;
        string Describe(string name)
        {
            string rate = variable.Per is { } per ? $"{name} per {per.Name}" : name;
            return variable.Logarithms.Contains(name) ? $"log({rate})" : rate;
        }
        string[] names = [Describe(variable.Name), .. variable.With.Select(partner => Describe(partner.Name))];
        string subject = names is [.. { Length: > 0 } others, var last] ? $"{string.Join(", ", others)} and {last}" : names[0];
        if (variable.Above is { } cut)
            subject = Invariant($"{subject} above {cut}");
        return sample.Regression is null ? subject : $"The residual of {subject}";
    }

    /// <summary>The conclusion of one variable's global tests, from <see cref="GlobalAnalysis.Preferred"/>.</summary>
    public static string Global(string variable, IReadOnlyList<TestResult> results, double alpha)
    {
        ArgumentNullException.ThrowIfNull(variable);
        TestResult result = GlobalAnalysis.Preferred(results);
        GlobalDefinition[] statistics = [.. results.Select(each => GlobalRegistry.Of(each.Statistic)).Distinct()];
        string sentence = result.GetAutoResult() is { } auto
            ? $"{Rejection(result.Test, GlobalFigures(result))} Choosing the test by the data: {GlobalSentence(variable, auto, alpha)}"
            : GlobalSentence(variable, result, alpha);
        IEnumerable<string?> remarks = statistics.Select(statistic => statistic.Summary(results, alpha) ?? statistic.Remark);
        return string.Join(' ', remarks.OfType<string>().Distinct().Prepend(sentence));
    }

    /// <summary>How many areas stand out, before and after the adjustment, and as what. If the data reject the model, it says so.</summary>
    public static string Local(string variable, LocalResults results)
    {
        ArgumentNullException.ThrowIfNull(variable);
        if (Require.NotNull(results).GetAutoResults() is not { } auto)
            return LocalSentence(variable, results);

        return $"{Rejection(results.Test, LocalFigures(results))} Choosing the test by the data: {LocalSentence(variable, auto)}";
    }

    /// <summary>The attainable range, and where a variable lies in it.</summary>
    public static string Bounds(AttainableBounds bounds, string? variable = null, double? moran = null)
    {
        ArgumentNullException.ThrowIfNull(bounds);
        return Invariant($"On these weights Moran's I can only lie between {bounds.MoranLower:g4} and {bounds.MoranUpper:g4}")
            + (
                moran is { } value && (value >= 0 ? bounds.MoranUpper : bounds.MoranLower) is var limit && limit * value > 0
                    ? Invariant(
                        $"; {variable} has {value:g4}, which is {100 * value / limit:0}% of the way from 0 to the {(value >= 0 ? "upper" : "lower")} bound."
                    )
                    : "."
            );
    }

    /// <summary>How far positive autocorrelation reaches.</summary>
    public static string Correlogram(string variable, IReadOnlyList<CorrelogramStep> steps, double alpha)
    {
        ArgumentNullException.ThrowIfNull(variable);
        if (
            Require.NotNull(steps).FirstOrDefault(step => step.Result is not null) is { Result: { } tested } first
            && first.GetAutoStep() is not null
        )
        {
            CorrelogramStep[] auto = [.. steps.Select(step => step.GetAutoStep() ?? step)];
            return $"{Rejection(tested.Test, $"{P(tested.P)} at the first step")} Choosing the test by the data: {Correlogram(variable, auto, alpha)}";
        }
        bool bySize = steps.Any(step => step.Result is { MatchesSizes: true });
        variable = bySize ? $"{variable}, {ForTheirSize}," : variable;
        CorrelogramStep? reach = steps
            .Where(step => step.Result is not null)
            .TakeWhile(step => step.AdjustedP < alpha && step.Result?.Z > 0)
            .LastOrDefault();
        return reach is null
            ? $"{variable} shows no significant positive autocorrelation at the first step."
            : Invariant(
                $"{variable} is positively autocorrelated out to {(reach.From == reach.To ? "order" : "a distance of")} {Classes.Figure(reach.To, 4)} (adjusted p < {alpha})."
            );
    }

    /// <summary>How the permutation and exact tests fared in a simulation.</summary>
    public static string Rejections(IReadOnlyList<RejectionRate> rates, double alpha, bool planted)
    {
        double Percent(SimulatedTest test) => 100 * rates.First(rate => rate.Test == test && rate.Area is null).Rate;
        return Invariant($"The global permutation test rejected {Percent(SimulatedTest.Permutation):0.#}% of the maps and the exact test ")
            + Invariant($"{Percent(SimulatedTest.ExactSampling):0.#}%. ")
            + (
                planted
                    ? "With a planted cluster, these are their powers."
                    : Invariant($"With no cluster, a test that can be trusted rejects {100 * alpha:0.##}%.")
            );
    }

    /// <summary>Which tests held their level in a <see cref="ShuffleStudy"/>, going by the maps with a false cluster.</summary>
    public static string Shuffles(string variable, IReadOnlyList<RejectionRate> rates, double alpha)
    {
        ArgumentNullException.ThrowIfNull(variable);
        IEnumerable<string> shares = Require
            .NotNull(rates)
            .Where(rate => rate.Scope == RejectionScope.Map)
            .Select(rate => Invariant($"{Labels.Of(rate.Test)} {100 * rate.Rate:0.#}%"));
        return $"With the geography of {variable} destroyed, this share of maps still showed a cluster: {string.Join(", ", shares)}. "
            + Invariant($"A test that can be trusted shows one on at most {100 * alpha:0.##}%.");
    }

    /// <summary>Whether the permutation and normal-theory points agree about an observed Moran's I, or how far apart they are.</summary>
    public static string CriticalValues(IReadOnlyList<CriticalValue> points, string? variable = null, double? moran = null)
    {
        if (moran is not { } value)
        {
            return Invariant(
                    $"The mean critical values lie up to {points.Max(point => Math.Abs(point.Mean - point.NormalTheory)):g2} from normal theory, "
                ) + Invariant($"and {100 * points[0].ShareNormal:0.#}% of the permutation distributions pass as normal.");
        }
        string[] conflicts =
        [
            .. points
                .Where(point => point.Rejects(value) != point.NormalTheoryRejects(value))
                .Select(point =>
                    Invariant(
                        $"at {Labels.Of(point.Tail)} {point.Level}, only {(point.Rejects(value) ? "the permutation test" : "normal theory")} rejects"
                    )
                ),
        ];
        return Invariant($"For {variable} (Moran's I = {value:g6}), the permutation and normal-theory critical values lead to ")
            + (conflicts.Length == 0 ? "the same conclusion at every level." : $"different conclusions: {string.Join("; ", conflicts)}.");
    }

    /// <summary>Which variable is the most concentrated, and which changed unusually.</summary>
    public static string Concentration(
        IReadOnlyList<(string Variable, ConcentrationIndices Indices)> results,
        IReadOnlyList<ConcentrationChange>? changes = null
    )
    {
        (string variable, ConcentrationIndices most) = results.MaxBy(result =>
            result.Indices.WassersteinDistance ?? result.Indices.WassersteinUniform
        );
        string[] unusual = [.. results.Where((_, index) => changes?[index].IsUnusual == true).Select(result => result.Variable)];
        return Invariant(
                $"{variable} is the most concentrated: {100 * most.WassersteinUniform:0.#}% of it would have to move to match the reference"
            )
            + (
                most.WassersteinDistance is { } distance
                    ? Invariant($", at a mean distance of {Classes.Figure(distance, 4)} for each unit of the whole.")
                    : "."
            )
            + (
                changes is null ? ""
                : changes[0].IsUnusual is null ? " Flagging unusual changes takes 8 or more variables that changed in different ways."
                : $" Unusual changes: {(unusual.Length > 0 ? Phrase.List(unusual).Text : "none")}."
            );
    }

    /// <summary>How many variables are autocorrelated in each space.</summary>
    public static string Variogram(IReadOnlyList<VariogramResult> results, double alpha) =>
        string.Join(
            ' ',
            results
                .GroupBy(result => result.Space)
                .Select(space =>
                    Invariant(
                        $"In {space.Key.Label}, {space.Count(result => result.P < alpha)} of {Phrase.Count(space.Count(), "variable")} show autocorrelation at p < {alpha}, "
                    )
                    + $"{space.Count(result => result.AdjustedP < alpha)} after adjustment; "
                    + $"{space.MaxBy(result => result.Q)?.Variable} shows the most."
                )
        );

    internal static string P(double p) => p < Limits.SmallestShownP ? "p < 1e-300" : Invariant($"p = {p:g5}");

    private static string Rejection(TestMethod test, string figures) =>
        $"The data reject the {Labels.Of(test)} test's model, so do not rely on its result ({figures}).";

    private static string GlobalSentence(string variable, TestResult result, double alpha)
    {
        GlobalDefinition statistic = GlobalRegistry.Of(result.Statistic);
        string verdict =
            result.P < alpha ? statistic.Verdict(result.IsUpperTail) : Invariant($"{statistic.NoVerdict} at the {alpha} level");
        string subject = result.MatchesSizes ? $"{variable}, {ForTheirSize}," : variable;
        return $"{subject} {verdict} ({GlobalFigures(result)}).";
    }

    private static string GlobalFigures(TestResult result)
    {
        string degrees = result.DegreesOfFreedom is { } df ? Invariant($"df = {df:0.#}, ") : "";
        string name =
            $"{result.Pair} {GlobalRegistry.Of(result.Statistic).Name}".TrimStart()
            + (result.Test == TestMethod.Rank ? " of the scores" : "");
        return Invariant($"n = {result.Count}, {name} = {result.Value:g6}, {degrees}{Labels.Of(result.Test)} {P(result.P)}")
            + Model(result.VarianceModel, result.Floor);
    }

    private static string LocalFigures(LocalResults results)
    {
        string adjustment = results.Options.Adjustment switch
        {
            Adjustment.None => ", with no adjustment for testing so many",
            var method => Invariant($", and {results.Significant:N0} after the {(method == Adjustment.Fdr ? "FDR" : method)} adjustment"),
        };
        return Invariant($"{results.SignificantBeforeAdjustment:N0} of {results.Tested:N0} areas have p < {results.Options.Alpha} ")
            + $"in the local {Labels.Of(results.Test)} test of {results.Definition.Name}"
            + $"{Model(results.Variances?.Model, results.Variances?.Floor)}{adjustment}";
    }

    private static string LocalSentence(string variable, LocalResults results)
    {
        string clusters = string.Join(
            ", ",
            results.CountClusters().Select(tally => Invariant($"{tally.Areas:N0} {Labels.Of(tally.Cluster)}"))
        );
        string size = results.MatchesSizes ? $" {ForTheirSize}" : "";
        return $"{variable}: {LocalFigures(results)}"
            + (clusters.Length > 0 ? $": {clusters}{size}." : $", so no single area stands out{size}.")
            + (results.Definition.Remark is { } remark ? $" {remark}" : "");
    }

    private static string Model(VarianceModel? model, double? floor) =>
        model switch
        {
            VarianceModel.Sampling => " allowing for sampling noise",
            VarianceModel.Fitted => Invariant($" with a fitted variance floor of {floor:0.###}"),
            _ => "",
        };
}
