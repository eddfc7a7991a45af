using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>
/// ln det(I − tT) by a multifrontal LDL' factorization of the complex symmetric I − tS, at eight values of t at once.
/// The low-rank part of T rides along as extra rows of every front, so the factor is never stored. Off the real axis
/// the matrix has a definite imaginary part: no pivot vanishes, and each pivot's logarithm is the principal one.
/// </summary>
internal sealed class SparseDeterminant(QuadraticRatio ratio, EliminationTree tree, RunOptions options)
{
    private const int Width = LaneBuffer.Width;

    private readonly ConcurrentBag<Workspace> idle = [];
    private int rounds;

    /// <summary>Evaluates at each point for T, or with a negative sign for −T.</summary>
    public Complex[] Logarithms(Complex[] points, int sign)
    {
        Complex[] results = InBatches(
            points,
            sign,
            options,
            batch =>
            {
                Workspace workspace = idle.TryTake(out Workspace? free) ? free : new(ratio, tree, options.CancellationToken);
                Complex[] logarithms = workspace.Factor(batch);
                idle.Add(workspace);
                return logarithms;
            }
        );

        // The number of rounds is not known beforehand; it is usually about six.
        options.Progress?.Report(1 - Math.Exp(-++rounds / 3.0));
        return results;
    }

    /// <summary>Evaluates at the points times the sign, eight at a time.</summary>
    public static Complex[] InBatches(Complex[] points, int sign, RunOptions options, Func<Complex[], Complex[]> evaluate)
    {
        var results = new Complex[points.Length];
        Work.ForRanges(
            points.Length,
            Width,
            options with
            {
                Progress = null,
            },
            (start, end) =>
            {
                Complex[] batch = [.. Enumerable.Range(start, Width).Select(i => sign * points[Math.Min(i, end - 1)])];
                evaluate(batch).AsSpan(0, end - start).CopyTo(results.AsSpan(start));
            }
        );
        return results;
    }

    /// <summary>
    /// The low-rank factor of the determinant, ±det(C + t × the root's update) with C = [0 −I; −I 0]. Its pivots lie in
    /// the half plane opposite to t, and at t = 0 half of them are negative.
    /// </summary>
    public static Complex BorderLogarithm(ReadOnlySpan<ComplexLanes> update, int borderSize, Complex t, int lane)
    {
        var matrix = new Complex[borderSize, borderSize];
        int next = 0;
        for (int i = 0; i < borderSize; i++)
        {
            for (int j = 0; j <= i; j++)
                matrix[i, j] = t * update[next++][lane] - (i - j == borderSize / 2 ? 1 : 0);
        }

        double size = 0;
        double phase = 0;
        for (int k = 0; k < borderSize; k++)
        {
            size += Math.Log(matrix[k, k].Magnitude);
            phase += Math.PI / 2 - Math.Abs(matrix[k, k].Phase);
            for (int i = k + 1; i < borderSize; i++)
            {
                for (int j = k + 1; j <= i; j++)
                    matrix[i, j] -= matrix[i, k] * matrix[j, k] / matrix[k, k];
            }
        }
        return new(size, Math.Sign(t.Imaginary) * phase);
    }

    private sealed class Workspace(QuadraticRatio ratio, EliminationTree tree, CancellationToken cancellation)
    {
        private readonly int borderSize = ratio.Border.Length;
        private readonly FrontalMatrix front = new(tree.LargestFront + ratio.Border.Length);
        private readonly int[] place = new int[ratio.Count];
        private readonly int[] childPlaces = new int[tree.LargestFront + ratio.Border.Length];

        // What finished fronts pass up to their parents.
        private readonly Stack<int[]> boundaries = [];
        private LaneBuffer updates = new(1024);
        private int top;

        public Complex[] Factor(Complex[] t)
        {
            ComplexLanes minusT = ComplexLanes.From(t) * -1;
            var logs = new Complex[Width];
            boundaries.Clear();
            top = 0;
            foreach (Front part in tree.Fronts)
            {
                Assemble(part, minusT);
                front.Eliminate(part.End - part.Start, logs, cancellation);
                PassUp(part);
            }
            for (int lane = 0; lane < Width; lane++)
                logs[lane] += BorderLogarithm(Updates, borderSize, t[lane], lane);
            return logs;
        }

        private Span<ComplexLanes> Updates => MemoryMarshal.Cast<Lanes, ComplexLanes>(updates.Vectors);

        [MethodImpl(Kernel.Hot)]
        private void Assemble(Front part, ComplexLanes minusT)
        {
            int pivots = part.End - part.Start;
            int firstBorderRow = pivots + part.Boundary.Length;
            front.Reset(firstBorderRow + borderSize);
            for (int i = 0; i < firstBorderRow; i++)
                place[i < pivots ? part.Start + i : part.Boundary[i - pivots]] = i;

            for (int j = 0; j < pivots; j++)
            {
                int area = tree.Order[part.Start + j];
                front.Row(j)[j] = minusT * ratio.SparseDiagonal(area) + new ComplexLanes(Lanes.One, Lanes.Zero);
                ReadOnlySpan<int> neighbors = ratio.SparseColumns(area);
                for (int k = 0; k < neighbors.Length; k++)
                {
                    if (tree.Rank[neighbors[k]] > part.Start + j)
                        front.Row(place[tree.Rank[neighbors[k]]])[j] = minusT * ratio.SparseEntry(area, k);
                }

                for (int b = 0; b < borderSize; b++)
                    front.Row(firstBorderRow + b)[j] = new(Vector512.Create(ratio.Border[b][area]), Lanes.Zero);
            }

            for (int child = 0; child < part.Children; child++)
            {
                int[] boundary = boundaries.Pop();
                int size = boundary.Length + borderSize;
                for (int i = 0; i < size; i++)
                    childPlaces[i] = i < boundary.Length ? place[boundary[i]] : firstBorderRow + i - boundary.Length;
                top -= FrontalMatrix.Entries(size);
                ReadOnlySpan<ComplexLanes> update = Updates[top..];
                int next = 0;
                for (int i = 0; i < size; i++)
                {
                    Span<ComplexLanes> row = front.Row(childPlaces[i]);
                    for (int j = 0; j <= i; j++)
                        row[childPlaces[j]] += update[next++];
                }
            }
        }

        private void PassUp(Front part)
        {
            int pivots = part.End - part.Start;
            int size = part.Boundary.Length + borderSize;
            int needed = top + FrontalMatrix.Entries(size);
            if (needed > Updates.Length)
            {
                var larger = new LaneBuffer(3 * needed);
                updates.Vectors.CopyTo(larger.Vectors);
                updates = larger;
            }
            for (int i = 0; i < size; i++)
            {
                front.Row(pivots + i)[pivots..].CopyTo(Updates[top..]);
                top += i + 1;
            }
            boundaries.Push(part.Boundary);
        }
    }
}
