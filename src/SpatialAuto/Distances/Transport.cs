namespace SpatialAuto;

/// <summary>The cheapest way to move one distribution onto another.</summary>
/// <param name="Cost">The total cost.</param>
/// <param name="DualBound">A cost that no plan can beat, from the dual problem. Its equality with the cost proves the optimum.</param>
/// <param name="Flows">How much moves from each supply position to each demand position.</param>
public sealed record TransportPlan(double Cost, double DualBound, IReadOnlyList<Link> Flows);

/// <summary>An exact solver of the transport problem.</summary>
public static class Transport
{
    // Shares that were each rounded need not total exactly the same.
    private const double TotalRounding = 1e-9;

    /// <summary>Solves the problem for supplies and demands of equal total, and the cost of moving one unit between positions.</summary>
    /// <exception cref="SpatialDataException">An amount or cost is negative or not finite, or the totals differ.</exception>
    public static TransportPlan Solve(
        ReadOnlySpan<double> supply,
        ReadOnlySpan<double> demand,
        Func<int, int, double> cost,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(cost);
        int[] sources = Positive(supply, "A supply");
        int[] sinks = Positive(demand, "A demand");
        double total = Vectors.Sum(supply);
        double wanted = Vectors.Sum(demand);
        if (Math.Abs(total - wanted) > TotalRounding * total)
            throw new SpatialDataException(Code.InvalidValue, $"The supplies total {total} and the demands {wanted}; they must be equal.");
        if (total == 0)
            return new(0, 0, []);
        Limits.CheckDense((int)Math.Sqrt((double)sources.Length * sinks.Length), "A transport problem");

        double[][] costs = Array.ConvertAll(
            sources,
            from =>
                Array.ConvertAll(
                    sinks,
                    to =>
                        cost(from, to) is >= 0 and < 1e300 and var value
                            ? value
                            : throw new SpatialDataException(Code.InvalidValue, $"A transport cost is negative or not finite", from, to)
                )
        );
        var simplex = new NetworkSimplex(Vectors.Pick(supply, sources), Vectors.Pick(demand, sinks), costs);
        simplex.Solve(cancellationToken);
        Link[] flows = [.. simplex.Flows()];
        return new(
            flows.Sum(flow => flow.Weight * costs[flow.From][flow.To]),
            simplex.DualBound(),
            Array.ConvertAll(flows, flow => new Link(sources[flow.From], sinks[flow.To], flow.Weight))
        );
    }

    /// <summary>Divides amounts by their total.</summary>
    internal static double[] Shares(ReadOnlySpan<double> amounts, string what)
    {
        if (Positive(amounts, what).Length == 0)
            throw new SpatialDataException(Code.InvalidValue, $"{what} must be positive somewhere, to give shares.");
        double total = Vectors.Sum(amounts);
        return Array.ConvertAll(amounts.ToArray(), amount => amount / total);
    }

    private static int[] Positive(ReadOnlySpan<double> amounts, string what)
    {
        List<int> positions = [];
        for (int i = 0; i < amounts.Length; i++)
        {
            if (amounts[i] is not (>= 0 and < 1e300))
                throw new SpatialDataException(Code.InvalidValue, $"{what} is negative or not finite", i);
            if (amounts[i] > 0)
                positions.Add(i);
        }
        return [.. positions];
    }
}
