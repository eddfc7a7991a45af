using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

/// <summary>Rows that are to be summed by area, with the columns that tell an area's rows apart. Each is read once.</summary>
internal sealed class LabeledRows(Table table, int[] rows, RowKeys areas)
{
    // Single years of age, with their bands, stay below this.
    private const int MostLabels = 150;

    // Tables put their classes before their figures, and have few of them.
    private const int ColumnsTried = 50;
    private const int MostClasses = 8;

    private readonly Dictionary<TableColumn, LabelColumn> read = [];

    public Table Table => table;
    public int[] Rows => rows;
    public RowKeys Areas => areas;

    /// <summary>The columns that sort an area's rows into a few classes, such as sex, year or cause.</summary>
    public LabelColumn[] Classes =>
        field ??= [
            .. table
                .Columns.Take(ColumnsTried)
                .Where(column => table.IsUnique(column.Name))
                .Select(column => read.GetValueOrDefault(column) ?? LabelColumn.TryRead(column, rows, MostLabels))
                .OfType<LabelColumn>()
                .Where(IsClass)
                .Take(MostClasses),
        ];

    public LabelColumn Labels(TableColumn column)
    {
        if (!read.TryGetValue(column, out LabelColumn? labels))
        {
            labels = LabelColumn.TryRead(column, rows, int.MaxValue) ?? throw new System.Diagnostics.UnreachableException();
            read[column] = labels;
        }
        return labels;
    }

    /// <summary>The groups of an area's rows that agree in some columns.</summary>
    public RowKeys KeysOf(IEnumerable<TableColumn> columns) => areas.With(columns.Select(column => Labels(column).Keys));

    public LabeledRows Subset(int[] indexes)
    {
        var oneGroup = new RowKeys(new int[indexes.Length], 1);
        RowKeys renumbered = new RowKeys(Vectors.Pick<int>(areas.Codes, indexes), areas.Count).With(oneGroup);
        return new(table, Vectors.Pick<int>(rows, indexes), renumbered);
    }

    private bool IsClass(LabelColumn column)
    {
        if (areas.Determines(column.Keys))
            return false;
        read[column.Column] = column;
        if (!column.Labels.All(label => column.Column.IsMissing(label) || NumberText.StandsForNumber(label)))
            return true;

        // Small counts have few values too, but only a code has most of its values in most areas.
        int areasWithRows = areas.Any(_ => true).Count(hasRow => hasRow);
        return 2L * areas.With(column.Keys).Count > (long)areasWithRows * column.Labels.Length;
    }
}
