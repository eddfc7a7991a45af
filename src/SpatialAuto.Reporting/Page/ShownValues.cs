namespace SpatialAuto.Reporting;

/// <summary>The values as a reader wants them: in percent or per 1,000 or 100,000, and smoothed where events are rare.</summary>
internal sealed class ShownValues
{
    // Where the typical area expects fewer, noise moves its rate by over a third, and the map would show mostly that.
    private const double FewEvents = 10;

    private readonly ValueUnit? unit;

    /// <summary>The very values that the spots were outlined on, islands included.</summary>
    public ShownValues(HotSpotResults spots)
        : this(spots.Sample, ValuesOfAllIds(spots.Sample), new(spots.Sample))
    {
        if (!AreCases && spots.Rates is { } rates)
            Smoothed = Smooth(rates, towardNeighbors: spots.IsClustered);
        IsSmoothedLocally = Smoothed is not null && spots.IsClustered;
    }

    /// <summary>The values that a local test was given. Empirical Bayes scores have no unit.</summary>
    public ShownValues(StudySample sample, LocalResult[] rows)
        : this(sample, Array.ConvertAll(rows, row => row.Raw), sample.Variable.EmpiricalBayes ? null : new(sample)) { }

    private ShownValues(StudySample sample, double?[] values, ValueUnit? unit)
    {
        this.unit = unit;
        Variable variable = sample.Variable;
        Raw = Array.ConvertAll(values, value => value * Factor);
        AreCases =
            variable.Per is { } people && IsOnePersonEach(sample, people) && Array.TrueForAll(values, value => value is null or 0 or 1);
        Name = sample.Regression is null ? Findings.Subject(sample) : "Residuals";
        if (variable.With.Count > 0)
            Name = variable.Per is null ? variable.Name : $"{variable.Name} per {variable.Per.Name}";
        if (variable.With.Count > 0 && variable.IsLogged)
            Name = $"log({Name})";
        if (Factor == 1 || variable.Per is not { } per)
            return;
        Heading = IsPercent ? "Percent" : Invariant($"Per {Factor:N0}");
        if (!AreCases)
            Name = IsPercent ? $"{variable.Name} as a share of {per.Name}" : $"{variable.Name}{unit?.Suffix} {per.Name}";
    }

    /// <summary>What they are, for a legend.</summary>
    public string Name { get; }

    /// <summary>The same for a table's column.</summary>
    public string Heading { get; } = "Value";
    public double?[] Raw { get; }
    public double?[]? Smoothed { get; }

    /// <summary>What a map of them shows first, for its legend.</summary>
    public string FirstName =>
        Smoothed is null ? Name : $"{Name}, smoothed toward {(IsSmoothedLocally ? "each area's neighbors" : "the whole map")}";

    public bool IsSmoothedLocally { get; }

    /// <summary>Whether each area is one person, who is a case or a control.</summary>
    private bool AreCases { get; }
    private double Factor => unit?.Factor ?? 1;
    private bool IsPercent => unit?.Suffix == "%";

    /// <summary>A pooled value with its unit, from one that is not yet in that unit.</summary>
    public string Figure(double value) => unit?.Figure(value) ?? Classes.Brief(value);

    /// <summary>The same for some areas together, each with a weight.</summary>
    public string Pooled(int[] areas, Func<int, double> weight) =>
        Figure(areas.Sum(area => weight(area) * Raw[area] ?? 0) / areas.Sum(weight) / Factor);

    public Classes Classify(double?[] values) => AreCases ? Classes.Cases(values) : Classes.Quantiles(values, IsPercent ? "%" : "");

    private static bool IsOnePersonEach(StudySample sample, Column people) =>
        Array.TrueForAll(sample.Take(people.Values), count => count == 1);

    private static double?[] ValuesOfAllIds(StudySample sample)
    {
        double[] present = new RegionFigures(sample).Values;
        double?[] values = new double?[sample.Ids.Count];
        for (int position = 0; position < present.Length; position++)
            values[sample.Areas[position]] = present[position];
        return values;
    }

    /// <summary>On a clustered map, the whole map's rate would darken every thinly peopled region that is really low.</summary>
    private double?[]? Smooth(RateResults rates, bool towardNeighbors)
    {
        double[] expected = [.. rates.Areas.OfType<AreaRate>().Select(area => area.Expected).Order()];
        if (expected[expected.Length / 2] >= FewEvents || rates.Sample.Counts is not { } counts)
            return null;
        double perRatio = rates.Sample.Kind == VariableKind.Expected ? 1 : counts.OverallRate * Factor;
        double? Ratio(AreaRate? area) => (towardNeighbors ? area?.LocalSmoothedRatio : null) ?? area?.SmoothedRatio;
        double?[] smoothed = [.. rates.Areas.Select(area => Ratio(area) * perRatio)];

        // If the areas vary no more than chance, smoothing leaves one value and nothing to see.
        return smoothed.OfType<double>().Distinct().Skip(1).Any() ? smoothed : null;
    }
}
