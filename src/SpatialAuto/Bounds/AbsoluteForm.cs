using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace SpatialAuto;

/// <summary>
/// z'|W̃|z for eight shuffled maps at a time: from the eigenvectors on a small map, and on a large one from a Chebyshev
/// series of |x|, which is within 1% of the largest eigenvalue everywhere and far closer on average.
/// </summary>
internal sealed class AbsoluteForm
{
    private const int DenseSize = 400;
    private const int HalfDegree = 32;

    private readonly SymmetricMatrix matrix;
    private readonly double radius;
    private readonly double[][]? dense;

    public AbsoluteForm(SymmetricMatrix matrix, EigenvalueRange range, bool approximate = false)
    {
        this.matrix = matrix;
        radius = 1.0001 * range.Magnitude;
        int n = matrix.Count;
        if (n > DenseSize || approximate)
            return;

        double[] sums = matrix.RowSums();
        double total = Vectors.Sum(sums);
        Matrix<double> centered = Matrix<double>.Build.Dense(n, n, (i, j) => (total / n - (sums[i] + sums[j])) / n);
        for (int i = 0; i < n; i++)
        {
            for (int k = matrix.Offsets[i]; k < matrix.Offsets[i + 1]; k++)
                centered[i, matrix.Columns[k]] += matrix.Values[k];
        }

        var eigen = centered.Evd(Symmetricity.Symmetric);
        double[][] scaled =
        [
            .. Enumerable
                .Range(0, n)
                .Select(i =>
                    Enumerable.Range(0, n).Select(k => eigen.EigenVectors[i, k] * Math.Sqrt(eigen.EigenValues[k].Magnitude)).ToArray()
                ),
        ];
        dense = Cholesky.Triangle(n, (i, j) => (i == j ? 1 : 2) * Vectors.Dot(scaled[i], scaled[j]));
    }

    /// <summary>The scratch space holds two vectors for each area.</summary>
    [MethodImpl(Kernel.Hot)]
    public Lanes Evaluate(ReadOnlySpan<Lanes> maps, Span<Lanes> scratch)
    {
        if (dense is null)
            return Series(maps, scratch[..maps.Length], scratch[maps.Length..]);
        Lanes sum = Lanes.Zero;
        for (int i = 0; i < maps.Length; i++)
        {
            Lanes row = Lanes.Zero;
            for (int j = 0; j <= i; j++)
                row += maps[j] * dense[i][j];
            sum += row * maps[i];
        }
        return sum;
    }

    /// <summary>|x| = 2/π − (4/π) Σ (−1)^k T_2k(x) / (4k² − 1), and z'T_2k z = 2|T_k z|² − z'z, which halves the products.</summary>
    [MethodImpl(Kernel.Hot)]
    private Lanes Series(ReadOnlySpan<Lanes> maps, Span<Lanes> current, Span<Lanes> other)
    {
        maps.CopyTo(current);
        other.Clear();
        double n = maps.Length;
        Lanes sum = Lanes.One * (n / 2);
        for (int k = 1; k <= HalfDegree; k++)
        {
            Lanes mean = Lanes.Zero;
            Lanes squares = Lanes.Zero;
            for (int i = 0; i < current.Length; i++)
            {
                Lanes product = Lanes.Zero;
                for (int link = matrix.Offsets[i]; link < matrix.Offsets[i + 1]; link++)
                    product += current[matrix.Columns[link]] * Vectors.Spread(matrix.Values[link]);

                // T₁ = x T₀, and then T_k = 2x T_(k−1) − T_(k−2).
                other[i] = product * ((k == 1 ? 1 : 2) / radius) - other[i];
                mean += other[i];
            }
            mean /= n;
            foreach (ref Lanes value in other)
            {
                value -= mean;
                squares += value * value;
            }
            sum += (squares * 2 - Lanes.One * n) * ((k % 2 == 1 ? 1.0 : -1.0) / (4 * k * k - 1));

            Span<Lanes> newest = other;
            other = current;
            current = newest;
        }
        return sum * (4 * radius / Math.PI);
    }
}
