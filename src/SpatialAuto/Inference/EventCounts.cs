namespace SpatialAuto;

/// <summary>Events and the populations at risk of them, for rates and for tests that hold when events are rare.</summary>
public sealed class EventCounts
{
    private const double MostEvents = 1e11;

    /// <summary>Takes each area's events and population.</summary>
    /// <exception cref="SpatialDataException">A count is negative, a population is not positive, or the lengths differ.</exception>
    public EventCounts(ReadOnlySpan<double> events, ReadOnlySpan<double> populations)
    {
        Vectors.RequireLength(populations.Length, events.Length, "populations");
        Vectors.RequireFinite(events, "A count");
        ErrorVariances.RequirePositive(populations, $"A population");
        Events = events.ToArray();
        Populations = populations.ToArray();
        int negative = Array.FindIndex(Events, count => count < 0);
        if (negative >= 0)
            throw new SpatialDataException(Code.InvalidValue, $"A count of events is negative", negative);
        OverallRate = Vectors.Sum(events) / Vectors.Sum(populations);
    }

    /// <summary>All events divided by the whole population.</summary>
    public double OverallRate { get; }

    internal double[] Events { get; }
    internal double[] Populations { get; }

    internal bool AreWhole => Array.TrueForAll(Events, double.IsInteger);

    /// <summary>Whether all populations are whole, and none is exceeded.</summary>
    internal bool AreSharesOfPeople => Enumerable.Range(0, Events.Length).All(IsShareOfPeople);

    /// <summary>Each area's events divided by its population.</summary>
    public double[] Rates() => [.. Events.Zip(Populations, (events, population) => events / population)];

    /// <summary>
    /// Assunção and Reis's standardized rates, (rate − b) / √(a + b / population), where b is the overall rate and a is the
    /// moment estimate of the variance between areas, or 0 if that is negative. Test them like any other values.
    /// </summary>
    /// <exception cref="SpatialDataException">There are no events.</exception>
    public double[] EmpiricalBayesScores()
    {
        if (!(OverallRate > 0))
        {
            throw new SpatialDataException(
                Code.ConstantValues,
                $"There are no events, so the rates are constant and there is no pattern to test."
            );
        }
        double[] deviations = Array.ConvertAll(Rates(), rate => rate - OverallRate);
        double spread = deviations.Zip(Populations, (deviation, population) => population * deviation * deviation).Sum();
        double between = Math.Max(0, (spread - OverallRate * Events.Length) / Vectors.Sum(Populations));
        return [.. deviations.Zip(Populations, (deviation, population) => deviation / Math.Sqrt(between + OverallRate / population))];
    }

    internal bool CanSimulate(TestMethod model) =>
        AreWhole && Vectors.Sum(Events) <= MostEvents && (model != TestMethod.Binomial || AreSharesOfPeople);

    internal void RequireSimulable(TestMethod model)
    {
        InvalidOptionException.ThrowUnless(
            model is TestMethod.Poisson or TestMethod.Binomial,
            Code.TestNotApplicable,
            $"A count test is Poisson or binomial."
        );
        for (int i = 0; i < Events.Length; i++)
        {
            if (!double.IsInteger(Events[i]))
                throw new SpatialDataException(Code.InvalidValue, $"A count test needs whole events, not {Events[i]:@value}", i);
            if (model == TestMethod.Binomial && !IsShareOfPeople(i))
            {
                throw new SpatialDataException(
                    Code.InvalidValue,
                    $"The binomial test needs whole populations no smaller than their events; try {Setting.Test.To(TestMethod.Poisson)}",
                    i
                );
            }
        }
        if (Vectors.Sum(Events) > MostEvents)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"A count test takes at most 1e11 events; with so many, use {Setting.Test.To(TestMethod.Exact)}."
            );
        }
    }

    private bool IsShareOfPeople(int area) => double.IsInteger(Populations[area]) && Events[area] <= Populations[area];
}
