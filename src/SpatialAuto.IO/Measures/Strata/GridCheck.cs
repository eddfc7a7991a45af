using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>Looks over the grid of areas by strata for shapes of table that would give wrong expected counts.</summary>
/// <param name="grid">The cells.</param>
/// <param name="counts">Their cases and people.</param>
/// <param name="people">The rows that state the populations.</param>
/// <param name="per">Their column.</param>
internal sealed class GridCheck(StrataGrid grid, StrataCounts counts, RowCells people, string per)
{
    // One or two absent rows are what a table with empty strata looks like.
    private const int FewestAbsent = 3;

    // Where chance gives this many cells without cases, it gives none only once in twenty times.
    private const double TellingZeros = 3;

    // Chance leaves an area that expects this many cases without any once in three million times.
    private const double TellingCases = 15;

    private const int Shown = 5;

    private readonly int[][] cellsOfAreas = StatedCells(grid, counts);
    private readonly Dataset dataset = people.Dataset;
    private readonly string source = people.Table.Source;

    private Message Remedy =>
        $"give the '{per:@column}' of every stratum {(people.Rows == dataset.Populations ? "in" : "with")} {Setting.PopulationData}";
    private Message LostPeople => $"If rows without cases were dropped, their people are lost and the ratios are wrong: {Remedy}.";

    /// <param name="expected">Each cell's expected cases.</param>
    public void Run(double[] expected)
    {
        if (grid.Names.Length == 0)
            return;
        var labels = new StrataLabels(grid, cellsOfAreas);
        foreach (UnevenLabels uneven in labels.Uneven)
            uneven.Report(source, dataset.Options);
        ReportAbsent(labels, expected);
        ReportFlatPopulations();
    }

    /// <summary>With a table of populations, an area without rows has no cases. But the table of cases may not cover it.</summary>
    public void ReportAreasWithoutCases(RowCells cases, double[] expected)
    {
        bool[] hasRow = cases.Rows.Labeled.Areas.Any(_ => true);
        int[] empty = Vectors.Where(hasRow.Length, area => !hasRow[area] && expected[area] > 0);
        string[] unlikely = [.. empty.Where(area => expected[area] > TellingCases).Select(area => dataset.Ids[area])];
        string[] listed = unlikely.Length > 0 ? unlikely : Array.ConvertAll(empty, area => dataset.Ids[area]);
        if (listed.Length == 0)
            return;
        Message problem = $"{cases.Table.Source:@file} has no row for {Phrase.Count(listed.Length, "area"):@count} with people";
        Message remedy = $"{Phrase.List(listed, Shown):@areas}. If it does not cover them, leave them out of the map or of {source}.";
        if (unlikely.Length > 0)
            dataset.Options.Warn(Code.AbsentStrata, $"{problem}, taken as 0 though each expects over {TellingCases} cases: {remedy}");
        else
            dataset.Options.Note(Code.AbsentStrata, $"{problem}, taken as 0: {remedy}");
    }

    /// <summary>A stratum that is summed from rows by sex, say, loses people just the same if its rows without cases were dropped.</summary>
    /// <param name="cases">Each row's cases.</param>
    /// <param name="populations">Each row's people.</param>
    /// <param name="expected">Each cell's expected cases.</param>
    public void ReportAbsentParts(Column cases, double[] populations, double[] expected)
    {
        RowKeys cells = grid.CellOfCases;
        if (cells.Count == populations.Length || counts.HasRepeats)
            return;
        int[] rows = Vectors.Where(populations.Length, row => counts.IsComplete[row]);
        if (rows.Any(row => cases.Values.Span[row] == 0 || populations[row] == 0))
            return;
        double Rate(int row) => expected[cells.Codes[row]] / counts.People[cells.Codes[row]];
        if (rows.Sum(row => Math.Exp(-populations[row] * Rate(row))) < TellingZeros)
            return;
        IEnumerable<LabelColumn> classes = people.Rows.Labeled.Classes.Where(each => each.Name != cases.Name && each.Name != per);
        foreach (LabelColumn labels in classes.Where(each => !cells.Determines(each.Keys)))
        {
            long full = (long)counts.IsUsed.Count(isUsed => isUsed) * rows.DistinctBy(row => labels.Keys.Codes[row]).Count();
            long absent = full - rows.DistinctBy(row => (cells.Codes[row], labels.Keys.Codes[row])).Count();

            // Labels that most strata lack, such as those of smaller districts, are not due in all.
            if (absent < FewestAbsent || 2 * absent > full)
                continue;
            dataset.Options.Warn(
                Code.AbsentStrata,
                $"{source:@file}: the strata lack {Phrase.Count(absent, "row"):@count} of some '{labels.Name:@name}', and no row has 0 cases. {LostPeople}"
            );
            return;
        }
    }

