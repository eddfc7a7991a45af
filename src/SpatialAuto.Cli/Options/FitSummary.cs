namespace SpatialAuto.Cli;

/// <summary>A variable's regression, as the readable output shows it above the results.</summary>
internal sealed class FitSummary(StudySample sample)
{
    private readonly string name = sample.Variable.Name;
    private readonly RegressionFit? leastSquares = sample.Regression;
    private readonly PoissonFit? poisson = sample.PoissonRegression;

    public void Write(TextWriter writer)
    {
        if (leastSquares is not null)
        {
            Write(
                writer,
                $"Least-squares fit of {name} (R² = {leastSquares.RSquared:0.####}); its residuals are tested.",
                ResultTables.Coefficients(leastSquares)
            );
        }
        if (poisson is not null)
        {
            Write(
                writer,
                $"Poisson fit of {name}, with errors that allow for a dispersion of {poisson.Dispersion:0.##}; observed per expected is tested.",
                ResultTables.RateRatios(poisson)
            );
        }
    }

    private static void Write(TextWriter writer, FormattableString heading, ResultTable terms)
    {
        writer.WriteLine(FormattableString.Invariant(heading));
        terms.WriteText(writer);
        writer.WriteLine();
    }
}
