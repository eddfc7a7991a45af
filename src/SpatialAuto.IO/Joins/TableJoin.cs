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

    /// <summary>Whether an area with no row has a value all the same.</summary>
    public bool CountsAbsence => Groups?.Kind is Aggregation.Sum or Aggregation.Count;

    public static TableJoin Create(
        IReadOnlyList<string> ids,
        TableColumn idColumn,
        IReadOnlyList<RowFilter> filters,
        DatasetOptions options
    )
    {
        Table table = idColumn.Table;
        var index = new IdIndex(ids, options.IdPattern);
        int[] rows = new int[ids.Count];
        Array.Fill(rows, NoRow);
        List<string> strays = [];
        int[] areaOfRow = new int[table.RowCount];
        Array.Fill(areaOfRow, -1);

        for (int row = 0; row < table.RowCount; row++)
        {
            string id = idColumn.Text(row);
            int area = index.Find(id, table.Source);
            if (!RowFilter.KeepAll(filters, row))
            {
                if (area >= 0 && rows[area] == NoRow)
                    rows[area] = FilteredOut;
            }
            else if (area < 0)
            {
                strays.Add(id.Length > 0 ? CellText.Shorten(id) : $"({table.Place(row)}, no id)");
            }
            else
            {
                if (rows[area] >= 0 && options.Aggregate is null)
                    throw IdIndex.Repeated(idColumn, rows[area], row, mayAggregate: true);
                rows[area] = rows[area] < 0 ? row : rows[area];
                areaOfRow[row] = area;
            }
        }

        bool absenceIsZero = options.Aggregate is Aggregation.Sum or Aggregation.Count || options.Missing == MissingPolicy.Zero;
        if (absenceIsZero)
            KeepFilteredAreas(ids, rows, options);
        string[] unmatched = [.. ids.Where((_, area) => rows[area] == NoRow)];
        bool isSparse = absenceIsZero && 2 * strays.Count <= areaOfRow.Count(area => area >= 0);
        if (unmatched.Length == ids.Count || (2 * unmatched.Length > ids.Count && options.Missing != MissingPolicy.Drop && !isSparse))
        {
            Message partly =
                unmatched.Length == ids.Count
                    ? Message.Empty
                    : Message.Of($"; to use only the areas that match, give {Setting.Missing.To(MissingPolicy.Drop)}");
            throw new SpatialDataException(
                Code.UnmatchedIds,
                $"{table.Source:@file}: only {ids.Count - unmatched.Length:N0} of the map's {ids.Count:N0} ids match '{idColumn.Name:@column}'. "
                    + $"The map has {Phrase.List(unmatched, 3):@names}; "
                    + $"the table has {(strays.Count > 0 ? Phrase.List(strays, 3).Text : "no others")}.\n"
                    + $"{JoinAdvice.For(ids, idColumn, filters, options.IdPattern)}"
                    + $"{partly}."
            );
        }
        if (strays.Count > 0)
        {
            options.Note(
                Code.UnmatchedRows,
                $"{table.Source:@file}: {Phrase.Count(strays.Count, "row"):@count} with no area on the map, not used: {Phrase.List(strays, 5):@areas}."
            );
        }

        return new TableJoin(table, rows)
        {
            Groups = options.Aggregate is { } kind ? RowGroups.Of(kind, ids.Count, areaOfRow) : null,
        }.Reporting(ids, options);
    }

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
