namespace SpatialAuto;

/// <summary>
/// A variable on the areas that remain, taken through its rate, logarithm, categories or regression. Each step changes the values and
/// their reliability together.
/// </summary>
internal sealed class Measurement
{
    private readonly Variable variable;
    private readonly int[] areas;

    public Measurement(Variable variable, int[] areas, IReadOnlyList<string> ids)
    {
        variable.RequireConsistent();
        this.variable = variable;
        this.areas = areas;
        double[] given = Take(variable.Values);
        Kind = variable.Kind;
        People = variable.AtRisk ?? (Kind == VariableKind.Expected ? null : variable.Per);
        if (variable.Per is { } per)
        {
            Denominators = Take(per.Values);
            ErrorVariances.RequirePositive(Denominators, $"Each value of '{per.Name}'");
            RequireKind(given, Denominators);
            if (variable.Regression == RegressionKind.Poisson)
            {
                RequireEventsInEachCategory(given);
                Kind = VariableKind.Expected;
                CountFit = PoissonFit.Fit(new(given, Denominators), Terms());
                Denominators = CountFit.Expected.ToArray();
            }
            bool arePlainRates = !variable.IsLogged && !variable.EmpiricalBayes && !variable.HasResiduals;
            if (arePlainRates && Array.TrueForAll(given, count => count is >= 0 and < 1e300))
                Counts = new(given, Denominators);
        }

        Values = Transform(given, variable.Name);
        Partners = [.. variable.With.Select(partner => Partner(partner, ids))];
        SamplingVariances = Reliability();
        Sizes = variable.EmpiricalBayes && Denominators is not null ? ErrorVariances.FromPopulation(Denominators) : SamplingVariances;
        if (variable.IsCategorical)
        {
            Numbers = variable.Above is null ? null : Values;
            (Categories, Values) = Categorizer.Of(variable, Values);
        }
        if (variable.HasResiduals)
            Regression = RegressionFit.Fit(Values, Terms());
    }

    /// <summary>The variable's kind, or expected once a Poisson regression has made expected counts.</summary>
    public VariableKind Kind { get; }

    /// <summary>The people at risk in all the region's areas, if they are known.</summary>
    public Column? People { get; }

    /// <summary>The values before any least-squares fit.</summary>
    public double[] Values { get; }
    public CenteredValues[] Partners { get; }

    /// <summary>What the values were divided by: a population, or given or fitted expected counts.</summary>
    public double[]? Denominators { get; }
    public EventCounts? Counts { get; }
    public ErrorVariances? SamplingVariances { get; }

    /// <summary>What the rank test orders the areas by. Unlike <see cref="SamplingVariances"/>, empirical Bayes scores have it.</summary>
    public ErrorVariances? Sizes { get; }
    public string[] Categories { get; } = [];

    /// <summary>The numbers that categories were cut from.</summary>
    public double[]? Numbers { get; }
    public RegressionFit? Regression { get; }
    public PoissonFit? CountFit { get; }

    private static double[] Logarithm(double[] values, string name)
    {
        ErrorVariances.RequirePositive(values, $"For {Setting.Logarithms}, each value of '{name:@name}'");
        return Array.ConvertAll(values, value => Math.Log(value));
    }

    private double[] Take(ReadOnlyMemory<double> column) => Vectors.Pick(column.Span, areas);

    /// <summary>A kind that was given must fit the numbers.</summary>
    private void RequireKind(double[] given, double[] denominators)
    {
        if (variable.GivenKind is null or VariableKind.Amount)
            return;
        for (int area = 0; area < given.Length; area++)
        {
            if (given[area] < 0)
                throw new SpatialDataException(Code.InvalidValue, $"A count of events is negative", area);
            if (Kind == VariableKind.Proportion && given[area] > denominators[area])
            {
                throw new SpatialDataException(
                    Code.InvalidValue,
                    $"A proportion cannot exceed its population, as {given[area]:@value} does {denominators[area]}; try {Setting.Kind.To(VariableKind.Events)}",
                    area
                );
            }
        }
    }

    /// <summary>The fit itself cannot name the first category, which has no term of its own.</summary>
    private void RequireEventsInEachCategory(double[] events)
    {
        if (!Array.Exists(events, count => count > 0))
            return;
        foreach (Column covariate in variable.Covariates.Where(covariate => covariate.Categories is not null))
        {
            double[] positions = Take(covariate.Values);
            IEnumerable<double> withEvents = positions.Where((_, area) => events[area] > 0);
            string[] empty =
            [
                .. positions
                    .Except(withEvents)
                    .Order()
                    .Select(position => covariate.Categories?.ElementAtOrDefault((int)position))
                    .OfType<string>(),
            ];
            if (empty.Length == 0)
                continue;
            throw new SpatialDataException(
                Code.NotConverged,
                $"The Poisson regression does not converge: there are no events where '{covariate.Name:@column}' is {Phrase.List(empty):@names}, "
                    + $"so that effect is infinite. Merge categories, or leave those areas out with {Setting.Where.To($"{covariate.Name}!={empty[0]}")}."
            );
        }
    }

    private ErrorVariances? Reliability()
    {
        // Empirical Bayes scores have already been given equal variances.
        if (variable.EmpiricalBayes)
            return null;
        if (variable.TestedErrors() is { } errors)
            return ErrorVariances.FromStandardErrors(Take(errors.Values));
        double[]? populations = variable.Populations is { } given ? Take(given.Values) : Denominators;
        return populations is null ? null : ErrorVariances.FromPopulation(populations);
    }

    private double[] Transform(double[] given, string name)
    {
        double[] transformed = given;
        if (Denominators is not null)
        {
            transformed = variable.EmpiricalBayes
                ? new EventCounts(given, Denominators).EmpiricalBayesScores()
                : [.. given.Zip(Denominators, (count, population) => count / population)];
        }
        return variable.Logarithms.Contains(name) ? Logarithm(transformed, name) : transformed;
    }

    private CenteredValues Partner(Column column, IReadOnlyList<string> ids)
    {
        InvalidOptionException.ThrowUnless(
            column.Categories is null,
            Code.ConflictingOptions,
            $"{Setting.With} takes numbers, and '{column.Name:@column}' holds categories."
        );
        return SpatialDataException.WithIds(
            area => ids[areas[area]],
            $"with '{column.Name:@column}'",
            () => new CenteredValues(Transform(Take(column.Values), column.Name))
        );
    }

    private Column[] Terms() => [.. variable.Covariates.SelectMany(TermsOf)];

    private IEnumerable<Column> TermsOf(Column covariate)
    {
        double[] given = Take(covariate.Values);
        bool logged = variable.Logarithms.Contains(covariate.Name);
        InvalidOptionException.ThrowUnless(
            !logged || covariate.Categories is null,
            Code.ConflictingOptions,
            $"'{covariate.Name:@column}' holds categories, which have no logarithm."
        );
        if (covariate.Categories is { } categories)
            return Categorizer.Indicators(covariate.Name, given, categories);
        return [logged ? new($"log({covariate.Name})", Logarithm(given, covariate.Name)) : new(covariate.Name, given)];
    }
}
