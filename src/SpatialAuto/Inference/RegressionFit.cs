namespace SpatialAuto;

/// <summary>One term of a least-squares fit.</summary>
/// <param name="Name">The covariate's name, or <c>(intercept)</c>.</param>
/// <param name="Estimate">The coefficient.</param>
/// <param name="StandardError">The usual standard error, which assumes independent errors of equal variance.</param>
public sealed record Coefficient(string Name, double Estimate, double StandardError);

/// <summary>An ordinary least-squares fit with an intercept, whose residuals can be tested for autocorrelation.</summary>
public sealed class RegressionFit
{
    // A smaller part in a collinear covariate is rounding, and its owner goes unnamed.
    private const double SmallestPart = 1e-6;

    // Relative to the values' spread: residuals that are only the rounding of the projection.
    private const double ExactFit = 1e-10;

    private const double CollinearBelow = 1e-7;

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
        if (n < terms + 4)
            throw new SpatialDataException(Code.TooFewAreas, $"{terms} covariates need at least {terms + 4} areas; there are {n:@count}.");
        CenteredValues[] columns = [.. covariates.Select(covariate => Standardize(covariate, n))];

        // Gram-Schmidt. recipes[j] writes orthonormal[j] as a combination of the standardized covariates.
        List<double[]> orthonormal = [];
        List<double[]> recipes = [];
        (double[] Left, double[] Fitted) Project(double[] z)
        {
            double[] rest = [.. z];
            double[] fitted = new double[terms];
            for (int pass = 0; pass < 2; pass++)
            {
                for (int j = 0; j < orthonormal.Count; j++)
                {
                    double share = Vectors.Dot(rest, orthonormal[j]);
                    Vectors.AddScaled(rest, -share, orthonormal[j]);
                    Vectors.AddScaled(fitted, share, recipes[j]);
                }
            }
            return (rest, fitted);
        }
        for (int j = 0; j < terms; j++)
        {
            (double[] rest, double[] recipe) = Project(columns[j].Z);
            double length = Vectors.Norm(rest);
            if (length < CollinearBelow * Math.Sqrt(n))
            {
                string others = string.Join(
                    ", ",
                    covariates.Where((_, k) => Math.Abs(recipe[k]) > SmallestPart).Select(other => $"'{other.Name}'")
                );
                throw new SpatialDataException(
                    Code.CollinearCovariates,
                    $"The covariate '{covariates[j].Name:@column}' is collinear with {others}. Leave one of them out."
                );
            }
            recipe[j] = -1;
            Vectors.Scale(recipe, -1 / length);
            Vectors.Scale(rest, 1 / length);
            orthonormal.Add(rest);
            recipes.Add(recipe);
        }

        (double[] residuals, double[] slopes) = Project(response.Z);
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
        var centered = new CenteredValues(residuals) { Basis = [.. Vectors.ConstantBasis(n), .. orthonormal], AreResiduals = true };
        return new(centered, coefficients, 1 - unexplained) { Response = response.Raw };
    }

    private static CenteredValues Standardize(Column covariate, int count)
    {
        Vectors.RequireLength(covariate.Values.Length, count, $"values of '{covariate.Name}'");
        Vectors.RequireFinite(covariate.Values.Span, $"The covariate '{covariate.Name}'");
        try
        {
            return new(covariate.Values.Span);
        }
        catch (SpatialDataException error)
        {
            throw new SpatialDataException(
                Code.CollinearCovariates,
                $"The covariate '{covariate.Name:@column}' is constant, so it is collinear with the intercept.",
                error
            );
        }
    }
}
