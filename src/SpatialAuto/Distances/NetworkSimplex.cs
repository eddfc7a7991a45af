using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>
/// The network simplex on a complete bipartite graph. Nodes are the sources, the sinks and an artificial root. A node's arc
/// to its parent points up from a source and down to a sink. The tree stays strongly feasible, so degenerate pivots cannot cycle.
/// </summary>
internal sealed class NetworkSimplex
{
    // Relative to the largest cost: a saving that is only the rounding of the potentials.
    private const double NegligibleSaving = 1e-13;

    // Keeps the detour dearer than a direct arc when all costs are zero.
    private const double SmallestCost = 1e-300;

    private readonly double[] supply;
    private readonly double[] demand;
    private readonly double[] potentials;
    private readonly double[][] costs;
    private readonly Node[] nodes;
    private readonly int sources;
    private readonly int root;
    private readonly double tolerance;

    public NetworkSimplex(double[] supply, double[] demand, double[][] costs)
    {
        this.supply = supply;
        this.demand = demand;
        this.costs = costs;
        sources = supply.Length;
        root = supply.Length + demand.Length;
        nodes = new Node[root + 1];
        potentials = new double[root + 1];
        Array.Fill(nodes, new Node { FirstChild = -1 });

        // Everything starts by going through the root, which costs more than any direct arc.
        double detour = 2 * Math.Max(SmallestCost, costs.Max(row => Vectors.MaxAbs(row)));
        tolerance = NegligibleSaving * detour;
        for (int node = 0; node < root; node++)
        {
            Attach(node, root, node < sources ? supply[node] : demand[node - sources], node < sources ? 0 : detour);
            Refresh(node);
        }
    }

    public void Solve(CancellationToken cancellation)
    {
        // Pricing scans a few rows at a time, round and round, until a whole lap finds no arc that pays.
        int rowsPerBlock = Math.Max(1, (int)(4 * Math.Sqrt((double)sources / demand.Length)));
        int row = 0;
        int quiet = 0;
        while (quiet < sources)
        {
            cancellation.ThrowIfCancellationRequested();
            (int Source, double Reduced) best = (-1, -tolerance);
            for (int scanned = 0; scanned < rowsPerBlock; scanned++)
            {
                double reduced = CheapestInRow(row) + potentials[row];
                if (reduced < best.Reduced)
                    best = (row, reduced);
                quiet++;
                row = row + 1 == sources ? 0 : row + 1;
            }
            if (best.Source < 0)
                continue;
            Pivot(best.Source, sources + CheapestSink(best.Source));
            quiet = 0;
        }
    }

    public IEnumerable<Link> Flows() =>
        Enumerable
            .Range(0, root)
            .Where(node => nodes[node].Parent != root && nodes[node].Flow > 0)
            .Select(node => new Link(Math.Min(node, nodes[node].Parent), Math.Max(node, nodes[node].Parent) - sources, nodes[node].Flow));

    /// <summary>The dual objective, with each source's price recomputed from the costs so that the prices are certainly feasible.</summary>
    public double DualBound()
    {
        double offset = potentials[sources];
        return Vectors.Sum(
            [
                .. supply.Select((amount, source) => amount * (CheapestInRow(source) + offset)),
                .. demand.Select((amount, sink) => amount * (potentials[sources + sink] - offset)),
            ]
        );
    }

    [MethodImpl(Kernel.Hot)]
    private double CheapestInRow(int source)
    {
        ReadOnlySpan<double> row = costs[source];
        ReadOnlySpan<double> prices = potentials.AsSpan(sources, row.Length);
        ReadOnlySpan<Lanes> wideRow = MemoryMarshal.Cast<double, Lanes>(row);
        ReadOnlySpan<Lanes> widePrices = MemoryMarshal.Cast<double, Lanes>(prices);
        Lanes lanes = Vector512.Create(double.MaxValue);
        for (int j = 0; j < wideRow.Length; j++)
            lanes = Vector512.MinNative(lanes, wideRow[j] - widePrices[j]);
        Vector256<double> half = Vector256.MinNative(lanes.GetLower(), lanes.GetUpper());
        double least = double.MinNative(double.MinNative(half[0], half[1]), double.MinNative(half[2], half[3]));
        for (int j = wideRow.Length * LaneBuffer.Width; j < row.Length; j++)
            least = double.MinNative(least, row[j] - prices[j]);
        return least;
    }

