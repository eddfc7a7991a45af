namespace SpatialAuto.IO;

/// <summary>When ids do not match, tries other columns and patterns, so that only a remedy that works is offered.</summary>
internal static class JoinAdvice
{
    private const int ColumnsTried = 30;

    public static Message For(IReadOnlyList<string> ids, TableColumn idColumn, IReadOnlyList<RowFilter> filters, string? pattern)
    {
        Table table = idColumn.Table;
        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(row => RowFilter.KeepAll(filters, row))];
        int digits = Math.Min(ids[^1].Count(char.IsAsciiDigit), idColumn.Text(table.RowCount / 2).Count(char.IsAsciiDigit));
        foreach (string candidate in Patterns(digits))
        {
            if (Joins(new(ids, candidate), ids.Count, idColumn, rows))
                return $"Compare part of each id with {Setting.IdPattern.To(candidate)}";
        }
        var index = new IdIndex(ids, pattern);
        TableColumn? other = table
            .Columns.Take(ColumnsTried)
            .FirstOrDefault(column => table.IsUnique(column.Name) && Joins(index, ids.Count, column, rows));
        return other is null
            ? Message.Of($"Check {Setting.Id} and {Setting.DataId}; {Setting.IdPattern} compares part of each id")
            : Message.Of($"The column '{other.Name}' does match: give {Setting.DataId.To(other.Name)}");
    }

    /// <summary>The first digits, the last, and so many of either as the shorter kind of id has, as when one has a check digit.</summary>
    public static string[] Patterns(int digits) => digits == 0 ? [] : [@"\d+", @"\d+$", $@"\d{{{digits}}}", $@"\d{{{digits}}}$"];

    /// <summary>Whether most areas would get a row, and none two.</summary>
    private static bool Joins(IdIndex index, int areas, TableColumn column, int[] rows)
    {
        HashSet<int> matched = [];
        foreach (int row in rows)
        {
            int area = index.TryFind(column.Text(row));
            if (area == IdIndex.Ambiguous || (area >= 0 && !matched.Add(area)))
                return false;
        }
        return 2 * matched.Count >= areas;
    }
}
