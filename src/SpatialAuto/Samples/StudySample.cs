using System.ComponentModel;

namespace SpatialAuto;

/// <summary>One variable, ready to test: the areas that remain, their weights, and the values after any transformation.</summary>
public sealed class StudySample
{
    private readonly bool[] missing;
    private readonly int[] areas;
    private readonly RegionRows rows;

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
        Variable = variable;
        Ids = ids;
        this.areas = areas;
        this.missing = missing;
        Weights = weights;
        Style = style;
        Places = places is null ? null : new(places);
        Measured = new(variable, areas, ids);
        Categories = Require.Frozen(Measured.Categories);
        rows = new(variable, areas, missing);
    }

    /// <summary>The variable as it was given.</summary>
    public Variable Variable { get; }

    /// <summary>What is tested: the variable's kind, or <see cref="VariableKind.Expected"/> after a Poisson regression.</summary>
    public VariableKind Kind => Measured.Kind;

    /// <summary>The ids of all the region's areas, dropped ones included.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>The positions in the region of the areas that remain.</summary>
    public ReadOnlySpan<int> Areas => areas;

    /// <summary>The weights among those areas.</summary>
    public SpatialWeights Weights { get; }

    /// <summary>What is tested in those areas: the values, rates, scores or residuals.</summary>
    public ReadOnlySpan<double> Values => Regression is null ? Measured.Values : Regression.Residuals;

    /// <summary>The least-squares regression on the covariates, if there is one.</summary>
    public RegressionFit? Regression => Measured.Regression;

    /// <summary>The Poisson regression on the covariates, if there is one. <see cref="Values"/> are then observed per expected.</summary>
    public PoissonFit? PoissonRegression => Measured.CountFit;

    /// <summary>The variances that populations or standard errors imply, if either was given.</summary>
    public ErrorVariances? SamplingVariances => Measured.SamplingVariances;

    /// <summary>The check of the variance model, if populations or standard errors were given.</summary>
    /// <exception cref="SpatialDataException">The values are constant.</exception>
    public VarianceFit? VarianceFit => SamplingVariances is null ? null : field ??= VarianceFit.Estimate(Centered, SamplingVariances);

    /// <summary>For join counts, the categories that occur. <see cref="Values"/> are then positions in this list.</summary>
    public IReadOnlyList<string> Categories { get; }

    internal Measurement Measured { get; }
    internal EventCounts? Counts => Measured.Counts;
    internal ErrorVariances? Sizes => Measured.Sizes;
    internal WeightsStyle Style { get; }

    /// <summary>The distances between the areas that remain, if there are any.</summary>
    internal Lazy<Space>? Places { get; }

    /// <summary>Makes the same variable with its islands too, for what needs no neighbors. Null if none was dropped or has a place.</summary>
    internal Func<StudySample>? WithIslands { get; init; }

    /// <summary>The region's shapes, if it has any.</summary>
    internal Func<RegionMap>? Map { get; init; }

    /// <summary>The notices that arose on the way from the files to this sample.</summary>
    internal Func<IEnumerable<Notice>> History { get; init; } = () => [];

    internal InputKind Input =>
        Categories.Count > 0 ? InputKind.Categories
        : Measured.Partners.Length > 0 ? InputKind.SeveralColumns
        : InputKind.OneColumn;

    internal VariableKind? KindOfNumbers => Input == InputKind.Categories ? null : Kind;

    /// <summary>Set while it waits to be analyzed with others.</summary>
    internal SampleGroup? Group { get; set; }

    internal SampleScores Scores => field ??= new(this, Measured.Partners);
    internal SampleModels Models => field ??= new(this);
    internal CenteredValues Centered => field ??= Regression?.Centered ?? CenteredValues.Around(Measured.Values);

    /// <summary>Other populations or standard errors say that the counts are not the source of the noise.</summary>
    internal bool AreCountsTheNoise => Counts is { AreWhole: true } && Variable is { Populations: null, StandardErrors: null };

    /// <summary>Whether what is tested are plain rates of whole counts of any kind, with no other source of noise.</summary>
    internal bool AreEvents => AreCountsTheNoise && Kind != VariableKind.Amount;

    /// <summary>Whether the plain rates are of counts, whole or not. For those, high regions are what is usually sought.</summary>
    internal bool AreRatesOfCounts => AreEvents || (Counts is not null && Variable.GivenKind is not (null or VariableKind.Amount));

    /// <summary>If the two rank tests differ, what the trend is in: "size" or "precision".</summary>
    internal string? TrendIn =>
        !Scores.HasTrend ? null
        : Variable.StandardErrors is null ? "size"
        : "precision";

    /// <summary>Picks the remaining areas' entries from a column of the whole region.</summary>
    /// <exception cref="SpatialDataException">The column does not have one entry for each area of the region.</exception>
    public double[] Take(ReadOnlyMemory<double> column)
    {
        Vectors.RequireLength(column.Length, Ids.Count, "values");
        return Vectors.Pick(column.Span, areas);
    }

    /// <summary>Runs work on this sample, naming the variable and its areas in any error.</summary>
    /// <exception cref="SpatialDataException">The work threw one.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public T WithNames<T>(Func<T> work) =>
        SpatialDataException.WithIds(i => Ids[areas[i]], $"'{Variable.Name:@variable}'", Require.NotNull(work));

    /// <summary>The sample with each of its partners alone, on the same areas; or itself, if it has at most one.</summary>
    internal IEnumerable<StudySample> Pairs()
    {
        Func<Space>? places = Places is null ? null : () => Places.Value;
        StudySample Pair(Column partner) => new(Variable with { With = [partner] }, Ids, areas, missing, Weights, Style, places);
        return Variable.With.Count <= 1 ? [this] : Variable.With.Select(Pair);
    }

    /// <summary>The same variable on only some of its areas, given by their positions among those that remain.</summary>
    internal StudySample Subset(int[] kept) =>
        new(
            Variable,
            Ids,
            Vectors.Pick<int>(areas, kept),
            missing,
            Weights.Subset(kept),
            Style,
            Places is null ? null : () => Places.Value.Subset(kept)
        );

    /// <summary>The same variable and areas with other weights.</summary>
    internal StudySample WithLinks(SpatialWeights weights) =>
        new(Variable, Ids, areas, missing, weights, Style, Places is null ? null : () => Places.Value);

    /// <summary>What a test runs on: the values, or for a rank test their scores.</summary>
    internal StatisticInput InputOf(TestMethod test, TestOptions options, SpatialWeights? weights = null)
    {
        weights ??= Weights;
        StatisticInput input = test.IsRanked()
            ? Scores.For(test, options, weights)
            : new(Centered, weights) { Partners = Measured.Partners };
        return input with
        {
            Categories = Categories,
            Category = (options as LocalOptions)?.Category,
            Response = Measured.Values,
            Places = Places,
            IsPlanned = true,
        };
    }

    /// <summary>A row for each of the region's areas, from the results for the remaining ones.</summary>
    internal Func<int, LocalResult> RowsOfRegion(LocalResults results)
    {
        Func<int, LocalResult> rowOf = rows.Of(results, Measured);
        IReadOnlyList<string> ids = Ids;
        return area => rowOf(area) with { Id = ids[area] };
    }
}
