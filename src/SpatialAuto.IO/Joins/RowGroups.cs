namespace SpatialAuto.IO;

/// <summary>The rows of a table of records, each with its area.</summary>
internal sealed record RowGroups(Aggregation Kind, int AreaCount, int[] Rows, int[] Areas)
{
    // A mean is followed by a request for its counts, and a column of millions of records is worth parsing only once.
    private CountedColumn? lastCounted;

    /// <summary>The name of the column that holds each area's number of rows.</summary>
    public const string CountColumn = "count";

    /// <summary>Takes each row's area, or a negative number for a row that is not used.</summary>
    public static RowGroups Of(Aggregation kind, int areaCount, int[] areaOfRow)
    {
        int[] rows = Numerics.Vectors.Where(areaOfRow.Length, row => areaOfRow[row] >= 0);
        return new(kind, areaCount, rows, Array.ConvertAll(rows, row => areaOfRow[row]));
    }

    /// <summary>The same rows when only some areas remain, which must be all that have rows.</summary>
    public RowGroups Among(int[] kept) =>
        this with
        {
            AreaCount = kept.Length,
            Areas = Array.ConvertAll(Areas, area => Array.BinarySearch(kept, area)),
        };

    public double[] RowCounts() => Totals(_ => 1);

    /// <summary>How many values each area's mean is taken of.</summary>
    public double[] ValueCounts(TableColumn column) =>
        lastCounted is { } known && known.Column == column && known.Areas == Areas ? [.. known.Counts] : Present(column.Numbers(Rows));

    /// <param name="column">The column.</param>
    /// <param name="besidesTotals">Marks the rows that are not totals, given the column's numbers.</param>
    public double[] Values(TableColumn column, Func<double[], bool[]>? besidesTotals)
    {
        if (Kind == Aggregation.Count)
            return Totals(i => column.IsMissing(column.Text(Rows[i])) ? 0 : 1);
        double[] cells = column.Numbers(Rows);
        bool[]? isUsed = besidesTotals?.Invoke(cells);
        int missing = cells.Where((cell, i) => double.IsNaN(cell) && isUsed?[i] != false).Count();
        if (isUsed is not null)
            cells = [.. cells.Select((cell, i) => isUsed[i] ? cell : double.NaN)];
        double[] sums = Totals(i => double.IsNaN(cells[i]) ? 0 : cells[i]);
        double[] present = Present(cells);
        lastCounted = new(column, Areas, present);
        double[] all = RowCounts();
        if (missing > 0)
        {
            column.Table.Options.Warn(
                Code.MissingValues,
                $"{column.Table.Source:@file}: '{column.Name:@column}' is missing in {Phrase.Count(missing, "row"):@count}, left out of the {Labels.Of(Kind)}."
            );
        }

        // An area whose rows are all missing has an unknown sum, not one of 0.
        return
        [
            .. sums.Select(
                (sum, area) =>
                    Kind == Aggregation.Mean ? sum / present[area]
                    : present[area] == 0 && all[area] > 0 ? double.NaN
                    : sum
            ),
        ];
    }

    private double[] Present(double[] cells) => Totals(i => double.IsNaN(cells[i]) ? 0 : 1);

    private double[] Totals(Func<int, double> amount)
    {
        double[] totals = new double[AreaCount];
        for (int i = 0; i < Areas.Length; i++)
            totals[Areas[i]] += amount(i);
        return totals;
    }

    private sealed record CountedColumn(TableColumn Column, int[] Areas, double[] Counts);
}
