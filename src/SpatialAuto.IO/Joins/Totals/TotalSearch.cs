namespace SpatialAuto.IO;

/// <summary>A column of amounts at the rows that are searched for totals.</summary>
internal sealed record SummedColumn(TableColumn Column, double[] Amounts, bool IsPopulation = false);

/// <summary>One way to look for totals: among the labels of a column, in groups of an area's rows that agree in some others.</summary>
internal sealed record TotalView(LabelColumn Labels, TableColumn[] Within, LabelLayout Layout)
{
    /// <summary>
    /// Whole areas show a total that every other class has too. Where the margins are not all crossed, only the rows that agree in
    /// one other class, or in all, show it.
    /// </summary>
    public static IEnumerable<TotalView> AllOf(LabeledRows rows, TableColumn[] strata)
    {
        LabelColumn[] classes = [.. strata.Select(rows.Labels).Concat(rows.Classes).DistinctBy(labels => labels.Column)];
        foreach (LabelColumn labels in classes)
        {
            // A code beside its label would part a total from its parts.
            TableColumn[] others = [.. classes.Where(other => !labels.Keys.Determines(other.Keys)).Select(other => other.Column)];
            List<TableColumn[]> choices =
            [
                [],
                .. others.Chunk(1),
            ];
            if (others.Length > 1)
                choices.Add(others);
            foreach (TableColumn[] within in choices)
                yield return new(labels, within, new(rows.KeysOf(within), labels.Keys));
        }
    }
}

/// <summary>Judges the labels of one view, on the rows that are still in use.</summary>
internal sealed class TotalSearch(TotalView view, SummedColumn[] columns, bool[] isUsed)
{
    // The search for subtotals grows with the fourth power of the labels.
    private const int MostLabelsForSubtotals = 150;

    private readonly LabelSums[] sums = Array.ConvertAll(columns, column => new LabelSums(view.Layout, column.Amounts, isUsed));

    private IEnumerable<int> Named => sums[0].Labels.Where(label => TotalWords.Match(view.Labels.Labels[label]));

    /// <summary>The labels that are the sum of all the others, whatever they are called.</summary>
    public IEnumerable<TotalLabel> BySums() =>
        sums.SelectMany(each => each.Leaders()).Distinct().Where(label => IsProven(label, Besides(label))).Select(Total);

    /// <summary>The labels that are the sum of some others.</summary>
    public IEnumerable<TotalLabel> BySubtotals()
    {
        if (view.Within.Length > 0 || view.Layout.LabelCount > MostLabelsForSubtotals)
            yield break;
        foreach ((int label, int[] parts) in sums.SelectMany(Subtotals.Propose))
        {
            if (!IsProven(label, parts))
                continue;
            string[] names = [.. parts.Select(part => view.Labels.Labels[part]).Order(StringComparer.Ordinal)];
            yield return Total(label) with
            {
                Parts = names,
            };
        }
    }

    /// <summary>The labels that are called a total, and are about the sum of the others.</summary>
    public IEnumerable<TotalLabel> ByWords()
    {
        foreach (int label in Named)
        {
            TotalEvidence[] evidence = Evidence(label, Besides(label));
            if (evidence.Any(each => each.IsNear) && evidence.All(each => each.IsNear || each.Allows))
                yield return Total(label);
        }
    }

    /// <summary>The labels that are called a total and are large enough, or that nearly are the sum, though the other rows do not add up to them.</summary>
    public IEnumerable<TotalLabel> Doubtful()
    {
        IEnumerable<int> named = Named.Where(label => Evidence(label, Besides(label)).Any(each => each.Covers));
        IEnumerable<int> close = sums[0].Leaders().Where(label => Evidence(label, Besides(label)).All(each => each.IsCloserThanChance));
        return named.Union(close).Select(Total);
    }

    /// <summary>One column must prove it. The others may be rounded, or hold some of unknown class.</summary>
    private bool IsProven(int label, int[] parts)
    {
        TotalEvidence[] evidence = Evidence(label, parts);
        return evidence.All(each => each.Allows || each.IsNear || each.IsCloserThanChance) && evidence.Any(each => each.Proves);
    }

    private TotalEvidence[] Evidence(int label, int[] parts) =>
        [.. sums.Zip(columns, (each, column) => new TotalEvidence(each.Compare(label, parts), column.IsPopulation))];

    private int[] Besides(int label) => Array.FindAll(sums[0].Labels, other => other != label);

    private TotalLabel Total(int label) => new(view.Labels.Column, view.Labels.Labels[label], null, view.Within);
}
