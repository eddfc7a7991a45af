namespace SpatialAuto.Reporting;

/// <summary>Says in plain words what results mean. It runs no test: to have further ones quoted, call <see cref="Conclusion.RunFollowUpTests"/> first.</summary>
public static class Findings
{
    /// <summary>What is tested in a sample, such as "deaths per births".</summary>
    public static string Subject(StudySample sample)
    {
        ArgumentNullException.ThrowIfNull(sample);
        Variable variable = sample.Variable;
        string Describe(string name)
        {
            string? per = sample.PoissonRegression is null ? variable.Per?.Name : "expected";
            string rate = per is null || (variable.IsIndicator && sample.PoissonRegression is null) ? name : $"{name} per {per}";
            return variable.Logarithms.Contains(name) ? $"log({rate})" : rate;
        }
        string subject = Phrase.And([Describe(variable.Name), .. variable.With.Select(partner => Describe(partner.Name))]);
        string[] adjustments =
        [
            .. variable.AdjustedFor,
            .. sample.PoissonRegression is null ? [] : variable.Covariates.Select(covariate => covariate.Name),
        ];
        if (adjustments.Length > 0)
            subject = $"{subject} (adjusted for {Phrase.And(adjustments)})";
        if (variable.Above is { } cut)
            subject = Invariant($"{subject} above {cut}");
        return sample.Regression is null ? subject : $"The residual of {subject}";
    }

    /// <summary>The <see cref="Conclusion"/> of one variable's global tests.</summary>
    public static string Global(string variable, IReadOnlyList<TestResult> results, double alpha) =>
        GlobalWords.Of(Require.NotNull(variable), results, alpha);

    /// <summary>How many areas stand out, before and after the adjustment, and as what. If the data reject the model, it says so.</summary>
    public static string Local(string variable, LocalResults results) => LocalWords.Of(Require.NotNull(variable), Require.NotNull(results));

    /// <summary>Where the best region lies, how high it is, and whether chance could explain it.</summary>
    /// <param name="results">The scan.</param>
    /// <param name="labels">The areas' names. When null, they go by their ids.</param>
    public static string Scan(ScanResults results, IReadOnlyList<string>? labels = null) =>
        PlaceWords.Of(results, Names(Require.NotNull(results).Sample, labels));

    /// <summary>Which single areas are outliers.</summary>
    /// <param name="results">The rates.</param>
    /// <param name="labels">The areas' names. When null, they go by their ids.</param>
    public static string Rates(RateResults results, IReadOnlyList<string>? labels = null) =>
        PlaceWords.Of(results, Names(Require.NotNull(results).Sample, labels));

    /// <summary>Whether the map is clustered, and its first hot and cold spots in real units.</summary>
    /// <param name="results">The spots.</param>
    /// <param name="labels">The areas' names. When null, they go by their ids, and points by their coordinates.</param>
    /// <exception cref="SpatialDataException">The labels are not one for each area.</exception>
    public static string HotSpots(HotSpotResults results, IReadOnlyList<string>? labels = null)
    {
        Names(Require.NotNull(results).Sample, labels);
        return new SpotWords(results, labels).Sentences();
    }

    /// <summary>Only the spots that are new or gone since a baseline; empty if the results were compared with none.</summary>
    /// <inheritdoc cref="HotSpots"/>
    public static string SpotChanges(HotSpotResults results, IReadOnlyList<string>? labels = null)
    {
        Names(Require.NotNull(results).Sample, labels);
        return new SpotWords(results, labels).Changes();
    }

    /// <summary>Each area's label, or its id where it has none.</summary>
    internal static IReadOnlyList<string> Names(StudySample sample, IReadOnlyList<string>? labels)
    {
        Numerics.Vectors.RequireLength(labels?.Count ?? sample.Ids.Count, sample.Ids.Count, "labels");
        return labels is null ? sample.Ids : [.. labels.Zip(sample.Ids, (label, id) => label.Length > 0 ? label : id)];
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
    public static string Correlogram(string variable, IReadOnlyList<CorrelogramStep> steps, double alpha) =>
        GlobalWords.Of(Require.NotNull(variable), steps, alpha);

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
        RejectionRate[] ofMaps = [.. Require.NotNull(rates).Where(rate => rate.Scope == RejectionScope.Map)];
        RejectionRate? ofTrend = Array.Find(ofMaps, rate => rate is { Test: SimulatedTest.RankTrend, KeepsTrend: true });
        IEnumerable<string> shares = ofMaps
            .Where(rate => rate != ofTrend)
            .Select(rate => Invariant($"{Labels.Of(rate.Test)} {100 * rate.Rate:0.#}%"));
        string trend = ofTrend is null
            ? ""
            : " These maps keep any trend with size, so auto counts only clusters beyond it. "
                + Invariant(
                    $"With the trend, rank-trend shows a cluster on {100 * ofTrend.Rate:0.#}%; any excess there is real, and made by size alone."
                );
        IEnumerable<string> scans = rates
            .Where(rate => rate.Scope == RejectionScope.Scan && (ofTrend is null || rate.Test != SimulatedTest.RankTrend))
            .Select(rate => Invariant($"{Labels.Of(rate.Test)} {100 * rate.Rate:0.#}%"));
        RejectionRate? ofSpots = rates.FirstOrDefault(rate => rate.Scope == RejectionScope.HotSpots);
        string cause = ofSpots?.Test == SimulatedTest.RankTrend ? ", with the trend kept" : "";
        string spots = ofSpots is null
            ? ""
            : Invariant($"A hot or cold spot that rests on more than outliers was found on {100 * ofSpots.Rate:0.#}%{cause}. ");
        return $"With the geography of {variable} destroyed, this share of maps still showed a cluster: {string.Join(", ", shares)}. "
            + (scans.Any() ? $"The scan found a region on: {string.Join(", ", scans)}. " : "")
            + spots
            + Invariant($"A test that can be trusted shows one on at most {100 * alpha:0.##}%.{trend}");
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
}
