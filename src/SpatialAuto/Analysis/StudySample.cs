namespace SpatialAuto;

/// <summary>One variable, ready to test: the areas that remain, their weights, and the values after any transformation.</summary>
public sealed class StudySample
{
    private readonly bool[] missing;
    private readonly int[] areas;
    private readonly double[] values;
    private readonly double[]? denominators;

    // Taken at once, since the caller may reuse the variable's memory.
    private readonly Dictionary<int, double?> islandValues;
    private readonly CenteredValues[] partners;
    private readonly Lazy<Space>? places;

    internal StudySample(
        Variable variable,
        IReadOnlyList<string> ids,
        int[] areas,
        bool[] missing,
        SpatialWeights weights,
        WeightsStyle style,
        Func<Space>? places = null
    )
    {
        this.places = places is null ? null : new(places);
        Variable = variable;
        Ids = ids;
        this.areas = areas;
        this.missing = missing;
        Weights = weights;
        Style = style;
        variable.RequireConsistent();

        double[] given = Take(variable.Values);
        if (variable.Per is { } per)
        {
            denominators = Take(per.Values);
            ErrorVariances.RequirePositive(denominators, $"Each value of '{per.Name}'");
            bool arePlainRates = !variable.Logarithms.Contains(variable.Name) && !variable.EmpiricalBayes;
            if (arePlainRates && variable.Covariates.Count == 0 && Array.TrueForAll(given, count => count is >= 0 and < 1e300))
                Counts = new(given, denominators);
        }
        values = Transform(given, variable.Name);
        partners = [.. variable.With.Select(Partner)];
        if (variable.IsCategorical)
        {
            Numbers = variable.Above is null ? null : values;
            (Categories, values) = Categorizer.Of(variable, values);
        }

        // Empirical Bayes scores have already been given equal variances.
        SamplingVariances =
            variable.EmpiricalBayes ? null
            : variable.StandardErrors is { } errors ? ErrorVariances.FromStandardErrors(Take(errors.Values))
            : (variable.Populations ?? variable.Per) is { } populations ? ErrorVariances.FromPopulation(Take(populations.Values))
            : null;
        Sizes = variable.EmpiricalBayes && denominators is not null ? ErrorVariances.FromPopulation(denominators) : SamplingVariances;
        islandValues =
            areas.Length == ids.Count ? [] : Enumerable.Range(0, ids.Count).Except(areas).ToDictionary(area => area, IslandValue);
        if (variable.Covariates.Count == 0)
            return;
        Regression = RegressionFit.Fit(values, [.. variable.Covariates.SelectMany(Terms)]);
    }

    /// <summary>The variable as it was given.</summary>
    public Variable Variable { get; }

    /// <summary>The ids of all the region's areas, dropped ones included.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>The positions in the region of the areas that remain.</summary>
    public ReadOnlySpan<int> Areas => areas;

    /// <summary>The weights among those areas.</summary>
    public SpatialWeights Weights { get; }

    /// <summary>What is tested in those areas: the values, rates, scores or residuals.</summary>
    public ReadOnlySpan<double> Values => Regression is null ? values : Regression.Residuals;

    /// <summary>The regression on the covariates, if there are any.</summary>
    public RegressionFit? Regression { get; }

    /// <summary>The variances that populations or standard errors imply, if either was given.</summary>
    public ErrorVariances? SamplingVariances { get; }

    /// <summary>The check of the variance model, if populations or standard errors were given.</summary>
    /// <exception cref="SpatialDataException">The values are constant.</exception>
    public VarianceFit? VarianceFit => SamplingVariances is null ? null : field ??= VarianceFit.Estimate(Centered, SamplingVariances);

    internal EventCounts? Counts { get; }
    internal WeightsStyle Style { get; }

    /// <summary>What the rank test orders the areas by. Unlike <see cref="SamplingVariances"/>, empirical Bayes scores have it.</summary>
    internal ErrorVariances? Sizes { get; }

    /// <summary>For join counts, the categories that occur. <see cref="Values"/> are then positions in this list.</summary>
    public IReadOnlyList<string> Categories
    {
        get;
        private init => field = Require.Frozen(value);
    } = [];

    internal InputKind Kind =>
        Categories.Count > 0 ? InputKind.Categories
        : partners.Length > 0 ? InputKind.SeveralColumns
        : InputKind.OneColumn;

    /// <summary>Set while it waits to be analyzed with others.</summary>
    internal SampleGroup? Group { get; set; }

    internal bool HasPlaces => places is not null;

    /// <summary>The numbers that categories were cut from.</summary>
    private double[]? Numbers { get; }

    internal SampleScores Scores => field ??= new(this, partners);

    /// <summary>Other populations or standard errors say that the counts are not the source of the noise.</summary>
    internal bool AreCountsTheNoise => Counts is { AreWhole: true } && Variable is { Populations: null, StandardErrors: null };

    /// <summary>What <see cref="Sizes"/> stand for.</summary>
    internal string SizeName => Variable.StandardErrors is null ? "population" : "precision";

    internal SampleModels Models => field ??= new(this);

    /// <summary>The values before any regression.</summary>
    internal double[] Unfitted => values;

