namespace SpatialAuto;

/// <summary>What a variable's values are. It decides the model of their noise, the side that a scan seeks, and their units.</summary>
public enum VariableKind
{
    /// <summary>Measurements, means or sums of money, with or without a population.</summary>
    Amount,

    /// <summary>Counts of events in a population, with Poisson noise.</summary>
    Events,

    /// <summary>Counts of the members of a population who have some trait, with binomial noise.</summary>
    Proportion,

    /// <summary>Counts of events, divided by the counts that are expected.</summary>
    Expected,
}
