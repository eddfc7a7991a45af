namespace SpatialAuto.IO;

/// <summary>Finds the area of each row of a table that passes the conditions.</summary>
internal sealed class RowMatch
{
    private readonly TableColumn idColumn;
    private readonly bool[] hasFilteredRow;

    public RowMatch(
        IReadOnlyList<string> ids,
        TableColumn idColumn,
        IReadOnlyList<RowFilter> filters,
        string? pattern,
        IReadOnlyList<string> filteredIds
    )
    {
        this.idColumn = idColumn;
        Table table = idColumn.Table;
        var index = new IdIndex(ids, pattern);
        var filtered = new IdIndex(filteredIds, pattern);
        AreaOfRow = new int[table.RowCount];
        Array.Fill(AreaOfRow, -1);
        hasFilteredRow = new bool[ids.Count];
        bool[] hasExactRow = new bool[ids.Count];
        List<int> byOtherZeros = [];
        for (int row = 0; row < table.RowCount; row++)
        {
            string id = idColumn.Text(row);
            int area = filtered.HasExactly(id) ? -1 : index.Find(id, table.Source);
            if (!RowFilter.KeepAll(filters, row))
            {
                if (area >= 0)
                    hasFilteredRow[area] = true;
            }
            else if (area >= 0)
            {
                AreaOfRow[row] = area;
                if (id == ids[area])
                    hasExactRow[area] = true;
                else if (id.TrimStart('0') == ids[area].TrimStart('0'))
                    byOtherZeros.Add(row);
            }
            else if (filteredIds.Count == 0 || filtered.TryFind(id) == -1)
            {
                AddStray(row, isDoubtful: id.Length == 0);
            }
        }

        // National tables list state 10 beside district 010. An area that has a row of its own does not take the other too.
        foreach (int row in byOtherZeros.Where(row => hasExactRow[AreaOfRow[row]]))
        {
            AreaOfRow[row] = -1;
            AddStray(row, isDoubtful: true);
        }
    }

    /// <summary>Each row's area, or −1.</summary>
    public int[] AreaOfRow { get; }

    /// <summary>The ids of the rows that pass the conditions but have no area.</summary>
    public List<string> Strays { get; } = [];

    /// <summary>Whether one of those may belong to an area all the same.</summary>
    public bool HasDoubtfulStray { get; private set; }

    /// <summary>Each area's first row, as <see cref="TableJoin.Rows"/> has it.</summary>
    public int[] FirstRows(bool mayRepeat)
    {
        int[] rows = Array.ConvertAll(hasFilteredRow, isFiltered => isFiltered ? TableJoin.FilteredOut : TableJoin.NoRow);
        for (int row = 0; row < AreaOfRow.Length; row++)
        {
            int area = AreaOfRow[row];
            if (area < 0)
                continue;
            if (rows[area] < 0)
                rows[area] = row;
            else if (!mayRepeat)
                throw IdIndex.Repeated(idColumn, rows[area], row, mayAggregate: true);
        }
        return rows;
    }

    private void AddStray(int row, bool isDoubtful)
    {
        string id = idColumn.Text(row);
        Strays.Add(id.Length > 0 ? CellText.Shorten(id) : $"({idColumn.Table.Place(row)}, no id)");
        HasDoubtfulStray |= isDoubtful;
    }
}
