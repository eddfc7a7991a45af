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
    private readonly List<(string Name, CellKind Kind, Func<T, ResultCell> Read)> columns = [];

    public Schema<T> Text(string name, Func<T, string?> read) =>
        Add(name, CellKind.Text, row => read(row) is { } text ? new(true, text) : default);

    public Schema<T> Label<TEnum>(string name, Func<T, TEnum?> read)
        where TEnum : struct, Enum => Text(name, row => read(row) is { } value ? Labels.Of(value) : null);

    public Schema<T> Number(string name, Func<T, double?> read) =>
        Add(
            name,
            CellKind.Number,
            row =>
                read(row) switch
                {
                    null => default,
                    { } value when double.IsFinite(value) => new(true, Number: value + 0.0),
                    _ => throw new SpatialDataException(
                        Code.NotWritten,
                        $"A result's '{name:@name}' overflows. Rescale the values or the weights."
                    ),
                }
        );

    public Schema<T> Integer(string name, Func<T, long?> read) =>
        Add(name, CellKind.Integer, row => read(row) is { } value ? new(true, Integer: value) : default);

    public Schema<T> Flag(string name, Func<T, bool?> read) =>
        Add(name, CellKind.Flag, row => read(row) is { } value ? new(true, Integer: value ? 1 : 0) : default);

    public ResultTable Over(IEnumerable<T> rows)
    {
        T[] all = [.. rows];
        return Over(all.Length, index => all[index]);
    }

    public ResultTable Over(int count, Func<int, T> rowAt)
    {
        Func<T, ResultCell>[] readers = [.. columns.Select(column => column.Read)];
        return new(
            [.. columns.Select(column => column.Name)],
            [.. columns.Select(column => column.Kind)],
            count,
            (index, cells) =>
            {
                T row = rowAt(index);
                for (int column = 0; column < readers.Length; column++)
                    cells[column] = readers[column](row);
            }
        );
    }

    private Schema<T> Add(string name, CellKind kind, Func<T, ResultCell> read)
    {
        columns.Add((name, kind, read));
        return this;
    }
}
