namespace SpatialAuto.IO;

/// <summary>The populations that come from a table of their own.</summary>
internal sealed class PopulationTable
{
    public PopulationTable(RowCells cells, VariableOptions options)
    {
        InvalidOptionException.ThrowUnless(
            options is { Per: not null, Populations: null, StandardErrors: null },
            Code.ConflictingOptions,
            $"{Setting.PopulationData} needs its column of populations as {Setting.Per}, without {Setting.Populations} or {Setting.StandardErrors}."
        );
        Cells = cells;
        Name = options.Per;
        People = cells.Sizes(Name);
    }

    public RowCells Cells { get; }
    public string Name { get; }

    /// <summary>Each row's population.</summary>
    public double[] People { get; }

    /// <summary>Marks the rows whose people count: neither totals, nor repeats of a population.</summary>
    /// <param name="strata">Each row's area and stratum.</param>
    /// <param name="isPlainLabel">Whether the cases show that a label is no total.</param>
    public bool[] Counted(RowKeys strata, Func<TotalLabel, bool>? isPlainLabel = null)
    {
        var people = new SummedColumn(Cells.Table.Column(Name), People, IsPopulation: true);

        // Among the cases, a total's population need not add up, and the cases have told what it is.
        bool[] isDetail = Cells.Rows.Totals.Others([people], isPlainLabel, mayDoubt: !Cells.Dataset.Files.HasPopulationsAmongCases);
        if (RepeatedPopulation.Find(Cells.Rows.Labeled, strata, people, isDetail) is not { } repeats)
            return isDetail;
        if (Cells.Dataset.Files.HasPopulationsAmongCases)
            return repeats.FirstRows();

        // Rows that differ, as by year, are person-years. Rows that differ in nothing are copies.
        Message outcome = repeats.Across is null
            ? Message.Of($"and counts once.")
            : Message.Of($"and was summed, as is right for years. If those are the same people at one time, keep one of the rows.");
        Cells.Dataset.Options.Note(Code.RepeatedPopulation, $"{repeats.Describe()}, {outcome}");
        return repeats.Across is null ? repeats.FirstRows() : isDetail;
    }

    /// <summary>Each area's population, which is unknown if it has no row or a part of it is missing.</summary>
    public Column ByArea()
    {
        RowKeys areas = Cells.Rows.Labeled.Areas;
        bool[] isCounted = Counted(areas);
        bool[] hasRow = areas.Any(row => isCounted[row]);
        return new(Name, areas.Sums(People, isCounted).Select((sum, area) => hasRow[area] ? sum : double.NaN).ToArray());
    }
}
