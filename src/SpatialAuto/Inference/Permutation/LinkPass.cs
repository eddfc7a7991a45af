using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>The two sums behind Moran's I, Geary's C and G, for eight maps in one pass that uses each symmetric link once.</summary>
internal sealed class LinkPass : IMapPass
{
    // Both sums are taken over this many areas before moving on, so that the maps come from memory once.
    private const int Tile = 64;

    private readonly Link[] links;
    private readonly int[] tileEnds;
    private readonly double[] rowSums;

    public LinkPass(SymmetricMatrix matrix)
    {
        rowSums = matrix.RowSums();

        // A link of weight zero pads the list to whole steps of the loop.
        links = new Link[RoundUpToEven(matrix.Columns.Length / 2)];
        tileEnds = new int[(matrix.Count + Tile - 1) / Tile];
        int next = 0;
        for (int row = 0; row < matrix.Count; row++)
        {
            for (int k = matrix.Offsets[row]; k < matrix.Offsets[row + 1]; k++)
            {
                // The entry below the diagonal stands for its mirror image too.
                if (matrix.Columns[k] < row)
                    links[next++] = new(row, matrix.Columns[k], 2 * matrix.Values[k]);
            }

            // A tile with an odd number of links borrows the next tile's first.
            tileEnds[row / Tile] = RoundUpToEven(next);
        }
    }

    public int SumCount => 2;

    /// <summary>The pass for maps whose areas are in <see cref="DerivedForms.LocalOrder"/>.</summary>
    public static LinkPass Of(SpatialWeights weights) => weights.Derived.Cached(() => new LinkPass(weights.Derived.Banded));

    public void Sum(ReadOnlySpan<Lanes> maps, Span<Lanes> sums) => (sums[0], sums[1]) = Sum(maps);

    /// <summary>x'Ax, and the sum of x² weighted by A's row sums. Their difference is half of Σ w (x_i − x_j)².</summary>
    [MethodImpl(Kernel.Hot)]
    public (Lanes Cross, Lanes Squares) Sum(ReadOnlySpan<Lanes> maps)
    {
        double[] sums = rowSums;
        ref Lanes x = ref MemoryMarshal.GetReference(maps[..sums.Length]);

        // Two running sums, so that an addition need not wait for the one before it.
        Lanes even = Lanes.Zero;
        Lanes odd = Lanes.Zero;
        Lanes squares = Lanes.Zero;
        for (int tile = 0; tile < tileEnds.Length; tile++)
        {
            int start = tile == 0 ? 0 : tileEnds[tile - 1];
            ref Lanes own = ref Unsafe.Add(ref x, tile * Tile);
            foreach (double sum in sums.AsSpan(tile * Tile, Math.Min(Tile, sums.Length - tile * Tile)))
            {
                squares += own * own * sum;
                own = ref Unsafe.Add(ref own, 1);
            }
            foreach (ref TwoLinks two in MemoryMarshal.Cast<Link, TwoLinks>(links.AsSpan(start..tileEnds[tile])))
            {
                even += Unsafe.Add(ref x, two.First.From) * Unsafe.Add(ref x, two.First.To) * two.First.Weight;
                odd += Unsafe.Add(ref x, two.Second.From) * Unsafe.Add(ref x, two.Second.To) * two.Second.Weight;
            }
        }
        return (even + odd, squares);
    }

    private static int RoundUpToEven(int count) => (count + 1) & ~1;

    private readonly record struct TwoLinks(Link First, Link Second);
}
