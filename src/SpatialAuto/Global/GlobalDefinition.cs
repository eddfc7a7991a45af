namespace SpatialAuto;

/// <summary>Everything that is particular to one statistic of the whole map. <see cref="GlobalRegistry"/> lists them.</summary>
internal abstract class GlobalDefinition : StatisticDefinition
{
    public abstract GlobalStatistic Statistic { get; }

    public override string Label => Labels.Of(Statistic);

    /// <summary>What a significant result says of the variable, after its name.</summary>
    public virtual string Verdict(bool positive) =>
        positive
            ? "is clustered: neighbors are more alike than chance would make them"
            : "is dispersed: neighbors differ more than chance would make them";

    /// <summary>What a result that is not significant says. A one-sided test speaks of its own side alone.</summary>
    public virtual string NoVerdict(Alternative alternative) =>
        alternative switch
        {
            Alternative.Greater => "is not clustered beyond chance",
            Alternative.Less => "is not dispersed beyond chance",
            _ => "shows no spatial pattern beyond chance",
        };

    /// <summary>Whether the conclusion goes by it, whatever other statistics run beside it.</summary>
    public virtual bool Concludes => false;

    public abstract GlobalCalculation Bind(StatisticInput input);

    /// <summary>One calculation for each row of results. The last is that of <see cref="Bind"/>.</summary>
    public virtual IEnumerable<GlobalCalculation> BindRows(StatisticInput input) => [Bind(input)];

    /// <summary>For a statistic that is read together with others, the one of their results that decides; otherwise null.</summary>
    public virtual TestResult? Deciding(IReadOnlyList<TestResult> results) => null;

    /// <summary>What those results say together, as a clause that follows their name; otherwise null.</summary>
    public virtual string? Summary(IReadOnlyList<TestResult> results, double alpha) => null;

    /// <summary>The word for a one-sided test's side, and otherwise none.</summary>
    protected static string SideOf(Alternative alternative, string greater, string less) =>
        alternative switch
        {
            Alternative.Greater => greater,
            Alternative.Less => less,
            _ => "",
        };
}

/// <summary>A statistic's mean and variance under the null hypothesis. A variance within the noise is rounding error.</summary>
internal readonly record struct NullMoments(double Expected, double Variance, double Noise);

/// <summary>
/// The observed and the drawn values of a sum that is high for positive autocorrelation. The statistic is the scale times the sum,
/// and sums within the tolerance tie.
/// </summary>
internal sealed record DrawnSums(double Observed, double[] Draws, double Scale, double Tolerance);

/// <summary>The outcome of a test that needs neither moments nor draws. With an upper tail only, the alternative does not matter.</summary>
internal sealed record DirectTest(Tails Tails, double? DegreesOfFreedom, double? Z, bool IsUpperOnly = false, string? Caveat = null);

/// <summary>One statistic on one input.</summary>
internal abstract class GlobalCalculation
{
    public abstract double Value { get; }

    /// <summary>The maps of its permutation test.</summary>
    public virtual IMapSource Shuffles => throw new NotSupportedException("The statistic has no permutation test.");

    /// <summary>Its permutation kernel.</summary>
    public virtual IMapPass Pass => throw new NotSupportedException("The statistic has no permutation test.");

    /// <summary>The categories that this row is of.</summary>
    public virtual string? Pair => null;

    /// <summary>The row's own direction, where it differs from the statistic's.</summary>
    public virtual int? Direction => null;

    /// <summary>For the exact test: the matrix F for which the statistic is a multiple of z'Fz / z'z.</summary>
    public virtual SymmetricMatrix RatioForm => throw new NotSupportedException("The statistic is not a ratio of quadratic forms.");

    public virtual NullMoments Moments(TestMethod test) => throw new NotSupportedException("The statistic has no moments.");

    /// <summary>The statistic's own test.</summary>
    public virtual DirectTest Test(TestOptions options) => throw new NotSupportedException("The statistic has no test of its own.");

    /// <summary>Turns the sums that <see cref="Pass"/> took of random maps into draws, leaving them as they are for others to share.</summary>
    public virtual DrawnSums Draws(double[][] sums) => throw new NotSupportedException("The statistic has no permutation test.");
}
