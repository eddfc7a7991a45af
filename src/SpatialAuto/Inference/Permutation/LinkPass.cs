using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>The two sums behind Moran's I, Geary's C and G, for eight maps in one pass that uses each symmetric link once.</summary>
internal sealed class LinkPass
{
    private readonly (int From, int To, double Weight)[] links;
    private readonly double[] rowSums;

    public LinkPass(SymmetricMatrix matrix)
    {
        rowSums = matrix.RowSums();

        // Links of weight zero pad the list to whole steps of the loop.
        links = new (int, int, double)[(matrix.Columns.Length / 2 + 1) & ~1];
        for (int row = 0, next = 0; row < matrix.Count; row++)
            for (int k = matrix.Offsets[row]; k < matrix.Offsets[row + 1]; k++)
                if (matrix.Columns[k] < row) links[next++] = (row, matrix.Columns[k], 2 * matrix.Values[k]);
    }

    /// <summary>x'Ax, and the sum of x² weighted by A's row sums. Their difference is half of Σ w (x_i − x_j)².</summary>
    [MethodImpl(Kernel.Hot)]
    public (Lanes Cross, Lanes Squares) Sum(ReadOnlySpan<Lanes> maps)
    {
        (double[] sums, (int From, int To, double Weight)[] pairs) = (rowSums, links);
        ref Lanes x = ref MemoryMarshal.GetReference(maps[..sums.Length]);
        Lanes even = Lanes.Zero, odd = Lanes.Zero, squares = Lanes.Zero;
        for (int k = 1; k < pairs.Length; k += 2)
        {
            even += Unsafe.Add(ref x, pairs[k - 1].From) * Unsafe.Add(ref x, pairs[k - 1].To) * pairs[k - 1].Weight;
            odd += Unsafe.Add(ref x, pairs[k].From) * Unsafe.Add(ref x, pairs[k].To) * pairs[k].Weight;
        }
        for (int i = 0; i < sums.Length; i++) squares += Unsafe.Add(ref x, i) * Unsafe.Add(ref x, i) * sums[i];
        return (even + odd, squares);
    }
}
