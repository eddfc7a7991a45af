namespace SpatialAuto.IO;

/// <summary>The numbers in the rows that are to be combined. Columns that several variables need are parsed once.</summary>
internal sealed class RowCells(Dataset dataset, SummedRows rows)
{
    private readonly Table table = rows.Table;
    private readonly RowGroups groups = rows.Groups;
    private readonly Dictionary<string, double[]> shared = [];

    public Dataset Dataset => dataset;
    public SummedRows Rows => rows;
    public Table Table => table;
    public RowGroups Groups => groups;

    /// <summary>Whether a name is that of a column of these rows, and not of the map.</summary>
    public bool Holds([System.Diagnostics.CodeAnalysis.NotNullWhen(true)] string? name) =>
        name is not null && dataset.RowCounts(name) is null && dataset.Find(name).Table == table;

    /// <summary>A variable's own column. Where rows are summed and missing values count as 0, its missing cells do.</summary>
    public double[] Amounts(string name)
    {
        var column = new Column(name, table.Column(name).Numbers(groups.Rows));
        double[] amounts = column.Values.ToArray();
        int missing =
            groups.Kind == Aggregation.Sum && dataset.Options.Missing == MissingPolicy.Zero ? amounts.AsSpan().Count(double.NaN) : 0;
        if (missing == 0)
            return amounts;
        dataset.Options.Note(
            Code.MissingValues,
            $"{table.Source:@file}: '{name:@column}' is missing in {Phrase.Count(missing, "row"):@count}, taken as 0."
        );
        return Array.ConvertAll(amounts, amount => double.IsNaN(amount) ? 0 : amount);
    }

    public double[] Shared(string name)
    {
        if (!shared.TryGetValue(name, out double[]? numbers))
        {
            numbers = table.Column(name).Numbers(groups.Rows);
            shared[name] = numbers;
        }
        return numbers;
    }

    /// <summary>A column of populations or errors, where a sum would hide a negative one.</summary>
    public double[] Sizes(string name) => NotNegative(name, Shared(name));

    public double[] NotNegative(string name, double[] numbers) =>
        Array.FindIndex(numbers, number => number < 0) is >= 0 and var index
            ? throw new SpatialDataException(
                Code.InvalidValue,
                $"{table.Source:@file}, {table.Place(groups.Rows[index]):@row}: '{name:@column}' must not be negative, and is {numbers[index]:@value}."
            )
            : numbers;

    /// <summary>Marks the rows that have all the cells, and warns of the others.</summary>
    /// <param name="needed">The cells.</param>
    /// <param name="isDetail">The rows that are not totals, if only those are wanted.</param>
    /// <param name="partner">A column of another table that is left out with an incomplete row.</param>
    public bool[] Complete(IReadOnlyList<Column> needed, bool[]? isDetail = null, string? partner = null)
    {
        bool[] isComplete = new bool[groups.Rows.Length];
        Array.Fill(isComplete, true);
        isDetail?.CopyTo(isComplete, 0);
        foreach (Column column in needed)
        {
            ReadOnlySpan<double> numbers = column.Values.Span;
            int missing = 0;
            for (int index = 0; index < numbers.Length; index++)
            {
                if (!double.IsNaN(numbers[index]) || isDetail?[index] == false)
                    continue;
                isComplete[index] = false;
                missing++;
            }
            IEnumerable<string> others = needed.Select(other => other.Name).Append(partner).OfType<string>();
            ReportMissing(column, missing, [.. others.Except([column.Name])]);
        }
        return isComplete;
    }

    /// <summary>Each area's sum of a term over the marked rows: 0 if it has no rows at all, and unknown if it has none that is marked.</summary>
    public double[] Totals(bool[] isUsed, Func<int, double> term)
    {
        double[] totals = new double[groups.AreaCount];
        bool[] hasUsedRow = new bool[groups.AreaCount];
        for (int index = 0; index < isUsed.Length; index++)
        {
            if (!isUsed[index])
                continue;
            totals[groups.Areas[index]] += term(index);
            hasUsedRow[groups.Areas[index]] = true;
        }
        foreach (int area in groups.Areas.Where(area => !hasUsedRow[area]))
            totals[area] = double.NaN;
        return totals;
    }

    /// <summary>Each area's weighted mean over the marked rows; unknown where they weigh nothing.</summary>
    public double[] Means(bool[] isUsed, double[] numbers, double[]? weights)
    {
        double[] sums = Totals(isUsed, index => (weights?[index] ?? 1) * numbers[index]);
        return [.. sums.Zip(Totals(isUsed, index => weights?[index] ?? 1), (sum, weight) => sum / weight)];
    }

    private void ReportMissing(Column column, int missing, string[] others)
    {
        if (missing == 0)
            return;
        Message problem = $"{table.Source:@file}: '{column.Name:@column}' is missing in {Phrase.Count(missing, "row"):@count}";
        Message advice = table.Matches(column.Name).FirstOrDefault()?.AdviceOnGaps ?? Message.Empty;
        if (dataset.Options.Missing == MissingPolicy.Error)
        {
            throw new SpatialDataException(
                Code.MissingValues,
                $"{problem}. Use {Setting.Missing.To(MissingPolicy.Drop)} to leave them out.{advice}"
            );
        }
        string together = others.Length > 0 ? $" with their {Phrase.And([.. others.Select(name => $"'{name}'")])}" : "";
        dataset.Options.Warn(Code.MissingValues, $"{problem}, left out of the {Labels.Of(groups.Kind)}{together}.{advice}");
    }
}
