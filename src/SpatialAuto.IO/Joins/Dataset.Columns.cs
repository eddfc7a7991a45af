using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

// The columns, as one entry for each area.
public sealed partial class Dataset
{
    /// <summary>Gives a note for each mark for missing or zero that has matched no cell. Call it after the columns are read.</summary>
    public void NoteUnusedMarks()
    {
        void Note(Setting setting, IEnumerable<string> marks)
        {
            foreach (string mark in marks.Distinct().Where(mark => !Tables.Any(table => table.MarksMet.ContainsKey(mark))))
                options.Note(Code.UnusedOption, $"{setting.To(mark)} matches no cell that was read from {Tables[0].Source:@file}.");
        }
        Note(Setting.MissingMarks, Tables.SelectMany(table => table.Options.MissingMarks));
        Note(Setting.ZeroMarks, Tables.SelectMany(table => table.Options.ZeroMarks));
    }

    /// <summary>A column of the table, or else of the map, as one number for each area with NaN where it is missing.</summary>
    /// <remarks>With <see cref="DatasetOptions.Aggregate"/>, the table's columns are aggregated, and <c>count</c> is the number of rows.</remarks>
    /// <exception cref="SpatialDataException">There is no such column, or it holds text.</exception>
    public Column Numbers(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (RowCounts(name) is { } counts)
            return new(name, counts);
        TableColumn column = Find(name);
        if (JoinOf(column) is not { } joined)
            return new(name, Map.Numbers(name));
        SummedRows? summed = column.Table == join?.Table ? Records : Populations;
        return new(name, summed?.Values(column) ?? column.Numbers(joined.Rows));
    }

    /// <summary>A column of text, true and false, or codes as categories, for join counts or as a covariate.</summary>
    /// <exception cref="SpatialDataException">There is no such column, or an area's records disagree.</exception>
    public Column Categories(string name) => Column.FromCategories(name, CategoryTexts(name));

    internal Message AdviceOnGaps(string name) =>
        Tables.SelectMany(table => table.Matches(name)).FirstOrDefault()?.AdviceOnGaps ?? Message.Empty;

    private string?[] CategoryTexts(string name)
    {
        TableColumn column = Find(Require.NotNull(name));

        // A zone or a grade may well be called X, which among numbers marks a missing one.
        bool isText = HoldsText(name);
        string? CategoryOf(int row)
        {
            string text = column.Text(row);
            bool isMissing = column.IsMissing(text) && !(isText && text is "X" or "x" && !column.Table.Options.MissingMarks.Contains(text));
            return isMissing ? null
                : isText || NumberText.PlainDecimals(text) is not > 0 ? text
                : text.TrimEnd('0').TrimEnd('.');
        }
        TableJoin? joined = JoinOf(column);
        ILookup<int, int>? grouped = joined?.Groups?.Areas.Zip(joined.Groups.Rows).ToLookup(pair => pair.First, pair => pair.Second);
        string? OfArea(int area)
        {
            IEnumerable<int> rows = joined is null
                ? Map.RecordsOf(area)
                : grouped?[area] ?? (joined.Rows[area] < 0 ? [] : [joined.Rows[area]]);
            string[] stated = [.. rows.Select(CategoryOf).OfType<string>().Distinct()];
            return stated.Length <= 1
                ? stated.FirstOrDefault()
                : throw new SpatialDataException(
                    Code.ConflictingRecords,
                    $"{column.Table.Source:@file}: the records of area {Ids[area]:@id} disagree on '{name:@column}' ({stated[0]} and {stated[1]})."
                );
        }
        return [.. Enumerable.Range(0, Ids.Count).Select(OfArea)];
    }

    /// <summary>Whether a column holds words alone, other than true and false.</summary>
    /// <exception cref="SpatialDataException">There is no such column.</exception>
    public bool HoldsText(string name) =>
        RowCounts(Require.NotNull(name)) is null
        && Find(name) is var column
        && column.Census(Enumerable.Range(0, column.Table.RowCount)) is (0, > 0)
        && !column.HoldsTruths;

    /// <summary>A column as text, such as the areas' names.</summary>
    /// <exception cref="SpatialDataException">There is no such column.</exception>
    public IReadOnlyList<string> Texts(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Texts(Find(name));
    }

    private string[] Texts(TableColumn column) =>
        JoinOf(column) is { } joined
            ? Array.ConvertAll(joined.Rows, row => row < 0 ? "" : column.Text(row))
            : [.. Ids.Select((_, area) => column.Text(Map.RecordsOf(area).First()))];

    /// <summary>Whether the table or the map has a column with this label.</summary>
    public bool HasColumn(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return Table.Find(name, Tables) is not null || RowCounts(name) is not null;
    }

