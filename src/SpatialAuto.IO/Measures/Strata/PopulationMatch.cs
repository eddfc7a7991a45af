namespace SpatialAuto.IO;

/// <summary>Reads a table of populations in the light of the cases: which of its labels are totals, and whether both cover the same.</summary>
/// <param name="grid">The cells.</param>
/// <param name="cases">The rows of cases.</param>
/// <param name="counts">The cases in those rows.</param>
/// <param name="isUsed">Which of those rows are used.</param>
/// <param name="table">The populations.</param>
internal sealed class PopulationMatch(StrataGrid grid, RowCells cases, Column counts, bool[] isUsed, PopulationTable table)
{
    // The cases of a true total may miss their parts by this share, through rounding or an unknown class.
    private const double Near = 0.05;

    private readonly LabeledRows people = table.Cells.Rows.Labeled;
    private readonly RunOptions options = cases.Dataset.Options;
    private readonly List<TotalLabel> subtotalsInUse = [];

    /// <summary>Marks the rows whose people count.</summary>
    public bool[] Counted()
    {
        bool[] isCounted = table.Counted(grid.CellOfPeople, IsPlainLabel);
        foreach (TotalLabel subtotal in subtotalsInUse.DistinctBy(subtotal => (subtotal.Column, subtotal.Label)))
            LeaveOutParts(subtotal, isCounted);
        if (!cases.Dataset.Files.HasPopulationsAmongCases)
            Array.ForEach(people.Classes, labels => CompareCoverage(labels, isCounted));
        return isCounted;
    }

    private LabelColumn? StratumLike(TableColumn column) =>
        Array.Find(grid.Columns, stratum => CellText.Key(stratum.Name) == CellText.Key(column.Name));

    /// <summary>
    /// A stratum can hold half of the people everywhere. It is no total if it has cases, and they are not half of all. And a subtotal is the
    /// stratum, if the cases have it instead of its parts.
    /// </summary>
    private bool IsPlainLabel(TotalLabel total)
    {
        if (StratumLike(total.Column) is not { } stratum || TotalWords.Match(total.Label))
            return false;
        LabelColumn labels = cases.Rows.Labeled.Labels(stratum.Column);
        double[] sums = labels.Keys.Sums(counts.Values.Span, isUsed);
        double CasesOf(string label) => sums.ElementAtOrDefault(labels.CodeOf(label));
        double own = CasesOf(total.Label);
        if (own > 0 && total.Parts?.All(part => labels.CodeOf(part) < 0) == true)
        {
            subtotalsInUse.Add(total);
            return true;
        }
        double ofParts = total.Parts?.Sum(CasesOf) ?? sums.Sum() - own;
        return own > 0 && ofParts > 0 && Math.Abs(own - ofParts) > Near * own;
    }

    private void LeaveOutParts(TotalLabel subtotal, bool[] isCounted)
    {
        LabelColumn labels = people.Labels(subtotal.Column);
        string[] parts = subtotal.Parts ?? [];
        HashSet<int> codes = [.. parts.Select(labels.CodeOf)];
        for (int row = 0; row < isCounted.Length; row++)
            isCounted[row] &= !codes.Contains(labels.Keys.Codes[row]);
        options.Note(
            Code.TotalRows,
            $"{people.Table.Source:@file}: the cases have '{subtotal.Label:@value}', so its parts were left out: {Phrase.List(parts):@names}."
        );
    }

    /// <summary>A class that is summed over, such as the year, must have the same labels in both tables.</summary>
    private void CompareCoverage(LabelColumn ofPeople, bool[] isCounted)
    {
        if (StratumLike(ofPeople.Column) is not null || cases.Table.Find(ofPeople.Name) is not { } column || ofPeople.Name == table.Name)
            return;
        static string[] InUse(LabelColumn labels, bool[] marks) =>
            [.. labels.Labels.Zip(labels.Keys.Any(row => marks[row])).Where(label => label.Second).Select(label => label.First)];
        string[] withPeople = InUse(ofPeople, isCounted);
        string[] withCases = InUse(cases.Rows.Labeled.Labels(column), isUsed);
        void Warn(string[] some, string[] others, string has, string lacks)
        {
            string[] alone = [.. some.ExceptBy(others.Select(CellText.IdKey), CellText.IdKey)];
            if (alone.Length == 0)
                return;
            options.Warn(
                Code.UnevenStrata,
                $"{people.Table.Source:@file}: the rates are summed over '{column.Name:@name}', but some have {has} and no {lacks}: "
                    + $"{Phrase.List(alone):@names}. Unless that is right, leave those out with {Setting.Where}."
            );
        }
        Warn(withPeople, withCases, "people", "cases");
        Warn(withCases, withPeople, "cases", "people");
    }
}