    internal CenteredValues Centered => field ??= Regression?.Centered ?? CenteredValues.Around(values);

    /// <summary>Picks the remaining areas' entries from a column of the whole region.</summary>
    /// <exception cref="SpatialDataException">The column does not have one entry for each area of the region.</exception>
    public double[] Take(ReadOnlyMemory<double> column)
    {
        Vectors.RequireLength(column.Length, Ids.Count, "values");
        return Vectors.Pick(column.Span, areas);
    }

    /// <summary>Runs work on this sample, naming the variable and its areas in any error.</summary>
    /// <exception cref="SpatialDataException">The work threw one.</exception>
    public T WithNames<T>(Func<T> work) =>
        SpatialDataException.WithIds(i => Ids[areas[i]], $"'{Variable.Name:@variable}'", Require.NotNull(work));

    /// <summary>The sample with each of its partners alone, on the same areas; or itself, if it has at most one.</summary>
    internal IEnumerable<StudySample> Pairs() =>
        partners.Length <= 1
            ? [this]
            : Variable.With.Select(partner => new StudySample(
                Variable with
                {
                    With = [partner],
                },
                Ids,
                areas,
                missing,
                Weights,
                Style,
                places is null ? null : () => places.Value
            ));

    /// <summary>If the two rank tests differ, what the trend is in: "size" or "precision".</summary>
    internal string? TrendIn =>
        !Scores.HasTrend ? null
        : Variable.StandardErrors is null ? "size"
        : "precision";

    /// <summary>What a test runs on: the values, or for a rank test their scores.</summary>
    internal StatisticInput InputOf(TestMethod test, TestOptions options, SpatialWeights? weights = null) =>
        (test.IsRanked() ? Scores.For(test, options, weights ?? Weights) : new(Centered, weights ?? Weights) { Partners = partners }) with
        {
            Categories = Categories,
            Category = (options as LocalOptions)?.Category,
            Response = values,
            Places = places,
        };

    /// <summary>A row for each of the region's areas, from the results for the remaining ones.</summary>
    internal Func<int, LocalResult> RowsOfRegion(LocalResults results)
    {
        bool ranked = results.Test.IsRanked();
        int[] position = new int[Ids.Count];
        Array.Fill(position, -1);
        for (int i = 0; i < areas.Length; i++)
            position[areas[i]] = i;
        return area =>
        {
            if (position[area] >= 0 && Categories.Count > 0)
                return results[position[area]] with { X = Numbers?[position[area]], Raw = Numbers?[position[area]] };
            if (position[area] >= 0)
                return ranked ? results[position[area]] with { Raw = Values[position[area]] } : results[position[area]];
            if (missing[area])
                return new() { Cluster = Cluster.Missing };
            return new()
            {
                Cluster = Cluster.Isolated,
                X = ranked ? null : islandValues[area],
                Raw = islandValues[area],
            };
        };
    }

    private double[] Transform(double[] given, string name)
    {
        double[] transformed = given;
        if (denominators is not null)
        {
            transformed = Variable.EmpiricalBayes
                ? new EventCounts(given, denominators).EmpiricalBayesScores()
                : [.. given.Zip(denominators, (count, population) => count / population)];
        }
        return Variable.Logarithms.Contains(name) ? Logarithm(transformed, name) : transformed;
    }

    private CenteredValues Partner(Column column)
    {
        InvalidOptionException.ThrowUnless(
            column.Categories is null,
            Code.ConflictingOptions,
            $"{Setting.With} takes numbers, and '{column.Name:@column}' holds categories."
        );
        return SpatialDataException.WithIds(
            area => Ids[areas[area]],
            $"with '{column.Name:@column}'",
            () => new CenteredValues(Transform(Take(column.Values), column.Name))
        );
    }

    private IEnumerable<Column> Terms(Column covariate)
    {
        double[] given = Take(covariate.Values);
        bool logged = Variable.Logarithms.Contains(covariate.Name);
        InvalidOptionException.ThrowUnless(
            !logged || covariate.Categories is null,
            Code.ConflictingOptions,
            $"'{covariate.Name:@column}' holds categories, which have no logarithm."
        );
        if (covariate.Categories is { } categories)
            return Categorizer.Indicators(covariate.Name, given, categories);
        return [logged ? new($"log({covariate.Name})", Logarithm(given, covariate.Name)) : new(covariate.Name, given)];
    }

    private static double[] Logarithm(double[] values, string name)
    {
        ErrorVariances.RequirePositive(values, $"For {Setting.Logarithms}, each value of '{name:@name}'");
        return Array.ConvertAll(values, value => Math.Log(value));
    }

    /// <summary>A dropped island's value, where it does not depend on a fit that left the island out.</summary>
    private double? IslandValue(int area)
    {
        double value = Variable.Values.Span[area] / (Variable.Per?.Values.Span[area] ?? 1);
        if (Variable.Logarithms.Contains(Variable.Name))
            value = Math.Log(value);
        return Variable.Categories is null && Variable.Covariates.Count == 0 && !Variable.EmpiricalBayes && double.IsFinite(value)
            ? value
            : null;
    }
}
