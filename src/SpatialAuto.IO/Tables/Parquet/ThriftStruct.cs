using System.Text;

namespace SpatialAuto.IO;

/// <summary>A record in Thrift's compact protocol, in which Parquet keeps its footer and page headers. Fields go by number.</summary>
internal sealed class ThriftStruct
{
    // Parquet's own records nest six deep.
    private const int MostDepth = 32;

    private readonly Dictionary<int, object?> fields = [];

    private enum Wire
    {
        Stop,
        True,
        False,
        Byte,
        Short,
        Int,
        Long,
        Double,
        Binary,
        List,
        Set,
        Map,
        Struct,
    }

    public static ThriftStruct Read(ByteCursor cursor, int depth = 0)
    {
        var record = new ThriftStruct();
        int field = 0;
        for (byte header = cursor.Byte(); header != (byte)Wire.Stop; header = cursor.Byte())
        {
            int step = header >> 4;
            field = step > 0 ? field + step : (int)cursor.Zigzag();

            // A field keeps a truth in its header, where a list gives it a byte.
            var wire = (Wire)(header & 0xF);
            record.fields[field] = wire is Wire.True or Wire.False ? (wire == Wire.True ? 1L : 0L) : Value(cursor, wire, depth + 1);
        }
        return record;
    }

    public bool Has(int field) => fields.ContainsKey(field);

    /// <summary>A whole number, or a truth as 1 or 0.</summary>
    public long? Optional(int field) => fields.GetValueOrDefault(field) as long?;

    public long Number(int field) => Optional(field) ?? throw Lacking();

    public string? Text(int field) =>
        fields.GetValueOrDefault(field) is ReadOnlyMemory<byte> bytes ? Encoding.UTF8.GetString(bytes.Span) : null;

    public ThriftStruct? Child(int field) => fields.GetValueOrDefault(field) as ThriftStruct;

    public ThriftStruct Required(int field) => Child(field) ?? throw Lacking();

    public T[] List<T>(int field) => fields.GetValueOrDefault(field) is List<object?> items ? [.. items.Cast<T>()] : [];

    private static InvalidDataException Lacking() => new("its description lacks a part.");

    private static object? Value(ByteCursor cursor, Wire wire, int depth)
    {
        if (depth > MostDepth)
            throw new InvalidDataException("its description nests too deeply.");
        return wire switch
        {
            Wire.True or Wire.False or Wire.Byte => (long)cursor.Byte(),
            Wire.Short or Wire.Int or Wire.Long => cursor.Zigzag(),
            Wire.Double => BitConverter.Int64BitsToDouble(cursor.Word(8)),
            Wire.Binary => cursor.Take(cursor.Varint()),
            Wire.List or Wire.Set => Items(cursor, depth),
            Wire.Struct => Read(cursor, depth),
            _ => throw new InvalidDataException("its description is damaged."),
        };
    }

    private static List<object?> Items(ByteCursor cursor, int depth)
    {
        const int LongList = 15;
        byte header = cursor.Byte();
        long count = header >> 4 == LongList ? cursor.Varint() : header >> 4;
        List<object?> items = [];
        while (items.Count < count)
            items.Add(Value(cursor, (Wire)(header & 0xF), depth + 1));
        return items;
    }
}
