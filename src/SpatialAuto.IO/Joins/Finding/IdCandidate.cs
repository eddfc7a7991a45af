using System.Globalization;

namespace SpatialAuto.IO;

/// <summary>A column that might hold ids, with what its values look like.</summary>
internal sealed class IdCandidate
{
    // Counts, ages and ranks mostly have fewer digits than this, and match each other by chance.
    private const int FewestCodeDigits = 4;

    // Ids come first in a wide table, or are called ids.
    private const int ColumnsTried = 100;

    private readonly Dictionary<string, IdIndex> indexes = [];
    private int? usualDigits;

    public IdCandidate(TableColumn column, string name)
    {
        Column = column;
        Name = name;
        IEnumerable<string> cells = Enumerable.Range(0, column.Table.RowCount).Select(column.Text);
        Values = [.. cells.Distinct().Where(text => text.Length > 0 && !(column.IsMissing(text) && !text.Any(char.IsLetter)))];
        string[] stated = Array.FindAll(Values, text => !column.IsMissing(text));
        IsText = 2 * stated.Count(text => !NumberText.StandsForNumber(text)) > stated.Length;
        bool isPadded = stated.Any(text => text is ['0', >= '0' and <= '9', ..]);
        string[] keys = IsText ? [] : Array.ConvertAll(stated, CellText.IdKey);
        Numbers = [.. keys.Select(AsWhole).OfType<long>()];
        bool isLong = keys.Length > 0 && keys.All(key => key.Length >= FewestCodeDigits && CellText.IsDigits(key));
        HasIdName = ColumnSummary.HasIdName(column);
        IsRowNumber = !isPadded && AreSerial(Numbers);
        LooksLikeIds = !IsRowNumber && (IsText || isPadded || isLong || HasIdName);
    }

    public TableColumn Column { get; }

    /// <summary>The name that an option would give.</summary>
    public string Name { get; }

    /// <summary>Its different values.</summary>
    public string[] Values { get; }

    /// <summary>Those that are whole numbers, unless it is text.</summary>
    public long[] Numbers { get; }
    public bool IsText { get; }
    public bool HasIdName { get; }
    public bool IsRowNumber { get; }

    /// <summary>Whether it holds names or codes, rather than row numbers or measurements.</summary>
    public bool LooksLikeIds { get; }

    /// <summary>The number of digits that most values have, or 0 if they differ, as those of measurements do.</summary>
    public int UsualDigits
    {
        get
        {
            usualDigits ??= Values
                .CountBy(text => text.Count(char.IsAsciiDigit))
                .Where(width => 2 * width.Value > Values.Length)
                .Select(width => width.Key)
                .FirstOrDefault();
            return usualDigits.Value;
        }
    }

    /// <summary>The named column, or else all that could be ids.</summary>
    public static IdCandidate[] AllOf(Table table, string? name = null)
    {
        if (name is not null)
            return [new(table.IdColumn(name), name)];
        List<IdCandidate> candidates = [];
        foreach (TableColumn column in table.Columns.Where((column, index) => index < ColumnsTried || ColumnSummary.HasIdName(column)))
        {
            table.Options.CancellationToken.ThrowIfCancellationRequested();
            if (column.Labels.FirstOrDefault(table.IsUnique) is { } label && !IsMeasured(column))
                candidates.Add(new(column, label));
        }
        return [.. candidates];
    }

    /// <summary>Whether numbers run from about 0 or 1, in any order. A filter may have removed up to half of them.</summary>
    public static bool AreSerial(long[] numbers) => numbers.Length > 0 && numbers.Max() <= 2L * numbers.Length;

    public static long? AsWhole(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : null;

    public IdIndex Index(string? pattern)
    {
        if (!indexes.TryGetValue(pattern ?? "", out IdIndex? index))
        {
            index = new(Values, pattern);
            indexes[pattern ?? ""] = index;
        }
        return index;
    }

    /// <summary>Fractions are no ids unless they are called so. Most columns of a large table end here, without a string for each cell.</summary>
    private static bool IsMeasured(TableColumn column) =>
        !ColumnSummary.HasIdName(column)
        && column.Source.PlainNumbers?.Invoke() is { } numbers
        && Array.Exists(numbers, number => double.IsFinite(number) && !double.IsInteger(number));
}
