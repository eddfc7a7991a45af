namespace SpatialAuto.Reporting;

/// <summary>The values as a reader wants them: rates per 1,000 or 100,000, and smoothed where events are rare.</summary>
internal sealed class ShownValues
{
    // Where the typical area expects fewer, noise moves its rate by over a third, and the map would show mostly that.
    private const double FewEvents = 10;

    private readonly double unit = 1;

    public ShownValues(StudySample sample, LocalResult[] rows, RateResults? rates)
    {
        Variable variable = sample.Variable;
        Name = sample.Regression is null ? Findings.Subject(sample) : "Residuals";
        bool arePlainRates =
            sample.Kind != VariableKind.Expected
            && variable is { Covariates.Count: 0, IsLogged: false, EmpiricalBayes: false, With.Count: 0 };
        if (arePlainRates && sample.Counts is { OverallRate: > 0 and < 0.1 } counts && variable.Per is { } per)
        {
            unit = counts.OverallRate >= 1e-3 ? 1_000 : 100_000;
            Heading = Invariant($"Per {unit:N0}");
            Name = Invariant($"{variable.Name} per {unit:N0} {per.Name}");
        }
        Raw = Array.ConvertAll(rows, row => row.Raw * unit);
        if (rates?.Sample.Counts is not { } whole)
            return;

        double[] expected = [.. rates.Areas.OfType<AreaRate>().Select(area => area.Expected).Order()];
        double perRatio = sample.Kind == VariableKind.Expected ? 1 : whole.OverallRate * unit;
        double?[] smoothed = [.. rates.Areas.Select(area => area?.SmoothedRatio * perRatio)];

        // If the areas vary no more than chance, smoothing leaves one value and nothing to see.
        if (expected[expected.Length / 2] < FewEvents && smoothed.OfType<double>().Distinct().Skip(1).Any())
            Smoothed = smoothed;
    }

    /// <summary>What they are, for a legend.</summary>
    public string Name { get; }

    /// <summary>The same for a table's column.</summary>
    public string Heading { get; } = "Value";
    public double?[] Raw { get; }
    public double?[]? Smoothed { get; }

    /// <summary>A pooled value in the same unit.</summary>
    public string Figure(double value) => $"{Classes.Brief(value * unit)}{(unit == 1 ? "" : Invariant($" per {unit:N0}"))}";
}
