using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// Which areas neighbor which, and how strongly: an immutable sparse matrix with positive entries and a zero diagonal.
/// Build one with <see cref="Contiguity"/>, <see cref="DistanceWeights"/> or <see cref="FromLinks"/>.
/// </summary>
public sealed class SpatialWeights
{
    private readonly double[]? givenValues;

    /// <summary>Takes compressed rows whose columns ascend.</summary>
    internal SpatialWeights(int[] offsets, int[] columns, double[]? values = null)
    {
        Offsets = offsets;
        Columns = columns;
        givenValues = values;
        TotalWeight = values is null ? columns.Length : Vectors.Sum(values);
        Derived = new(this);
    }

    /// <summary>The number of areas.</summary>
    public int Count => Offsets.Length - 1;

    /// <summary>The number of directed links; two areas that neighbor each other count twice.</summary>
    public int LinkCount => Columns.Length;

    /// <summary>The sum of all weights, often written S0.</summary>
    public double TotalWeight { get; }

    /// <summary>The areas that have no neighbor.</summary>
    public IReadOnlyList<int> Islands => field ??= Array.AsReadOnly(Vectors.Where(Count, area => Degree(area) == 0));

    /// <summary>Every directed link, ordered by area and then by neighbor.</summary>
    public IEnumerable<Link> Links
    {
        get
        {
            for (int area = 0; area < Count; area++)
            {
                for (int k = Offsets[area]; k < Offsets[area + 1]; k++)
                    yield return new(area, Columns[k], Values[k]);
            }
        }
    }

    internal int[] Offsets { get; }
    internal int[] Columns { get; }

    // Binary weights are mostly standardized at once, and then never need their ones.
    internal double[] Values => field ??= givenValues ?? Vectors.Filled(LinkCount, 1);

    internal DerivedForms Derived { get; }

    /// <summary>Builds weights from directed links; give both directions for a mutual one. Zero weights are left out.</summary>
    /// <exception cref="SpatialDataException">A link is repeated, joins an area to itself, or is out of range.</exception>
    public static SpatialWeights FromLinks(int count, IEnumerable<Link> links)
    {
        ArgumentNullException.ThrowIfNull(links);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        Limits.CheckAreas(count);
        var builder = new LinkCollector(count);
        foreach ((int from, int to, double weight) in links)
        {
            if ((uint)from >= count || (uint)to >= count)
            {
                throw new SpatialDataException(
                    Code.UnusableWeights,
                    $"The link from {from} to {to} lies outside the {count:@count:N0} areas."
                );
            }
            if (weight == 0)
                continue;
            if (!(weight > 0 && double.IsFinite(weight)))
                throw new SpatialDataException(Code.UnusableWeights, $"A weight is negative or not finite", from, to);
            if (from == to)
                throw new SpatialDataException(Code.UnusableWeights, $"An area cannot be its own neighbor", from);
            builder.Add(from, to, weight);
        }
        return builder.Build();
    }

    /// <summary>An area's neighbors, ascending.</summary>
    public ReadOnlySpan<int> NeighborsOf(int area) => Columns.AsSpan(Offsets[Require.Index(area, Count)], Degree(area));

    /// <summary>The weights of an area's neighbors, in the order of <see cref="NeighborsOf"/>.</summary>
    public ReadOnlySpan<double> WeightsOf(int area) => Values.AsSpan(Offsets[Require.Index(area, Count)], Degree(area));

    /// <summary>The same links, with each area's weights summing to 1.</summary>
    public SpatialWeights RowStandardized()
    {
        double[] scaled = new double[LinkCount];
        for (int area = 0; area < Count; area++)
        {
            double sum = givenValues is null ? Degree(area) : Vectors.Sum(WeightsOf(area));
            for (int k = Offsets[area]; k < Offsets[area + 1]; k++)
                scaled[k] = (givenValues?[k] ?? 1) / sum;
        }
        return new(Offsets, Columns, scaled);
    }

    /// <summary>The same links, each with weight 1.</summary>
    public SpatialWeights Binary() => new(Offsets, Columns);

