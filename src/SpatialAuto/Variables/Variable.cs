namespace SpatialAuto;

/// <summary>How a variable is regressed on its covariates.</summary>
public enum RegressionKind
{
    /// <summary>Ordinary least squares on the values or rates. The residuals are tested.</summary>
    LeastSquares,

    /// <summary>A log-linear fit of counts, with <see cref="Variable.Per"/> as the offset. Observed per expected is tested.</summary>
    Poisson,
}

/// <summary>
/// Something to test, with what is known of its reliability. Every column covers all areas, with NaN where it is missing.
/// </summary>
/// <param name="Name">The name used in results and messages.</param>
/// <param name="Values">The values, or with <see cref="Per"/> the counts or totals.</param>
public sealed record Variable(string Name, ReadOnlyMemory<double> Values)
{
    /// <summary>What to divide the values by. It also serves as the population, unless one or standard errors are given.</summary>
    public Column? Per { get; init; }

    /// <summary>The populations that the values are averages of. An area with none is missing.</summary>
    public Column? Populations { get; init; }

    /// <summary>The standard errors of the values, or with <see cref="Per"/> of the rates. A logarithm divides them by the value.</summary>
    public Column? StandardErrors { get; init; }

    /// <summary>What the values are. Unless it is set, it is inferred from them and from <see cref="Per"/>, each time that it is read.</summary>
    public VariableKind Kind
    {
        get => GivenKind ?? KindGuess.Of(this);
        init => GivenKind = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>The people behind each value, where neither <see cref="Per"/> nor <see cref="Populations"/> counts them. It is only shown.</summary>
    public Column? AtRisk { get; init; }

    /// <summary>Where <see cref="Per"/> holds expected counts, what those allow for, such as age.</summary>
    public IReadOnlyList<string> AdjustedFor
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

    /// <summary>Covariates to regress on; the residuals are then tested. One of categories becomes indicator columns.</summary>
    public IReadOnlyList<Column> Covariates
    {
        get;
        init => field = Require.Frozen(value);
    } = Require.Frozen<Column>([]);

    /// <summary>The names of the variables and covariates whose natural logarithms are used.</summary>
    public IReadOnlyCollection<string> Logarithms
    {
        get;
        init => field = Require.Frozen(value);
    } = Require.Frozen<string>([]);

    /// <summary>Whether rates are replaced by <see cref="EventCounts.EmpiricalBayesScores"/>.</summary>
    public bool EmpiricalBayes { get; init; }

    /// <summary>Further variables, for the statistics of two or more. <see cref="Per"/> divides them too.</summary>
    public IReadOnlyList<Column> With
    {
        get;
        init => field = Require.Frozen(value);
    } = Require.Frozen<Column>([]);

    /// <summary>For join counts, the names of the categories. Each value is then a position in this list.</summary>
    public IReadOnlyList<string>? Categories
    {
        get;
        init => field = value is null ? null : Require.Frozen(value);
    }

    /// <summary>For join counts of numbers: values above this are <c>high</c>, and the others <c>low</c>.</summary>
    public double? Above { get; init; }

    internal bool IsLogged => Logarithms.Contains(Name);
    internal bool HasResiduals => Covariates.Count > 0 && Regression == RegressionKind.LeastSquares;

    internal VariableKind? GivenKind { get; init; }

    /// <summary>Whether each value only says if its area is of one category.</summary>
    internal bool IsIndicator { get; private init; }

    /// <summary>The people to show beside a value.</summary>
    internal Column? People => AtRisk ?? Populations ?? Per;
    internal bool IsCategorical => Categories is not null || Above is not null;

    /// <summary>Whether it is a difference, in which a missing value cannot stand for 0.</summary>
    internal bool IsChange { get; private init; }

    /// <summary>This variable minus an earlier one, each as its rate or logarithm. Their sampling variances add.</summary>
    /// <param name="before">The earlier variable, on the same areas. If it has as many <see cref="With"/>, those change too.</param>
    /// <returns>The change, with this one's covariates, and named after both.</returns>
    /// <exception cref="InvalidOptionException">One holds categories or empirical Bayes scores, or only one has a reliability.</exception>
    /// <exception cref="SpatialDataException">The lengths differ, or a logarithm is taken of a value that is not positive.</exception>
    public Variable ChangeFrom(Variable before) => VariableChange.Between(this, Require.NotNull(before)) with { IsChange = true };

    /// <summary>A variable of categories as a proportion, with each area as one person: a case if it is of this category.</summary>
    /// <param name="category">One of <see cref="Categories"/>.</param>
    /// <returns>A variable named like <c>status=case</c>.</returns>
    /// <exception cref="InvalidOptionException">The variable has no categories, or has populations or errors of its own.</exception>
    /// <exception cref="SpatialDataException">There is no such category.</exception>
    public Variable OfCategory(string category)
    {
        Require.NotNull(category);
        InvalidOptionException.ThrowUnless(
            Categories is not null
                && People is null
                && StandardErrors is null
                && !IsLogged
                && GivenKind is (null or VariableKind.Proportion),
            Code.ConflictingOptions,
            $"{Setting.OfCategory} takes categories and makes each row one person, so it does not go with "
                + $"{Setting.Per}, {Setting.Populations}, {Setting.StandardErrors}, {Setting.Logarithms} or another {Setting.Kind}."
        );
        if (!Categories.Contains(category))
        {
            throw new SpatialDataException(
                Code.UnmatchedCondition,
                $"'{Name:@column}' has no category '{category:@value}'. Its categories: {Phrase.List(Categories):@names}."
            );
        }
        double IsCase(double position) => Categories.ElementAtOrDefault((int)position) == category ? 1 : 0;
        return this with
        {
            Name = $"{Name}={category}",
            Values = Array.ConvertAll(Values.ToArray(), position => double.IsNaN(position) ? position : IsCase(position)),
            Per = new("rows", Vectors.Filled(Values.Length, 1)),
            Categories = null,
            Kind = VariableKind.Proportion,
            IsIndicator = true,
        };
    }

    /// <summary>An area's value over its denominator, before any logarithm.</summary>
    internal double RateAt(int area) => Values.Span[area] / (Per?.Values.Span[area] ?? 1);

    /// <summary>The standard errors of what is tested. By the delta method, that of a logarithm is the relative error.</summary>
    internal Column? TestedErrors(bool? isLogged = null) =>
        StandardErrors is { } errors && (isLogged ?? IsLogged)
            ? errors with
            {
                Values = errors.Values.ToArray().Select((error, area) => error / RateAt(area)).ToArray(),
            }
            : StandardErrors;

    /// <summary>Refuses settings that do not go together.</summary>
    internal void RequireConsistent()
    {
        InvalidOptionException.ThrowUnless(
            Populations is null || StandardErrors is null,
            Code.ConflictingOptions,
            $"Give {Setting.Populations} or {Setting.StandardErrors}, not both."
        );
        InvalidOptionException.ThrowUnless(
            GivenKind is null or VariableKind.Amount || Per is not null,
            Code.ConflictingOptions,
            $"Every {Setting.Kind} but amount is of counts, and needs {Setting.Per} for their population or expected counts."
        );
        InvalidOptionException.ThrowUnless(
            GivenKind is null or VariableKind.Expected || Per is null || AdjustedFor.Count == 0,
            Code.ConflictingOptions,
            $"Counts that are adjusted by {Setting.Strata} are per expected, and have no other {Setting.Kind}."
        );
        bool logged = IsLogged;
        InvalidOptionException.ThrowUnless(
            Regression == RegressionKind.LeastSquares || (Covariates.Count > 0 && Per is not null && !logged),
            Code.ConflictingOptions,
            $"A Poisson regression needs counts as the value, not their logarithm, with {Setting.Per} and {Setting.Covariates}."
        );
        InvalidOptionException.ThrowUnless(
            !EmpiricalBayes || (Per is not null && !logged),
            Code.ConflictingOptions,
            $"{Setting.EmpiricalBayes} needs counts as the value, {Setting.Per} for their population, and no {Setting.Logarithms}."
        );

        InvalidOptionException.ThrowUnless(
            (With.Count > 0 ? 1 : 0) + (IsCategorical ? 1 : 0) + (Covariates.Count > 0 ? 1 : 0) <= 1,
            Code.ConflictingOptions,
            $"{Setting.With}, {Setting.Covariates} and categories do not go with each other."
        );
        InvalidOptionException.ThrowUnless(
            Categories is null || (Per is null && !logged),
            Code.ConflictingOptions,
            $"Categories cannot be divided or logged. To split a rate in two, give {Setting.Above}."
        );
    }
}
