namespace SpatialAuto.IO;

/// <summary>Finds the columns, such as age and sex, by which a table gives each area several rows.</summary>
internal static class StrataColumns
{
    private const int GroupsTried = 50;
    private const int ColumnsTried = 50;

    // Besides its strata, such a table has cases and a population.
    private const int FewestMeasures = 2;

    private static readonly string[] NumberedStrata = ["AGE", "SEX", "GENDER", "RACE", "ETHNIC", "STRAT"];

    /// <summary>The columns, separated by commas, that together tell every group's rows apart; null if there are none.</summary>
    public static string? Find(Table table, IEnumerable<int[]> groups)
    {
        int[][] tried = [.. groups.Where(group => group.Length > 1).Take(GroupsTried)];
        if (tried.Length == 0)
            return null;
        int[] rows = [.. tried.SelectMany(group => group)];
        int longest = tried.Max(group => group.Length);
        TableColumn[] varying =
        [
            .. table
                .Columns.Take(ColumnsTried)
                .Where(column => table.IsUnique(column.Name) && tried.Any(group => group.DistinctBy(column.Text).Count() > 1)),
        ];
        bool IsStratum(TableColumn column) =>
            rows.DistinctBy(column.Text).Count() <= longest
            && (
                !column.IsMostlyNumbers(rows)
                || NumberedStrata.Any(word => CellText.Key(column.Name).StartsWith(word, StringComparison.Ordinal))
            );
        TableColumn[] strata = Array.FindAll(varying, IsStratum);
        string StratumOf(int row) => string.Join('\n', strata.Select(column => column.Text(row)));
        bool tellsApart = tried.All(group => group.DistinctBy(StratumOf).Count() == group.Length);
        int measures = table.Columns.Take(ColumnsTried).Except(strata).Count(column => column.IsMostlyNumbers(rows));
        return tellsApart && measures >= FewestMeasures ? string.Join(',', strata.Select(column => column.Name)) : null;
    }
}
