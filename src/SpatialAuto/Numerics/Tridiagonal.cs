using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto.Numerics;

/// <summary>A symmetric tridiagonal matrix. <c>OffDiagonal[i]</c> joins rows i and i + 1.</summary>
internal readonly record struct Tridiagonal(double[] Diagonal, double[] OffDiagonal)
{
    // The square of a shorter row would underflow. It is reduced already, and needs no reflection.
    private const double ShortestRow = 1e-140;

    // Relative to the matrix: an entry that counts as zero even between two zeros on the diagonal.
    private const double NegligibleEntry = 1e-30;

    // An eigenvalue takes two or three.
    private const long MostSweepsEach = 100;

    /// <summary>
    /// Householder reduction of a lower triangle, which is overwritten. It starts from the last row, so a graded matrix
    /// keeps its small eigenvalues best when its large entries come last.
    /// </summary>
    public static Tridiagonal Reduce(double[][] lower, RunOptions? options = null)
    {
        int n = lower.Length;
        double[] diagonal = new double[n];
        double[] off = new double[n];

        // A reflection I − vv' changes A by −vw' − wv'. That is put off until the next step reads the rows anyway.
        double[] v = new double[n];
        double[] w = new double[n];
        double[] lastV = new double[n];
        double[] lastW = new double[n];
        for (int k = n - 1; k >= 0; k--)
        {
            options?.CancellationToken.ThrowIfCancellationRequested();
            options?.Progress?.Report(1 - Math.Pow((double)k / n, 3));
            Span<double> row = lower[k];
            Span<double> reflector = v.AsSpan(0, k);
            Span<double> product = w.AsSpan(0, k);
            Vectors.AddScaled(row, -lastV[k], lastW);
            Vectors.AddScaled(row, -lastW[k], lastV);
            diagonal[k] = row[k];
            if (k == 0)
                break;

            // The norm takes the sign of the entry that it is added to, so that nothing cancels.
            row[..k].CopyTo(reflector);
            double norm = Math.CopySign(Vectors.Norm(reflector), reflector[^1]);
            off[k - 1] = -norm;
            reflector[^1] += norm;
            Vectors.Scale(reflector, Math.Abs(norm) < ShortestRow ? 0 : 1 / Math.Sqrt(norm * reflector[^1]));

            // w = Av − (v'Av / 2) v.
            product.Clear();
            for (int i = 0; i < k; i++)
                UpdateAndMultiplyRow(lower[i], lastV, lastW, v, w);
            Vectors.AddScaled(product, -Vectors.Dot(reflector, product) / 2, reflector);
            (v, lastV) = (lastV, v);
            (w, lastW) = (lastW, w);
        }
        return new(diagonal, off);
    }

    /// <summary>Applies the previous reflection to a row and adds the row's share of A·v, in one pass over memory.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void UpdateAndMultiplyRow(double[] row, double[] lastV, double[] lastW, double[] v, double[] product)
    {
        int i = row.Length - 1;
        double byW = lastV[i];
        double byV = lastW[i];
        double own = v[i];
        Span<Lanes> rows = MemoryMarshal.Cast<double, Lanes>(row.AsSpan(0, i));
        Span<Lanes> products = Wide(product, rows.Length);
        Span<Lanes> lastVs = Wide(lastV, rows.Length);
        Span<Lanes> lastWs = Wide(lastW, rows.Length);
        Span<Lanes> vs = Wide(v, rows.Length);
        Lanes sums = Lanes.Zero;
        for (int j = 0; j < rows.Length; j++)
        {
            Lanes entries = rows[j] - (lastWs[j] * byW + lastVs[j] * byV);
            rows[j] = entries;
            sums += entries * vs[j];
            products[j] += entries * own;
        }
        double sum = Vectors.Total(sums);
        for (int j = rows.Length * LaneBuffer.Width; j < i; j++)
        {
            double entry = row[j] - (lastW[j] * byW + lastV[j] * byV);
            row[j] = entry;
            sum += entry * v[j];
            product[j] += entry * own;
        }
        row[i] -= 2 * byW * byV;
        product[i] += sum + row[i] * own;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Lanes> Wide(double[] values, int length) => MemoryMarshal.Cast<double, Lanes>(values.AsSpan())[..length];

    /// <summary>
    /// The eigenvalues, unordered, by implicit QL. Each tracked vector is replaced by its coordinates in the eigenvectors.
    /// </summary>
    public double[] Eigenvalues(params ReadOnlySpan<double[]> tracked)
    {
        double[] d = [.. Diagonal];
        double[] e = [.. OffDiagonal];
        double floor = NegligibleEntry * (Vectors.MaxAbs(d) + Vectors.MaxAbs(e));
        int first = 0;
        int sweeps = 0;
        while (first < d.Length)
        {
            // The block ends at the first entry that rounding cannot tell from zero. A block of one is an eigenvalue.
            int last = first;
            while (last + 1 < d.Length && Math.Abs(e[last]) > Vectors.Epsilon / 2 * (Math.Abs(d[last]) + Math.Abs(d[last + 1])) + floor)
                last++;
            if (last == first)
                first++;
            else if (++sweeps > MostSweepsEach * d.Length)
                throw new SpatialDataException(Code.UnusableWeights, $"The eigenvalues of these weights did not converge.");
            else
                Sweep(d, e, first, last, tracked);
        }
        return d;
    }

    /// <summary>Chases one Wilkinson-shifted bulge from the end of an unreduced block to its start.</summary>
    [MethodImpl(Kernel.Hot)]
    private static void Sweep(double[] d, double[] e, int first, int last, ReadOnlySpan<double[]> tracked)
    {
        double gap = (d[first + 1] - d[first]) / (2 * e[first]);
        double lead = d[last] - d[first] + e[first] / (gap + Math.CopySign(Math.Sqrt(gap * gap + 1), gap));
        double sin = 1;
        double cos = 1;
        double moved = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double bulge = sin * e[i];
            double kept = cos * e[i];
            double length = Math.Sqrt(bulge * bulge + lead * lead);
            e[i + 1] = length;
            if (length == 0)
            {
                d[i + 1] -= moved;
                e[last] = 0;
                return;
            }
            sin = bulge / length;
            cos = lead / length;
            double below = d[i + 1] - moved;
            double mixed = (d[i] - below) * sin + 2 * cos * kept;
            moved = sin * mixed;
            d[i + 1] = below + moved;
            lead = cos * mixed - kept;
            foreach (double[] x in tracked)
            {
                double upper = x[i];
                x[i] = cos * upper - sin * x[i + 1];
                x[i + 1] = sin * upper + cos * x[i + 1];
            }
        }
        d[first] -= moved;
        e[first] = lead;
        e[last] = 0;
    }
}
