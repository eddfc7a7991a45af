namespace SpatialAuto.IO;

/// <summary>Which labels the areas use, and so which strata each of them should have.</summary>
internal sealed class StrataLabels
{
    private readonly StrataGrid grid;

    // A column such as the region has one label in each area, which then needs only the strata of that label: its family.
    private readonly RowKeys families;
    private readonly int[][] dueByFamily;
    private readonly bool[] isDue;

    public StrataLabels(StrataGrid grid, int[][] cellsOfAreas)
    {
        this.grid = grid;
        int areaCount = cellsOfAreas.Count(cells => cells.Length > 0);
        isDue = new bool[grid.Strata.Count];
        foreach (int[] cells in cellsOfAreas)
        {
            foreach (int cell in cells)
                isDue[grid.Strata.Codes[cell]] = true;
        }
        families = new(new int[grid.Strata.Count], 1);
        foreach (LabelColumn column in grid.Columns)
        {
            int[][] areasOfLabels = AreasOfLabels(column, cellsOfAreas);
            if (areasOfLabels.Sum(areas => areas.Length) == areaCount)
                families = families.With(column.Keys);
            else if (UnevenLabels.Find(column, areasOfLabels, areaCount) is { } uneven)
                Uneven.Add(uneven);
        }

        // Labels that stand in for each other are reported as that, and not again as absent.
        for (int stratum = 0; stratum < isDue.Length; stratum++)
            isDue[stratum] &= !Uneven.Exists(uneven => uneven.Involves(uneven.Column.Keys.Codes[stratum]));
        dueByFamily = Array.ConvertAll(families.Members(), strata => Array.FindAll(strata, stratum => isDue[stratum]));
    }

    public List<UnevenLabels> Uneven { get; } = [];

    /// <summary>The number of strata that an area with these cells lacks. One that has no cells is a missing area.</summary>
    public int CountAbsent(int[] cells) => cells.Length == 0 ? 0 : Due(cells).Length - cells.Count(cell => isDue[grid.Strata.Codes[cell]]);

    public int FirstAbsent(int[] cells) => Due(cells).Except(cells.Select(cell => grid.Strata.Codes[cell])).First();

    private int[] Due(int[] cells) => dueByFamily[families.Codes[grid.Strata.Codes[cells[0]]]];

    private int[][] AreasOfLabels(LabelColumn column, int[][] cellsOfAreas)
    {
        List<int>[] areas = Array.ConvertAll(column.Labels, _ => new List<int>());
        for (int area = 0; area < cellsOfAreas.Length; area++)
        {
            foreach (int cell in cellsOfAreas[area])
            {
                List<int> users = areas[column.Keys.Codes[grid.Strata.Codes[cell]]];
                if (users.Count == 0 || users[^1] != area)
                    users.Add(area);
            }
        }
        return Array.ConvertAll(areas, users => users.ToArray());
    }
}
