namespace SpatialAuto;

/// <summary>A Poisson regression with an intercept: log expected = log population + x'β.</summary>
public sealed class PoissonFit
{
    // Newton's method doubles its digits at each step. A fit that has not settled by then is running off to infinity.
    private const int MostSteps = 30;

    // In the log means.
    private const double Settled = 1e-11;

    // No log mean moves by more in one step, so that a far start cannot overshoot into overflow.
    private const double LongestMove = 3;

    private readonly double[] expected;

    private PoissonFit(double[] expected, double dispersion, IEnumerable<Coefficient> coefficients)
    {
        this.expected = expected;
        Dispersion = dispersion;
        Coefficients = Require.Frozen(coefficients);
    }

    /// <summary>The intercept, then one term for each covariate, on the log scale. The errors are multiplied by the root of <see cref="Dispersion"/>, if that is over 1.</summary>
    public IReadOnlyList<Coefficient> Coefficients { get; }

    /// <summary>Each area's fitted count.</summary>
    public ReadOnlySpan<double> Expected => expected;

    /// <summary>Pearson's chi-square over its degrees of freedom: 1 for Poisson noise alone, and more where areas differ beyond the covariates.</summary>
    public double Dispersion { get; }

    /// <summary>Fits the counts on the covariates by maximum likelihood.</summary>
    /// <exception cref="SpatialDataException">A covariate is constant or collinear, or the fit does not converge. The covariate is named.</exception>
    public static PoissonFit Fit(EventCounts counts, params IReadOnlyList<Column> covariates)
    {
        var terms = new Design(Require.NotNull(counts).Events.Length, Require.NotNull(covariates));
        if (!(counts.OverallRate > 0))
            throw new SpatialDataException(Code.ConstantValues, $"There are no events, so there is nothing to fit.");

        // On covariates that are nearly collinear, such as powers of one, rounding would keep the steps from ever settling.
        double[][] design = [Vectors.Filled(counts.Events.Length, 1), .. terms.Orthonormal];
        double[] slopes = [Math.Log(counts.OverallRate), .. new double[covariates.Count]];
        double[] step = new double[slopes.Length];
        for (int round = 0; round < MostSteps; round++)
        {
            double[] means = Means(counts, design, slopes);
            if (Covariance(design, means) is not { } covariance)
                break;
            double[] residuals = [.. counts.Events.Zip(means, (events, mean) => events - mean)];
            double[] scores = Array.ConvertAll(design, column => Vectors.Dot(column, residuals));
            step = Array.ConvertAll(covariance, row => Vectors.Dot(row, scores));
            double move = Vectors.MaxAbs(Combine(design, step));
            if (move < Settled)
            {
                double dispersion =
                    residuals.Zip(means, (residual, mean) => residual * residual / mean).Sum() / (means.Length - design.Length);
                return new(means, dispersion, InOwnUnits(slopes, covariance, Math.Max(1, dispersion), terms, covariates));
            }
            Vectors.AddScaled(slopes, Math.Min(1, LongestMove / move), step);
        }

        Column culprit = covariates[Vectors.Range(covariates.Count).MaxBy(term => Math.Abs(Vectors.Dot(SlopeRecipe(terms, term), step)))];
        Message cause = counts.Events.Contains(0)
            ? Message.Of(
                $"separates the areas with no events from the others, so its effect is infinite. Leave it out, or merge its categories."
            )
            : Message.Of($"is too extreme in some areas. Leave it out, or take its logarithm.");
        throw new SpatialDataException(Code.NotConverged, $"The Poisson regression does not converge: '{culprit.Name:@column}' {cause}");
    }

    /// <summary>The slope on a standardized covariate, as a combination of the intercept and the slopes on the orthonormal columns.</summary>
    private static double[] SlopeRecipe(Design terms, int term) => [0, .. terms.Recipes.Select(recipe => recipe[term])];

    private static double[] Combine(double[][] design, double[] factors)
    {
        double[] sum = new double[design[0].Length];
        for (int term = 0; term < design.Length; term++)
            Vectors.AddScaled(sum, factors[term], design[term]);
        return sum;
    }

    private static double[] Means(EventCounts counts, double[][] design, double[] slopes) =>
        [.. Combine(design, slopes).Zip(counts.Populations, (logRate, population) => population * Math.Exp(logRate))];

    /// <summary>The inverse of the information X' diag(means) X; null if that is singular.</summary>
    private static double[][]? Covariance(double[][] design, double[] means)
    {
        double[][] weighted = Array.ConvertAll(design, column => column.Zip(means, (value, mean) => value * mean).ToArray());
        if (Cholesky.Factor(Cholesky.Triangle(design.Length, (i, j) => Vectors.Dot(weighted[i], design[j]))) is not { } factor)
            return null;

        // With the information LL', entry (i, j) of its inverse is the product of L⁻¹e_i and L⁻¹e_j.
        double[][] whitened = new double[design.Length][];
        for (int term = 0; term < design.Length; term++)
        {
            whitened[term] = new double[design.Length];
            whitened[term][term] = 1;
            factor.Whiten(whitened[term]);
        }
        return Array.ConvertAll(whitened, row => Array.ConvertAll(whitened, column => Vectors.Dot(row, column)));
    }

    private static Coefficient[] InOwnUnits(
        double[] slopes,
        double[][] covariance,
        double dispersion,
        Design terms,
        IReadOnlyList<Column> covariates
    )
    {
        Coefficient Of(string name, double[] recipe)
        {
            double variance = Vectors.Dot(recipe, Array.ConvertAll(covariance, row => Vectors.Dot(row, recipe)));
            return new(name, Vectors.Dot(recipe, slopes), Math.Sqrt(dispersion * variance));
        }
        double[] intercept = [1, .. new double[covariates.Count]];
        List<Coefficient> coefficients = [];
        for (int term = 0; term < covariates.Count; term++)
        {
            double[] recipe = SlopeRecipe(terms, term);
            Vectors.Scale(recipe, 1 / terms.Columns[term].Deviation);
            Vectors.AddScaled(intercept, -terms.Columns[term].Mean, recipe);
            coefficients.Add(Of(covariates[term].Name, recipe));
        }
        return [Of("(intercept)", intercept), .. coefficients];
    }
}
