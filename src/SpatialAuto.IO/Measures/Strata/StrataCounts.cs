namespace SpatialAuto.IO;

/// <summary>One variable's cases and people in the cells of a <see cref="StrataGrid"/>, from the rows that are fit to be summed.</summary>
internal sealed class StrataCounts
{
    private readonly StrataGrid grid;
    private readonly RowCells cases;
    private readonly Column people;

    /// <param name="grid">The cells.</param>
    /// <param name="cases">The rows of cases.</param>
    /// <param name="counts">The variable's cases in those rows, and then its partners'.</param>
    /// <param name="people">The population in each of its rows.</param>
    /// <param name="table">The table of those rows, if it is not that of the cases.</param>
    public StrataCounts(StrataGrid grid, RowCells cases, Column[] counts, Column people, PopulationTable? table)
    {
        this.grid = grid;
        this.cases = cases;
        this.people = people;
        if (table is null)
        {
            var population = new SummedColumn(cases.Table.Column(people.Name), cases.Shared(people.Name), IsPopulation: true);
            IsDetail = cases.Rows.Totals.Others([Summed(counts[0]), population]);
            IsComplete = cases.Complete([.. counts, people, grid.Stated(grid.CellOfCases)], IsDetail);
            IsCounted = IsComplete;
            HasRow = grid.CellOfCases.Any(row => IsDetail[row]);
            IsUsed = grid.CellOfCases.Any(row => IsComplete[row]);
            NoteRepeats(population);
        }
        else
        {
            bool areCounted = cases.Groups.Kind == Aggregation.Count || !cases.Holds(counts[0].Name);
            IsDetail = areCounted ? cases.Complete([]) : cases.Rows.Totals.Others([Summed(counts[0])]);
            IsComplete = cases.Complete([.. counts, .. StatedIn(grid.CellOfCases)], IsDetail, people.Name);
            var match = new PopulationMatch(grid, cases, counts[0], IsComplete, table);
            bool[] isDistinct = match.Counted();
            IsCounted = table.Cells.Complete([people, .. StatedIn(grid.CellOfPeople)], isDistinct, counts[0].Name);
            HasRow = grid.CellOfPeople.Any(row => isDistinct[row]);

            // A cell's cases cannot be matched with a part of its people, so a gap in either takes the whole cell.
            bool[] lacksCases = grid.CellOfCases.Any(row => IsDetail[row] && !IsComplete[row]);
            bool[] lacksPeople = grid.CellOfPeople.Any(row => isDistinct[row] && !IsCounted[row]);
            IsUsed = [.. lacksCases.Zip(lacksPeople, (noCases, noPeople) => !noCases && !noPeople)];
            WarnOfWholeCells(counts[0].Name);
        }
        People = grid.CellOfPeople.Sums(people.Values.Span, IsCounted);
        Cases = Array.ConvertAll(counts, column => grid.CellOfCases.Sums(column.Values.Span, IsComplete));
        LeaveOutCasesWithoutPeople(counts);
        if (table is null)
            NoteRowsWithoutPeople(counts[0]);
    }

    /// <summary>For each row of cases, whether it is no total.</summary>
    public bool[] IsDetail { get; }

    /// <summary>For each row of cases, whether it is used.</summary>
    public bool[] IsComplete { get; }

    /// <summary>For each row of populations, whether it is used.</summary>
    public bool[] IsCounted { get; }

    /// <summary>For each cell, whether a row states its population, even as missing.</summary>
    public bool[] HasRow { get; }

    /// <summary>For each cell, whether it is used.</summary>
    public bool[] IsUsed { get; }

    /// <summary>Whether the rows of cases repeat their populations.</summary>
    public bool HasRepeats { get; private set; }

    public double[] People { get; }

    /// <summary>The cells' cases of the variable, and then of its partners.</summary>
    public double[][] Cases { get; }

    /// <summary>Each cell's people times its stratum's rate over all areas.</summary>
    public double[] Expected(double[] casesOfCells)
    {
        double[] stratumCases = grid.Strata.Sums(casesOfCells, IsUsed);
        double[] stratumPeople = grid.Strata.Sums(People, IsUsed);
        double[] expected = new double[People.Length];
        for (int cell = 0; cell < expected.Length; cell++)
        {
            int stratum = grid.Strata.Codes[cell];
            if (IsUsed[cell] && People[cell] > 0)
                expected[cell] = People[cell] * stratumCases[stratum] / stratumPeople[stratum];
        }
        return expected;
    }

    /// <summary>Each area's sum: 0 if it has no cells at all, and unknown if it has none that is used.</summary>
    public double[] ByArea(double[] ofCells)
    {
        double[] sums = grid.Areas.Sums(ofCells, IsUsed);
        bool[] hasUsedCell = grid.Areas.Any(cell => IsUsed[cell]);
        foreach (int area in grid.Areas.Codes)
        {
            if (!hasUsedCell[area])
                sums[area] = double.NaN;
        }
        return sums;
    }

    /// <summary>The greatest population that a row of each cell has. Unlike their sum, it does not depend on the number of rows.</summary>
    public double[] GreatestPopulations()
    {
        double[] greatest = new double[People.Length];
        ReadOnlySpan<double> ofRows = people.Values.Span;
        for (int row = 0; row < ofRows.Length; row++)
        {
            int cell = grid.CellOfPeople.Codes[row];
            if (IsCounted[row])
                greatest[cell] = Math.Max(greatest[cell], ofRows[row]);
        }
        return greatest;
    }

