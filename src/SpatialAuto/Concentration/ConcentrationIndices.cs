namespace SpatialAuto;

/// <summary>How unevenly something is spread over the areas: its shares s against reference shares q (Ueda).</summary>
public sealed record ConcentrationIndices
{
    private ConcentrationIndices() { }

    /// <summary>The Herfindahl-Hirschman index, Σ s².</summary>
    public double Hhi { get; private init; }

    /// <summary>Σ (s − q)².</summary>
    public double L2 { get; private init; }

    /// <summary>The Gini index of the Lorenz curve ordered by s / q.</summary>
    public double Gini { get; private init; }

    /// <summary>The Theil index, Σ s ln(s / q).</summary>
    public double Theil { get; private init; }

    /// <summary>The mean distance that s must move to become q; null without a space.</summary>
    public double? WassersteinDistance { get; private init; }

    /// <summary>The same when a move costs 1 between neighbors and 2 otherwise; null without neighbors.</summary>
    public double? WassersteinAdjacent { get; private init; }

    /// <summary>The share that must move at all.</summary>
    public double WassersteinUniform { get; private init; }

    /// <summary><see cref="WassersteinUniform"/> over its maximum, 1 − min q.</summary>
    public double Redistribution { get; private init; }

    /// <summary>Computes the indices.</summary>
    /// <param name="amounts">The amount in each area.</param>
    /// <param name="reference">What an even spread would follow, such as all employees; empty for equal shares.</param>
    /// <param name="space">Distances between the areas.</param>
    /// <param name="neighbors">Which areas are adjacent; a link in either direction counts.</param>
    /// <param name="cancellationToken">Stops the transport solver.</param>
    /// <exception cref="SpatialDataException">An amount is negative, all are zero, or the reference is zero where the amount is not.</exception>
    public static ConcentrationIndices Compute(
        ReadOnlySpan<double> amounts,
        ReadOnlySpan<double> reference = default,
        Space? space = null,
        SpatialWeights? neighbors = null,
        CancellationToken cancellationToken = default
    )
    {
        int n = amounts.Length;
        foreach (int areas in new[] { reference.IsEmpty ? n : reference.Length, space?.Count ?? n, neighbors?.Count ?? n })
            Vectors.RequireLength(n, areas, "amounts");
        if (n < 2)
            throw new SpatialDataException(Code.TooFewAreas, $"Concentration needs at least 2 areas.");
        double[] s = Transport.Shares(amounts, "An amount");
        double[] q = Transport.Shares(reference.IsEmpty ? Vectors.Filled(n, 1) : reference, "A reference amount");

        double theil = 0;
        double below = 0;
        double lorenz = 0;
        foreach (int i in RadixSort.Order([.. s.Select((share, i) => share == 0 ? 0 : share / q[i])]))
        {
            if (s[i] > 0 && q[i] == 0)
            {
                throw new SpatialDataException(
                    Code.InvalidValue,
                    $"The reference is zero where the amount is not, so the Theil index is infinite",
                    i
                );
            }
            theil += s[i] == 0 ? 0 : s[i] * Math.Log(s[i] / q[i]);
            lorenz += q[i] * (2 * below + s[i]);
            below += s[i];
        }

        // With a metric cost, what an area has and keeps never needs to move.
        double[] surplus = [.. s.Zip(q, (a, b) => Math.Max(0, a - b))];
        double[] deficit = [.. s.Zip(q, (a, b) => Math.Max(0, b - a))];
        double moved = Vectors.Sum(surplus);
        double lacking = Vectors.Sum(deficit);
        if (lacking > 0)
            Vectors.Scale(deficit, moved / lacking);
        double MetricCost(Func<int, int, double> cost) =>
            lacking == 0 ? 0 : Transport.Solve(surplus, deficit, cost, cancellationToken).Cost;
        SymmetricMatrix? adjacent = neighbors?.Derived.Symmetric;
        return new()
        {
            Hhi = Vectors.Dot(s, s),
            L2 = s.Zip(q, (a, b) => (a - b) * (a - b)).Sum(),
            Gini = Math.Max(0, 1 - lorenz),
            Theil = Math.Max(0, theil),
            WassersteinDistance =
                space is null ? null
                : space is PointSpace ? MetricCost(space.Distance)
                : Transport.Solve(s, q, space.Distance, cancellationToken).Cost,
            WassersteinAdjacent = adjacent is null ? null : MetricCost((i, j) => adjacent.ColumnsOf(i).BinarySearch(j) >= 0 ? 1 : 2),
            WassersteinUniform = moved,
            Redistribution = moved / (1 - q.Min()),
        };
    }
}
