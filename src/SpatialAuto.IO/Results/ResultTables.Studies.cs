namespace SpatialAuto.IO;

// The tables of the simulation studies and of the methods on distances.
public static partial class ResultTables
{
    /// <summary>One row for each test, globally and in each area.</summary>
    public static ResultTable Rejections(IReadOnlyList<RejectionRate> rates, IReadOnlyList<string> ids)
    {
        ArgumentNullException.ThrowIfNull(ids);
        return RejectionSchema(area => ids[area]).Over(rates.Select(rate => ((CalibrationSetting?)null, rate)));
    }

    /// <summary>The same for several settings on a grid, whose cells are numbered from 1.</summary>
    public static ResultTable Rejections(IReadOnlyList<CalibrationSetting> settings) =>
        RejectionSchema(cell => Invariant($"{cell + 1}"))
            .Text("population_pattern", row => row.Setting?.PopulationPattern)
            .Text("mean_pattern", row => row.Setting?.MeanPattern)
            .Over(settings.SelectMany(setting => setting.Rates.Select(rate => ((CalibrationSetting?)setting, rate))));

    /// <summary>One row for each setting and test: its global rate, the range of its local ones, and any share of maps with a cluster.</summary>
    public static ResultTable RejectionSummary(IReadOnlyList<CalibrationSetting> settings) =>
        new Schema<(CalibrationSetting Setting, RejectionRate Global, double[] Local)>()
            .Text("population_pattern", row => row.Setting.PopulationPattern)
            .Text("mean_pattern", row => row.Setting.MeanPattern)
            .Label<SimulatedTest>("test", row => row.Global.Test)
            .Number("global_rate", row => row.Global.Rate)
            .Number("standard_error", row => Math.Round(row.Global.StandardError, 4))
            .Number("local_min", row => row.Local.Min())
            .Number("local_mean", row => Math.Round(row.Local.Average(), 4))
            .Number("local_max", row => row.Local.Max())
            .Number(
                "map_rate",
                row => row.Setting.Rates.FirstOrDefault(rate => rate.Test == row.Global.Test && rate.Scope == RejectionScope.Map)?.Rate
            )
            .Number(
                "scan_rate",
                row => row.Setting.Rates.FirstOrDefault(rate => rate.Test == row.Global.Test && rate.Scope == RejectionScope.Scan)?.Rate
            )
            .Number(
                "hot_spot_rate",
                row => row.Setting.Rates.FirstOrDefault(rate => rate.Test == row.Global.Test && rate.Scope == RejectionScope.HotSpots)?.Rate
            )
            .Over(
                settings.SelectMany(setting =>
                    setting
                        .Rates.Where(rate => rate.Scope == RejectionScope.Global)
                        .Select(global =>
                            (
                                setting,
                                global,
                                setting
                                    .Rates.Where(rate => rate.Test == global.Test && rate.Area is not null)
                                    .Select(rate => rate.Rate)
                                    .ToArray()
                            )
                        )
                )
            );

    /// <summary>One row for each distribution or variable, tail and level. Rows with an observed Moran's I are of a variable.</summary>
    public static ResultTable CriticalValues(
        IEnumerable<(int Count, string Source, double? LogVariance, double? Moran, CriticalValue Point)> results
    ) =>
        new Schema<(int Count, string Source, double? LogVariance, double? Moran, CriticalValue Point)>()
            .Integer("n", row => row.Count)
            .Text("distribution", row => row.Moran is null ? row.Source : "observed")
            .Label<Tail>("tail", row => row.Point.Tail)
            .Number("level", row => row.Point.Level)
            .Number("mean", row => row.Point.Mean)
            .Number("sd", row => row.Point.StandardDeviation)
            .Number("min", row => row.Point.Minimum)
            .Number("max", row => row.Point.Maximum)
            .Number("normal_theory", row => row.Point.NormalTheory)
            .Number("share_normal", row => row.Point.ShareNormal)
            .Number("log_variance", row => row.LogVariance)
            .Text("variable", row => row.Moran is null ? null : row.Source)
            .Number("moran", row => row.Moran)
            .Flag("rejects", row => row.Moran is { } moran ? row.Point.Rejects(moran) : null)
            .Flag("normal_theory_rejects", row => row.Moran is { } moran ? row.Point.NormalTheoryRejects(moran) : null)
            .Over(results);

    /// <summary>One row for each variable, with its change from another date if there is one.</summary>
    public static ResultTable Concentration(
        IEnumerable<(string Variable, ConcentrationIndices Indices, ConcentrationChange? Change)> results
    ) =>
        new Schema<(string Variable, ConcentrationIndices Indices, ConcentrationChange? Change)>()
            .Text("variable", row => row.Variable)
            .Number("hhi", row => row.Indices.Hhi)
            .Number("l2", row => row.Indices.L2)
            .Number("gini", row => row.Indices.Gini)
            .Number("theil", row => row.Indices.Theil)
            .Number("w_distance", row => row.Indices.WassersteinDistance)
            .Number("w_adjacent", row => row.Indices.WassersteinAdjacent)
            .Number("w_uniform", row => row.Indices.WassersteinUniform)
            .Number("redistribution", row => row.Indices.Redistribution)
            .Number("w_uniform_change", row => row.Change?.Uniform)
            .Number("w_distance_change", row => row.Change?.Distance)
            .Flag("unusual", row => row.Change?.IsUnusual)
            .Over(results);

    /// <summary>One row for each variable and space.</summary>
    public static ResultTable Variogram(IEnumerable<VariogramResult> results) =>
        new Schema<VariogramResult>()
            .Text("variable", row => row.Variable)
            .Text("space", row => row.Space.Label)
            .Number("log_likelihood_ratio", row => row.LogLikelihoodRatio)
            .Number("q", row => row.Q)
            .Number("p", row => row.P)
            .Number("p_adjusted", row => row.AdjustedP)
            .Integer("n", row => row.Count)
            .Integer("correlated_model", row => (int)row.Correlated)
            .Integer("uncorrelated_model", row => (int)row.Uncorrelated)
            .Over(results);

    /// <summary>One row for each pair of areas, the earlier one first.</summary>
    public static ResultTable Distances(NamedSpace space, IReadOnlyList<string> ids)
    {
        ArgumentNullException.ThrowIfNull(space);
        ArgumentNullException.ThrowIfNull(ids);
        IReadOnlyList<int> areas = space.Areas;
        int n = areas.Count;
        Limits.CheckDense(n, "A table of distances");
        int[] starts = [.. Enumerable.Range(0, n).Select(first => (int)((2L * n - first - 1) * first / 2))];
        return new Schema<(int From, int To)>()
            .Text("from", pair => ids[areas[pair.From]])
            .Text("to", pair => ids[areas[pair.To]])
            .Number("distance", pair => space.Space.Distance(pair.From, pair.To))
            .Over(
                n * (n - 1) / 2,
                row =>
                {
                    int found = Array.BinarySearch(starts, row);
                    int first = found >= 0 ? found : ~found - 1;
                    return (first, first + 1 + row - starts[first]);
                }
            );
    }

    private static Schema<(CalibrationSetting? Setting, RejectionRate Rate)> RejectionSchema(Func<int, string> id) =>
        new Schema<(CalibrationSetting? Setting, RejectionRate Rate)>()
            .Label<SimulatedTest>("test", row => row.Rate.Test)
            .Label<RejectionScope>("scope", row => row.Rate.Scope)
            .Text("id", row => row.Rate.Area is { } area ? id(area) : null)
            .Number("rejection_rate", row => row.Rate.Rate)
            .Number("standard_error", row => row.Rate.StandardError);
}
