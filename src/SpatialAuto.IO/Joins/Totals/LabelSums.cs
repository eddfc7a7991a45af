namespace SpatialAuto.IO;

/// <summary>One label's amount in a group of rows, beside those of the labels that it may be the total of.</summary>
/// <param name="Total">The label's amount.</param>
/// <param name="Sum">The sum of the parts that are known.</param>
/// <param name="Largest">The largest part.</param>
/// <param name="Smallest">The smallest part.</param>
/// <param name="HasMissing">Whether a part's cell is missing.</param>
/// <param name="LacksRows">Whether a part has no row here.</param>
internal readonly record struct TotalComparison(double Total, double Sum, double Largest, double Smallest, bool HasMissing, bool LacksRows);

/// <summary>Groups of rows, such as areas, each parted by the labels of one column.</summary>
internal sealed class LabelLayout
{
    public LabelLayout(RowKeys groups, RowKeys labels)
    {
        Cells = groups.With(labels);
        LabelOfCell = Cells.ByGroup(labels);
        LabelCount = labels.Count;
        CellsOfGroups = Array.FindAll(new RowKeys(Cells.ByGroup(groups), groups.Count).Members(), cells => cells.Length > 1);
    }

    /// <summary>Each row's pair of a group and a label.</summary>
    public RowKeys Cells { get; }
    public int[] LabelOfCell { get; }
    public int LabelCount { get; }

    /// <summary>The cells of each group that has several.</summary>
    public int[][] CellsOfGroups { get; }
}

/// <summary>One column of amounts, summed in each cell of a <see cref="LabelLayout"/>.</summary>
internal sealed class LabelSums(LabelLayout layout, double[] amounts, bool[] isUsed)
{
    private readonly double[] sums = layout.Cells.Sums(amounts, isUsed);
    private readonly bool[] isPresent = layout.Cells.Any(row => isUsed[row]);

    /// <summary>The labels that still have rows.</summary>
    public int[] Labels => field ??= [.. layout.LabelOfCell.Where((_, cell) => isPresent[cell]).Distinct().Order()];

    /// <summary>The labels that are the largest in most of their groups, as a total must be.</summary>
    public IEnumerable<int> Leaders()
    {
        int[] lead = new int[layout.LabelCount];
        foreach (int[] cells in layout.CellsOfGroups)
        {
            double largest = 0;
            foreach (int cell in cells)
                largest = double.MaxNumber(largest, Math.Abs(sums[cell]));
            foreach (int cell in cells)
            {
                if (largest > 0 && isPresent[cell] && !double.IsNaN(sums[cell]))
                    lead[layout.LabelOfCell[cell]] += Math.Abs(sums[cell]) == largest ? 1 : -1;
            }
        }
        return Enumerable.Range(0, lead.Length).Where(label => lead[label] > 0);
    }

    /// <summary>The groups that have the label and some of the parts, unless all are zero.</summary>
    public List<TotalComparison> Compare(int label, IReadOnlyCollection<int> parts)
    {
        bool[] isPart = new bool[layout.LabelCount];
        foreach (int part in parts)
            isPart[part] = true;
        List<TotalComparison> comparisons = [];
        foreach (int[] cells in layout.CellsOfGroups)
        {
            double total = double.NaN;
            double sum = 0;
            double largest = 0;
            double smallest = double.PositiveInfinity;
            bool hasMissing = false;
            int found = 0;
            foreach (int cell in cells)
            {
                if (isPresent[cell] && layout.LabelOfCell[cell] == label)
                    total = sums[cell];
                if (!isPresent[cell] || !isPart[layout.LabelOfCell[cell]])
                    continue;
                found++;
                hasMissing |= double.IsNaN(sums[cell]);
                sum += double.IsNaN(sums[cell]) ? 0 : sums[cell];
                largest = double.MaxMagnitudeNumber(largest, sums[cell]);
                smallest = double.MinMagnitudeNumber(smallest, sums[cell]);
            }
            if (found > 0 && !double.IsNaN(total) && (total != 0 || sum != 0))
                comparisons.Add(new(total, sum, largest, smallest, hasMissing, LacksRows: found < parts.Count));
        }
        return comparisons;
    }

    /// <summary>Each label's share of each group that has no missing cell.</summary>
    public IEnumerable<double[]> Shares()
    {
        foreach (int[] cells in layout.CellsOfGroups)
        {
            double whole = cells.Sum(cell => Math.Abs(sums[cell]));
            if (double.IsNaN(whole) || whole == 0)
                continue;
            double[] shares = new double[layout.LabelCount];
            foreach (int cell in cells)
                shares[layout.LabelOfCell[cell]] = sums[cell] / whole;
            yield return shares;
        }
    }
}
