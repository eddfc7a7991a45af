namespace SpatialAuto.IO;

/// <summary>A label whose rows are the sums of other rows.</summary>
/// <param name="Column">The column that has it.</param>
/// <param name="Label">The label.</param>
/// <param name="Parts">The labels that it sums, or null for all the others.</param>
/// <param name="Within">The further columns in which a total and its parts agree.</param>
internal sealed record TotalLabel(TableColumn Column, string Label, string[]? Parts, TableColumn[] Within)
{
    /// <summary>Takes its rows out of those in use, and returns their number.</summary>
    public int LeaveOut(LabeledRows rows, TableColumn[] strata, bool[] isUsed)
    {
        LabelColumn labels = rows.Labels(Column);
        int[] codes = labels.Keys.Codes;
        int total = labels.CodeOf(Label);
        HashSet<int>? parts = Parts?.Select(labels.CodeOf).ToHashSet();
        bool IsPart(int row) => isUsed[row] && codes[row] != total && (parts is null || parts.Contains(codes[row]));

        // Where a total stands without its parts, it is all that is known, and stays. But it is never a stratum.
        bool PartsShare(LabelColumn other)
        {
            bool[] hasPart = other.Keys.Any(IsPart);
            return !other.Keys.Any(row => isUsed[row] && codes[row] == total && !hasPart[other.Keys.Codes[row]]).Contains(true);
        }
        IEnumerable<TableColumn> crossed = rows
            .Classes.Where(other => other.Column != Column && PartsShare(other))
            .Select(other => other.Column);
        RowKeys groups = rows.KeysOf(Within.Union(strata).Union(strata.Contains(Column) ? [] : crossed));
        bool[] hasParts = groups.Any(IsPart);
        bool isStratum = strata.Contains(Column);
        int count = 0;
        for (int row = 0; row < codes.Length; row++)
        {
            if (!isUsed[row] || codes[row] != total || !(isStratum || hasParts[groups.Codes[row]]))
                continue;
            isUsed[row] = false;
            count++;
        }
        return count;
    }
}
