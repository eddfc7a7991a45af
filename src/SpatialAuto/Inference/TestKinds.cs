namespace SpatialAuto;

/// <summary>The departure from the null hypothesis that a test looks for.</summary>
public enum Alternative
{
    /// <summary>Either direction: twice the smaller tail.</summary>
    TwoSided,

    /// <summary>Positive autocorrelation, for Geary's C too; high values of G and LOSH.</summary>
    Greater,

    /// <summary>Negative autocorrelation; low values of G and LOSH.</summary>
    Less,

    /// <summary>The smaller tail, as GeoDa and PySAL report it. It rejects twice as often as its level says.</summary>
    Folded,
}

/// <summary>How a p-value is obtained.</summary>
public enum TestMethod
{
    /// <summary>A normal approximation, with the moments of independent normal values of equal variance.</summary>
    Normal,

    /// <summary>A normal approximation, with the moments of the observed values shuffled over the map.</summary>
    Randomization,

    /// <summary>Random shuffles of the observed values.</summary>
    Permutation,

    /// <summary>The exact distribution for independent normal values with given relative variances.</summary>
    Exact,

    /// <summary>Events spread over the populations at one common risk; a person can have several.</summary>
    Poisson,

    /// <summary>Events spread over the populations at one common risk; a person has at most one.</summary>
    Binomial,

    /// <summary>Ord and Getis's chi-square approximation for LOSH.</summary>
    ChiSquare,
}

/// <summary>The probabilities of a result at least, and at most, as positive as the observed one.</summary>
internal readonly record struct Tails(double Greater, double Less)
{
    /// <summary>The statistic cannot vary, so every outcome ties.</summary>
    public static Tails Tied => new(1, 1);

    public Tails Flipped => new(Less, Greater);

    public static Tails FromZ(double z) => double.IsNaN(z) ? Tied : FromSmaller(Normal.UpperTail(Math.Abs(z)), z >= 0);

    public static Tails FromSmaller(double probability, bool isUpper) =>
        isUpper ? new(probability, 1 - probability) : new(1 - probability, probability);

    public static Tails FromCounts(int atLeast, int atMost, int draws) => new((atLeast + 1.0) / (draws + 1), (atMost + 1.0) / (draws + 1));

    public double P(Alternative alternative) =>
        alternative switch
        {
            Alternative.Greater => Greater,
            Alternative.Less => Less,
            Alternative.Folded => Math.Min(Greater, Less),
            _ => Math.Min(1, 2 * Math.Min(Greater, Less)),
        };
}
