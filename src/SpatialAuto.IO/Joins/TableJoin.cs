namespace SpatialAuto.IO;

/// <summary>Which row of a table belongs to each area.</summary>
/// <param name="Table">The table.</param>
/// <param name="Rows">Each area's first row, or <see cref="NoRow"/> or <see cref="FilteredOut"/>.</param>
internal sealed record TableJoin(Table Table, int[] Rows)
{
    public const int NoRow = -1;
    public const int FilteredOut = -2;

    /// <summary>All the rows of each area, if they are aggregated.</summary>
    public RowGroups? Groups { get; init; }

    /// <summary>The number of rows that pass the conditions but belong to no area.</summary>
    public int Unmatched { get; init; }

    /// <summary>Whether an area with no row has a value all the same.</summary>
    public bool CountsAbsence => Groups?.Kind is Aggregation.Sum or Aggregation.Count;

    /// <summary>Joins a table to areas by id.</summary>
    /// <param name="ids">The areas.</param>
    /// <param name="idColumn">The table's ids.</param>
    /// <param name="filters">The conditions on the table.</param>
    /// <param name="options">How rows are combined, and what becomes of areas without one.</param>
    /// <param name="filteredIds">The areas that a condition on the map has removed. Their rows are filtered, and not unmatched.</param>
    public static TableJoin Create(
        IReadOnlyList<string> ids,
        TableColumn idColumn,
        IReadOnlyList<RowFilter> filters,
        DatasetOptions options,
        IReadOnlyList<string>? filteredIds = null
    )
    {
        var match = new RowMatch(ids, idColumn, filters, options.IdPattern, filteredIds ?? []);
        int[] rows = match.FirstRows(mayRepeat: options.Combining is not null);
        bool absenceIsZero = options.Combining is Aggregation.Sum or Aggregation.Count || options.Missing == MissingPolicy.Zero;
        if (absenceIsZero && (options.Strata.Count == 0 || options.PopulationData is not null))
            KeepFilteredAreas(ids, rows, options);
        string[] unmatched = [.. ids.Where((_, area) => rows[area] == NoRow)];
        List<string> strays = match.Strays;
        bool isSparse = absenceIsZero && 2 * strays.Count <= match.AreaOfRow.Count(area => area >= 0);
        if (unmatched.Length == ids.Count || (2 * unmatched.Length > ids.Count && options.Missing != MissingPolicy.Drop && !isSparse))
        {
            Message partly =
                unmatched.Length == ids.Count
                    ? Message.Empty
                    : Message.Of($"; to use only the areas that match, give {Setting.Missing.To(MissingPolicy.Drop)}");
            throw new SpatialDataException(
                Code.UnmatchedIds,
                $"{idColumn.Table.Source:@file}: only {ids.Count - unmatched.Length:N0} of the map's {ids.Count:N0} ids match '{idColumn.Name:@column}'. "
                    + $"The map has {Phrase.List(unmatched, 3):@names}; "
                    + $"the table has {Examples(strays)}.\n"
                    + $"{JoinAdvice.For(ids, idColumn, filters, options.IdPattern)}"
                    + $"{partly}."
            );
        }
        ReportStrays(match, idColumn.Table, absenceIsZero ? unmatched : [], options);
        return new TableJoin(idColumn.Table, rows)
        {
            Groups = options.Combining is { } kind ? RowGroups.Of(kind, ids.Count, match.AreaOfRow) : null,
            Unmatched = strays.Count,
        }.Reporting(ids, options);
    }

    /// <summary>The conditions that another table has the columns for, bound to those.</summary>
    public static RowFilter[] FiltersOn(Table table, IEnumerable<RowFilter> filters) =>
        [
            .. filters
                .Select(filter => table.Find(filter.Column.Name) is { } column ? filter with { Column = column } : null)
                .OfType<RowFilter>(),
        ];

    public static string Examples(List<string> strays) => strays.Count > 0 ? Phrase.List(strays, 3).Text : "no others";

    public static Message Unused(RowMatch match, Table table) =>
        $"{table.Source:@file}: {Phrase.Count(match.Strays.Count, "row"):@count} with no area on the map, not used: {Phrase.List([.. match.Strays.Distinct()], 5):@areas}.";

    /// <summary>Reports the areas with no row, unless they count as 0.</summary>
    public TableJoin Reporting(IReadOnlyList<string> ids, DatasetOptions options)
    {
        if (!CountsAbsence && options.Missing != MissingPolicy.Zero)
        {
            Policies.ReportMissing(
                $"{Table.Source}: a row",
                [.. ids.Where((_, area) => Rows[area] == NoRow)],
                options.Missing ?? MissingPolicy.Drop,
                options
            );
        }
        return this;
    }

    /// <summary>A table often covers more than the map. That is a warning only where the unused rows may belong to it after all.</summary>
    private static void ReportStrays(RowMatch match, Table table, string[] zeroAreas, DatasetOptions options)
    {
        if (match.Strays.Count == 0)
            return;
        Message unused = Unused(match, table);
        if (options.AreasAreOfPopulations)
        {
            options.Warn(
                Code.CasesWithoutPeople,
                $"{table.Source:@file}: {Phrase.Count(match.Strays.Count, "row"):@count} of areas that have no population, left out: "
                    + $"{Phrase.List([.. match.Strays.Distinct()], 5):@areas}. Add them to {Setting.PopulationData}, or correct their ids."
            );
        }
        else if (zeroAreas.Length > 0)
        {
            options.Warn(
                Code.UnmatchedRows,
                $"{unused} They may belong to the {Phrase.Count(zeroAreas.Length, "area")} with no row, taken as 0 ({Phrase.List(zeroAreas, 5):@names})."
            );
        }
        else if (options.Combining is not null && match.HasDoubtfulStray)
        {
            options.Warn(
                Code.UnmatchedRows,
                $"{unused} Some have no id, or an area's id with other leading zeros, and may belong to the map."
            );
        }
        else
        {
            options.Note(Code.UnmatchedRows, unused);
        }
    }

    /// <summary>Where no row means 0, a condition on the rows, such as a year, does not take an area off the map.</summary>
    private static void KeepFilteredAreas(IReadOnlyList<string> ids, int[] rows, RunOptions options)
    {
        string[] emptied = [.. ids.Where((_, area) => rows[area] == FilteredOut)];
        if (emptied.Length == 0)
            return;
        rows.AsSpan().Replace(FilteredOut, NoRow);
        options.Note(
            Code.MissingValues,
            $"No row passes {Setting.Where} in {Phrase.Count(emptied.Length, "area"):@count}, taken as 0: {Phrase.List(emptied):@areas}. To leave areas out, put the condition on a column of the map."
        );
    }
}