    private SummedColumn Summed(Column counts) => new(cases.Table.Column(counts.Name), counts.Values.ToArray());

    private Column[] StatedIn(RowKeys cellOfRows) => grid.Names.Length > 0 ? [grid.Stated(cellOfRows)] : [];

    private void WarnOfWholeCells(string name)
    {
        int[] rows = Numerics.Vectors.Where(IsComplete.Length, row => IsComplete[row] && !IsUsed[grid.CellOfCases.Codes[row]]);
        if (rows.Length == 0)
            return;
        cases.Dataset.Options.Warn(
            Code.MissingValues,
            $"{cases.Table.Source:@file}: a gap takes its area's whole stratum with it, so '{name:@column}' is also left out in "
                + $"{Phrase.Count(rows.Length, "row"):@count}: {Places(rows):@rows}."
        );
    }

    private void NoteRepeats(SummedColumn population)
    {
        if (grid.CellOfCases.Count == IsComplete.Length)
            return;
        if (RepeatedPopulation.Find(cases.Rows.Labeled, grid.CellOfCases, population, IsComplete) is not { } repeats)
            return;
        HasRepeats = true;
        Setting remedy = cases.Dataset.Files.CasesPath is { } path ? Setting.PopulationData.To(path) : Setting.PopulationData;
        cases.Dataset.Options.Note(
            Code.RepeatedPopulation,
            $"{repeats.Describe()}, and was summed, as is right for years. To count it once, as for causes, give {remedy}."
        );
    }

    private void LeaveOutCasesWithoutPeople(Column[] counts)
    {
        int[] cellOfRow = grid.CellOfCases.Codes;
        int[] rows = Numerics.Vectors.Where(
            cellOfRow.Length,
            row => People[cellOfRow[row]] == 0 && IsUsed[cellOfRow[row]] && IsComplete[row] && HasCases(counts, row)
        );
        foreach (int row in rows)
            IsUsed[cellOfRow[row]] = false;
        for (int cell = 0; cell < IsUsed.Length; cell++)
            IsUsed[cell] &= HasRow[cell];
        for (int row = 0; row < cellOfRow.Length; row++)
            IsComplete[row] &= IsUsed[cellOfRow[row]];
        for (int row = 0; row < IsCounted.Length; row++)
            IsCounted[row] &= IsUsed[grid.CellOfPeople.Codes[row]];
        if (rows.Length > 0)
            ReportCasesWithoutPeople(rows, counts[0].Name);
    }

    private static bool HasCases(Column[] counts, int row) => Array.Exists(counts, column => column.Values.Span[row] > 0);

    private void ReportCasesWithoutPeople(int[] rows, string name)
    {
        double[] stratumPeople = grid.Strata.Sums(People, IsUsed);
        IEnumerable<int> strata = rows.Select(row => grid.Strata.Codes[grid.CellOfCases.Codes[row]]).Distinct();
        string[] unknown = [.. strata.Where(stratum => stratumPeople[stratum] == 0).Select(stratum => $"'{grid.NameOf(stratum)}'")];
        Message labels =
            unknown.Length > 0 && grid.Names.Length > 0
                ? Message.Of($" No area has people of {Phrase.List(unknown, 5):@names}.")
                : Message.Empty;
        Message problem =
            $"{cases.Table.Source:@file}: '{name:@column}' has no '{people.Name}' behind it in {Phrase.Count(rows.Length, "row"):@count}";
        Message details = $"{Places(rows):@rows}.{labels} Give them their population, or the label of a stratum that has one.";
        bool hasNothingLeft = Cases[0].Where((_, cell) => IsUsed[cell]).Sum() == 0;
        if (hasNothingLeft || cases.Dataset.Options.Missing == MissingPolicy.Error)
            throw new SpatialDataException(Code.CasesWithoutPeople, $"{problem}: {details}");
        cases.Dataset.Options.Warn(Code.CasesWithoutPeople, $"{problem}, left out: {details}");
    }

    /// <summary>Some tables state a stratum's population on only the first of its rows, so these cases stay.</summary>
    private void NoteRowsWithoutPeople(Column counts)
    {
        if (grid.CellOfCases.Count == IsComplete.Length)
            return;
        int[] rows = Numerics.Vectors.Where(
            IsComplete.Length,
            row => IsComplete[row] && people.Values.Span[row] == 0 && counts.Values.Span[row] > 0
        );
        if (rows.Length == 0)
            return;
        cases.Dataset.Options.Note(
            Code.CasesWithoutPeople,
            $"{cases.Table.Source:@file}: '{counts.Name:@column}' has a '{people.Name}' of 0 in {Phrase.Count(rows.Length, "row"):@count}, and was "
                + $"counted with the people of its stratum's other rows: {Places(rows):@rows}. If 0 means unknown, leave the cell empty."
        );
    }

    private Phrase Places(int[] rows) =>
        Phrase.List(
            [.. rows.Select(row => $"{cases.Table.Place(cases.Groups.Rows[row])} ({cases.Dataset.Ids[cases.Groups.Areas[row]]})")],
            5
        );
}
