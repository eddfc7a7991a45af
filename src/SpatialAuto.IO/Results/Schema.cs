namespace SpatialAuto.IO;

internal enum CellKind
{
    Text,
    Number,
    Integer,
    Flag,
}

/// <summary>A cell of any kind; the default is empty. A flag is an integer.</summary>
internal readonly record struct ResultCell(bool HasValue, string? Text = null, double Number = 0, long Integer = 0);

/// <summary>Declares a table's columns over rows of one type.</summary>
internal sealed class Schema<T>
{
    private readonly List<Definition> columns = [];
    private int? groupPosition;

    /// <summary>Sets a cell in place, since returning one would copy a reference for every number too.</summary>
    private delegate void CellSetter(T row, ref ResultCell cell);

    public Schema<T> Text(string name, Func<T, string?> read) =>
        Add(name, CellKind.Text, (T row, ref ResultCell cell) => cell = read(row) is { } text ? new(true, text) : default);

    public Schema<T> Label<TEnum>(string name, Func<T, TEnum?> read)
        where TEnum : struct, Enum => Text(name, row => read(row) is { } value ? Labels.Of(value) : null);

    public Schema<T> Number(string name, Func<T, double?> read) =>
        Add(
            name,
            CellKind.Number,
            (T row, ref ResultCell cell) =>
            {
                cell = default;
                if (read(row) is not { } value)
                    return;
                if (!double.IsFinite(value))
                    throw Overflow(name);

                // Adding zero turns −0 into +0.
                cell = new(true, Number: value + 0.0);
            }
        );

    public Schema<T> Integer(string name, Func<T, long?> read) =>
        Add(name, CellKind.Integer, (T row, ref ResultCell cell) => cell = read(row) is { } value ? new(true, Integer: value) : default);

    public Schema<T> Flag(string name, Func<T, bool?> read) =>
        Add(
            name,
            CellKind.Flag,
            (T row, ref ResultCell cell) => cell = read(row) is { } value ? new(true, Integer: value ? 1 : 0) : default
        );

    /// <summary>Marks where <see cref="GroupedResults"/> puts its column, so that later columns do not move it.</summary>
    public Schema<T> AfterAnyGroup()
    {
        groupPosition = columns.Count;
        return this;
    }

    public ResultTable Over(IEnumerable<T> rows)
    {
        T[] all = [.. rows];
        return Over(all.Length, index => all[index]);
    }

    public ResultTable Over(int count, Func<int, T> rowAt)
    {
        CellSetter[] setters = [.. columns.Select(column => column.Set)];
        return new(
            [.. columns.Select(column => column.Name)],
            [.. columns.Select(column => column.Kind)],
            count,
            (index, cells) =>
            {
                T row = rowAt(index);
                for (int column = 0; column < setters.Length; column++)
                    setters[column](row, ref cells[column]);
            }
        )
        {
            GroupPosition = groupPosition,
        };
    }

    private static SpatialDataException Overflow(string name) =>
        new(Code.NotWritten, $"A result's '{name:@name}' overflows. Rescale the values or the weights.");

    private Schema<T> Add(string name, CellKind kind, CellSetter set)
    {
        columns.Add(new(name, kind, set));
        return this;
    }

    private sealed record Definition(string Name, CellKind Kind, CellSetter Set);
}
