namespace SpatialAuto.Numerics;

/// <summary>The Lanczos recurrence for a symmetric matrix on the vectors that sum to zero.</summary>
internal sealed class Lanczos
{
    // Relative to the matrix's norm: a remainder that is only rounding.
    private const double Exhausted = 1e-13;

    // Up to this size every vector is kept and reorthogonalized, so that n − 1 steps give the exact spectrum.
    private const int ExactSize = 400;
    private const int MaxSteps = 20_000;

    private readonly SymmetricMatrix matrix;
    private readonly double[] constant;
    private readonly List<double> alphas = [];
    private readonly List<double> betas = [];
    private readonly List<double[]>? basis;
    private double[] previous;
    private double[] current;
    private double[] next;
    private double norm;

    public Lanczos(SymmetricMatrix matrix, ReadOnlySpan<double> start)
    {
        this.matrix = matrix;
        constant = Vectors.ConstantBasis(start.Length)[0];
        previous = new double[start.Length];
        current = start.ToArray();
        next = new double[start.Length];
        Center(current);
        Vectors.Scale(current, 1 / Vectors.Norm(current));
        basis = start.Length <= ExactSize ? [] : null;
    }

    /// <summary>The Krylov space is invariant, so the Ritz values are eigenvalues.</summary>
    public bool IsExhausted { get; private set; }

    public bool CanAdvance => !IsExhausted && alphas.Count < MaxSteps;

    /// <summary>Takes a third more steps, and returns the Ritz values, their quadrature weights and their residual norms.</summary>
    public (double[] Values, double[] Weights, double[] Residuals) Advance(CancellationToken cancellation)
    {
        int target = basis is null ? Math.Max(60, alphas.Count * 4 / 3) : ExactSize;
        while (alphas.Count < target && CanAdvance)
        {
            cancellation.ThrowIfCancellationRequested();
            Step();
        }

        // An eigenvector's first entry, squared, is its weight. Its last, times β, is its residual.
        double[] first = new double[alphas.Count];
        double[] last = new double[alphas.Count];
        first[0] = 1;
        last[^1] = betas[^1];
        double[] values = new Tridiagonal([.. alphas], [.. betas]).Eigenvalues(first, last);
        return (values, Array.ConvertAll(first, x => x * x), Array.ConvertAll(last, Math.Abs));
    }

    private void Step()
    {
        // β v₊ = Av − αv − β₋ v₋.
        matrix.Multiply(current, next);
        Vectors.AddScaled(next, betas.Count == 0 ? 0 : -betas[^1], previous);
        double alpha = Vectors.Dot(next, current);
        Vectors.AddScaled(next, -alpha, current);
        basis?.Add([.. current]);

        // Gram-Schmidt twice, since once leaves the rounding of its own subtractions.
        for (int pass = 0; basis is not null && pass < 2; pass++)
        {
            foreach (double[] earlier in basis)
                Vectors.AddScaled(next, -Vectors.Dot(next, earlier), earlier);
        }

        Center(next);

        double beta = Vectors.Norm(next);
        norm = Math.Max(norm, Math.Abs(alpha) + beta);
        alphas.Add(alpha);
        betas.Add(beta);
        IsExhausted = beta <= Exhausted * norm || basis?.Count == current.Length - 1;
        if (!IsExhausted)
            Vectors.Scale(next, 1 / beta);
        double[] spare = previous;
        previous = current;
        current = next;
        next = spare;
    }

    private void Center(double[] x) => Vectors.AddScaled(x, -Vectors.Dot(x, constant), constant);
}
