namespace SpatialAuto.IO;

/// <summary>Reads the cost of moving between classes, for the Wasserstein distance.</summary>
public static class CostFile
{
    // The relative difference that two spellings of one cost can have.
    private const double Rounding = 1e-12;

    /// <summary>
    /// Reads a square table whose header names the classes. Rows are matched by the labels in a further first column,
    /// or without one follow the order of the columns.
    /// </summary>
    /// <exception cref="SpatialDataException">A class is absent, or the costs are not symmetric with a zero diagonal.</exception>
    public static DistanceMatrix Read(string path, IReadOnlyList<string> classes)
    {
        ArgumentNullException.ThrowIfNull(path);
        Table table = Table.Read(path, new() { HeaderRow = 1 });
        TableColumn[] columns = [.. classes.Select(table.Column)];
        bool labeled = !columns.Contains(table.Columns[0]) && table.Columns.Count > table.RowCount;
        if (!labeled && table.Columns.Count != table.RowCount)
        {
            throw new SpatialDataException(
                Code.InvalidValue,
                $"{path:@file} has {table.RowCount} rows for {table.Columns.Count} columns; a cost matrix is square."
            );
        }

        List<string> labels =
        [
            .. labeled ? Enumerable.Range(0, table.RowCount).Select(table.Columns[0].Text) : table.Columns.Select(column => column.Name),
        ];
        int[] rows =
        [
            .. classes.Select(name =>
                labels.FindIndex(label => CellText.Key(label) == CellText.Key(name)) is >= 0 and var row
                    ? row
                    : throw new SpatialDataException(Code.UnknownColumn, $"{path:@file} has no row for the class '{name:@name}'.")
            ),
        ];
        double[][] costs = Array.ConvertAll(columns, column => Array.ConvertAll(rows, column.Number));
        for (int i = 0; i < costs.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                if (!(Math.Abs(costs[i][j] - (i == j ? 0 : costs[j][i])) <= Rounding * costs[i][j]))
                {
                    throw new SpatialDataException(
                        Code.InvalidValue,
                        $"{path:@file}: the cost between '{classes[i]}' and '{classes[j]}' must be "
                            + $"{(i == j ? "0" : "given, not negative, and the same both ways")}."
                    );
                }
            }
        }
        return DistanceMatrix.Compute(costs.Length, (i, j) => costs[i][j]);
    }
}
