namespace SpatialAuto.IO;

// The tables of the scan and of rates.
public static partial class ResultTables
{
    /// <summary>One row for each variable and region, best first. With labels, a column has the center's.</summary>
    /// <exception cref="SpatialDataException">The labels are not one for each area.</exception>
    public static ResultTable Regions(IReadOnlyList<ScanResults> results, IReadOnlyList<string>? labels = null)
    {
        RequireLabels(Require.Frozen(results).Select(each => each.Sample), labels);
        Schema<RegionRow> schema = new Schema<RegionRow>()
            .Text("variable", row => row.All.Sample.Variable.Name)
            .Integer("region", row => row.Number)
            .Label<ScanDirection>("direction", row => row.Region.Direction)
            .Label<TestMethod>("test", row => row.All.Test)
            .Text("center", row => row.All.Sample.Ids[row.Region.Center])
            .Integer("areas", row => row.Region.Areas.Count)
            .Number("observed", row => row.Region.Observed)
            .Number("expected", row => row.Region.Expected)
            .Number("ratio", row => row.Region.Ratio)
            .Number("mean", row => row.Region.Mean)
            .Number("statistic", row => row.Region.Statistic)
            .Number("p", row => row.Region.P);
        if (labels is not null)
            schema.Text("label", row => labels[row.Region.Center]);
        schema.AfterAnyGroup().Label<VariableKind>("kind", row => row.All.Sample.Kind);
        return schema.Over(results.SelectMany(all => all.Regions.Select((region, index) => new RegionRow(all, region, index + 1))));
    }

    /// <summary>One row for each variable and area, with its own value and the figures of its region, if it has one.</summary>
    /// <exception cref="SpatialDataException">The results or labels are not of the same areas.</exception>
    public static ResultTable RegionsByArea(IReadOnlyList<ScanResults> results, IReadOnlyList<string>? labels = null)
    {
        int?[][] regions = [.. Require.Frozen(results).Select(each => each.RegionOfEachArea())];
        ScanRegion? RegionOf(AreaRow row) => regions[row.Variable][row.Area] is { } index ? results[row.Variable].Regions[index] : null;
        double? ValueOf(AreaRow row) =>
            row.Sample.Areas.BinarySearch(row.Area) is >= 0 and var position ? row.Sample.Values[position] : null;
        return ByArea(
            [.. results.Select(each => each.Sample)],
            labels,
            schema =>
                schema
                    .Number("value", ValueOf)
                    .Integer("region", row => regions[row.Variable][row.Area] + 1)
                    .Label("direction", row => RegionOf(row)?.Direction)
                    .Label<TestMethod>("test", row => results[row.Variable].Test)
                    .Number("ratio", row => RegionOf(row)?.Ratio)
                    .Number("statistic", row => RegionOf(row)?.Statistic)
                    .Number("p", row => RegionOf(row)?.P),
            schema => schema.Label<VariableKind>("kind", row => row.Sample.Kind)
        );
    }

    /// <summary>One row for each variable and area, with its observed and expected counts.</summary>
    /// <exception cref="SpatialDataException">The results or labels are not of the same areas.</exception>
    public static ResultTable Rates(IReadOnlyList<RateResults> results, IReadOnlyList<string>? labels = null)
    {
        AreaRate? RateOf(AreaRow row) => results[row.Variable].Areas[row.Area];
        return ByArea(
            [.. Require.Frozen(results).Select(each => each.Sample)],
            labels,
            schema =>
                schema
                    .Number("observed", row => RateOf(row)?.Observed)
                    .Number("population", row => RateOf(row)?.Population)
                    .Number("expected", row => RateOf(row)?.Expected)
                    .Number("rate", row => RateOf(row)?.Rate)
                    .Number("ratio", row => RateOf(row)?.Ratio)
                    .Number("ratio_low", row => RateOf(row)?.RatioLow)
                    .Number("ratio_high", row => RateOf(row)?.RatioHigh)
                    .Number("smoothed_ratio", row => RateOf(row)?.SmoothedRatio)
                    .Number("p", row => RateOf(row)?.P)
                    .Number("p_adjusted", row => RateOf(row)?.AdjustedP)
                    .Label("outlier", row => RateOf(row)?.Outlier),
            schema =>
                schema
                    .Label<VariableKind>("kind", row => row.Sample.Kind)
                    .Number("local_smoothed_ratio", row => RateOf(row)?.LocalSmoothedRatio)
        );
    }

    private static ResultTable ByArea(
        StudySample[] samples,
        IReadOnlyList<string>? labels,
        Action<Schema<AreaRow>> addColumns,
        Action<Schema<AreaRow>> addLastColumns
    )
    {
        int count = samples.Length > 0 ? samples[0].Ids.Count : 0;
        Array.ForEach(samples, sample => Numerics.Vectors.RequireLength(sample.Ids.Count, count, $"results of '{sample.Variable.Name}'"));
        RequireLabels(samples, labels);
        Schema<AreaRow> schema = new Schema<AreaRow>()
            .Text("id", row => row.Sample.Ids[row.Area])
            .Text("variable", row => row.Sample.Variable.Name);
        addColumns(schema);
        if (labels is not null)
            schema.Text("label", row => labels[row.Area]);
        addLastColumns(schema.AfterAnyGroup());
        ResultTable table = schema.Over(
            checked(count * samples.Length),
            index => new(samples[index / count], index / count, index % count)
        );
        table.AreaCount = count;
        return table;
    }

    private static void RequireLabels(IEnumerable<StudySample> samples, IReadOnlyList<string>? labels)
    {
        foreach (StudySample sample in samples)
            Numerics.Vectors.RequireLength(labels?.Count ?? sample.Ids.Count, sample.Ids.Count, "labels");
    }

    private sealed record RegionRow(ScanResults All, ScanRegion Region, int Number);

    private sealed record AreaRow(StudySample Sample, int Variable, int Area);
}
