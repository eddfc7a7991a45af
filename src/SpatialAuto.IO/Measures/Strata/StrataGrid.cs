namespace SpatialAuto.IO;

/// <summary>The grid of areas by strata. A cell is an area and a stratum that some row of cases or of populations has.</summary>
internal sealed class StrataGrid
{
    /// <param name="cases">The rows of cases.</param>
    /// <param name="people">The rows of populations, if they are others.</param>
    public StrataGrid(RowCells cases, RowCells? people)
    {
        Names = cases.Rows.StrataNames;
        LabelColumn[] ofRows = Array.ConvertAll(Names, name => LabelsOf(name, cases, people));
        var areas = new RowKeys([.. cases.Groups.Areas, .. people?.Groups.Areas ?? []], cases.Groups.AreaCount);
        RowKeys strata = new RowKeys(new int[areas.Codes.Length], 1).With(ofRows.Select(labels => labels.Keys));
        RowKeys cells = areas.With(strata);
        int caseRows = cases.Groups.Rows.Length;
        CellOfCases = people is null ? cells : cells with { Codes = cells.Codes[..caseRows] };
        CellOfPeople = people is null ? cells : cells with { Codes = cells.Codes[caseRows..] };
        Areas = areas with { Codes = cells.ByGroup(areas) };
        Strata = strata with { Codes = cells.ByGroup(strata) };
        Columns = Array.ConvertAll(ofRows, labels => labels with { Keys = labels.Keys with { Codes = strata.ByGroup(labels.Keys) } });
    }

    /// <summary>The columns of the strata, as the options name them.</summary>
    public string[] Names { get; }

    /// <summary>Those columns, with one entry for each stratum.</summary>
    public LabelColumn[] Columns { get; }

    /// <summary>The cell of each row of cases.</summary>
    public RowKeys CellOfCases { get; }

    /// <summary>The cell of each row of populations.</summary>
    public RowKeys CellOfPeople { get; }

    /// <summary>Each cell's area.</summary>
    public RowKeys Areas { get; }

    /// <summary>Each cell's stratum.</summary>
    public RowKeys Strata { get; }

    public string NameOf(int stratum) => string.Join(" / ", Columns.Select(column => column.Labels[column.Keys.Codes[stratum]]));

    /// <summary>A column that is missing in the rows that lack a label.</summary>
    public Column Stated(RowKeys cellOfRows)
    {
        double[] ofStrata = new double[Strata.Count];
        for (int stratum = 0; stratum < ofStrata.Length; stratum++)
        {
            if (Columns.Any(column => column.Labels[column.Keys.Codes[stratum]].Length == 0))
                ofStrata[stratum] = double.NaN;
        }
        return new(string.Join(',', Names), Array.ConvertAll(cellOfRows.Codes, cell => ofStrata[Strata.Codes[cell]]));
    }

    private static LabelColumn LabelsOf(string name, RowCells cases, RowCells? people)
    {
        TableColumn column = cases.Dataset.Find(name);
        InvalidOptionException.ThrowUnless(
            column.Table == cases.Table,
            Code.ConflictingOptions,
            $"{Setting.Strata} takes columns of {cases.Table.Source:@file}, and '{column.Name:@column}' is one of {(people is null ? "the map" : column.Table.Source)}."
        );
        LabelColumn labels = cases.Rows.Labeled.Labels(column);
        if (people is null)
            return labels;
        TableColumn twin =
            people.Table.Find(name)
            ?? throw new SpatialDataException(
                Code.UnknownColumn,
                $"{Table.UnknownColumn(name, people.Table).Text} Both tables need each column of {Setting.Strata}, under one name."
            );
        return labels.Concat(people.Rows.Labeled.Labels(twin));
    }
}
