namespace SpatialAuto.IO;

/// <summary>Which row of a table belongs to each area.</summary>
/// <param name="IdColumn">The table's column of ids.</param>
/// <param name="Rows">Each area's row, or <see cref="NoRow"/> or <see cref="FilteredOut"/>.</param>
internal sealed record TableJoin(TableColumn IdColumn, int[] Rows)
{
    public const int NoRow = -1;
    public const int FilteredOut = -2;

    public Table Table => IdColumn.Table;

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
                rows[area] = rows[area] < 0 ? row : throw IdIndex.Repeated(idColumn, rows[area], row);
            }
        }

        string[] unmatched = [.. ids.Where((_, area) => rows[area] == NoRow)];
        if (unmatched.Length == ids.Count || (2 * unmatched.Length > ids.Count && options.Missing != MissingPolicy.Drop))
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

        Policies.ReportMissing($"{table.Source}: a row", unmatched, options.Missing ?? MissingPolicy.Drop, options);
        return new(idColumn, rows);
    }
}
