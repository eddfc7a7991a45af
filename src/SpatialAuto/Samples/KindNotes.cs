namespace SpatialAuto;

/// <summary>Announces the guess of a kind where it may surprise.</summary>
internal static class KindNotes
{
    // Expected counts from another standard are seldom further than this factor from the observed total.
    private const double LikeExpected = 2;

    /// <summary>Says when a name decided, and when the numbers suggest expected counts but the name does not.</summary>
    public static void Give(StudySample sample, RunOptions options)
    {
        Variable variable = sample.Variable;
        if (variable.GivenKind is not null || variable.AdjustedFor.Count > 0 || variable.Per is not { } per)
            return;
        if (KindGuess.IsNamedExpected(per.Name))
        {
            options.Note(
                Code.KindGuessed,
                $"'{per.Name:@column}' is taken as expected counts, by its name. If it is a population, give {Setting.Kind.To(VariableKind.Events)}."
            );
        }
        else if (sample is { AreCountsTheNoise: true, Kind: VariableKind.Amount } && !sample.Take(per.Values).All(double.IsInteger))
        {
            options.Note(
                Code.KindGuessed,
                $"'{variable.Name:@variable}' is taken as an amount, since it varies far more than counts do. If it counts people and "
                    + $"'{per.Name:@column}' is in thousands or the like, give that in persons, or give {Setting.Kind.To(VariableKind.Events)}."
            );
        }
        else if (sample.AreCountsTheNoise && LookExpected(sample.Take(variable.Values), sample.Take(per.Values)))
        {
            options.Note(
                Code.KindGuessed,
                $"'{per.Name:@column}' is taken as a population, though it has fractions and adds up to about as much as '{variable.Name:@variable}'. "
                    + $"If it holds expected counts, give {Setting.Kind.To(VariableKind.Expected)}."
            );
        }
    }

    private static bool LookExpected(double[] events, double[] denominators)
    {
        double rate = Vectors.Sum(events) / Vectors.Sum(denominators);
        return rate is >= 1 / LikeExpected and <= LikeExpected && !Array.TrueForAll(denominators, double.IsInteger);
    }
}
