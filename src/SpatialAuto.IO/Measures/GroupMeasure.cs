namespace SpatialAuto.IO;

/// <summary>One group's variable.</summary>
/// <param name="Dataset">The group.</param>
/// <param name="Variable">The variable, on the group's areas.</param>
/// <param name="IsComplete">Where rows are combined, whether each of <see cref="RowGroups.Rows"/> had the cells that it needed.</param>
/// <param name="IsDetail">Where they are summed, whether each is no total of others.</param>
internal sealed record MeasuredGroup(Dataset Dataset, Variable Variable, bool[]? IsComplete = null, bool[]? IsDetail = null);

/// <summary>Reads variables from one group of rows.</summary>
internal sealed class GroupMeasure
{
    private readonly Dataset dataset;
    private readonly VariableOptions options;
    private readonly Dictionary<string, Column> shared = [];
    private readonly RowCells? cells;
    private readonly PopulationTable? people;
    private readonly Strata? strata;

    public GroupMeasure(Dataset dataset, VariableOptions options)
    {
        this.dataset = dataset;
        this.options = options;

        // A misspelled name stops the run before any work.
        string?[] names = [options.Per, options.Populations, options.StandardErrors, .. options.Covariates, .. options.Logarithms];
        foreach (string name in names.OfType<string>().Where(name => !dataset.HasColumn(name)))
            dataset.Find(name);
        cells = dataset.Records is { } records ? new(dataset, records) : null;
        people = dataset.Populations is { } populations ? new(new(dataset, populations), options) : null;
        if (cells is not null && (dataset.Options.Strata.Count > 0 || people is not null))
            strata = new(cells, people, options);
        else if (cells is { Groups.Kind: Aggregation.Count })
            RequireNothingCounted(cells);
    }

    private ColumnAdvice Advice => field ??= new(dataset);

    public MeasuredGroup Read(string name, IReadOnlyList<string> with)
    {
        bool asCategories = options is { AsCategories: true, Above: null };

        // One list serves all the variables that are read.
        bool IsOwn(string logged) => logged == name || with.Contains(logged) || options.Covariates.Contains(logged);
        var template = new Variable(name, default)
        {
            Regression = options.Regression,
            Logarithms = [.. options.Logarithms.Where(IsOwn)],
            EmpiricalBayes = options.EmpiricalBayes,
            Above = options.Above,
        };
        if (strata is not null)
            return strata.Standardize(template, with, Shared);
        if (!asCategories && cells is { Groups.Kind: not Aggregation.Count } && cells.Holds(name))
            return new RowPool(cells, options, name, with).Combine(template, Shared);

        Column values = asCategories ? dataset.Categories(name) : dataset.Values(name);
        Variable variable = template with
        {
            Values = values.Values,
            Categories = values.Categories,
            Per = people?.ByArea() ?? Optional(options.Per),
            Populations = Optional(options.Populations),
            StandardErrors = Optional(options.StandardErrors),
            Covariates = [.. options.Covariates.Select(Shared)],
            With = [.. with.Select(partner => Filled(Shared(partner)))],
        };
        return new(dataset, variable);
    }

    /// <summary>Says so when a variable seems to lack a step.</summary>
    public void Advise(Variable variable)
    {
        if (variable is { Per: null, Populations: null, StandardErrors: null, IsCategorical: false, Covariates.Count: 0, With.Count: 0 })
            Advice.NoteBareCounts(variable);
        if (strata is null && options.Per is { } per && cells is { Groups.Kind: Aggregation.Sum } && cells.Holds(per))
            Advice.NoteCrudeRates(cells);
    }

    private Column? Optional(string? name) => name is null ? null : Shared(name);

    private Column Filled(Column column) => Policies.Filled(column, dataset.Options.Missing ?? MissingPolicy.Drop, dataset.Options);

    /// <summary>A column on its own, as the dataset gives it. Only a covariate may hold words.</summary>
    private Column Shared(string name)
    {
        if (!shared.TryGetValue(name, out Column? column))
        {
            column =
                IsTakenFromMap(name) ? new(name, dataset.Map.Numbers(name))
                : options.Covariates.Contains(name) && dataset.HoldsText(name) ? dataset.Categories(name)
                : dataset.Numbers(name);
            shared[name] = column;
        }
        return column;
    }

    /// <summary>Counted records often repeat their area's population. The map's column of that name is the one that is meant.</summary>
    private bool IsTakenFromMap(string name)
    {
        bool isSize = name == options.Per || name == options.Populations || name == options.StandardErrors;
        return isSize && cells is { Groups.Kind: Aggregation.Count } && cells.Holds(name) && dataset.Map.Attributes.Find(name) is not null;
    }

    /// <summary>Counting a column of populations or errors gives only its number of cells.</summary>
    private void RequireNothingCounted(RowCells counted)
    {
        bool IsCounted(string? name) => counted.Holds(name) && !IsTakenFromMap(name);
        InvalidOptionException.ThrowUnless(
            !IsCounted(options.StandardErrors) && !IsCounted(options.Populations),
            Code.ConflictingOptions,
            $"A count of rows takes its {Setting.Populations} or {Setting.StandardErrors} from the map, and not from those rows."
        );
        if (IsCounted(options.Per))
        {
            dataset.Options.Warn(
                Code.UnusedOption,
                $"The values of '{options.Per:@column}' have no effect, since its cells are only counted. For a rate, {Setting.Per} must be a column of the map or of {Setting.PopulationData}."
            );
        }
    }
}
