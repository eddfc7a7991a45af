using System.Runtime.CompilerServices;

namespace SpatialAuto.Numerics;

/// <summary>Half of a symmetric matrix, without its diagonal.</summary>
internal sealed record LowerTriangle(int[] Offsets, int[] Columns, double[] Values);

/// <summary>A sparse symmetric matrix: both triangles in compressed rows, and the diagonal apart.</summary>
internal sealed class SymmetricMatrix(int[] offsets, int[] columns, double[] values, double[] diagonal)
{
    public int[] Offsets { get; } = offsets;
    public int[] Columns { get; } = columns;
    public double[] Values { get; } = values;
    public double[] Diagonal { get; } = diagonal;
    public int Count => Diagonal.Length;

    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(Offsets[row], Offsets[row + 1] - Offsets[row]);

    public ReadOnlySpan<double> ValuesOf(int row) => Values.AsSpan(Offsets[row], Offsets[row + 1] - Offsets[row]);

    [MethodImpl(Kernel.Hot)]
    public void Multiply(ReadOnlySpan<double> x, Span<double> result)
    {
        int[] starts = Offsets;
        int[] targets = Columns;
        double[] entries = Values;
        int k = 0;
        for (int i = 0; i < result.Length; i++)
        {
            double sum = Diagonal[i] * x[i];
            for (int end = starts[i + 1]; k < end; k++)
                sum += entries[k] * x[targets[k]];
            result[i] = sum;
        }
    }

    public double[] Multiply(ReadOnlySpan<double> x)
    {
        double[] result = GC.AllocateUninitializedArray<double>(Count);
        Multiply(x, result);
        return result;
    }

    public double QuadraticForm(ReadOnlySpan<double> x) => Vectors.Dot(x, Multiply(x));

    public double[] RowSums()
    {
        double[] sums = new double[Count];
        for (int i = 0; i < sums.Length; i++)
            sums[i] = Vectors.Sum(ValuesOf(i));
        return sums;
    }

    /// <summary>Minus the Laplacian. Its quadratic form is high, like this matrix's, when neighbors are alike.</summary>
    public SymmetricMatrix NegativeLaplacian()
    {
        double[] sums = RowSums();
        Vectors.Scale(sums, -1);
        return new(Offsets, Columns, Values, sums);
    }

    /// <summary>The entries left of the diagonal in compressed rows, so that each link is met once.</summary>
    public LowerTriangle Lower()
    {
        int[] starts = new int[Count + 1];
        int[] targets = new int[Columns.Length / 2];
        double[] entries = new double[targets.Length];
        int next = 0;
        for (int row = 0; row < Count; row++)
        {
            for (int link = Offsets[row]; link < Offsets[row + 1]; link++)
            {
                if (Columns[link] >= row)
                    continue;
                targets[next] = Columns[link];
                entries[next++] = Values[link];
            }
            starts[row + 1] = next;
        }
        return new(starts, targets, entries);
    }

    /// <summary>The matrix whose row i is this one's row order[i].</summary>
    public SymmetricMatrix Reordered(int[] order)
    {
        int[] rank = Vectors.Invert(order);
        int[] starts = new int[Count + 1];
        int[] targets = new int[Columns.Length];
        double[] entries = new double[Values.Length];
        int next = 0;
        for (int i = 0; i < Count; i++)
        {
            ValuesOf(order[i]).CopyTo(entries.AsSpan(next));
            foreach (int column in ColumnsOf(order[i]))
                targets[next++] = rank[column];
            starts[i + 1] = next;
        }
        return new(starts, targets, entries, Vectors.Pick<double>(Diagonal, order));
    }

    /// <summary>A breadth-first order of the rows, which puts linked rows near each other in memory.</summary>
    public int[] BreadthFirstOrder(out int components)
    {
        int[] order = new int[Count];
        bool[] seen = new bool[Count];
        components = 0;
        int head = 0;
        int tail = 0;
        void Reach(int row)
        {
            seen[row] = true;
            order[tail++] = row;
        }
        for (int start = 0; start < Count; start++)
        {
            if (seen[start])
                continue;
            components++;
            Reach(start);
            while (head < tail)
            {
                foreach (int next in ColumnsOf(order[head++]))
                {
                    if (!seen[next])
                        Reach(next);
                }
            }
        }
        return order;
    }
}
