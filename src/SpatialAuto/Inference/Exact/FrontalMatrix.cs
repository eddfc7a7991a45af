using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>A dense complex symmetric matrix in eight lanes, as a packed lower triangle, with a partial LDL' elimination.</summary>
internal sealed class FrontalMatrix(int capacity)
{
    // The pivots applied in one sweep of the trailing rows: their columns should fit in the cache.
    private const int Panel = 16;

    private readonly LaneBuffer storage = new(2 * Entries(capacity));
    private readonly LaneBuffer scratch = new(4 * Panel);
    private int size;

    private Span<ComplexLanes> All => MemoryMarshal.Cast<Lanes, ComplexLanes>(storage.Vectors);

    public static int Entries(int size) => size * (size + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ComplexLanes> Row(int row) => All.Slice(Entries(row), row + 1);

    public void Reset(int newSize) => All[..Entries(size = newSize)].Clear();

    /// <summary>Leaves the Schur complement in the rows after the pivots, and adds the pivots' logarithms to each lane's sum.</summary>
    [MethodImpl(Kernel.Hot)]
    public void Eliminate(int pivots, Complex[] logs, CancellationToken cancellation)
    {
        Span<ComplexLanes> all = All;
        Span<ComplexLanes> spare = MemoryMarshal.Cast<Lanes, ComplexLanes>(scratch.Vectors);
        Span<ComplexLanes> unscaled = spare[..Panel];
        Span<ComplexLanes> inverses = spare[Panel..];
        for (int first = 0; first < pivots; first += Panel)
        {
            cancellation.ThrowIfCancellationRequested();
            int width = Math.Min(Panel, pivots - first);
            for (int i = first; i < size; i++)
            {
                Span<ComplexLanes> row = all.Slice(Entries(i), i + 1);
                int inPanel = Math.Min(width, i - first);
                for (int k = 0; k < inPanel; k++)
                {
                    ref ComplexLanes entry = ref row[first + k];
                    SubtractProducts(ref entry, unscaled[..k], ref all[Entries(first + k) + first]);
                    ref ComplexLanes inverse = ref inverses[k];
                    unscaled[k] = entry;
                    entry = new(
                        entry.Real * inverse.Real - entry.Imaginary * inverse.Imaginary,
                        entry.Real * inverse.Imaginary + entry.Imaginary * inverse.Real
                    );
                }
                int start = Entries(first + inPanel) + first;
                for (int j = first + inPanel; j <= i; j++)
                {
                    SubtractProducts(ref row[j], unscaled[..inPanel], ref all[start]);
                    start += j + 1;
                }
                if (inPanel < width)
                    inverses[inPanel] = InvertAndLog(row[i], logs);
            }
        }
    }

    /// <summary>target −= Σ left × right. Nearly all the time of the sparse route is spent here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SubtractProducts(ref ComplexLanes target, ReadOnlySpan<ComplexLanes> left, ref ComplexLanes right)
    {
        Lanes real = target.Real;
        Lanes imaginary = target.Imaginary;
        foreach (ref readonly ComplexLanes a in left)
        {
            real -= a.Real * right.Real - a.Imaginary * right.Imaginary;
            imaginary -= a.Real * right.Imaginary + a.Imaginary * right.Real;
            right = ref Unsafe.Add(ref right, 1);
        }
        target = new(real, imaginary);
    }

    private static ComplexLanes InvertAndLog(in ComplexLanes pivot, Complex[] logs)
    {
        Lanes squares = pivot.Real * pivot.Real + pivot.Imaginary * pivot.Imaginary;
        for (int lane = 0; lane < logs.Length; lane++)
            logs[lane] += new Complex(Math.Log(squares[lane]) / 2, Math.Atan2(pivot.Imaginary[lane], pivot.Real[lane]));
        return new(pivot.Real / squares, -pivot.Imaginary / squares);
    }
}
