using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>Joins a table of populations to the areas, under those conditions whose columns it has.</summary>
internal sealed class PopulationJoin
{
    private readonly TableColumn ids;
    private readonly DatasetOptions options;
    private readonly RowFilter[] ownFilters;
    private readonly RowFilter[] allFilters;

    public PopulationJoin(TableColumn ids, RowFilter[] filters, DatasetOptions options)
    {
        this.ids = ids;
        this.options = options;
        ownFilters = Array.FindAll(filters, filter => filter.Column.Table == ids.Table);
        allFilters = TableJoin.FiltersOn(ids.Table, filters);
    }

    /// <summary>
    /// The areas whose people pass the conditions. One that has cases in a year and no people stays, so that they are reported,
    /// unless a condition on the populations alone removes it.
    /// </summary>
    public AreaMap Restrict(AreaMap map, Func<int[]> firstRowsOfCases)
    {
        if (allFilters.Length == 0)
            return map;
        int[] underAll = Match(map, allFilters).FirstRows(mayRepeat: true);
        if (!underAll.Contains(TableJoin.FilteredOut))
            return map;
        if (!underAll.Any(row => row >= 0))
            throw NoRows();
        int[] underOwn = Match(map, ownFilters).FirstRows(mayRepeat: true);
        int[] cases = firstRowsOfCases();
        bool IsKept(int area) => underAll[area] != TableJoin.FilteredOut || (underOwn[area] != TableJoin.FilteredOut && cases[area] >= 0);
        return map.Subset(Vectors.Where(map.Ids.Count, IsKept));
    }

    /// <param name="map">The areas.</param>
    /// <param name="filteredIds">The areas that conditions have removed.</param>
    public TableJoin Join(AreaMap map, IReadOnlyList<string> filteredIds)
    {
        var match = new RowMatch(map.Ids, ids, allFilters, options.IdPattern, filteredIds);
        int[] rows = match.FirstRows(mayRepeat: true);
        string[] unmatched = [.. map.Ids.Where((_, area) => rows[area] == TableJoin.NoRow)];
        bool isTooFew = 2 * unmatched.Length > rows.Length && options.Missing != MissingPolicy.Drop;
        if (unmatched.Length == rows.Length || isTooFew)
        {
            throw new SpatialDataException(
                Code.UnmatchedIds,
                $"{ids.Table.Source:@file}: only {rows.Length - unmatched.Length:N0} of the map's {rows.Length:N0} ids match '{ids.Name:@column}'. "
                    + $"The map has {Phrase.List(unmatched, 3):@names}; the table has {TableJoin.Examples(match.Strays)}. "
                    + $"{Setting.IdPattern} compares part of each id, and {Setting.Where} leaves areas out."
            );
        }
        if (match.Strays.Count > 0)
            options.Note(Code.UnmatchedRows, TableJoin.Unused(match, ids.Table));
        return new(ids.Table, rows)
        {
            Groups = RowGroups.Of(Aggregation.Sum, rows.Length, match.AreaOfRow),
            Unmatched = match.Strays.Count,
        };
    }

    private RowMatch Match(AreaMap map, RowFilter[] filters) => new(map.Ids, ids, filters, options.IdPattern, []);

    private SpatialDataException NoRows()
    {
        TableColumn column = allFilters[^1].Column;
        string[] values = [.. Enumerable.Range(0, ids.Table.RowCount).Select(column.Text).Distinct()];
        return new(
            Code.NoRows,
            $"{ids.Table.Source:@file}: no population passes the conditions. Its '{column.Name:@column}' has {Phrase.List(values):@names}. "
                + $"If one population serves every group, rename that column."
        );
    }
}