    /// <summary>The same links, and the reverse of each one-way link with the same weight. Standardize afterwards.</summary>
    public SpatialWeights Symmetric()
    {
        Link[] missing = [.. Links.Where(link => !HasLink(link.To, link.From)).Select(link => new Link(link.To, link.From, link.Weight))];
        return missing.Length == 0 ? this : FromLinks(Count, Links.Concat(missing));
    }

    /// <summary>The links among the given areas, renumbered in the given order. Standardize afterwards.</summary>
    /// <exception cref="ArgumentException">An area is given twice.</exception>
    public SpatialWeights Subset(ReadOnlySpan<int> areas)
    {
        Require.Indices(areas, Count);
        int[] position = new int[Count];
        Array.Fill(position, -1);
        for (int i = 0; i < areas.Length; i++)
            position[areas[i]] = position[areas[i]] < 0 ? i : throw new ArgumentException("An area is given twice.", nameof(areas));

        var builder = new LinkCollector(areas.Length);
        foreach (int area in areas)
        {
            for (int k = Offsets[area]; k < Offsets[area + 1]; k++)
            {
                if (position[Columns[k]] >= 0)
                    builder.Add(position[area], position[Columns[k]], Values[k]);
            }
        }

        return builder.Build();
    }

    /// <summary>
    /// The reverse of <see cref="Subset"/>: these areas at the given positions of a larger map, whose others are islands.
    /// </summary>
    public SpatialWeights Embed(IReadOnlyList<int> positions, int count)
    {
        Vectors.RequireLength(positions.Count, Count, "positions");
        return count == Count && positions.SequenceEqual(Vectors.Range(count))
            ? this
            : FromLinks(count, Links.Select(link => link with { From = positions[link.From], To = positions[link.To] }));
    }

    /// <summary>The spatial lag: for each area, the weighted sum of its neighbors' values.</summary>
    /// <exception cref="SpatialDataException">There is not one value for each area.</exception>
    [MethodImpl(Kernel.Hot)]
    public double[] Lag(ReadOnlySpan<double> values)
    {
        Vectors.RequireLength(values.Length, Count, "values");
        int[] starts = Offsets;
        int[] neighbors = Columns;
        double[] weights = Values;
        double[] lag = new double[Count];
        int k = 0;
        for (int area = 0; area < lag.Length; area++)
        {
            double sum = 0;
            for (int end = starts[area + 1]; k < end; k++)
                sum += weights[k] * values[neighbors[k]];
            lag[area] = sum;
        }
        return lag;
    }

    /// <summary>Counts neighbors and connected groups.</summary>
    public WeightsSummary Summarize()
    {
        int[] degrees = Array.ConvertAll(Vectors.Range(Count), Degree);
        SymmetricMatrix symmetric = Derived.Symmetric;
        symmetric.BreadthFirstOrder(out int components);
        return new(
            Count,
            LinkCount,
            symmetric.Columns.Length / 2,
            degrees.DefaultIfEmpty().Min(),
            degrees.DefaultIfEmpty().Max(),
            Islands.Count,
            components
        );
    }

    internal bool HasLink(int from, int to) => NeighborsOf(from).BinarySearch(to) >= 0;

    internal int Degree(int area) => Offsets[area + 1] - Offsets[area];
}

/// <summary>The shape of a set of weights.</summary>
/// <param name="Areas">The number of areas.</param>
/// <param name="DirectedLinks">The number of directed links.</param>
/// <param name="LinkedPairs">The number of pairs linked in either direction.</param>
/// <param name="FewestNeighbors">The smallest number of neighbors.</param>
/// <param name="MostNeighbors">The largest number of neighbors.</param>
/// <param name="Islands">The number of areas without a neighbor.</param>
/// <param name="Components">The number of groups with no link between them, islands included.</param>
public sealed record WeightsSummary(
    int Areas,
    int DirectedLinks,
    int LinkedPairs,
    int FewestNeighbors,
    int MostNeighbors,
    int Islands,
    int Components
);
