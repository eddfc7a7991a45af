using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SpatialAuto;

/// <summary>The two sums behind Moran's I, Geary's C and G, for eight maps in one pass that uses each symmetric link once.</summary>
internal sealed class LinkPass : IMapPass
{
    // Both sums are taken over this many areas before moving on, so that the maps come from memory once.
    private const int Tile = 128;

    private const int LinksPerFan = 4;

    private readonly List<Fan> fans;
    private readonly int[] tileEnds;
    private readonly double[] rowSums;

    public LinkPass(SymmetricMatrix matrix)
    {
        rowSums = matrix.RowSums();
        tileEnds = new int[(matrix.Count + Tile - 1) / Tile];

        // Each link is stored in two rows, and each area has at most one fan that is not full.
        fans = new(matrix.Columns.Length / (2 * LinksPerFan) + matrix.Count);

        // Either end of a link may take it. An area takes whole fans where it can, and leaves the rest to its later neighbors.
        int[] lastTaken = new int[matrix.Count];
        List<Link> taken = [];
        for (int area = 0; area < matrix.Count; area++)
        {
            TakeLinks(matrix, area, lastTaken, taken);
            for (int first = 0; first < taken.Count; first += LinksPerFan)
                fans.Add(Fan.Of(CollectionsMarshal.AsSpan(taken)[first..]));
            tileEnds[area / Tile] = fans.Count;
        }

        LargestRowSum = Vectors.MaxAbs(rowSums);
        CrossOnly = new CrossPass(this);
    }

    public int SumCount => 2;

    /// <summary>The same pass without the second sum, which is a quarter of the work.</summary>
    public IMapPass CrossOnly { get; }

    public double LargestRowSum { get; }

    /// <summary>The pass for maps whose areas are in <see cref="DerivedForms.LocalOrder"/>.</summary>
    public static LinkPass Of(SpatialWeights weights) => weights.Derived.Cached(() => new LinkPass(weights.Derived.Banded));

    /// <summary>x'Ax, and the sum of x² weighted by A's row sums. Their difference is half of Σ w (x_i − x_j)².</summary>
    public void Sum(ReadOnlySpan<Lanes> maps, Span<Lanes> sums) => Sum(maps, sums, withSquares: true);

    [MethodImpl(Kernel.Hot)]
    private void Sum(ReadOnlySpan<Lanes> maps, Span<Lanes> sums, bool withSquares)
    {
        ref Lanes x = ref MemoryMarshal.GetReference(maps[..rowSums.Length]);
        Lanes cross = Lanes.Zero;
        Lanes squares = Lanes.Zero;
        for (int tile = 0; tile < tileEnds.Length; tile++)
        {
            ref Lanes own = ref Unsafe.Add(ref x, tile * Tile);
            int squared = withSquares ? Math.Min(Tile, rowSums.Length - tile * Tile) : 0;
            foreach (double sum in rowSums.AsSpan(tile * Tile, squared))
            {
                squares += own * own * Vectors.Spread(sum);
                own = ref Unsafe.Add(ref own, 1);
            }
            int start = tile == 0 ? 0 : tileEnds[tile - 1];
            foreach (ref Fan fan in CollectionsMarshal.AsSpan(fans)[start..tileEnds[tile]])
            {
                Lanes first = At(ref x, fan.End0) * Vectors.Spread(fan.Weight0) + At(ref x, fan.End1) * Vectors.Spread(fan.Weight1);
                Lanes second = At(ref x, fan.End2) * Vectors.Spread(fan.Weight2) + At(ref x, fan.End3) * Vectors.Spread(fan.Weight3);
                cross += At(ref x, fan.Hub) * (first + second);
            }
        }

        // Each link stands for its mirror image too.
        sums[0] = cross + cross;
        if (withSquares)
            sums[1] = squares;
    }

    /// <summary>x'Ax alone.</summary>
    public Lanes Cross(ReadOnlySpan<Lanes> maps)
    {
        Span<Lanes> sums = stackalloc Lanes[1];
        Sum(maps, sums, withSquares: false);
        return sums[0];
    }

    /// <summary>The links that earlier areas left to this one, then its nearest later ones. Notes the last neighbor that it takes.</summary>
    private static void TakeLinks(SymmetricMatrix matrix, int area, int[] lastTaken, List<Link> taken)
    {
        taken.Clear();
        ReadOnlySpan<int> neighbors = matrix.ColumnsOf(area);
        for (int k = 0; k < neighbors.Length; k++)
        {
            if (neighbors[k] > area || lastTaken[neighbors[k]] < area)
                taken.Add(new(area, neighbors[k], matrix.ValuesOf(area)[k]));
        }
        taken.Sort((first, second) => first.To - second.To);

        // An odd few are left only if later areas can have them all.
        int kept = taken.Count / LinksPerFan * LinksPerFan;
        if (kept < taken.Count && taken[kept].To > area)
            taken.RemoveRange(kept, taken.Count - kept);
        lastTaken[area] = taken.Count > 0 ? taken[^1].To : area;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Lanes At(ref Lanes maps, uint offset) => ref Unsafe.AddByteOffset(ref maps, (nuint)offset);

    /// <summary>Four links of one area, whose value is then loaded and multiplied once. Areas are given as byte offsets into the maps.</summary>
    private readonly record struct Fan(
        uint Hub,
        uint End0,
        uint End1,
        uint End2,
        uint End3,
        double Weight0,
        double Weight1,
        double Weight2,
        double Weight3
    )
    {
        /// <summary>The first four of the links, with links of weight zero for any that are lacking.</summary>
        public static Fan Of(ReadOnlySpan<Link> links)
        {
            static uint Offset(int area) => (uint)area * (uint)Unsafe.SizeOf<Lanes>();
            Link none = links[0] with { Weight = 0 };
            Span<Link> four = [none, none, none, none];
            links[..Math.Min(LinksPerFan, links.Length)].CopyTo(four);
            return new(
                Offset(none.From),
                Offset(four[0].To),
                Offset(four[1].To),
                Offset(four[2].To),
                Offset(four[3].To),
                four[0].Weight,
                four[1].Weight,
                four[2].Weight,
                four[3].Weight
            );
        }
    }

    private sealed class CrossPass(LinkPass full) : IMapPass
    {
        public int SumCount => 1;

        public IMapPass Fuller => full;

        public void Sum(ReadOnlySpan<Lanes> maps, Span<Lanes> sums) => full.Sum(maps, sums, withSquares: false);
    }
}
