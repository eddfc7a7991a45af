namespace SpatialAuto;

/// <summary>Ueda's six models of standardized values Z, numbered as in the paper.</summary>
public enum VariogramModel
{
    /// <summary>N(ν1, λΣ).</summary>
    CovarianceWithMean = 1,

    /// <summary>N(0, λΣ).</summary>
    Covariance,

    /// <summary>N(0, λ Corr Σ).</summary>
    Correlation,

    /// <summary>N(ν1, λ Diag Σ), without autocorrelation.</summary>
    DiagonalWithMean,

    /// <summary>N(0, λ Diag Σ), without autocorrelation.</summary>
    Diagonal,

    /// <summary>N(0, λI), without autocorrelation.</summary>
    Independent,
}

/// <summary>
/// Ueda's test for autocorrelation in any space, with no weights matrix. Distances d with row means m give the covariance
/// Σ_ij ∝ (m_i + m_j − d_ij) / 2 of a linear variogram, scaled so that each row sums to 1. One instance serves many variables.
/// </summary>
public sealed class LinearVariogram
{
    // Relative to the space's extent: a distance that is only rounding.
    private const double NoDistance = 1e-13;

    // A pivot that keeps less of its diagonal entry has lost nearly all its digits.
    private const double SmallestPivot = 1e-11;

    private readonly Cholesky factor;
    private readonly double[] diagonal;
    private readonly double logDeterminant;

    // The eigenvalues of Σ⁻¹ on the vectors that sum to zero.
    private readonly Lazy<double[]> precisions;

    /// <summary>Builds and factors the covariance of a space.</summary>
    /// <exception cref="SpatialDataException">Two areas coincide, or the covariance is not positive definite.</exception>
    public LinearVariogram(Space space, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(space);
        int n = space.Count;
        Limits.CheckDense(n, "The variogram test");
        if (n < 4)
            throw new SpatialDataException(Code.TooFewAreas, $"A test needs at least 4 areas; there are {n:@count}.");
        double[] means = new double[n];
        double coincident = NoDistance * space.Extent;
        double[][] distances = Cholesky.Triangle(
            n,
            (i, j) =>
            {
                double distance = space.Distance(i, j);
                if (i != j && distance <= coincident)
                {
                    throw new SpatialDataException(
                        Code.CoincidentPoints,
                        $"Two areas coincide in this space; leave one out with {Setting.Where}",
                        j,
                        i
                    );
                }
                means[i] += distance / n;
                means[j] += distance / n;
                return distance;
            }
        );
        double total = Vectors.Sum(means);
        double[][] Covariance() => Cholesky.Triangle(n, (i, j) => (means[i] + means[j] - distances[i][j]) / total);

        diagonal = Array.ConvertAll(means, mean => 2 * mean / total);
        factor =
            Cholesky.Factor(Covariance(), SmallestPivot, options?.CancellationToken ?? default)
            ?? throw new SpatialDataException(
                Code.InvalidValue,
                $"These distances give a covariance that is not positive definite. Use the L2 distance, "
                    + $"which always gives one that is."
            );
        logDeterminant = factor.LogDeterminant;
        precisions = new(() =>
        {
            // The constant vector has the eigenvalue 1.
            List<double> eigenvalues = [.. Tridiagonal.Reduce(Covariance(), options).Eigenvalues()];
            eigenvalues.Remove(eigenvalues.MinBy(value => Math.Abs(value - 1)));
            return [.. eigenvalues.Select(value => 1 / value)];
        });
    }

    /// <summary>Tests model 2 against model 6.</summary>
    /// <returns>The paper's score q, and the exact p-value of positive autocorrelation for independent normal values.</returns>
    /// <exception cref="SpatialDataException">The values are constant, not finite or of the wrong length.</exception>
    public (double Q, double P) Test(ReadOnlySpan<double> values)
    {
        double[] eigenvalues = precisions.Value;
        double form = InverseForm(Standardize(values));
        double q = (Vectors.Sum(eigenvalues) + 1 - form) / Math.Sqrt(2 * (Vectors.PowerSum(eigenvalues, 2) + 1));
        double ratio = form / diagonal.Length;
        return (q, QuadraticRatio.Tail(Array.ConvertAll(eigenvalues, value => ratio - value), ratio).Tails.Greater);
    }

    /// <summary>A model's log-likelihood at its best λ and ν.</summary>
    /// <inheritdoc cref="Test" path="/exception"/>
    public double LogLikelihood(ReadOnlySpan<double> values, VariogramModel model)
    {
        double[] z = Standardize(values);
        double n = z.Length;
        double logDiagonal = diagonal.Sum(Math.Log);
        double Weighted(double mean) => z.Select((value, i) => (value - mean) * (value - mean) / diagonal[i]).Sum();
        (double form, double logVolume) = model switch
        {
            // Σ1 = 1, so the best ν of model 1 is the mean of Z, which is 0.
            VariogramModel.CovarianceWithMean or VariogramModel.Covariance => (InverseForm(z), logDeterminant),
            VariogramModel.Correlation => (
                InverseForm([.. z.Select((value, i) => value * Math.Sqrt(diagonal[i]))]),
                logDeterminant - logDiagonal
            ),
            VariogramModel.DiagonalWithMean => (
                Weighted(z.Select((value, i) => value / diagonal[i]).Sum() / diagonal.Sum(v => 1 / v)),
                logDiagonal
            ),
            VariogramModel.Diagonal => (Weighted(0), logDiagonal),
            VariogramModel.Independent => (n, 0),
            _ => throw new InvalidOptionException(Code.InvalidOption, $"A variogram model is a number from 1 to 6."),
        };
        return -(n * (Math.Log(2 * Math.PI * form / n) + 1) + logVolume) / 2;
    }

    /// <summary>A model's AIC; lower is better.</summary>
    /// <inheritdoc cref="Test" path="/exception"/>
    public double Aic(ReadOnlySpan<double> values, VariogramModel model) =>
        -2 * LogLikelihood(values, model) + (model is VariogramModel.CovarianceWithMean or VariogramModel.DiagonalWithMean ? 4 : 2);

    private double[] Standardize(ReadOnlySpan<double> values)
    {
        Vectors.RequireLength(values.Length, diagonal.Length, "values");
        return new CenteredValues(values).Z;
    }

    private double InverseForm(double[] scratch)
    {
        factor.Whiten(scratch);
        return Vectors.Dot(scratch, scratch);
    }
}
