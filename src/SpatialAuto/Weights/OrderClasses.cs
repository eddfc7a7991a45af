namespace SpatialAuto;

/// <summary>Classes of pairs by the number of links between them, as far as is affordable. All farther pairs share the last class.</summary>
internal static class OrderClasses
{
    private const int MostOrders = 40;
    private const int MostCells = 4_000_000;
    private const double MostLinksVisited = 2e8;
    private const int Probes = 16;

    /// <summary>For each area and then each class, the number of other areas in it and the sums of two columns over them.</summary>
    public static ClassSums[] Of(SpatialWeights weights, double[] x, double[] y, RunOptions options)
    {
        int n = weights.Count;
        SymmetricMatrix links = weights.Derived.Banded;
        int[] order = weights.Derived.LocalOrder;
        ClassSums[] own = Array.ConvertAll(order, area => new ClassSums(1, x[area], y[area]));
        var total = new ClassSums(n, Vectors.Sum(x), Vectors.Sum(y));
        int orders = AffordableOrders(links, own);
        var sums = new ClassSums[n * (orders + 1)];
        Work.For(
            n,
            options with
            {
                Progress = null,
            },
            () => new Search(links, own),
            (search, position) =>
            {
                Span<ClassSums> row = sums.AsSpan(order[position] * (orders + 1), orders + 1);
                row[orders] = total - search.Run(position, row[..orders]);
            }
        );
        return sums;
    }

    private static int AffordableOrders(SymmetricMatrix links, ClassSums[] own)
    {
        var probed = new ClassSums[Math.Clamp(MostCells / links.Count, 1, MostOrders)];
        var search = new Search(links, own);
        foreach (int area in Enumerable.Range(0, Probes).Select(probe => (int)((long)probe * links.Count / Probes)).Distinct())
            search.Run(area, probed);

        // Going one order further visits the links of all areas reached so far.
        int orders = 1;
        double reached = probed[0].Count;
        while (orders < probed.Length && reached / Probes * links.Columns.Length <= MostLinksVisited)
        {
            reached += probed[orders].Count;
            orders++;
        }
        return orders;
    }

    private sealed class Search(SymmetricMatrix links, ClassSums[] own)
    {
        private readonly OrderSearch search = new(links.Offsets, links.Columns);

        /// <summary>Adds each order's areas to its class, and returns the sums over all that were reached, the start included.</summary>
        [System.Runtime.CompilerServices.MethodImpl(Kernel.Hot)]
        public ClassSums Run(int start, Span<ClassSums> classes)
        {
            ClassSums reached = own[start];
            search.Start(start);
            for (int order = 0; order < classes.Length; order++)
            {
                ClassSums found = default;
                foreach (int area in search.NextOrder())
                    found += own[area];
                classes[order] += found;
                reached += found;
            }
            return reached;
        }
    }
}
