namespace SpatialAuto.IO;

/// <summary>Sums or averages each area's rows, with the denominators, populations or errors of just the rows that have a value.</summary>
internal sealed class RowPool
{
    private readonly RowCells cells;
    private readonly VariableOptions options;
    private readonly IReadOnlyList<string> with;
    private readonly double[] values;

    // Each is null unless the rows have it. A column of the map is already one number for each area.
    private readonly double[]? denominators;
    private readonly double[]? populations;
    private readonly double[]? errors;
    private readonly Dictionary<string, double[]> partners;
    private readonly bool[] isComplete;

    // The rows that are not totals; null for a mean, which totals do not double.
    private readonly bool[]? isDetail;

    public RowPool(RowCells cells, VariableOptions options, string name, IReadOnlyList<string> with)
    {
        this.cells = cells;
        this.options = options;
        this.with = with;
        values = cells.Amounts(name);
        partners = with.Where(cells.Holds).Distinct().ToDictionary(partner => partner, cells.Amounts);
        List<Column> needed = [new(name, values)];
        double[]? Needed(string? column)
        {
            if (!cells.Holds(column))
                return null;
            needed.Add(new(column, cells.Sizes(column)));
            return cells.Shared(column);
        }
        denominators = Needed(options.Per);
        populations = Needed(options.Populations);
        errors = Needed(options.StandardErrors);

        // One denominator divides them all, so they must all be of the same rows.
        if (denominators is not null || IsPerRow)
            needed.AddRange(partners.Select(partner => new Column(partner.Key, partner.Value)));
        if (IsSum)
        {
            List<SummedColumn> summed = [new(cells.Table.Column(name), values)];
            if (options.Per is { } per && denominators is not null)
                summed.Add(new(cells.Table.Column(per), denominators, IsPopulation: true));
            isDetail = cells.Rows.Totals.Others([.. summed]);
        }
        isComplete = cells.Complete(needed, isDetail);
    }

    /// <summary>A mean over a mean is a sum over a sum, and the sums say how reliable it is.</summary>
    private bool IsSum => cells.Groups.Kind == Aggregation.Sum || denominators is not null;
    private bool IsPerRow => IsRowCount(options.Per);

    public MeasuredGroup Combine(Variable template, Func<string, Column> onItsOwn)
    {
        Column? Size(string? name, double[]? numbers) =>
            name is null ? null
            : numbers is not null ? new(name, cells.Totals(isComplete, index => numbers[index]))
            : IsRowCount(name) ? RowCounts()
            : onItsOwn(name);
        Column Filled(Column column) => Policies.Filled(column, cells.Dataset.Options.Missing ?? MissingPolicy.Drop, cells.Dataset.Options);
        bool isPlainMean = !IsSum && options is { Per: null, Populations: null, StandardErrors: null };
        Variable variable = template with
        {
            Values = Filled(new(template.Name, Pool(values, isComplete))).Values,
            Per = Size(options.Per, denominators),
            Populations = isPlainMean ? RowCounts() : Size(options.Populations, populations),
            StandardErrors =
                options.StandardErrors is not { } name ? null
                : errors is null ? onItsOwn(name)
                : new(name, PoolErrors(errors)),
            Covariates = [.. options.Covariates.Select(covariate => Covariate(covariate, onItsOwn))],
            With = [.. with.Select(partner => Filled(Partner(partner, onItsOwn)))],
        };
        return new(cells.Dataset, variable, isComplete, isDetail);
    }

    private bool IsRowCount(string? name) => name is not null && cells.Dataset.RowCounts(name) is not null;

    private Column RowCounts() =>
        new(RowGroups.CountColumn, Array.ConvertAll(cells.Totals(isComplete, _ => 1), count => double.IsNaN(count) ? 0 : count));

    private double[] Pool(double[] numbers, bool[] isUsed) =>
        IsSum ? cells.Totals(isUsed, index => numbers[index]) : cells.Means(isUsed, numbers, populations);

    /// <summary>The error of Σ w x / Σ w is √Σ (w e)² / Σ w, where w is a rate's denominator or 1. A sum is not divided.</summary>
    private double[] PoolErrors(double[] ofRows)
    {
        double Weight(int index) => denominators?[index] ?? 1;
        double[] squares = cells.Totals(isComplete, index => Math.Pow(Weight(index) * ofRows[index], 2));
        double[] weights = cells.Totals(isComplete, Weight);
        bool isDivided = !IsSum || denominators is not null || IsPerRow;

        // An area with no rows has no error, and not one of 0.
        return [.. squares.Zip(weights, (square, weight) => weight > 0 ? Math.Sqrt(square) / (isDivided ? weight : 1) : double.NaN)];
    }

    private Column Partner(string name, Func<string, Column> onItsOwn)
    {
        if (!partners.TryGetValue(name, out double[]? numbers))
            return onItsOwn(name);
        return new(name, Pool(numbers, denominators is not null || IsPerRow ? isComplete : OwnRows(name, numbers)));
    }

    private Column Covariate(string name, Func<string, Column> onItsOwn)
    {
        bool isWeighted = !IsSum && populations is not null && cells.Holds(name) && !cells.Dataset.HoldsText(name);
        return isWeighted ? new(name, Pool(cells.Shared(name), OwnRows(name, cells.Shared(name)))) : onItsOwn(name);
    }

    /// <summary>The rows that have a further column, and their weight if they are weighted.</summary>
    private bool[] OwnRows(string name, double[] numbers)
    {
        bool[] isUsed = cells.Complete([new(name, numbers)], isDetail);
        return IsSum || populations is null
            ? isUsed
            : [.. isUsed.Zip(populations, (hasValue, weight) => hasValue && !double.IsNaN(weight))];
    }
}
