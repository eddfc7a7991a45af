namespace SpatialAuto;

/// <summary>What the tests derive from a set of weights, computed on first use and shared by every variable.</summary>
internal sealed class DerivedForms(SpatialWeights weights)
{
    /// <summary>A = (W + W')/2, which has W's quadratic form.</summary>
    public SymmetricMatrix Symmetric => field ??= Symmetrize();

    public int[] LocalOrder => field ??= Symmetric.BreadthFirstOrder(out _);

    /// <summary>A with its rows in <see cref="LocalOrder"/>, for passes that are repeated many times.</summary>
    public SymmetricMatrix Banded => field ??= Symmetric.Reordered(LocalOrder);

    public LinkPass LinkPass => field ??= new(Banded);

    public EliminationTree EliminationTree => field ??= new(Symmetric);

    /// <summary>Whether all of each area's neighbors have the same weight.</summary>
    public bool[] EqualRows => field ??= Array.ConvertAll(Vectors.Range(weights.Count), area => Vectors.AllEqual(weights.WeightsOf(area)));

    public Spectrum? Spectrum { get; set; }

    /// <summary>The n of the statistics' formulas: like spdep, it leaves out kept islands.</summary>
    public int LinkedCount => weights.Count - weights.Islands.Count;

    /// <summary>Cliff and Ord's S1 / S0² and S2 / S0², which do not depend on the weights' scale.</summary>
    public Tuple<double, double> RelativeSums => field ??= ComputeSums();

    /// <summary>Refuses weights on which no test makes sense.</summary>
    public void RequireTestable(int valueCount)
    {
        Vectors.RequireLength(valueCount, weights.Count, "values");
        int n = weights.Count;
        if (weights.LinkCount == 0 && n >= 4)
        {
            throw new SpatialDataException(
                Code.NoNeighbors,
                $"No area has a neighbor, so no test is possible. Try {Setting.Snap}, or {Setting.Rule} knn:K."
            );
        }
        if (LinkedCount < 4)
        {
            throw new SpatialDataException(
                Code.TooFewAreas,
                $"A test needs at least 4 areas with neighbors; there are {LinkedCount:@count}."
            );
        }
        if (weights.TotalWeight is < 1e-60 or > 1e60)
        {
            throw new SpatialDataException(
                Code.UnusableWeights,
                $"The weights are too small or too large to use as they are. Use {Setting.Style.To(WeightsStyle.Row)}, or rescale them."
            );
        }
        if (weights.LinkCount == (long)n * (n - 1) && weights.Values.Max() <= weights.Values.Min() * (1 + 1e-12))
        {
            throw new SpatialDataException(
                Code.UnusableWeights,
                $"Every area neighbors every other with equal weight, so Moran's I is -1/(n-1) for any data "
                    + $"and no test is possible. Use fewer neighbors or a distance decay."
            );
        }
    }

    private Tuple<double, double> ComputeSums()
    {
        double squaredTotal = weights.TotalWeight * weights.TotalWeight;
        return new(2 * Vectors.PowerSum(Symmetric.Values, 2) / squaredTotal, 4 * Vectors.PowerSum(Symmetric.RowSums(), 2) / squaredTotal);
    }

    private SymmetricMatrix Symmetrize()
    {
        int n = weights.Count;
        int[] starts = new int[n + 1];
        int[] sources = new int[weights.LinkCount];
        double[] incoming = new double[weights.LinkCount];
        foreach (int to in weights.Columns)
            starts[to + 1]++;
        for (int i = 0; i < n; i++)
            starts[i + 1] += starts[i];
        int[] next = [.. starts];
        for (int from = 0; from < n; from++)
        {
            for (int k = weights.Offsets[from]; k < weights.Offsets[from + 1]; k++)
            {
                int slot = next[weights.Columns[k]]++;
                sources[slot] = from;
                incoming[slot] = weights.Values[k];
            }
        }

        int[] offsets = new int[n + 1];
        List<int> columns = new(weights.LinkCount);
        List<double> values = new(weights.LinkCount);
        for (int i = 0, a = 0, b = 0; i < n; offsets[++i] = columns.Count)
        {
            while (a < weights.Offsets[i + 1] || b < starts[i + 1])
            {
                int to = a < weights.Offsets[i + 1] ? weights.Columns[a] : n;
                int from = b < starts[i + 1] ? sources[b] : n;
                columns.Add(Math.Min(to, from));
                values.Add(((to <= from ? weights.Values[a++] : 0) + (from <= to ? incoming[b++] : 0)) / 2);
            }
        }
        return new(offsets, [.. columns], [.. values], new double[n]);
    }
}
