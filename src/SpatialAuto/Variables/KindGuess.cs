using System.Text.RegularExpressions;

namespace SpatialAuto;

/// <summary>The one place that guesses a variable's kind.</summary>
internal static partial class KindGuess
{
    /// <summary>From this share on, binomial noise is at least a tenth less than Poisson noise.</summary>
    public const double LeastProportion = 0.1;

    // Up to this many to a head, whole counts are events however much they vary.
    private const double MostEventsPerHead = 2;

    // Pearson's dispersion does not depend on the population's unit. Counts of people seldom reach this, and sums of money far exceed it.
    private const double MostDispersionOfEvents = 100;

    // "exp" and "E" are left out, since they as often stand for exposure, expenditure or employment.
    private static readonly string[] WordsForExpected = ["expected", "expect", "expec", "expctd", "expd"];

    public static VariableKind Of(Variable variable)
    {
        if (variable.Per is not { } per)
            return VariableKind.Amount;
        if (variable.AdjustedFor.Count > 0 || IsNamedExpected(per.Name))
            return VariableKind.Expected;

        // Other populations or standard errors say that the counts are not the source of the noise.
        if (variable.Populations is not null || variable.StandardErrors is not null)
            return VariableKind.Amount;
        if (WholeCounts(variable.Values.Span, per.Values.Span) is not { } counts)
            return VariableKind.Amount;
        if (counts.OverallRate >= LeastProportion && counts.AreSharesOfPeople)
            return VariableKind.Proportion;
        bool areEvents = counts.OverallRate <= MostEventsPerHead || Dispersion(counts) < MostDispersionOfEvents;
        return areEvents ? VariableKind.Events : VariableKind.Amount;
    }

    public static bool IsNamedExpected(string name) =>
        Word().Matches(name).Any(word => WordsForExpected.Contains(word.Value, StringComparer.OrdinalIgnoreCase));

    /// <summary>The areas that have a value and people; null if there are none, or a value is no count.</summary>
    private static EventCounts? WholeCounts(ReadOnlySpan<double> values, ReadOnlySpan<double> populations)
    {
        List<double> events = [];
        List<double> people = [];
        for (int area = 0; area < Math.Min(values.Length, populations.Length); area++)
        {
            if (double.IsNaN(values[area]) || !double.IsNormal(populations[area]) || populations[area] < 0)
                continue;
            if (values[area] < 0 || !double.IsInteger(values[area]))
                return null;
            events.Add(values[area]);
            people.Add(populations[area]);
        }
        return events.Count == 0 ? null : new(events.ToArray(), people.ToArray());
    }

    /// <summary>Pearson's chi-square over its degrees of freedom.</summary>
    private static double Dispersion(EventCounts counts)
    {
        double chiSquare = 0;
        for (int area = 0; area < counts.Events.Length; area++)
        {
            double expected = counts.OverallRate * counts.Populations[area];
            chiSquare += Math.Pow(counts.Events[area] - expected, 2) / expected;
        }
        return chiSquare / Math.Max(1, counts.Events.Length - 1);
    }

    // A run of capitals, or of small letters after at most one capital, as in ExpectedCases and SMR_EXPECTED90.
    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();
}
