namespace SpatialAuto.IO;

/// <summary>The tables of the tests on weights. Their column names are the command line's, and are kept in later releases.</summary>
public static partial class ResultTables
{
    /// <summary>One row for each variable, statistic and test. Each test's p-values are adjusted across the variables.</summary>
    public static ResultTable Global(IEnumerable<(string Variable, TestResult Result)> results, Adjustment adjustment = Adjustment.Fdr) =>
        new Schema<(string Variable, TestResult Result, double AdjustedP)>()
            .Text("variable", row => row.Variable)
            .Label<GlobalStatistic>("statistic", row => row.Result.Statistic)
            .Label<TestMethod>("test", row => row.Result.Test)
            .Label("variance_model", row => row.Result.VarianceModel)
            .Integer("n", row => row.Result.Count)
            .Number("value", row => row.Result.Value)
            .Number("expected", row => row.Result.Expected)
            .Number("variance", row => row.Result.Variance)
            .Number("z", row => row.Result.Z)
            .Number("p", row => row.Result.P)
            .Label<Alternative>("alternative", row => row.Result.Alternative)
            .Integer("permutations", row => row.Result.Permutations)
            .Integer("seed", row => row.Result.Seed)
            .Number("floor", row => row.Result.Floor)
            .Number("p_adjusted", row => row.AdjustedP)
            .Text("with", row => row.Result.With)
            .Number("df", row => row.Result.DegreesOfFreedom)
            .Text("pair", row => row.Result.Pair)
            .Number("accuracy", row => row.Result.Accuracy)
            .AfterAnyGroup()
            .Label("kind", row => row.Result.Kind)
            .Over(AdjustAcrossVariables([.. results], adjustment));

    /// <summary>One row for each variable and area. With labels, such as names, a <c>label</c> column precedes <c>raw</c>.</summary>
    /// <exception cref="SpatialDataException">The results or labels are not one for each id.</exception>
    public static ResultTable Local(
        IReadOnlyList<string> ids,
        IReadOnlyList<(string Variable, LocalResults Results)> results,
        IReadOnlyList<string>? labels = null
    )
    {
        Require.NotNull(ids);
        foreach ((string variable, LocalResults rows) in Require.NotNull(results))
            Numerics.Vectors.RequireLength(Require.NotNull(rows).Count, ids.Count, $"results of '{variable}'");
        Numerics.Vectors.RequireLength(labels?.Count ?? ids.Count, ids.Count, "labels");
        Schema<LocalRow> schema = new Schema<LocalRow>()
            .Text("id", row => ids[row.Area])
            .Text("variable", row => row.Variable)
            .Label<LocalStatistic>("statistic", row => row.All.Statistic)
            .Label<TestMethod>("test", row => row.All.Test)
            .Number("x", row => row.Own.X)
            .Number("lag", row => row.Own.Lag)
            .Integer("neighbors", row => row.Own.Cluster == Cluster.Missing ? null : row.Own.Neighbors)
            .Number("value", row => row.Own.Value)
            .Number("expected", row => row.Own.Expected)
            .Number("variance", row => row.Own.Variance)
            .Number("z", row => row.Own.Z)
            .Number("p", row => row.Own.P)
            .Number("p_adjusted", row => row.Own.AdjustedP)
            .Label("quadrant", row => row.Own.Quadrant)
            .Label<Cluster>("cluster", row => row.Own.Cluster)
            .Label("variance_model", row => row.All.Variances?.Model)
            .Number("floor", row => row.All.Variances is { Model: VarianceModel.Fitted } fitted ? fitted.Floor : null);
        if (labels is not null)
            schema.Text("label", row => labels[row.Area]);
        schema
            .Number("raw", row => row.Own.Raw)
            .Text("with", row => row.All.With.Count > 0 ? string.Join(',', row.All.With) : null)
            .Text("category", row => row.Own.Category)
            .Integer("cluster_id", row => row.Own.ClusterId)
            .AfterAnyGroup()
            .Label("kind", row => row.All.Kind);

        // Each thread fills one row again and again. A new one for each area would be more memory than the text that is written.
        var rowOfThread = new ThreadLocal<LocalRow>();
        LocalRow RowAt(int index)
        {
            (string variable, LocalResults all) = results[index / ids.Count];
            LocalRow row = rowOfThread.Value ??= new(variable, all);
            row.Variable = variable;
            row.All = all;
            row.Area = index % ids.Count;
            row.Own = all[row.Area];
            return row;
        }
        ResultTable table = schema.Over(checked(ids.Count * results.Count), RowAt);
        table.AreaCount = ids.Count;
        return table;
    }