    [MethodImpl(Kernel.Hot)]
    private int CheapestSink(int source)
    {
        ReadOnlySpan<double> row = costs[source];
        ReadOnlySpan<double> prices = potentials.AsSpan(sources, row.Length);
        double least = CheapestInRow(source);
        int sink = 0;
        while (row[sink] - prices[sink] != least)
            sink++;
        return sink;
    }

    [MethodImpl(Kernel.Hot)]
    private void Pivot(int source, int sink)
    {
        int apex = source;
        int other = sink;
        while (apex != other)
        {
            if (nodes[apex].Depth >= nodes[other].Depth)
                apex = nodes[apex].Parent;
            else
                other = nodes[other].Parent;
        }

        // Of the arcs that empty first, the last one met going round from the apex leaves.
        double amount = double.PositiveInfinity;
        int leaving = -1;
        for (int node = source; node != apex; node = nodes[node].Parent)
        {
            if (node < sources && nodes[node].Flow < amount)
            {
                amount = nodes[node].Flow;
                leaving = node;
            }
        }

        for (int node = sink; node != apex; node = nodes[node].Parent)
        {
            if (node >= sources && nodes[node].Flow <= amount)
            {
                amount = nodes[node].Flow;
                leaving = node;
            }
        }

        for (int node = source; node != apex; node = nodes[node].Parent)
            nodes[node].Flow += node < sources ? -amount : amount;
        for (int node = sink; node != apex; node = nodes[node].Parent)
            nodes[node].Flow += node < sources ? amount : -amount;

        // The cut-off subtree is hung from the entering arc, which reverses the path up to the leaving one.
        (int top, int parent) = leaving < sources ? (source, sink) : (sink, source);
        double cost = costs[source][sink - sources];
        for (int node = top; parent != leaving;)
        {
            Node old = nodes[node];
            if (old.Previous >= 0)
                nodes[old.Previous].Next = old.Next;
            else
                nodes[old.Parent].FirstChild = old.Next;
            if (old.Next >= 0)
                nodes[old.Next].Previous = old.Previous;
            Attach(node, parent, amount, cost);
            parent = node;
            node = old.Parent;
            amount = old.Flow;
            cost = old.Cost;
        }
        Refresh(top);
    }

    private void Attach(int node, int parent, double flow, double cost)
    {
        int sibling = nodes[parent].FirstChild;
        nodes[node] = nodes[node] with { Parent = parent, Flow = flow, Cost = cost, Next = sibling, Previous = -1 };
        if (sibling >= 0)
            nodes[sibling].Previous = node;
        nodes[parent].FirstChild = node;
    }

    /// <summary>Recomputes the depths and potentials of a subtree from its parent's, so that rounding does not build up.</summary>
    [MethodImpl(Kernel.Hot)]
    private void Refresh(int top)
    {
        Node[] tree = nodes;
        double[] prices = potentials;
        int node = top;
        while (true)
        {
            ref Node current = ref tree[node];
            current.Depth = tree[current.Parent].Depth + 1;
            prices[node] = prices[current.Parent] + (node < sources ? -current.Cost : current.Cost);
            if (current.FirstChild >= 0)
            {
                node = current.FirstChild;
                continue;
            }
            while (node != top && tree[node].Next < 0)
                node = tree[node].Parent;
            if (node == top)
                return;
            node = tree[node].Next;
        }
    }

    private struct Node
    {
        public int Parent;
        public int Depth;
        public int FirstChild;
        public int Next;
        public int Previous;
        public double Flow;
        public double Cost;
    }
}
