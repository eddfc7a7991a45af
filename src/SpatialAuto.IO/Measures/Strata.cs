namespace SpatialAuto.IO;

/// <summary>Indirect standardization: an area expects its population in each stratum times that stratum's rate over all areas.</summary>
internal sealed class Strata
{
    private const string Expected = "expected";

    private readonly RowCells cells;
    private readonly VariableOptions options;
    private readonly string per;
    private readonly string[] names;

    // Each row's stratum, or NaN if it lacks one of the columns.
    private readonly double[] strata;
    private readonly int count;

    public Strata(RowCells cells, DatasetOptions dataset, VariableOptions options)
    {
        InvalidOptionException.ThrowUnless(
            options is { Populations: null, StandardErrors: null }
                && cells.Holds(options.Per)
                && (!options.AsCategories || options.Above is not null),
            Code.ConflictingOptions,
            $"{Setting.Strata} needs cases as the value and each row's population as {Setting.Per}, without {Setting.Populations} or {Setting.StandardErrors}."
        );
        this.cells = cells;
        this.options = options;
        per = options.Per;
        names =
        [
            .. dataset
                .Strata.SelectMany(text => cells.Dataset.HasColumn(text) ? [text] : text.Split(',', StringSplitOptions.TrimEntries))
                .Distinct(),
        ];
        strata = new double[cells.Groups.Rows.Length];
        foreach (string name in names)
            count = Subdivide(cells.Dataset.Find(name));
    }

    public MeasuredGroup Standardize(Variable template, IReadOnlyList<string> with, Func<string, Column> onItsOwn)
    {
        Column[] counts = [.. with.Prepend(template.Name).Select(Cases)];
        double[] people = cells.Sizes(per);
        bool[] isComplete = cells.Complete([.. counts, new(per, people), new(string.Join(',', names), strata)]);
        double[] Observed(Column cases) => cells.Totals(isComplete, index => cases.Values.Span[index]);
        double[] expected = ExpectedOf(counts[0], people, isComplete);

        // One denominator divides all columns, so a partner is scaled to give its own ratio.
        Column Partner(Column cases)
        {
            double[] own = ExpectedOf(cases, people, isComplete);
            return cases with { Values = Observed(cases).Select((observed, area) => observed / own[area] * expected[area]).ToArray() };
        }

        // A covariate is usually the area's own, repeated in each of its rows.
        Column Covariate(string name)
        {
            if (!cells.Holds(name) || cells.Dataset.HoldsText(name))
                return onItsOwn(name);
            double[] numbers = cells.Shared(name);
            return new(
                name,
                cells.Means([.. isComplete.Zip(numbers, (isUsed, number) => isUsed && !double.IsNaN(number))], numbers, people)
            );
        }
        Variable variable = template with
        {
            Values = Observed(counts[0]),
            Per = new(Expected, expected),
            AtRisk = new(per, cells.Totals(isComplete, index => people[index])),
            AdjustedFor = names,
            Covariates = [.. options.Covariates.Select(Covariate)],
            With = [.. counts.Skip(1).Select(Partner)],
        };
        return new(cells.Dataset, variable, isComplete);
    }

    private Column Cases(string name) =>
        cells.Holds(name)
            ? new(name, cells.NotNegative(name, cells.Amounts(name)))
            : throw new SpatialDataException(
                Code.InvalidValue,
                $"With {Setting.Strata}, '{name:@column}' must be a column of {cells.Table.Source:@file}."
            );

    /// <summary>Parts the strata so far by one more column, and returns their number.</summary>
    private int Subdivide(TableColumn column)
    {
        InvalidOptionException.ThrowUnless(
            column.Table == cells.Table,
            Code.ConflictingOptions,
            $"{Setting.Strata} takes columns of {cells.Table.Source:@file}, and '{column.Name:@column}' is one of the map."
        );
        Dictionary<string, string> keys = [];
        Dictionary<(double Before, string Key), int> parts = [];
        for (int index = 0; index < strata.Length; index++)
        {
            string text = column.Text(cells.Groups.Rows[index]);
            if (text.Length == 0 || double.IsNaN(strata[index]))
            {
                strata[index] = double.NaN;
                continue;
            }
            if (!keys.TryGetValue(text, out string? key))
            {
                key = CellText.IdKey(text);
                keys[text] = key;
            }
            parts.TryAdd((strata[index], key), parts.Count);
            strata[index] = parts[(strata[index], key)];
        }
        return parts.Count;
    }

    private double[] ExpectedOf(Column cases, double[] people, bool[] isComplete)
    {
        double[] stratumCases = new double[count];
        double[] stratumPeople = new double[count];
        for (int index = 0; index < strata.Length; index++)
        {
            if (!isComplete[index])
                continue;
            stratumCases[(int)strata[index]] += cases.Values.Span[index];
            stratumPeople[(int)strata[index]] += people[index];
        }

        double ExpectedInRow(int index)
        {
            int stratum = (int)strata[index];
            if (stratumPeople[stratum] > 0)
                return people[index] * stratumCases[stratum] / stratumPeople[stratum];
            return cases.Values.Span[index] == 0
                ? 0
                : throw new SpatialDataException(
                    Code.InvalidValue,
                    $"{cells.Table.Source:@file}, {cells.Table.Place(cells.Groups.Rows[index]):@row}: its stratum has '{cases.Name:@column}', "
                        + $"but no '{per}' in any area. Leave it out with {Setting.Where}, or merge it with another."
                );
        }
        return cells.Totals(isComplete, ExpectedInRow);
    }
}
