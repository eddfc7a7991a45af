namespace SpatialAuto;

/// <summary>Rows [Start, End) of the new order, eliminated together; the later rows they touch; and the number of child fronts.</summary>
internal readonly record struct Front(int Start, int End, int[] Boundary, int Children);

/// <summary>
/// A nested dissection of a sparse pattern. Each separator is a level of a breadth-first search, so no coordinates are
/// needed. Fronts are listed children first, and the last one is the root.
/// </summary>
internal sealed class EliminationTree
{
    private const int LeafSize = 10;
    private const int MaxDepth = 200;

    private readonly SymmetricMatrix pattern;
    private readonly List<int> order = [];
    private readonly List<(int End, int Children)> groups = [];

    // A search visits the nodes whose label is the one it was given, and relabels them.
    private readonly int[] label;
    private readonly int[] level;
    private int lastLabel;

    public EliminationTree(SymmetricMatrix pattern)
    {
        this.pattern = pattern;
        label = new int[pattern.Count];
        level = new int[pattern.Count];

        // A hub would put the whole map within two levels, so hubs are eliminated last.
        double hubDegree = 32 + 10.0 * pattern.Columns.Length / pattern.Count;
        ILookup<bool, int> isHub = Vectors.Range(pattern.Count).ToLookup(node => pattern.ColumnsOf(node).Length > hubDegree);
        Close(isHub[true], DissectPieces([.. isHub[false]], 0));

        Order = [.. order];
        Rank = Vectors.Invert(Order);
        Fronts = FindBoundaries();
        foreach (Front front in Fronts)
        {
            double size = front.End - front.Start + front.Boundary.Length;
            LargestFront = Math.Max(LargestFront, (int)size);
            Operations += (Math.Pow(size + 2, 3) - Math.Pow(front.Boundary.Length + 2, 3)) / 6;
        }
    }

    public int[] Order { get; }
    public int[] Rank { get; }
    public Front[] Fronts { get; }
    public int LargestFront { get; }

    /// <summary>The multiplications of one factorization.</summary>
    public double Operations { get; }

    private void Close(IEnumerable<int> nodes, int children)
    {
        order.AddRange(nodes);
        groups.Add((order.Count, children));
    }

    /// <summary>Dissects each connected piece, and returns how many there were.</summary>
    private int DissectPieces(List<int> nodes, int depth)
    {
        int own = ++lastLabel;
        int pieces = 0;
        foreach (int node in nodes)
            label[node] = own;
        foreach (int node in nodes)
        {
            if (label[node] != own)
                continue;
            Dissect(Search(node), depth);
            pieces++;
        }
        return pieces;
    }

    private void Dissect(List<int> piece, int depth)
    {
        List<int> separator = piece;
        double bestScore = double.PositiveInfinity;
        List<int> search = piece;
        for (int trial = 0; piece.Count > LeafSize && depth < MaxDepth && trial < (piece.Count > 200 ? 4 : 1); trial++)
        {
            // Start from the far end of the last search, or every other time from an end of its best level, to cut across it.
            search = Search(trial == 2 && separator != piece ? separator[0] : search[^1]);
            (List<int>? cut, double score) = BestLevel(search);
            if (cut is not null && score < bestScore)
            {
                separator = cut;
                bestScore = score;
            }
        }
        foreach (int node in separator)
            label[node] = -1;
        Close(separator, separator == piece ? 0 : DissectPieces(piece.FindAll(node => label[node] >= 0), depth + 1));
    }

    private List<int> Search(int start)
    {
        int unvisited = label[start];
        int visited = ++lastLabel;
        List<int> queue = [start];
        label[start] = visited;
        level[start] = 0;
        for (int head = 0; head < queue.Count; head++)
        {
            foreach (int next in pattern.ColumnsOf(queue[head]))
            {
                if (label[next] != unvisited)
                    continue;
                label[next] = visited;
                level[next] = level[queue[head]] + 1;
                queue.Add(next);
            }
        }
        return queue;
    }

    /// <summary>The level that is smallest for the balance it gives, without the nodes that lead no further.</summary>
    private (List<int>? Cut, double Score) BestLevel(List<int> search)
    {
        (int Start, int End, double Score) best = (0, 0, double.PositiveInfinity);
        int start = 1;
        while (start < search.Count)
        {
            int end = start;
            while (end < search.Count && level[search[end]] == level[search[start]])
                end++;
            double score = (end - start) / ((double)start * (search.Count - end));
            if (score < best.Score)
                best = (start, end, score);
            start = end;
        }
        return best.End == 0 ? (null, best.Score) : (search[best.Start..best.End].FindAll(LeadsFurther), best.Score);
    }

    private bool LeadsFurther(int node)
    {
        foreach (int next in pattern.ColumnsOf(node))
        {
            if (label[next] == label[node] && level[next] > level[node])
                return true;
        }

        return false;
    }

    private Front[] FindBoundaries()
    {
        var fronts = new Front[groups.Count];
        Stack<int[]> waiting = [];
        int[] seenBy = new int[pattern.Count];
        List<int> boundary = [];
        for (int index = 0; index < fronts.Length; index++)
        {
            int start = index == 0 ? 0 : groups[index - 1].End;
            (int end, int children) = groups[index];
            void Touch(int row)
            {
                if (row >= end && seenBy[row] != index + 1)
                    boundary.Add(row);
                seenBy[row] = index + 1;
            }
            boundary.Clear();
            for (int row = start; row < end; row++)
            {
                foreach (int next in pattern.ColumnsOf(Order[row]))
                    Touch(Rank[next]);
            }

            for (int child = 0; child < children; child++)
            {
                foreach (int row in waiting.Pop())
                    Touch(row);
            }

            boundary.Sort();
            fronts[index] = new(start, end, [.. boundary], children);
            waiting.Push(fronts[index].Boundary);
        }
        return fronts;
    }
}
