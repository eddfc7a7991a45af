namespace SpatialAuto;

/// <summary>Each area's observed and expected count, and the model of noise that the variable's kind gives them.</summary>
internal sealed class AreaCounts
{
    private const int FewestAreas = 4;

    private readonly EventCounts counts;

    public AreaCounts(StudySample sample)
    {
        InvalidOptionException.ThrowUnless(
            sample
                is
            {
                Input: InputKind.OneColumn,
                Variable: { Per: not null, Populations: null, StandardErrors: null, HasResiduals: false }
            },
            Code.ConflictingOptions,
            $"Rates need counts as the value and {Setting.Per} for their population or expected counts. {Setting.Covariates} need a Poisson {Setting.Regression}."
        );
        AreProportions = sample.Kind == VariableKind.Proportion;
        counts = sample.Models.Counts();
        counts.RequireSimulable(TestMethod.Poisson);
        if (AreProportions && !counts.AreSharesOfPeople)
        {
            throw new SpatialDataException(
                Code.InvalidValue,
                $"A proportion needs whole populations. Give {Setting.Kind.To(VariableKind.Events)}."
            );
        }
        if (Observed.Length < FewestAreas)
        {
            throw new SpatialDataException(
                Code.TooFewAreas,
                $"Rates need at least {FewestAreas} areas; there are {Observed.Length:@count}."
            );
        }
        if (!(counts.OverallRate > 0))
            throw new SpatialDataException(Code.ConstantValues, $"There are no events, so there are no rates to compare.");
        if (AreProportions && counts.OverallRate == 1)
            throw new SpatialDataException(Code.ConstantValues, $"Every proportion is 100%, so there are no rates to compare.");
        Expected =
            sample.Kind == VariableKind.Expected
                ? counts.Populations
                : Array.ConvertAll(counts.Populations, people => people * counts.OverallRate);
    }

    public bool AreProportions { get; }
    public double[] Observed => counts.Events;
    public double[] Expected { get; }

    /// <summary>What the counts are per: people, or for that kind expected counts.</summary>
    public double[] Denominators => counts.Populations;

    /// <summary>A count's variance over its mean, where its ratio to the expected is this.</summary>
    public double NoiseFactor(double ratio) => AreProportions ? 1 - ratio * counts.OverallRate : 1;

    public RiskModel Fit(int[] areas, RiskModel? earlier, CancellationToken cancellation, double? shape = null)
    {
        double[] observed = WithSomethingToFit(areas);
        return AreProportions
            ? new BetaRisks(observed, Vectors.Pick<double>(Denominators, areas), counts.OverallRate, earlier, shape, cancellation)
            : new GammaRisks(observed, Vectors.Pick<double>(Expected, areas), earlier, shape, cancellation);
    }

    public Tails TailsOf(int area, RiskModel model) => model.TailsOf(Observed[area], Expected[area], Denominators[area]);

    /// <summary>Areas with no events at all would make any count impossible, so they share one. Likewise for one person who is no case.</summary>
    private double[] WithSomethingToFit(int[] areas)
    {
        double[] observed = Vectors.Pick<double>(Observed, areas);
        bool hasNoEvents = !observed.AsSpan().ContainsAnyExcept(0);
        bool hasOnlyCases = AreProportions && Array.TrueForAll(areas, area => Observed[area] == Denominators[area]);
        if (!hasNoEvents && !hasOnlyCases)
            return observed;
        double total = areas.Sum(area => Denominators[area]);
        return Array.ConvertAll(areas, area => Observed[area] + (hasNoEvents ? 1 : -1) * Denominators[area] / total);
    }
}
