using System.CommandLine;

namespace SpatialAuto.Cli;

/// <summary>Makes the variables that <see cref="ValueFlags"/> describe. The columns that they share are read once.</summary>
internal sealed class VariableReader
{
    private readonly Side own;
    private readonly Side? baseline;
    private readonly string? minus;

    public VariableReader(Invocation call, Dataset dataset, IReadOnlyList<string> names, bool categorical)
    {
        if (!categorical)
            call.Refuse("goes with --stat join-count", ValueFlags.Above);
        string[] covariates = ValueFlags.Columns(call, ValueFlags.Covariate, dataset);
        string[] partners = ValueFlags.Columns(call, ValueFlags.With, dataset);
        string Logged(string log) =>
            names.Concat(covariates).Concat(partners).FirstOrDefault(name => name.Equals(log, StringComparison.OrdinalIgnoreCase))
            ?? throw new InvalidOptionException($"--log {log}: name the column as in --value, --with or --covariate.");
        var template = new Variable("", default)
        {
            Covariates = Array.ConvertAll(covariates, name => dataset.HoldsText(name) ? dataset.Categories(name) : dataset.Numbers(name)),
            Above = call.Number(ValueFlags.Above),
            EmpiricalBayes = call.Choice<RateKind>(ValueFlags.Rate) == RateKind.EmpiricalBayes,
            Logarithms = Array.ConvertAll(ValueFlags.Columns(call, ValueFlags.Log, dataset), Logged),
        };
        bool asCategories = categorical && template.Above is null;
        own = new(call, dataset, dataset, template, partners, asCategories);
        minus = call.Text(ValueFlags.Minus);
        if (IsBaseline(call, dataset))
        {
            throw new InvalidOptionException(
                $"--minus {minus} is the group being tested. Pick another with --where, or all the others with --by."
            );
        }
        if (BaselineGroup(call, dataset) is { } condition)
            baseline = new(call, dataset.InGroup(condition), dataset, template, partners, asCategories);
    }

    public static bool IsBaseline(Invocation call, Dataset dataset) =>
        BaselineGroup(call, dataset) is { } condition && dataset.IsGroup(condition);

    public Variable Read(string name, string[] partners)
    {
        Variable variable = own.Read(name, partners);
        return minus is null
            ? variable
            : variable.ChangeFrom(
                baseline is null ? own.Read(minus, []) : baseline.Read(name, partners) with { Name = $"{name} at {minus}" }
            );
    }

    private static string? BaselineGroup(Invocation call, Dataset dataset) =>
        call.Text(ValueFlags.Minus) is { } text && text.Contains('=') && !dataset.HasColumn(text) ? text : null;

    /// <summary>The columns of one group of rows, on the areas being tested.</summary>
    private sealed class Side
    {
        private readonly Dataset source;
        private readonly Dataset target;
        private readonly Variable template;
        private readonly Dictionary<string, Column> partners;
        private readonly bool asCategories;

        public Side(Invocation call, Dataset source, Dataset target, Variable common, string[] partnerNames, bool asCategories)
        {
            this.source = source;
            this.target = target;
            this.asCategories = asCategories;
            Column? Optional(Option<string> option) => call.Text(option) is { } name ? Align(source.Numbers(name)) : null;
            template = common with
            {
                Per = Optional(ValueFlags.Per),
                Populations = Optional(ValueFlags.Population),
                StandardErrors = Optional(ValueFlags.Se),
            };
            partners = partnerNames.ToDictionary(name => name, name => Align(source.Values(name)));
        }

        public Variable Read(string name, string[] with)
        {
            Column column = Align(asCategories ? source.Categories(name) : source.Values(name));
            bool needsPopulations = !asCategories && template is { Per: null, Populations: null, StandardErrors: null };
            return template with
            {
                Name = name,
                Values = column.Values,
                Categories = column.Categories,
                With = Array.ConvertAll(with, partner => partners[partner]),
                Populations = needsPopulations && source.PopulationsOf(name) is { } counts ? Align(counts) : template.Populations,
            };
        }

        private Column Align(Column column) => source == target ? column : target.Align(column, source);
    }
}
