namespace SpatialAuto.IO;

/// <summary>A table whose rows are combined by area, with what is learned once about its labels and totals.</summary>
internal sealed class SummedRows(Table table, RowGroups groups, IReadOnlyList<string> ids, DatasetOptions options)
{
    public Table Table => table;
    public RowGroups Groups => groups;

    public LabeledRows Labeled { get; } = new(table, groups.Rows, new(groups.Areas, groups.AreaCount));

    /// <summary>The names of the strata. A comma separates them, unless the whole text is a column's name.</summary>
    public string[] StrataNames =>
        field ??= [
            .. options
                .Strata.SelectMany(text => table.Find(text) is null ? text.Split(',', StringSplitOptions.TrimEntries) : [text])
                .Distinct(),
        ];

    public TotalRows Totals => field ??= new(Labeled, ids, [.. StrataNames.Select(table.Find).OfType<TableColumn>()], options);

    /// <summary>A column as one number for each area.</summary>
    public double[] Values(TableColumn column) =>
        groups.Values(column, groups.Kind == Aggregation.Sum ? amounts => Totals.Others([new(column, amounts)]) : null);
}