    /// <summary>One row for each variable, or one row with none. The last part is absent where the weights allow no modified I.</summary>
    public static ResultTable Bounds(
        IEnumerable<(string? Variable, int Count, AttainableBounds Bounds, double? Moran, ModifiedMoran? Modified)> results
    ) =>
        new Schema<(string? Variable, int Count, AttainableBounds Bounds, double? Moran, ModifiedMoran? Modified)>()
            .Text("variable", row => row.Variable)
            .Integer("n", row => row.Count)
            .Number("lower", row => row.Bounds.MoranLower)
            .Number("upper", row => row.Bounds.MoranUpper)
            .Number("moran", row => row.Moran)
            .Number("modified_1", row => row.Modified?.First)
            .Number("modified_2", row => row.Modified?.Second)
            .Number("geary_lower", row => row.Bounds.GearyLower)
            .Number("geary_upper", row => row.Bounds.GearyUpper)
            .Number("modified_1_p", row => row.Modified?.FirstP)
            .Number("modified_2_p", row => row.Modified?.SecondP)
            .Number("bounds_accuracy", row => row.Bounds.Accuracy)
            .Number("modified_1_accuracy", row => row.Modified?.RelativeAccuracy)
            .Over(results);

    /// <summary>One row for each directed link.</summary>
    public static ResultTable Links(SpatialWeights weights, IReadOnlyList<string> ids)
    {
        ArgumentNullException.ThrowIfNull(weights);
        ArgumentNullException.ThrowIfNull(ids);
        Numerics.Vectors.RequireLength(ids.Count, weights.Count, "ids");
        int[] sources = new int[weights.LinkCount];
        for (int area = 0; area < weights.Count; area++)
            sources.AsSpan(weights.Offsets[area], weights.Degree(area)).Fill(area);
        return new Schema<int>()
            .Text("from", link => ids[sources[link]])
            .Text("to", link => ids[weights.Columns[link]])
            .Number("weight", link => weights.Values[link])
            .Over(weights.LinkCount, link => link);
    }

    /// <summary>One row for each variable and step.</summary>
    public static ResultTable Correlogram(IEnumerable<(string Variable, CorrelogramStep Step)> results) =>
        new Schema<(string Variable, CorrelogramStep Step)>()
            .Text("variable", row => row.Variable)
            .Number("from", row => row.Step.From)
            .Number("to", row => row.Step.To)
            .Integer("pairs", row => row.Step.Pairs)
            .Number("value", row => row.Step.Result?.Value)
            .Number("expected", row => row.Step.Result?.Expected)
            .Number("z", row => row.Step.Result?.Z)
            .Number("p", row => row.Step.Result?.P)
            .Number("p_adjusted", row => row.Step.AdjustedP)
            .Number("variance", row => row.Step.Result?.Variance)
            .Label("test", row => row.Step.Result?.Test)
            .Over(results);

    /// <summary>One row for each term of a regression.</summary>
    public static ResultTable Coefficients(RegressionFit regression)
    {
        ArgumentNullException.ThrowIfNull(regression);
        return new Schema<Coefficient>()
            .Text("term", row => row.Name)
            .Number("estimate", row => row.Estimate)
            .Number("standard_error", row => row.StandardError)
            .Over(regression.Coefficients);
    }

    /// <summary>One row for each term of a Poisson regression, with its rate ratio and that ratio's 95% limits.</summary>
    public static ResultTable RateRatios(PoissonFit regression)
    {
        const double Z95 = 1.959963984540054;

        // A ratio for one unit of a covariate that spans a thousandth of one can overflow.
        static double? Ratio(double logRatio) => Math.Exp(logRatio) is var ratio && double.IsFinite(ratio) ? ratio : null;
        return new Schema<Coefficient>()
            .Text("term", row => row.Name)
            .Number("estimate", row => row.Estimate)
            .Number("standard_error", row => row.StandardError)
            .Number("rate_ratio", row => Ratio(row.Estimate))
            .Number("ratio_low", row => Ratio(row.Estimate - Z95 * row.StandardError))
            .Number("ratio_high", row => Ratio(row.Estimate + Z95 * row.StandardError))
            .Over(Require.NotNull(regression).Coefficients);
    }

    /// <summary>One row for each column of a map or table, with what was detected about the file.</summary>
    public static ResultTable Inspection(IReadOnlyList<ColumnSummary> columns, CoordinateSystem? crs = null) =>
        new Schema<ColumnSummary>()
            .Text("column", row => row.Column.Name)
            .Label<ColumnType>("type", row => row.Type)
            .Integer("missing", row => row.Missing)
            .Text("example", row => row.Example is null ? null : CellText.Shorten(row.Example))
            .Integer("distinct", row => row.Distinct)
            .Flag("likely_id", row => row.LikelyId)
            .Text("other_labels", row => row.Column.Labels.Count > 1 ? string.Join(" | ", row.Column.Labels.Skip(1)) : null)
            .Text("encoding", row => row.Column.Table.Encoding)
            .Integer("header_row", row => row.Column.Table.HeaderRows is [.., var last] ? last : null)
            .Text("crs", _ => crs?.ToString())
            .Over(columns);

    private static IEnumerable<(string, TestResult, double)> AdjustAcrossVariables(
        (string Variable, TestResult Result)[] rows,
        Adjustment adjustment
    )
    {
        double[] adjusted = GlobalAnalysis.AdjustAcrossVariables([.. rows.Select(row => row.Result)], adjustment);
        return rows.Zip(adjusted, (row, p) => (row.Variable, row.Result, p));
    }

    private sealed class LocalRow(string variable, LocalResults all)
    {
        public string Variable = variable;
        public LocalResults All = all;
        public int Area;
        public LocalResult Own;
    }
}
