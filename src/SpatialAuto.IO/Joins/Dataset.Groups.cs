namespace SpatialAuto.IO;

/// <summary>One group of a long table, such as a year.</summary>
public sealed class DatasetGroup
{
    private readonly Func<Dataset> open;

    internal DatasetGroup(string name, Func<Dataset> open)
    {
        Name = name;
        this.open = open;
    }

    /// <summary>The value that its rows share.</summary>
    public string Name { get; }

    /// <summary>Joins the group's rows to the map, as a condition on them would.</summary>
    /// <exception cref="SpatialDataException">The group's ids do not match.</exception>
    public Dataset Open() => open();
}

// The groups of a long table.
public sealed partial class Dataset
{
    private const int MostGroups = 10_000;

    /// <summary>Reads the files once, for groups that share them and, where their areas are the same, their weights.</summary>
    /// <param name="mapPath">The map.</param>
    /// <param name="column">The column of the table, or else of the map, whose values name the groups.</param>
    /// <param name="options">As for <see cref="Open(string, DatasetOptions)"/>.</param>
    /// <returns>The groups, in ascending order of their numbers or names.</returns>
    /// <exception cref="SpatialDataException">A file cannot be used, or there are no groups or over 10,000.</exception>
    public static IReadOnlyList<DatasetGroup> OpenGroups(string mapPath, string column, DatasetOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(column);
        options = NoticeRecord.Attach(options);
        DatasetFiles files = DatasetFiles.Read(mapPath, options);
        TableColumn source = Table.Find(column, files.Tables) ?? throw Table.UnknownColumn(column, files.Tables);
        RowFilter[] filters = Array.FindAll(files.Parse(options.Where), filter => filter.Column.Table == source.Table);
        string[] otherConditions = ConditionsBesides(source, options, files);
        ILookup<bool, string> cells = Enumerable
            .Range(0, source.Table.RowCount)
            .Where(row => RowFilter.KeepAll(filters, row))
            .Select(source.Text)
            .ToLookup(text => text.Length == 0);
        if (cells[true].Count() is > 0 and var blank)
        {
            options.Warn(
                Code.RecordsLeftOut,
                $"{source.Table.Source:@file}: {Phrase.Count(blank, "row"):@count} with no '{column:@column}' left out."
            );
        }
        string[] names =
        [
            .. cells[false]
                .Distinct()
                .DistinctBy(CellText.IdKey)
                .OrderBy(name => NumberText.Read(name, '.'))
                .ThenBy(name => name, StringComparer.Ordinal),
        ];
        if (names.Length is 0 or > MostGroups)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"'{column:@column}' has {names.Length:@count:N0} groups; there must be from 1 to {MostGroups:@limit:N0}."
            );
        }
        return Require.Frozen(names.Select(name => new DatasetGroup(name, () => Open(files, [.. otherConditions, $"{column}={name}"]))));
    }

    /// <summary>The same files under another condition, which replaces those on its column: another year, say.</summary>
    /// <param name="condition"><c>COL=V</c>.</param>
    /// <returns>The other group. <see cref="Align"/> brings its columns to this one's areas.</returns>
    /// <exception cref="SpatialDataException">No row meets the condition.</exception>
    public Dataset InGroup(string condition)
    {
        TableColumn column = RowFilter.Parse(Require.NotNull(condition), files.Tables).Column;
        return Open(files, [.. ConditionsBesides(column, options, files), condition]);
    }

    /// <summary>Whether a condition of the form <c>COL=V</c> is one of those that picked this dataset's rows.</summary>
    /// <exception cref="SpatialDataException">No row meets the condition.</exception>
    public bool IsGroup(string condition) => filters.Any(RowFilter.Parse(Require.NotNull(condition), files.Tables).IsSame);

    /// <summary>Whether any of the rows in use meets a condition.</summary>
    internal bool HasRowWhere(string condition)
    {
        RowFilter filter = RowFilter.Parse(condition, files.Tables);
        IEnumerable<int> rows = JoinOf(filter.Column) is { } joined
            ? joined.Groups?.Rows ?? joined.Rows.Where(row => row >= 0)
            : Enumerable.Range(0, Ids.Count).SelectMany(Map.RecordsOf);
        return rows.Any(filter.Keeps);
    }

    private static string[] ConditionsBesides(TableColumn column, DatasetOptions options, DatasetFiles files) =>
        [.. options.Where.Where(condition => files.Parse(condition)[0].Column != column)];
}
