namespace SpatialAuto;

/// <summary>The probabilities of a result at least, and at most, as positive as the observed one.</summary>
internal readonly record struct Tails(double Greater, double Less)
{
    /// <summary>The statistic cannot vary, so every outcome ties.</summary>
    public static Tails Tied => new(1, 1);

    public Tails Flipped => new(Less, Greater);

    /// <summary>The tails of positive association, for a statistic that rises (1) or falls (−1) with it.</summary>
    public Tails Toward(int direction) => direction > 0 ? this : Flipped;

    public static Tails FromZ(double z) => double.IsNaN(z) ? Tied : FromSmaller(Normal.UpperTail(Math.Abs(z)), z >= 0);

    public static Tails FromSmaller(double probability, bool isUpper) =>
        isUpper ? new(probability, 1 - probability) : new(1 - probability, probability);

    public static Tails FromCounts(int atLeast, int atMost, int draws) => new((atLeast + 1.0) / (draws + 1), (atMost + 1.0) / (draws + 1));

    /// <summary>Ranks an observed value among random ones; those within the tolerance tie, and count on both sides.</summary>
    public static Tails Among(double observed, ReadOnlySpan<double> draws, double tolerance)
    {
        int atLeast = 0;
        int atMost = 0;
        foreach (double draw in draws)
        {
            atLeast += draw >= observed - tolerance ? 1 : 0;
            atMost += draw <= observed + tolerance ? 1 : 0;
        }
        return FromCounts(atLeast, atMost, draws.Length);
    }

    /// <summary>Whether <see cref="P"/> comes from the upper tail.</summary>
    public bool IsUpper(Alternative alternative) =>
        alternative == Alternative.Greater || (alternative != Alternative.Less && Greater < Less);

    public double P(Alternative alternative) =>
        alternative switch
        {
            Alternative.Greater => Greater,
            Alternative.Less => Less,
            Alternative.Folded => Math.Min(Greater, Less),
            _ => Math.Min(1, 2 * Math.Min(Greater, Less)),
        };
}
