using System.Numerics;

namespace SpatialAuto;

internal enum ExactRoute
{
    Automatic,
    Dense,
    Sparse,
}

/// <summary>
/// The distribution of z'Az / z'z, where z = Mx, M projects out the basis Q and x ~ N(0, Σ) with Σ diagonal. The ratio is
/// at least r when x'M(A − rI)Mx ≥ 0, a sum of chi-squares weighted by the eigenvalues of T = Σ^½ M (A − rI) M Σ^½.
/// </summary>
internal sealed class QuadraticRatio
{
    private const int LargestFront = 4_000;

    private readonly SymmetricMatrix form;
    private readonly double[] roots;
    private readonly double[] diagonal;
    private readonly double[][] border;
    private readonly double scale;

    /// <summary>Writes T as S − UV' − VU', with S = Σ^½ B Σ^½ sparse, B = A − rI, U = Σ^½ Q and V = Σ^½ (BQ − Q Q'BQ / 2).</summary>
    private QuadraticRatio(SymmetricMatrix form, double ratio, double[][] basis, double[] variances)
    {
        this.form = form;
        roots = Array.ConvertAll(variances, Math.Sqrt);
        diagonal = [.. variances.Select((variance, i) => variance * (form.Diagonal[i] - ratio))];
        border =
        [
            .. basis.Select(column => column.ToArray()),
            .. basis.Select(column =>
            {
                double[] image = form.Multiply(column);
                Vectors.AddScaled(image, -ratio, column);
                double[] shares = Array.ConvertAll(basis, other => Vectors.Dot(other, image));
                for (int j = 0; j < basis.Length; j++)
                    Vectors.AddScaled(image, -shares[j] / 2, basis[j]);
                return image;
            }),
        ];
        foreach (double[] column in border)
        {
            for (int i = 0; i < column.Length; i++)
                column[i] *= roots[i];
        }

        scale = variances.Min() * (Vectors.MaxAbs(form.RowSums()) + Math.Abs(ratio));
    }

    public int Count => roots.Length;

    /// <summary>The columns of U, then those of V.</summary>
    public double[][] Border => border;

    /// <summary>The smaller tail at the observed ratio. The weights supply the form's pattern, which is analyzed once.</summary>
    public static ExactTail Tail(
        SymmetricMatrix form,
        SpatialWeights weights,
        CenteredValues values,
        double[] variances,
        RunOptions options,
        ExactRoute route = ExactRoute.Automatic
    )
    {
        var ratio = new QuadraticRatio(form, form.QuadraticForm(values.Z) / Vectors.Dot(values.Z, values.Z), values.Basis, variances);
        if ((route == ExactRoute.Automatic ? Plan(weights).Route : route) == ExactRoute.Dense)
            return Tail(ratio.Eigenvalues(options), ratio.scale);

        var determinant = new SparseDeterminant(ratio, weights.Derived.EliminationTree, options);
        (double mean, double deviation) = ratio.ApproximateMoments();
        return SmallerTail(determinant.Logarithms, mean, deviation, ratio.scale);
    }

    /// <summary>The smaller tail of Σ λ χ²₁ at zero. Weights below a billionth of the scale may be rounding error.</summary>
    public static ExactTail Tail(double[] eigenvalues, double scale) =>
        SmallerTail(
            (points, sign) => Array.ConvertAll(points, t => LogProduct(eigenvalues, sign * t)),
            Vectors.Sum(eigenvalues) / 2,
            Vectors.Norm(eigenvalues) / Math.Sqrt(2),
            scale
        );

    /// <summary>The cheaper route and its rough cost in seconds on one core.</summary>
    public static (ExactRoute Route, double Seconds) Plan(SpatialWeights weights)
    {
        double n = weights.Count;
        double dense = n > Limits.DenseAreas ? double.PositiveInfinity : 6e-11 * n * n * n + 3e-8 * n * n;
        if (n <= 300 || (double.IsFinite(dense) && weights.LinkCount > n * n / 8))
            return (ExactRoute.Dense, dense);
        EliminationTree tree = weights.Derived.EliminationTree;
        double sparse = tree.LargestFront > LargestFront ? double.PositiveInfinity : 1.2e-8 * tree.Operations + 1e-5 * n;
        if (double.IsInfinity(Math.Min(dense, sparse)))
        {
            throw new SpatialDataException(
                Code.TooDense,
                $"These weights link {n:@count:N0} areas too densely for the global exact test. "
                    + $"Use fewer neighbors or a smaller {Setting.Cutoff}, or {Setting.Test.To(TestMethod.Permutation)}."
            );
        }
        return sparse < dense ? (ExactRoute.Sparse, sparse) : (ExactRoute.Dense, dense);
    }