    /// <summary>
    /// The numeric columns of the table, or without one of the map, except ids, coordinates, conditions and the given ones.
    /// </summary>
    /// <exception cref="SpatialDataException">None is left.</exception>
    public IReadOnlyList<string> ValueColumns(params IEnumerable<string> except)
    {
        if (options.Aggregate == Aggregation.Count)
            return [RowGroups.CountColumn];
        Table table = Tables[0];
        string[] idParts = $"{options.Id},{options.DataId},{string.Join(',', options.Strata)}".Split(
            ',',
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        string?[] roles =
        [
            options.Id,
            options.DataId,
            .. idParts,
            options.Map.X,
            options.Map.Y,
            options.DataX,
            options.DataY,
            .. options.Strata,
            .. except,
        ];
        HashSet<TableColumn?> taken = [.. roles.OfType<string>().Select(table.Find), .. filters.Select(filter => filter.Column)];
        int[] rows = join is null
            ? [.. Enumerable.Range(0, Ids.Count).SelectMany(Map.RecordsOf)]
            : join.Groups?.Rows ?? Array.FindAll(join.Rows, row => row >= 0);
        List<string> names = [];
        List<string> keys = [];
        TableColumn[] free = [.. table.Columns.Where(column => !taken.Contains(column))];
        bool[] isNumeric = new bool[free.Length];

        // A column with a stray word is included, so that the word is reported rather than the column skipped.
        Work.ForRanges(
            free.Length,
            64,
            options,
            (start, end) =>
            {
                for (int i = start; i < end; i++)
                    isNumeric[i] = free[i].IsMostlyNumbers(rows);
            }
        );
        foreach (TableColumn column in free.Where((_, index) => isNumeric[index]))
        {
            string name = column.Labels.FirstOrDefault(table.IsUnique) ?? column.Name;
            (ColumnSummary.HasIdName(column) || ColumnSummary.HasCoordinateName(column) ? keys : names).Add(name);
        }
        if (keys.Count > 0)
        {
            options.Note(
                Code.ColumnsSkipped,
                $"{table.Source:@file}: not taken as values, since their names suggest ids or coordinates: {Phrase.List(keys):@names}."
            );
        }
        return names.Count > 0
            ? names
            : throw new SpatialDataException(Code.NoValueColumns, $"{table.Source:@file} has no numeric column to use as a value.");
    }

    /// <summary>A column of amounts to test: <see cref="Numbers"/>, with 0 for the missing under <see cref="MissingPolicy.Zero"/>.</summary>
    /// <exception cref="SpatialDataException">There is no such column, or it holds text.</exception>
    public Column Values(string name) => Policies.Filled(Numbers(name), options.Missing ?? MissingPolicy.Drop, options);

    /// <summary>For a column of means, the number of values behind each, which is its population. Otherwise null.</summary>
    /// <exception cref="SpatialDataException">There is no such column, or it holds text.</exception>
    public Column? PopulationsOf(string name) =>
        RowCounts(Require.NotNull(name)) is null
        && Find(name) is var column
        && join is { Groups: { Kind: Aggregation.Mean } groups }
        && column.Table == join.Table
            ? new(RowGroups.CountColumn, groups.ValueCounts(column))
            : null;

    /// <summary>The variable with each column called by its readable label, where a header row has one beside a code like D320101.</summary>
    /// <param name="variable">A variable made of this dataset's columns.</param>
    /// <returns>The same values under those names.</returns>
    public Variable WithLabels(Variable variable)
    {
        Column? Labeled(Column? column) => column is null ? null : column with { Name = LabelOf(column.Name) };
        return Require.NotNull(variable) with
        {
            Name = LabelOf(variable.Name),
            Per = Labeled(variable.Per),
            Populations = Labeled(variable.Populations),
            StandardErrors = Labeled(variable.StandardErrors),
            AtRisk = Labeled(variable.AtRisk),
            Covariates = [.. variable.Covariates.Select(Labeled).OfType<Column>()],
            With = [.. variable.With.Select(Labeled).OfType<Column>()],
            Logarithms = [.. variable.Logarithms.Select(LabelOf)],
        };
    }

    private string LabelOf(string name)
    {
        static bool IsCode(string label) =>
            label.Any(char.IsAsciiDigit) && label.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '-');
        TableColumn? column = Table.Find(Require.NotNull(name), Tables);
        return column is null || !IsCode(name)
            ? name
            : column.Labels.FirstOrDefault(label => !IsCode(label) && column.Table.IsUnique(label)) ?? name;
    }

    /// <summary>A column of another group of the same files, for this one's areas, with NaN for those that the other lacks.</summary>
    /// <exception cref="SpatialDataException">The column does not have one entry for each of the other's areas.</exception>
    public Column Align(Column column, Dataset source)
    {
        Vectors.RequireLength(Require.NotNull(column).Values.Length, Require.NotNull(source).Ids.Count, $"values of '{column.Name}'");
        Dictionary<string, double> byId = source.Ids.Zip(column.Values.ToArray()).ToDictionary();
        return column with { Values = Ids.Select(id => byId.GetValueOrDefault(id, double.NaN)).ToArray() };
    }

    internal double[]? RowCounts(string name) =>
        name == RowGroups.CountColumn
        && join?.Groups is { } groups
        && (groups.Kind == Aggregation.Count || Table.Find(name, Tables) is null)
            ? groups.RowCounts()
            : null;
}
