namespace SpatialAuto.IO;

/// <summary>Makes the <see cref="RowAccount"/> of a variable.</summary>
internal static class RowCounter
{
    /// <summary>Counts the rows of one group, or of both sides of a change.</summary>
    /// <param name="variable">The finished variable.</param>
    /// <param name="dataset">Whose areas it is on.</param>
    /// <param name="sides">What it was made of.</param>
    /// <param name="areSameRows">Whether the sides are columns of one group.</param>
    public static RowAccount Count(Variable variable, Dataset dataset, MeasuredGroup[] sides, bool areSameRows)
    {
        Column?[] columns =
        [
            new("", variable.Values),
            variable.Per,
            variable.Populations,
            variable.StandardErrors,
            .. variable.Covariates,
            .. variable.With,
        ];
        bool HasValue(int area) =>
            !columns.Any(column => column is not null && double.IsNaN(column.Values.Span[area]))
            && variable.Per?.Values.Span[area] is not 0
            && variable.Populations?.Values.Span[area] is not 0;
        HashSet<string> withValue = [.. dataset.Ids.Where((_, area) => HasValue(area))];

        HashSet<int> matched = [];
        HashSet<int> used = [];
        HashSet<int> totals = [];
        foreach (MeasuredGroup side in sides)
        {
            foreach ((int index, (int row, int area)) in RowsOf(side.Dataset).Index())
            {
                matched.Add(row);
                if (side.IsDetail?[index] == false)
                    totals.Add(row);
                else if (side.IsComplete?[index] != false && withValue.Contains(side.Dataset.Ids[area]))
                    used.Add(row);
            }
        }
        int unmatched = sides
            .Take(areSameRows ? 1 : sides.Length)
            .Sum(side => side.Dataset.Join?.Unmatched ?? RecordsWithoutArea(side.Dataset));
        int filtered = dataset.Tables[0].RowCount - matched.Count - unmatched;
        totals.ExceptWith(used);
        return new(used.Count, filtered, unmatched, matched.Count - used.Count - totals.Count) { TotalsLeftOut = totals.Count };
    }

    private static IEnumerable<(int Row, int Area)> RowsOf(Dataset dataset) =>
        dataset.Join switch
        {
            { Groups: { } groups } => groups.Rows.Zip(groups.Areas),
            { Rows: var rows } => rows.Select((row, area) => (Row: row, Area: area)).Where(pair => pair.Row >= 0),
            _ => Enumerable.Range(0, dataset.Ids.Count).SelectMany(area => dataset.Map.RecordsOf(area).Select(record => (record, area))),
        };

    /// <summary>The map's own records that pass the conditions, but are deleted or have no id or shape.</summary>
    private static int RecordsWithoutArea(Dataset dataset)
    {
        Table records = dataset.Map.Attributes;
        RowFilter[] filters = [.. dataset.Filters.Where(filter => filter.Column.Table == records)];
        return Enumerable.Range(0, records.RowCount).Count(record => RowFilter.KeepAll(filters, record)) - RowsOf(dataset).Count();
    }
}