    private static int[][] StatedCells(StrataGrid grid, StrataCounts counts)
    {
        Column stated = grid.Stated(new(Vectors.Range(counts.HasRow.Length), counts.HasRow.Length));
        bool IsStated(int cell) => counts.HasRow[cell] && !double.IsNaN(stated.Values.Span[cell]);
        return Array.ConvertAll(grid.Areas.Members(), cells => Array.TrueForAll(cells, IsStated) ? cells : Array.FindAll(cells, IsStated));
    }

    private void ReportAbsent(StrataLabels labels, double[] expected)
    {
        long absent = 0;
        List<string> examples = [];
        foreach ((int area, int[] cells) in cellsOfAreas.Index())
        {
            int count = labels.CountAbsent(cells);
            absent += count;
            if (count > 0 && examples.Count < Shown)
                examples.Add($"{dataset.Ids[area]} ('{grid.NameOf(labels.FirstAbsent(cells))}')");
        }
        if (absent == 0)
            return;

        int[] peopled = Vectors.Where(expected.Length, cell => expected[cell] > 0);
        bool hasZero = peopled.Any(cell => counts.Cases[0][cell] == 0);
        double likelyZeros = peopled.Sum(cell => Math.Exp(-expected[cell]));
        Message problem =
            $"{source:@file} has no row for {Phrase.Count(absent, "pair"):@count} of an area and a stratum, such as {Phrase.List(examples):@names}";
        if (absent >= FewestAbsent && !hasZero && likelyZeros >= TellingZeros)
        {
            dataset.Options.Warn(Code.AbsentStrata, $"{problem}, and no stratum has 0 cases. {LostPeople}");
        }
        else
        {
            dataset.Options.Note(Code.AbsentStrata, $"{problem}. They were taken as empty. If people live there, {Remedy}.");
        }
    }

    private void ReportFlatPopulations()
    {
        double[] populations = counts.GreatestPopulations();
        var alike = new RowKeys(new int[grid.Strata.Count], 1);
        if (IsFlatWithin(alike, populations))
        {
            dataset.Options.Warn(
                Code.RepeatedPopulation,
                $"{source:@file}: areas have the same '{per:@column}' in every stratum, so nothing is adjusted for {Phrase.And(grid.Names)}. "
                    + $"If it is the area's total, give each stratum's own with {Setting.PopulationData}."
            );
            return;
        }
        if (grid.Columns.Length == 1)
            return;
        foreach (LabelColumn column in grid.Columns)
        {
            if (!IsFlatWithin(alike.With(grid.Columns.Except([column]).Select(other => other.Keys)), populations))
                continue;
            dataset.Options.Note(
                Code.RepeatedPopulation,
                $"{source:@file}: '{per:@column}' is the same for each '{column.Name:@name}', so nothing is adjusted for that. This is right for years. "
                    + $"Otherwise give each stratum's own with {Setting.PopulationData}."
            );
        }
    }

    /// <summary>Whether in most areas, and in more than one, the strata of each group all have one population.</summary>
    private bool IsFlatWithin(RowKeys groupOfStrata, double[] populations)
    {
        int[] lastArea = new int[groupOfStrata.Count];
        Array.Fill(lastArea, -1);
        double[] lastPopulation = new double[groupOfStrata.Count];
        int compared = 0;
        int flat = 0;
        foreach ((int area, int[] cells) in cellsOfAreas.Index())
        {
            bool isCompared = false;
            bool differs = false;
            foreach (int cell in cells)
            {
                if (populations[cell] == 0)
                    continue;
                int group = groupOfStrata.Codes[grid.Strata.Codes[cell]];
                isCompared |= lastArea[group] == area;
                differs |= lastArea[group] == area && lastPopulation[group] != populations[cell];
                lastArea[group] = area;
                lastPopulation[group] = populations[cell];
            }
            compared += isCompared ? 1 : 0;
            flat += isCompared && !differs ? 1 : 0;
        }
        return flat > 1 && 2 * flat > compared;
    }
}
