namespace SpatialAuto;

/// <summary>Gathers links in any order and sorts them into compressed rows.</summary>
internal sealed class LinkCollector(int count)
{
    private readonly List<int> sources = [];
    private readonly List<int> targets = [];
    private readonly List<double> weights = [];

    public void Add(int from, int to, double weight)
    {
        if ((sources.Count & 0xFFFFFF) == 0xFFFFFF)
            Limits.CheckLinks(sources.Count, $"Use fewer neighbors.");
        sources.Add(from);
        targets.Add(to);
        weights.Add(weight);
    }

    public SpatialWeights Build()
    {
        int[] offsets = new int[count + 1];
        int[] columns = new int[sources.Count];
        double[] values = new double[sources.Count];
        foreach (int from in sources)
            offsets[from + 1]++;
        for (int area = 0; area < count; area++)
            offsets[area + 1] += offsets[area];
        int[] next = [.. offsets];
        for (int k = 0; k < columns.Length; k++)
        {
            int slot = next[sources[k]]++;
            columns[slot] = targets[k];
            values[slot] = weights[k];
        }
        for (int area = 0; area < count; area++)
        {
            Span<int> row = columns.AsSpan(offsets[area]..offsets[area + 1]);
            row.Sort(values.AsSpan(offsets[area], row.Length));
            for (int k = 1; k < row.Length; k++)
            {
                if (row[k] == row[k - 1])
                    throw new SpatialDataException(Code.UnusableWeights, $"A link is given twice", area, row[k]);
            }
        }
        return new(offsets, columns, values);
    }
}
