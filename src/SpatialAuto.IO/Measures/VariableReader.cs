using System.ComponentModel;

namespace SpatialAuto.IO;

/// <summary>A variable, with the account of the rows that it was made of.</summary>
public sealed class VariableReading
{
    private readonly Lazy<RowAccount> rows;

    internal VariableReading(Variable variable, Func<RowAccount> count)
    {
        Variable = variable;
        rows = new(count);
    }

    /// <summary>The variable, ready for <see cref="StudyRegion.Select"/>.</summary>
    public Variable Variable { get; }

    /// <summary>What became of each row.</summary>
    public RowAccount Rows => rows.Value;
}

/// <summary>
/// Takes a dataset's rows to each area's value and reliability. A value and its denominator, population or error go through every
/// step together: a row that lacks one gives neither.
/// </summary>
/// <example><code>Variable deaths = new VariableReader(data, new() { Per = "births" }).Read("deaths").Variable;</code></example>
public sealed class VariableReader
{
    private readonly Dataset dataset;
    private readonly VariableOptions options;
    private readonly GroupMeasure own;
    private readonly GroupMeasure? before;
    private readonly string? baselineGroup;

    /// <summary>Prepares to read any number of variables. The columns that they share are read once.</summary>
    /// <exception cref="InvalidOptionException">The options do not go together, or with the dataset's.</exception>
    /// <exception cref="SpatialDataException">A column does not exist or cannot be read.</exception>
    public VariableReader(Dataset dataset, VariableOptions? options = null)
    {
        this.dataset = Require.NotNull(dataset);
        this.options = options ??= new();
        InvalidOptionException.ThrowUnless(
            options.MinusPer is null || options is { Minus: not null, Per: not null },
            Code.ConflictingOptions,
            $"{Setting.MinusPer} goes with {Setting.Minus} and {Setting.Per}."
        );
        own = new(dataset, options);
        baselineGroup = BaselineGroup(dataset, options);
        if (baselineGroup is not null && dataset.HasRowWhere(baselineGroup))
        {
            string problem = IsBaseline(dataset, options) ? "is the group being tested" : "is among the rows being tested";
            throw new InvalidOptionException(
                Code.ConflictingOptions,
                $"{Setting.Minus} {baselineGroup:@value} {problem}. Pick another with {Setting.Where}, or all the others with {Setting.By}."
            );
        }
        if (options.Minus is not null)
        {
            before = new(
                baselineGroup is null ? dataset : dataset.InGroup(baselineGroup),
                options with
                {
                    Per = options.MinusPer ?? options.Per,
                    Covariates = [],
                }
            );
        }
    }

    /// <summary>Whether a dataset is the very group that the options subtract, and so has no change to test.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static bool IsBaseline(Dataset dataset, VariableOptions options) =>
        BaselineGroup(Require.NotNull(dataset), Require.NotNull(options)) is { } condition && dataset.IsGroup(condition);

    /// <summary>Reads one variable.</summary>
    /// <param name="value">Its column.</param>
    /// <param name="with">Further columns to relate it to. They are divided as it is, and change with it from one group to another.</param>
    /// <exception cref="SpatialDataException">A column does not exist or cannot be read.</exception>
    public VariableReading Read(string value, params IReadOnlyList<string> with)
    {
        MeasuredGroup later = own.Read(Require.NotNull(value), Require.Frozen(with));
        if (before is null || options.Minus is null)
        {
            own.Advise(later.Variable);
            return new(later.Variable, () => RowCounter.Count(later.Variable, dataset, [later], areSameRows: true));
        }

        MeasuredGroup earlier = baselineGroup is null ? before.Read(options.Minus, []) : before.Read(value, with);
        Variable change = later.Variable.ChangeFrom(baselineGroup is null ? earlier.Variable : AsBaseline(earlier));
        return new(change, () => RowCounter.Count(change, dataset, [later, earlier], areSameRows: baselineGroup is null));
    }

    private static string? BaselineGroup(Dataset dataset, VariableOptions options) =>
        options.Minus is { } text && text.Contains('=') && !dataset.HasColumn(text) ? text : null;

    /// <summary>Another group's variable on this one's areas, named for its group.</summary>
    private Variable AsBaseline(MeasuredGroup group)
    {
        Variable variable = group.Variable;
        Column? Aligned(Column? column) => column is null ? null : dataset.Align(column, group.Dataset);
        Column Renamed(Column column) => dataset.Align(column, group.Dataset) with { Name = $"{column.Name} at {baselineGroup}" };
        Column values = Renamed(new(variable.Name, variable.Values));
        return variable with
        {
            Name = values.Name,
            Values = values.Values,
            Per = Aligned(variable.Per),
            Populations = Aligned(variable.Populations),
            StandardErrors = Aligned(variable.StandardErrors),
            With = [.. variable.With.Select(Renamed)],
        };
    }
}
