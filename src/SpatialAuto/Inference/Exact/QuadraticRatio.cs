using System.Numerics;

namespace SpatialAuto;

internal enum ExactRoute
{
    Automatic,
    Dense,
    Sparse,
    Incomplete,
}

/// <summary>
/// The distribution of z'Az / z'z, where z = Mx, M projects out the basis Q and x ~ N(0, Σ) with Σ diagonal. The ratio is
/// at least r when x'M(A − rI)Mx ≥ 0, a sum of chi-squares weighted by the eigenvalues of T = Σ^½ M (A − rI) M Σ^½.
/// </summary>
internal sealed class QuadraticRatio
{
    // A front is a dense square of eight complex lanes: 4,000 areas take 1 GB.
    private const int LargestFront = 4_000;

    // The incomplete route needs a large map, and few enough neighbors that its factor stays sparse.
    private const int LargestAlwaysFull = 20_000;
    private const int MostIncompleteNeighbors = 60;

    // Up to here the dense route takes milliseconds, less than ordering the map would.
    private const int AlwaysDense = 300;

    // Relative costs, which pick between two routes to one answer: the dense reduction and its filling; the sparse factors and their ordering.
    private const double CostPerCube = 0.06;
    private const double CostPerSquare = 30;
    private const double CostPerOperation = 12;
    private const double CostPerArea = 10_000;

    // Relative to the scale of T: a spread that is only rounding, and the smallest eigenvalue that is surely more.
    private const double NegligibleDeviation = 1e-12;
    private const double SmallestEigenvalue = 1e-9;

    // A running product is folded into its logarithm well before it could overflow.
    private const double LargestProduct = 1e100;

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

        // The size below which an eigenvalue cannot be told from rounding, even in the most precise area.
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
        route = route == ExactRoute.Automatic ? RouteFor(weights) : route;
        if (route == ExactRoute.Dense)
            return Tail(ratio.Eigenvalues(options), ratio.scale);
        (double mean, double deviation) = ratio.ApproximateMoments();
        IncompleteRoute? incomplete = route == ExactRoute.Incomplete ? new(ratio, weights.Derived.LocalOrder, options) : null;
        ExactTail Side(int sign, double limit)
        {
            if (incomplete?.Tail(sign, sign * mean, deviation, limit) is { } tail)
                return tail;
            var determinant = new SparseDeterminant(ratio, TreeOf(weights), options);
            return Integrate(points => determinant.Logarithms(points, sign), sign, sign * mean, deviation, limit);
        }
        return SmallerTail(Side, mean, deviation, ratio.scale);
    }

    /// <summary>The smaller tail of Σ λ χ²₁ at zero. Weights below a billionth of the scale may be rounding error.</summary>
    public static ExactTail Tail(double[] eigenvalues, double scale)
    {
        double mean = Vectors.Sum(eigenvalues) / 2;
        double deviation = Vectors.Norm(eigenvalues) / Math.Sqrt(2);
        ExactTail Side(int sign, double limit) =>
            Integrate(points => Array.ConvertAll(points, t => LogProduct(eigenvalues, sign * t)), sign, sign * mean, deviation, limit);
        return SmallerTail(Side, mean, deviation, scale);
    }

    public static bool IsFeasible(SpatialWeights weights) => Cheapest(weights, fullPrecision: false) is not null;

    public static ExactRoute RouteFor(SpatialWeights weights, bool fullPrecision = false) =>
        Cheapest(weights, fullPrecision) ?? throw new SpatialDataException(Code.TooDense, TooDense(weights));

    public static Message TooDense(SpatialWeights weights) =>
        $"These weights link {weights.Count:@count:N0} areas too densely for the global exact test. "
        + $"Use fewer neighbors or a smaller {Setting.Cutoff}, or {Setting.Test.To(TestMethod.Auto)}.";

    private static ExactRoute? Cheapest(SpatialWeights weights, bool fullPrecision)
    {
        double n = weights.Count;
        if (!fullPrecision && n > LargestAlwaysFull && weights.LinkCount <= MostIncompleteNeighbors * n)
            return ExactRoute.Incomplete;

        // With an eighth of all pairs linked, the sparse factors would fill in completely.
        bool fitsDense = n <= Limits.DenseAreas;
        if (n <= AlwaysDense || (fitsDense && weights.LinkCount > n * n / 8))
            return ExactRoute.Dense;
        EliminationTree tree = TreeOf(weights);
        if (tree.LargestFront > LargestFront)
            return fitsDense ? ExactRoute.Dense : null;
        double sparse = CostPerOperation * tree.Operations + CostPerArea * n;
        double dense = CostPerCube * n * n * n + CostPerSquare * n * n;
        return sparse < dense || !fitsDense ? ExactRoute.Sparse : ExactRoute.Dense;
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

    private static EliminationTree TreeOf(SpatialWeights weights) =>
        weights.Derived.Cached(() => new EliminationTree(weights.Derived.Symmetric));

    private static ExactTail Integrate(Func<Complex[], Complex[]> logDeterminant, int sign, double mean, double deviation, double limit)
    {
        (double log, double error) = new TailIntegral(logDeterminant).Compute(mean, deviation, limit);
        return new(log, sign > 0, error);
    }

    private static ExactTail SmallerTail(Func<int, double, ExactTail> side, double mean, double deviation, double scale)
    {
        if (!(deviation > NegligibleDeviation * scale))
            throw new SpatialDataException(Code.UnusableWeights, $"The statistic cannot vary on these weights, so no test is possible.");
        ExactTail Side(int sign) => side(sign, 1 / (SmallestEigenvalue * scale));

        // The mean suggests which tail is the small one. If skew proves it wrong, one minus it would lose digits.
        int likelySide = mean <= 0 ? 1 : -1;
        ExactTail likely = Side(likelySide);
        return likely.LogProbability < Math.Log(0.9) ? likely : Side(-likelySide);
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

            // A factor turns the product by under half a circle, in the direction of y's sign. So leaving the upper half plane
            // counterclockwise, or the lower one clockwise, crosses the cut of Atan2.
            bool isAbove = imaginary >= 0;
            bool turnsTowardCut = wasAbove ? y > 0 : y < 0;
            if (wasAbove != isAbove && turnsTowardCut)
                turns += wasAbove ? 1 : -1;
            double size = Math.Abs(real) + Math.Abs(imaginary);
            if (size is > LargestProduct or < 1 / LargestProduct)
            {
                real /= size;
                imaginary /= size;
                logSize += Math.Log(size);
            }
        }
        return new(logSize + Math.Log(double.Hypot(real, imaginary)), Math.Atan2(imaginary + 0.0, real) + 2 * Math.PI * turns);
    }

    /// <summary>An entry of UV' + VU'.</summary>
    private double LowRankEntry(int i, int j)
    {
        double sum = 0;
        int rank = border.Length / 2;
        for (int column = 0; column < rank; column++)
        {
            double[] u = border[column];
            double[] v = border[rank + column];
            sum += u[i] * v[j] + v[i] * u[j];
        }
        return sum;
    }

    /// <summary>Of half the quadratic form: tr T / 2, and √(tr S² / 2). They only start the search for the saddle point.</summary>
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
        // Graded by variance, the matrix keeps its small eigenvalues' digits through the reduction.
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
