using System.Collections.Concurrent;

namespace SpatialAuto;

/// <summary>Cliff and Ord's S1 and S2 divided by S0², which do not depend on the weights' scale.</summary>
internal sealed record RelativeSums(double S1, double S2);

/// <summary>What the tests derive from a set of weights, computed on first use and shared by every variable.</summary>
internal sealed class DerivedForms(SpatialWeights weights)
{
    // Weights that were written with six digits still count as standardized.
    private const double SumRounding = 1e-5;

    // Weights this close are one weight that rounding has split.
    private const double WeightRounding = 1e-12;

    // Beyond these, the squares in the moments leave the range of a double.
    private const double SmallestTotal = 1e-60;
    private const double LargestTotal = 1e60;

    private readonly ConcurrentDictionary<Type, object> structures = [];

    /// <summary>A = (W + W')/2, which has W's quadratic form.</summary>
    public SymmetricMatrix Symmetric => field ??= Symmetrize();

    /// <summary>An order in which neighbors lie close together, so that a pass over the links stays in the cache.</summary>
    public int[] LocalOrder => field ??= Symmetric.BreadthFirstOrder(out _);

    /// <summary>A with its rows in <see cref="LocalOrder"/>, for passes that are repeated many times.</summary>
    public SymmetricMatrix Banded => field ??= Symmetric.Reordered(LocalOrder);

    /// <summary>Whether all of each area's neighbors have the same weight.</summary>
    public bool[] EqualRows => field ??= Array.ConvertAll(Vectors.Range(weights.Count), area => Vectors.AllEqual(weights.WeightsOf(area)));

    /// <summary>Whether each area's weights sum to 1, as after <see cref="SpatialWeights.RowStandardized"/>.</summary>
    public bool RowsSumToOne =>
        Array.TrueForAll(
            Vectors.Range(weights.Count),
            area => weights.Degree(area) == 0 || Math.Abs(Vectors.Sum(weights.WeightsOf(area)) - 1) <= SumRounding
        );

    /// <summary>The n of the statistics' formulas: like spdep, it leaves out kept islands.</summary>
    public int LinkedCount => weights.Count - weights.Islands.Count;

    public RelativeSums RelativeSums => field ??= ComputeSums();

    /// <summary>Keeps one of each structure that a higher layer builds on these weights, such as an ordering.</summary>
    public T Cached<T>(Func<T> build)
        where T : class => (T)structures.GetOrAdd(typeof(T), _ => build());

    /// <summary>Refuses weights on which no test makes sense.</summary>
    public void RequireTestable(int valueCount)
    {
        Vectors.RequireLength(valueCount, weights.Count, "values");
        int n = weights.Count;
        if (weights.LinkCount == 0 && n >= 4)
        {
            throw new SpatialDataException(
                Code.NoNeighbors,
                $"No area has a neighbor, so no test is possible. Try {Setting.Snap} between polygons, a wider band or {Setting.Cutoff} for distances, or {Setting.Rule} knn:K."
            );
        }
        if (LinkedCount < 4)
        {
            throw new SpatialDataException(
                Code.TooFewAreas,
                $"A test needs at least 4 areas with neighbors; there are {LinkedCount:@count}."
            );
        }
        if (weights.TotalWeight is < SmallestTotal or > LargestTotal)
        {
            throw new SpatialDataException(
                Code.UnusableWeights,
                $"The weights are too small or too large to use as they are. Use {Setting.Style.To(WeightsStyle.Row)}, or rescale them."
            );
        }
        if (weights.LinkCount == (long)n * (n - 1) && weights.Values.Max() <= weights.Values.Min() * (1 + WeightRounding))
        {
            throw new SpatialDataException(
                Code.UnusableWeights,
                $"Every area neighbors every other with equal weight, so Moran's I is -1/(n-1) for any data "
                    + $"and no test is possible. Use fewer neighbors or a distance decay."
            );
        }
    }

    private RelativeSums ComputeSums()
    {
        double squaredTotal = weights.TotalWeight * weights.TotalWeight;
        return new(2 * Vectors.PowerSum(Symmetric.Values, 2) / squaredTotal, 4 * Vectors.PowerSum(Symmetric.RowSums(), 2) / squaredTotal);
    }

    /// <summary>Merges each row of W with the same row of W', both ascending.</summary>
    private SymmetricMatrix Symmetrize()
    {
        int n = weights.Count;
        (int[] starts, int[] sources, double[] incoming) = Transpose();
        int[] offsets = new int[n + 1];
        List<int> columns = new(weights.LinkCount);
        List<double> values = new(weights.LinkCount);
        int nextOut = 0;
        int nextIn = 0;
        for (int row = 0; row < n; row++)
        {
            while (nextOut < weights.Offsets[row + 1] || nextIn < starts[row + 1])
            {
                // A list that has run out offers n, which follows every real column.
                int target = nextOut < weights.Offsets[row + 1] ? weights.Columns[nextOut] : n;
                int source = nextIn < starts[row + 1] ? sources[nextIn] : n;
                double outWeight = target <= source ? weights.Values[nextOut++] : 0;
                double inWeight = source <= target ? incoming[nextIn++] : 0;
                columns.Add(Math.Min(target, source));
                values.Add((outWeight + inWeight) / 2);
            }
            offsets[row + 1] = columns.Count;
        }
        return new(offsets, [.. columns], [.. values], new double[n]);
    }

    /// <summary>The links grouped by their target, by a counting sort that keeps the sources ascending.</summary>
    public (int[] Starts, int[] Sources, double[] Weights) Transpose()
    {
        int[] starts = new int[weights.Count + 1];
        foreach (int target in weights.Columns)
            starts[target + 1]++;
        for (int area = 0; area < weights.Count; area++)
            starts[area + 1] += starts[area];

        int[] sources = new int[weights.LinkCount];
        double[] incoming = new double[weights.LinkCount];
        int[] next = [.. starts];
        for (int source = 0; source < weights.Count; source++)
        {
            for (int link = weights.Offsets[source]; link < weights.Offsets[source + 1]; link++)
            {
                int slot = next[weights.Columns[link]]++;
                sources[slot] = source;
                incoming[slot] = weights.Values[link];
            }
        }
        return (starts, sources, incoming);
    }
}
