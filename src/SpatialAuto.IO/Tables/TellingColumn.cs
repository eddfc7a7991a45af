namespace SpatialAuto.IO;

/// <summary>Finds the column, such as a year or a level, that tells apart rows which should not be used together.</summary>
internal static class TellingColumn
{
    private const int GroupsTried = 200;

    // A panel has few periods and a hierarchy few levels. A column with more values is a measurement or a serial number.
    private const int FewValues = 12;

    /// <summary>A condition that keeps one row of every group, that of the first group's first row, or null if no column gives one.</summary>
    public static (string Column, string Condition)? Find(Table table, IReadOnlyList<int[]> groups)
    {
        int[][] tried = [.. groups.Take(GroupsTried)];
        int[] rows = [.. tried.SelectMany(group => group).Distinct()];
        int limit = Math.Min(tried.Max(group => group.Length) + FewValues, Math.Max(tried[0].Length, rows.Length / 2));
        TableColumn? best = table
            .Columns.Where(column =>
                table.IsUnique(column.Name) && tried.All(group => group.DistinctBy(column.Text).Count() == group.Length)
            )
            .Select(column => (Column: column, Values: rows.DistinctBy(column.Text).Count()))
            .Where(candidate => candidate.Values <= limit)
            .OrderBy(candidate => candidate.Values)
            .Select(candidate => candidate.Column)
            .FirstOrDefault();
        return best is null ? null : (best.Name, $"{best.Name}={best.Text(tried[0][0])}");
    }
}