    /// <summary>The exact mean and variance of the ratio when all variances are equal.</summary>
    public static (double Mean, double Variance) Moments(SymmetricMatrix form, double[][] basis)
    {
        double trace = Vectors.Sum(form.Diagonal);
        double squares = Vectors.PowerSum(form.Values, 2) + Vectors.PowerSum(form.Diagonal, 2);
        foreach (double[] column in basis)
        {
            double[] image = form.Multiply(column);
            trace -= Vectors.Dot(column, image);
            squares += basis.Sum(other => Math.Pow(Vectors.Dot(other, image), 2)) - 2 * Vectors.Dot(image, image);
        }
        return Moments(trace, squares, form.Count - basis.Length);
    }

    /// <summary>The same from tr(MA), tr(MAMA) and the rank of M.</summary>
    public static (double Mean, double Variance) Moments(double trace, double traceOfSquare, double rank) =>
        (trace / rank, 2 * (rank * traceOfSquare - trace * trace) / (rank * rank * (rank + 2)));

    public double SparseDiagonal(int row) => diagonal[row];

    public ReadOnlySpan<int> SparseColumns(int row) => form.ColumnsOf(row);

    public double SparseEntry(int row, int k) => roots[row] * form.ValuesOf(row)[k] * roots[form.ColumnsOf(row)[k]];

    private static ExactTail SmallerTail(Func<Complex[], int, Complex[]> logDeterminant, double mean, double deviation, double scale)
    {
        if (!(deviation > 1e-12 * scale))
            throw new SpatialDataException(Code.UnusableWeights, $"The statistic cannot vary on these weights, so no test is possible.");
        ExactTail Side(int sign)
        {
            (double log, double error) = new TailIntegral(points => logDeterminant(points, sign)).Compute(
                sign * mean,
                deviation,
                1e9 / scale
            );
            return new(log, sign > 0, error);
        }
        ExactTail likely = Side(mean <= 0 ? 1 : -1);
        return likely.LogProbability < Math.Log(0.9) ? likely : Side(mean <= 0 ? -1 : 1);
    }

    /// <summary>Σ ln(1 − tλ). Neighboring factors are multiplied first; their phase is followed across the negative axis.</summary>
    private static Complex LogProduct(double[] eigenvalues, Complex t)
    {
        double real = 1;
        double imaginary = 0;
        double logSize = 0;
        int turns = 0;
        foreach (double eigenvalue in eigenvalues)
        {
            double x = 1 - t.Real * eigenvalue;
            double y = -t.Imaginary * eigenvalue;
            bool wasAbove = imaginary >= 0;
            (real, imaginary) = (real * x - imaginary * y, real * y + imaginary * x);
            if (wasAbove != imaginary >= 0 && y != 0 && wasAbove == y > 0)
                turns += wasAbove ? 1 : -1;
            double size = Math.Abs(real) + Math.Abs(imaginary);
            if (size is > 1e100 or < 1e-100)
            {
                real = real / size;
                imaginary = imaginary / size;
                logSize = logSize + Math.Log(size);
            }
        }
        return new(logSize + Math.Log(double.Hypot(real, imaginary)), Math.Atan2(imaginary + 0.0, real) + 2 * Math.PI * turns);
    }

    private double LowRankEntry(int i, int j)
    {
        double sum = 0;
        for (int u = 0, v = border.Length / 2; v < border.Length; u++, v++)
            sum += border[u][i] * border[v][j] + border[v][i] * border[u][j];
        return sum;
    }

    private (double Mean, double Deviation) ApproximateMoments()
    {
        double trace = 0;
        double squares = 0;
        for (int i = 0; i < Count; i++)
        {
            trace += diagonal[i] - LowRankEntry(i, i);
            squares += diagonal[i] * diagonal[i];
            for (int k = 0; k < SparseColumns(i).Length; k++)
                squares += SparseEntry(i, k) * SparseEntry(i, k);
        }
        return (trace / 2, Math.Sqrt(squares / 2));
    }

    private double[] Eigenvalues(RunOptions options)
    {
        int[] order = RadixSort.Order(roots);
        int[] rank = Vectors.Invert(order);
        double[][] lower = Cholesky.Triangle(Count, (i, j) => (i == j ? diagonal[order[i]] : 0) - LowRankEntry(order[i], order[j]));
        for (int i = 0; i < Count; i++)
        {
            ReadOnlySpan<int> columns = SparseColumns(i);
            for (int k = 0; k < columns.Length; k++)
            {
                if (rank[columns[k]] < rank[i])
                    lower[rank[i]][rank[columns[k]]] += SparseEntry(i, k);
            }
        }

        // The basis accounts for eigenvalues that are zero but for rounding.
        double[] eigenvalues = Tridiagonal.Reduce(lower, options).Eigenvalues();
        return Vectors.Pick<double>(eigenvalues, RadixSort.Order(Array.ConvertAll(eigenvalues, Math.Abs)).AsSpan(border.Length / 2));
    }
}
