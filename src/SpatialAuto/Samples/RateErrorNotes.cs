namespace SpatialAuto;

/// <summary>Says whose standard errors they are taken to be when a variable has both those and a denominator.</summary>
internal static class RateErrorNotes
{
    // Rates vary by at least their own errors. Errors this many times their spread belong to something else.
    private const double ImpossibleRatio = 5;

    public static void Give(StudySample sample, RunOptions options)
    {
        if (sample.Variable is not { Per: { } per, StandardErrors: { } errors } variable)
            return;
        double[] rates = Array.ConvertAll(sample.Areas.ToArray(), variable.RateAt);
        double[] sorted = [.. sample.Take(errors.Values).Order()];
        Message reading =
            $"'{variable.Name:@variable}': '{errors.Name:@column}' is taken as the standard error of the rate per '{per.Name}'";
        if (sorted[sorted.Length / 2] > ImpossibleRatio * Math.Sqrt(Vectors.Moments(rates).Variance))
        {
            options.Warn(
                Code.ErrorOfRate,
                $"{reading}, but it is far larger than the rates' spread, like the count's. If so, divide it by '{per.Name}' first."
            );
        }
        else
        {
            options.Note(Code.ErrorOfRate, $"{reading}, and not of the count.");
        }
    }
}
