namespace SpatialAuto.IO;

/// <summary>Says, by the names of columns, how a <see cref="VariableReader"/> takes rows to each area's value and reliability.</summary>
public sealed record VariableOptions
{
    /// <summary>What to divide the values by: a population, or expected counts.</summary>
    public string? Per { get; init; }

    /// <summary>The population that each value is an average of.</summary>
    public string? Populations { get; init; }

    /// <summary>The standard error of each value, or with <see cref="Per"/> of each rate.</summary>
    public string? StandardErrors { get; init; }

    /// <summary>The columns to regress on. One of words becomes indicator columns.</summary>
    public IReadOnlyList<string> Covariates
    {
        get;
        init => field = Require.Frozen(value);
    } = Require.Frozen<string>([]);

    /// <summary>How the covariates are fitted.</summary>
    public RegressionKind Regression
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>The values, further variables and covariates whose logarithms are used, named as they are there.</summary>
    public IReadOnlyList<string> Logarithms
    {
        get;
        init => field = Require.Frozen(value);
    } = Require.Frozen<string>([]);

    /// <summary>Whether rates are replaced by their empirical Bayes scores.</summary>
    public bool EmpiricalBayes { get; init; }

    /// <summary>Whether the values are read as categories, for join counts.</summary>
    public bool AsCategories { get; init; }

    /// <summary>For join counts of numbers: values above this are <c>high</c>, and the others <c>low</c>.</summary>
    public double? Above { get; init; }

    /// <summary>What is subtracted: another column, or <c>COL=V</c> for the same column in another group of rows.</summary>
    public string? Minus { get; init; }

    /// <summary>The denominator of what is subtracted, if it is not <see cref="Per"/>.</summary>
    public string? MinusPer { get; init; }
}
