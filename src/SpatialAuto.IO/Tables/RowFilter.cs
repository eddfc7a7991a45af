namespace SpatialAuto.IO;

/// <summary>A <c>COL=V</c> or <c>COL!=V</c> condition on one table's rows. Values are compared like ids, so 01 equals 1.</summary>
internal sealed record RowFilter(TableColumn Column, string Key, bool Negated)
{
    /// <summary>Binds a condition to the first of the tables that has its column.</summary>
    public static RowFilter Parse(string condition, params Table[] tables)
    {
        int equals = condition.IndexOf('=');
        bool negated = equals > 0 && condition[equals - 1] == '!';
        int nameLength = negated ? equals - 1 : equals;
        InvalidOptionException.ThrowUnless(
            nameLength > 0,
            Code.InvalidOption,
            $"{Setting.Where} takes COL=VALUE or COL!=VALUE, not '{condition:@value}'."
        );
        string name = condition[..nameLength];
        string value = condition[(equals + 1)..];
        TableColumn column = Table.Find(name, tables) ?? throw Table.UnknownColumn(name, tables);

        var filter = new RowFilter(column, CellText.IdKey(value), negated);
        IEnumerable<int> rows = Enumerable.Range(0, column.Table.RowCount);
        if (rows.Any(filter.HasValue))
            return filter;

        // A value that no row has is most likely misspelled.
        Phrase known = Phrase.List([.. rows.Select(column.Text).Distinct()]);
        Message problem = $"{column.Table.Source:@file}: no row has {column.Name:@column} = '{value:@value}'. Its values: {known:@names}.";
        if (!negated)
            throw new SpatialDataException(Code.UnmatchedCondition, problem);
        column.Table.Options.Warn(Code.UnmatchedCondition, problem);
        return filter;
    }

    public static bool KeepAll(IReadOnlyList<RowFilter> filters, int row)
    {
        for (int i = 0; i < filters.Count; i++)
        {
            if (!filters[i].Keeps(row))
                return false;
        }

        return true;
    }

    private bool Keeps(int row) => Negated ? !HasValue(row) : HasValue(row);

    private bool HasValue(int row) => CellText.IdKey(Column.Text(row)) == Key;
}
