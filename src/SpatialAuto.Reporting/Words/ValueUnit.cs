namespace SpatialAuto.Reporting;

/// <summary>The unit that a reader knows a variable in: percent for a proportion, and per 1,000 or 100,000 for events.</summary>
internal sealed class ValueUnit
{
    // A rate from here on reads well as it is, and one below the next is too small to give per 1,000.
    private const double PlainFrom = 0.1;
    private const double PerThousandFrom = 1e-3;

    private readonly bool isPercent;

    public ValueUnit(StudySample sample)
    {
        Variable variable = sample.Variable;
        bool areRates = variable is { Per: not null, HasResiduals: false, IsLogged: false };
        VariableKind kind = areRates ? sample.Kind : VariableKind.Amount;

        // Where each row is one person, "1,000 per 1,000" would be an odd way to say that all are cases.
        if (kind == VariableKind.Events && sample.Counts is { AreSharesOfPeople: true } counts && counts.Populations.Max() == 1)
            kind = VariableKind.Proportion;
        isPercent = kind == VariableKind.Proportion;
        Noun = kind switch
        {
            VariableKind.Proportion => "share",
            VariableKind.Expected => "ratio of observed to expected",
            _ when areRates => "rate",
            _ when variable.HasResiduals => "residual",
            _ => variable.IsChange ? "change" : "value",
        };
        if (isPercent)
            Factor = 100;
        else if (areRates && kind != VariableKind.Expected && sample.Measured.Denominators is { } people)
            Factor = FactorFor(sample.Take(variable.Values), people);
    }

    /// <summary>What a value is called, such as "rate".</summary>
    public string Noun { get; }

    /// <summary>What a value is multiplied by to be in this unit.</summary>
    public double Factor { get; } = 1;

    /// <summary>What follows a figure: "%", " per 1,000" or nothing.</summary>
    public string Suffix =>
        isPercent ? "%"
        : Factor == 1 ? ""
        : Invariant($" per {Factor:N0}");

    /// <summary>A value with its unit.</summary>
    public string Figure(double value) => Classes.Brief(value * Factor) + Suffix;

    /// <summary>A value beside another, with the digits that tell them apart: "18 per 100,000, against 9.9".</summary>
    public string Against(double value, double other)
    {
        const int FewestDigits = 3;
        const int MostDigits = 15;
        string Text(double figure, int digits) =>
            digits == FewestDigits ? Classes.Brief(figure * Factor) : Classes.Figure(figure * Factor, digits);
        int digits = FewestDigits;
        bool SeemsAll(double share) => isPercent && share < 1 && Text(share, digits) == "100";
        while (digits < MostDigits && (Text(value, digits) == Text(other, digits) || SeemsAll(value) || SeemsAll(other)))
            digits++;
        return $"{Text(value, digits)}{Suffix}, against {Text(other, digits)}{(isPercent ? Suffix : "")}";
    }

    private static double FactorFor(double[] counts, double[] people)
    {
        double rate = counts.Sum() / people.Sum();
        if (rate is <= 0 or >= PlainFrom || Array.Exists(counts, count => count < 0))
            return 1;
        return rate >= PerThousandFrom ? 1_000 : 100_000;
    }
}
