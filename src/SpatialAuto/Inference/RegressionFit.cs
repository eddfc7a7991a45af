namespace SpatialAuto;

/// <summary>One term of a least-squares fit.</summary>
/// <param name="Name">The covariate's name, or <c>(intercept)</c>.</param>
/// <param name="Estimate">The coefficient.</param>
/// <param name="StandardError">The usual standard error, which assumes independent errors of equal variance.</param>
public sealed record Coefficient(string Name, double Estimate, double StandardError);

/// <summary>An ordinary least-squares fit with an intercept, whose residuals can be tested for autocorrelation.</summary>
public sealed class RegressionFit
{
    // Relative to the values' spread: residuals that are only the rounding of the projection.
    private const double ExactFit = 1e-10;

    private RegressionFit(CenteredValues residuals, Coefficient[] coefficients, double rSquared)
    {
        Centered = residuals;
        Coefficients = Array.AsReadOnly(coefficients);
        RSquared = rSquared;
    }

    /// <summary>The intercept, then one term for each covariate.</summary>
    public IReadOnlyList<Coefficient> Coefficients { get; }

    /// <summary>The observed values minus the fitted ones.</summary>
    public ReadOnlySpan<double> Residuals => Centered.Raw;

    /// <summary>The share of the variance that the covariates explain.</summary>
    public double RSquared { get; }

    internal CenteredValues Centered { get; }

    internal double[] Response { get; private init; } = [];

    /// <summary>Fits the values on the covariates.</summary>
    /// <exception cref="SpatialDataException">Covariates are constant or collinear (they are named), or leave nothing to test.</exception>
    public static RegressionFit Fit(ReadOnlySpan<double> values, params IReadOnlyList<Column> covariates)
    {
        ArgumentNullException.ThrowIfNull(covariates);
        var response = new CenteredValues(values);
        int n = values.Length;
        int terms = covariates.Count;
        var design = new Design(n, covariates);
        CenteredValues[] columns = design.Columns;
        List<double[]> recipes = design.Recipes;
        (double[] residuals, double[] slopes) = design.Project(response.Z);
        double unexplained = Vectors.Dot(residuals, residuals) / n;
        if (Math.Sqrt(unexplained) < ExactFit + 10 * response.Resolution)
        {
            throw new SpatialDataException(
                Code.ConstantValues,
                $"The covariates fit the values exactly, so there are no residuals to test."
            );
        }
        Vectors.Scale(residuals, response.Deviation);

        double sigma = response.Deviation * Math.Sqrt(unexplained * n / (n - terms - 1));
        double[] offsets = Array.ConvertAll(columns, column => column.Mean / column.Deviation);
        Coefficient[] coefficients =
        [
            new(
                "(intercept)",
                response.Mean - response.Deviation * Vectors.Dot(slopes, offsets),
                sigma * Math.Sqrt(1.0 / n + recipes.Sum(recipe => Math.Pow(Vectors.Dot(recipe, offsets), 2)))
            ),
            .. columns.Select(
                (column, j) =>
                    new Coefficient(
                        covariates[j].Name,
                        slopes[j] * response.Deviation / column.Deviation,
                        sigma / column.Deviation * Math.Sqrt(recipes.Sum(recipe => recipe[j] * recipe[j]))
                    )
            ),
        ];
        var centered = new CenteredValues(residuals) { Basis = [.. Vectors.ConstantBasis(n), .. design.Orthonormal], AreResiduals = true };
        return new(centered, coefficients, 1 - unexplained) { Response = response.Raw };
    }
}
