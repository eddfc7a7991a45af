namespace SpatialAuto.IO;

/// <summary>
/// Indirect standardization: an area expects its population in each stratum times that stratum's rate over all areas. With a table of
/// populations and no strata, it gives crude rates.
/// </summary>
internal sealed class Strata
{
    private const string Expected = "expected";

    private readonly RowCells cells;
    private readonly PopulationTable? table;
    private readonly VariableOptions options;
    private readonly string per;
    private readonly StrataGrid grid;

    public Strata(RowCells cells, PopulationTable? table, VariableOptions options)
    {
        InvalidOptionException.ThrowUnless(
            options is { Per: not null, Populations: null, StandardErrors: null } && (table is not null || cells.Holds(options.Per)),
            Code.ConflictingOptions,
            $"{Setting.Strata} needs cases as the value and each row's population as {Setting.Per}, without {Setting.Populations} or {Setting.StandardErrors}."
        );
        InvalidOptionException.ThrowUnless(
            !options.AsCategories || options.Above is not null,
            Code.ConflictingOptions,
            $"{Setting.Strata} and {Setting.PopulationData} need cases as the value, and not categories."
        );
        this.cells = cells;
        this.table = table;
        this.options = options;
        per = options.Per;
        grid = new(cells, table?.Cells);
    }

    private RowCells PeopleCells => table?.Cells ?? cells;

    public MeasuredGroup Standardize(Variable template, IReadOnlyList<string> with, Func<string, Column> onItsOwn)
    {
        Column[] columns = [.. with.Prepend(template.Name).Select(Cases)];
        double[] people = table?.People ?? cells.Sizes(per);
        var counts = new StrataCounts(grid, cells, columns, new(per, people), table);
        double[] expectedOfCells = counts.Expected(counts.Cases[0]);
        double[] expected = counts.ByArea(expectedOfCells);
        var check = new GridCheck(grid, counts, PeopleCells, per);
        check.Run(expectedOfCells);
        if (table is null)
            check.ReportAbsentParts(columns[0], people, expectedOfCells);
        else
            check.ReportAreasWithoutCases(cells, expected);

        bool isAdjusted = grid.Names.Length > 0;
        Column Partner(string name, double[] cases)
        {
            double[] observed = counts.ByArea(cases);
            if (!isAdjusted)
                return new(name, observed);

            // One denominator divides all columns, so a partner is scaled to give its own ratio.
            double[] own = counts.ByArea(counts.Expected(cases));
            return new(name, observed.Select((count, area) => count / own[area] * expected[area]).ToArray());
        }
        var atRisk = new Column(per, counts.ByArea(counts.People));
        Variable crude = template with
        {
            Values = counts.ByArea(counts.Cases[0]),
            Per = atRisk,
            Covariates = [.. options.Covariates.Select(name => Covariate(name, counts, people) ?? onItsOwn(name))],
            With = [.. with.Zip(counts.Cases.Skip(1), Partner)],
        };
        Variable variable = isAdjusted ? crude with { Per = new(Expected, expected), AtRisk = atRisk, AdjustedFor = grid.Names } : crude;
        return new(cells.Dataset, variable, counts.IsComplete, counts.IsDetail);
    }

    /// <summary>A covariate is usually the area's own, repeated in each of its rows. Null for one of the map, or of words.</summary>
    private Column? Covariate(string name, StrataCounts counts, double[] people)
    {
        if (cells.Dataset.HoldsText(name))
            return null;
        Column Mean(RowCells rows, bool[] isUsed, double[]? weights)
        {
            double[] numbers = rows.Shared(name);
            return new(name, rows.Means([.. isUsed.Zip(numbers, (used, number) => used && !double.IsNaN(number))], numbers, weights));
        }

        // The populations come first, since they have the areas without cases too.
        if (table is null ? cells.Holds(name) : table.Cells.Table.Find(name) is not null)
            return Mean(PeopleCells, counts.IsCounted, people);
        bool isOnlyOfCases = cells.Holds(name) && cells.Dataset.Map.Attributes.Find(name) is null;
        return isOnlyOfCases ? Mean(cells, counts.IsComplete, null) : MapColumn(name);
    }

    private Column? MapColumn(string name) =>
        cells.Dataset.Map.Attributes.Find(name) is null ? null : new(name, cells.Dataset.Map.Numbers(name));

    private Column Cases(string name)
    {
        int[] rows = cells.Groups.Rows;
        if (table is not null && cells.Dataset.RowCounts(name) is not null)
            return new(name, Array.ConvertAll(rows, _ => 1.0));
        if (!cells.Holds(name))
        {
            Setting cause = table is null ? Setting.Strata : Setting.PopulationData;
            throw new SpatialDataException(
                Code.InvalidValue,
                $"With {cause}, '{name:@column}' must be a column of {cells.Table.Source:@file}."
            );
        }
        TableColumn column = cells.Table.Column(name);
        return cells.Groups.Kind == Aggregation.Count
            ? new(name, Array.ConvertAll(rows, row => column.IsMissing(column.Text(row)) ? 0.0 : 1.0))
            : new(name, cells.NotNegative(name, cells.Amounts(name)));
    }
}
