namespace SpatialAuto;

/// <summary>The extreme eigenvalues, on the vectors that sum to zero, of A and of minus its Laplacian.</summary>
/// <param name="Moran">Those of A.</param>
/// <param name="Geary">Those of minus the Laplacian.</param>
internal sealed record Spectrum(EigenvalueRange Moran, EigenvalueRange Geary)
{
    /// <summary>Finds the spectrum once for a set of weights.</summary>
    public static Spectrum Of(SpatialWeights weights, RunOptions options) => weights.Derived.Cached(() => Find(weights, options));

    private static Spectrum Find(SpatialWeights weights, RunOptions options)
    {
        SymmetricMatrix[] forms = [weights.Derived.Banded, weights.Derived.Banded.NegativeLaplacian()];
        var ranges = new EigenvalueRange[forms.Length];
        double[] shares = new double[forms.Length];
        void Report(int form, double share)
        {
            shares[form] = share;
            options.Progress?.Report(shares.Min());
        }
        void FindRange(int form) =>
            ranges[form] = EigenvalueRange.Find(forms[form], options.CancellationToken, report: share => Report(form, share));
        Work.For(forms.Length, options with { Progress = null }, FindRange);
        return new(ranges[0], ranges[1]);
    }
}

/// <summary>The lowest and highest eigenvalue, each within <paramref name="Error"/> of a true one.</summary>
/// <param name="Lowest">The lowest.</param>
/// <param name="Highest">The highest.</param>
/// <param name="Error">The larger residual norm of the two Ritz vectors.</param>
internal readonly record struct EigenvalueRange(double Lowest, double Highest, double Error)
{
    // An eigenvalue's own error is about the square of its residual, over the gap to the next.
    private const double Tolerance = 1e-7;

    public double Magnitude => Math.Max(Math.Abs(Lowest), Math.Abs(Highest));

    /// <summary>The error falls roughly with the cube of the steps, from which the progress is told.</summary>
    public static EigenvalueRange Find(
        SymmetricMatrix matrix,
        CancellationToken cancellation,
        double tolerance = Tolerance,
        Action<double>? report = null
    )
    {
        var rng = new Rng(0, RandomStream.Lanczos, 0);
        double[] start = new double[matrix.Count];
        for (int i = 0; i < start.Length; i++)
            start[i] = rng.Normal();
        var lanczos = new Lanczos(matrix, start);
        double lowError = double.PositiveInfinity;
        double highError = double.PositiveInfinity;
        while (true)
        {
            (double[] values, _, double[] residuals) = lanczos.Advance(cancellation);
            double lowest = values.Min();
            double highest = values.Max();

            // Rounding breeds copies of a converged eigenvalue, so the best residual near each end, at any step, counts.
            double Residual(double end) => values.Select((value, i) => Math.Abs(value - end) + residuals[i]).Min();
            lowError = Math.Min(lowError, Residual(lowest));
            highError = Math.Min(highError, Residual(highest));
            var range = new EigenvalueRange(lowest, highest, Math.Max(lowError, highError));
            bool isDone = range.Error <= tolerance * range.Magnitude || !lanczos.CanAdvance;
            report?.Invoke(isDone ? 1 : Math.Cbrt(tolerance * range.Magnitude / range.Error));
            if (isDone)
                return range;
        }
    }
}
