namespace SpatialAuto.IO;

/// <summary>A condition on one table's rows. Equal values are compared like ids, so 01 equals 1; limits are numbers or ISO dates.</summary>
/// <param name="Column">The column.</param>
/// <param name="Relation">One of =, !=, &lt;, &lt;=, &gt; and &gt;=.</param>
/// <param name="Values">What it is compared with. A row may equal any of several.</param>
internal sealed record RowFilter(TableColumn Column, string Relation, IReadOnlyList<string> Values)
{
    private readonly HashSet<string> keys = [.. Values.Concat(Values.Select(value => AsInCells(Column, value))).Select(CellText.IdKey)];
    private readonly double? limit = NumberText.Read(AsInCells(Column, Values[0]), '.');

    public bool IsEquality => Relation == "=";

    /// <summary>Binds conditions to their columns. Equalities on one column become one condition, since no row could meet two.</summary>
    public static RowFilter[] ParseAll(IEnumerable<string> conditions, params Table[] tables)
    {
        ILookup<bool, RowFilter> filters = conditions.Select(condition => Parse(condition, tables)).ToLookup(filter => filter.IsEquality);
        IEnumerable<RowFilter> equalities = filters[true]
            .GroupBy(filter => filter.Column, (column, same) => new RowFilter(column, "=", [.. same.SelectMany(filter => filter.Values)]));
        return [.. equalities, .. filters[false]];
    }

    /// <summary>Binds a condition to the first of the tables that has its column.</summary>
    public static RowFilter Parse(string condition, params Table[] tables)
    {
        (string name, string relation) = Split(condition, tables);
        string value = condition[(name.Length + relation.Length)..];
        TableColumn column = Table.Find(name, tables) ?? throw Table.UnknownColumn(name, tables);
        var filter = new RowFilter(column, relation, [relation is "=" or "!=" ? value : value.Trim()]);
        IEnumerable<int> rows = Enumerable.Range(0, column.Table.RowCount);
        if (relation is not ("=" or "!="))
        {
            InvalidOptionException.ThrowUnless(
                filter.limit is not null || IsDate(filter.Values[0]),
                Code.InvalidOption,
                $"{Setting.Where} compares with a number or a date such as 2020-12-31, not '{value:@value}'."
            );
            return rows.Any(filter.Keeps) ? filter : throw new SpatialDataException(Code.UnmatchedCondition, filter.NoRow(rows, relation));
        }
        if (rows.Any(filter.HasValue))
            return filter;

        // A value that no row has is most likely misspelled.
        if (filter.IsEquality)
            throw new SpatialDataException(Code.UnmatchedCondition, filter.NoRow(rows, "="));
        column.Table.Options.Warn(Code.UnmatchedCondition, filter.NoRow(rows, "="));
        return filter;
    }

    public static bool KeepAll(IReadOnlyList<RowFilter> filters, int row)
    {
        for (int i = 0; i < filters.Count; i++)
        {
            if (!filters[i].Keeps(row))
                return false;
        }
        return true;
    }

    public bool IsSame(RowFilter other) => Column == other.Column && Relation == other.Relation && keys.SetEquals(other.keys);

    public bool Keeps(int row) =>
        Relation switch
        {
            "=" => HasValue(row),
            "!=" => !HasValue(row),
            "<" => Compare(row) < 0,
            "<=" => Compare(row) <= 0,
            ">" => Compare(row) > 0,
            _ => Compare(row) >= 0,
        };

    /// <summary>A name or a value may itself hold a sign, as in <c>age=&lt;5</c>, so a column that ends at the first equals sign wins.</summary>
    private static (string Name, string Relation) Split(string condition, Table[] tables)
    {
        int equals = condition.IndexOf('=');
        int sign = condition.AsSpan().IndexOfAny('<', '>');
        bool negated = equals > 0 && condition[equals - 1] == '!';
        string beforeEquals = condition[..Math.Max(0, negated ? equals - 1 : equals)];
        if (beforeEquals.Length > 0 && (sign < 0 || sign > equals || Table.Find(beforeEquals, tables) is not null))
            return (beforeEquals, negated ? "!=" : "=");
        InvalidOptionException.ThrowUnless(
            sign > 0,
            Code.InvalidOption,
            $"{Setting.Where} takes COL=VALUE or COL!=VALUE, or a limit such as COL>=5, not '{condition:@value}'."
        );
        return (condition[..sign], condition.Substring(sign, equals == sign + 1 ? 2 : 1));
    }

    /// <summary>In single precision, 0.1 is 0.100000001 and so would lie beyond itself.</summary>
    private static string AsInCells(TableColumn column, string value)
    {
        if (NumberText.Read(value, '.') is not { } number || column.Source.Scaled is not null)
            return value;
        double stored = column.Source.AsStored(number);
        return stored == number || !double.IsFinite(stored) ? value : Cell.Of(stored).Text;
    }

    private static bool IsDate(string text) =>
        text.Length >= 7 && text[4] == '-' && CellText.IsDigits(text[..4]) && CellText.IsDigits(text[5..7]);

    private bool HasValue(int row) => keys.Contains(CellText.IdKey(Column.Text(row)));

    /// <summary>Null for a missing cell, which is beyond no limit. A date is cut to the limit's length, so that a day includes its hours.</summary>
    private int? Compare(int row)
    {
        if (limit is { } number)
            return Column.Number(row) is var value && double.IsNaN(value) ? null : value.CompareTo(number);
        string text = Column.Text(row);
        if (Column.IsMissing(text))
            return null;
        return IsDate(text)
            ? string.CompareOrdinal(text, 0, Values[0], 0, Values[0].Length)
            : throw new SpatialDataException(
                Code.InvalidValue,
                $"{Column.Table.Source:@file}, {Column.Table.Place(row):@row}: '{CellText.Shorten(text):@value}' in '{Column.Name:@column}' is not a date such as 2020-12-31."
            );
    }

    private Message NoRow(IEnumerable<int> rows, string relation) =>
        $"{Column.Table.Source:@file}: no row has {Column.Name:@column} {relation} '{Values[0]:@value}'. "
        + $"Its values: {Phrase.List([.. rows.Select(Column.Text).Distinct()]):@names}.";
}
