using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>Looks at a dataset's other columns for a step that a variable seems to lack: a population, or strata.</summary>
internal sealed class ColumnAdvice(Dataset dataset)
{
    // A look at a few areas and columns keeps the cost apart from the size of the table.
    private const int AreasTried = 200;
    private const int ColumnsTried = 30;

    // Among fewer areas, chance alone can give such a correlation.
    private const int FewestAreas = 20;
    private const double CloseCorrelation = 0.75;

    private bool hasSoughtStrata;

    private int[] Areas => field ??= Vectors.Where(dataset.Ids.Count, area => area % (1 + dataset.Ids.Count / AreasTried) == 0);

    /// <summary>The columns that could be populations, at the areas that are tried.</summary>
    private Column[] Candidates =>
        field ??= [.. dataset.Tables.SelectMany(table => table.Columns.Take(ColumnsTried)).Select(AsPopulation).OfType<Column>()];

    public void NoteBareCounts(Variable variable)
    {
        double[] counts = Vectors.Pick(variable.Values.Span, Areas);
        int[] known = Vectors.Where(counts.Length, index => !double.IsNaN(counts[index]));
        if (known.Length < FewestAreas || !Array.TrueForAll(known, index => double.IsInteger(counts[index]) && counts[index] >= 0))
            return;
        double Tracking(Column people)
        {
            int[] both = Array.FindAll(known, index => !double.IsNaN(people.Values.Span[index]));
            double[] own = Vectors.Pick<double>(counts, both);
            double[] sizes = Vectors.Pick(people.Values.Span, both);
            bool fits = both.Length >= FewestAreas && own.Zip(sizes).All(pair => pair.First <= pair.Second) && 2 * own.Sum() <= sizes.Sum();
            return fits && !Vectors.AllEqual(own) && !Vectors.AllEqual(sizes) ? Ranks.Correlation(own, sizes) : 0;
        }
        string[] likely = [.. Candidates.Where(people => Tracking(people) >= CloseCorrelation).Select(people => people.Name)];
        if (likely.Length == 0)
            return;
        dataset.Options.Note(
            Code.CountsFollowPopulation,
            $"'{variable.Name:@variable}' holds counts that follow {Phrase.List(likely, 3):@names}, so its clusters may only be those of population. "
                + $"For a rate, give {Setting.Per.To(likely[0])}."
        );
    }

    public void NoteCrudeRates(RowCells cells)
    {
        if (hasSoughtStrata)
            return;
        hasSoughtStrata = true;
        RowGroups groups = cells.Groups;
        IEnumerable<int[]> rowsByArea = Vectors
            .Where(groups.Rows.Length, index => groups.Areas[index] < AreasTried)
            .GroupBy(index => groups.Areas[index], (_, indexes) => indexes.Select(index => groups.Rows[index]).ToArray());
        if (StrataColumns.Find(cells.Table, rowsByArea) is { } strata)
        {
            dataset.Options.Note(
                Code.CrudeRates,
                $"The summed rates are crude. To adjust them for {strata:@names}, give {Setting.Strata.To(strata)}."
            );
        }
    }

    /// <summary>Null unless the column is whole and positive wherever it is known.</summary>
    private Column? AsPopulation(TableColumn column)
    {
        bool isOfJoin = column.Table == dataset.Join?.Table;
        if (
            (isOfJoin && dataset.Join?.Groups is not null)
            || ColumnSummary.HasIdName(column)
            || ColumnSummary.HasCoordinateName(column)
            || !column.Table.IsUnique(column.Name)
        )
        {
            return null;
        }
        double[] numbers = new double[Areas.Length];
        foreach ((int index, int area) in Areas.Index())
        {
            int row = isOfJoin && dataset.Join is { } join ? join.Rows[area] : dataset.Map.RecordsOf(area).First();
            string text = row < 0 ? "" : column.Text(row);
            numbers[index] = column.IsMissing(text) ? double.NaN : NumberText.Read(text, '.') ?? 0;
            if (!double.IsNaN(numbers[index]) && !(numbers[index] > 0 && double.IsInteger(numbers[index])))
                return null;
        }
        return new(column.Name, numbers);
    }
}
