using System.Buffers.Binary;
using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace SpatialAuto.IO;

/// <summary>The flat columns of a Parquet file, each decoded when it is first used.</summary>
internal sealed class ParquetTable
{
    // Runs and dictionaries pack tightly, but a whole file never this tightly.
    private const int MostPerByte = 1_000;

    private readonly ParquetReader reader;
    private readonly string path;
    private readonly int[] groupRows;
    private readonly Lock gate = new();

    private ParquetTable(byte[] bytes, string path)
    {
        this.path = path;
        if (bytes.Length < 12 || BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(^8)) > bytes.Length)
            throw new InvalidDataException("it is cut off.");
        reader = Wait(() => ParquetReader.CreateAsync(new MemoryStream(bytes)));
        Geo = reader.CustomMetadata.GetValueOrDefault("geo");
        Parquet.Meta.RowGroup[] groups = [.. reader.Metadata?.RowGroups ?? []];
        Limits.CheckAreas((long)groups.Sum(group => Math.Abs((double)group.NumRows)));
        groupRows = [.. groups.Select(group => (int)group.NumRows)];
        double largest =
            groups.SelectMany(group => group.Columns).Select(chunk => (double?)chunk.MetaData?.TotalUncompressedSize).Max() ?? 0;
        if (Math.Max(groupRows.Sum(), largest) > (double)MostPerByte * bytes.Length || Array.Exists(groupRows, rows => rows < 0))
            throw new InvalidDataException("it is too short for the rows that it declares.");
        InputFile.CheckSize((long)largest, $"{path}: a column, unpacked,");
    }

    /// <summary>GeoParquet's description of the geometry columns, if there is one.</summary>
    public string? Geo { get; }

    private IEnumerable<DataField> Fields => reader.Schema.Fields.OfType<DataField>().Where(column => !column.IsArray);

    public static ParquetTable Open(byte[] bytes, string path) =>
        InputFile.Guard(path, "Parquet file", () => new ParquetTable(bytes, path));

    /// <summary>The library is asynchronous only. On the pool, waiting for it cannot block a caller's own context.</summary>
    public static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    public Table ToTable(TableOptions options) =>
        InputFile.Guard(
            path,
            "Parquet file",
            () => new Table(path, groupRows.Sum(), Fields.Select(SourceOf).OfType<ColumnSource>(), options)
        );

    public byte[]?[] Blobs(string name) =>
        Read<byte[]?>(Fields.First(field => field.Name == name), (group, field, cells) => group.ReadAsync(field, cells));

    private static Cell NumberCell<T>(T number)
        where T : IFormattable => Cell.OfNumeral(number.ToString(null, CultureInfo.InvariantCulture));

    private static Cell DateCell(DateTime time) =>
        new(time.ToString(time.TimeOfDay == default ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture));

    /// <summary>Binary and other columns that hold neither numbers nor text have none.</summary>
    private ColumnSource? SourceOf(DataField field) =>
        field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) ? Texts(field)
        : field.ClrType == typeof(DateOnly) ? Column<DateOnly>(field, date => DateCell(date.ToDateTime(default)))
        : Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Boolean => Column<bool>(field, truth => new(truth ? "true" : "false")),
            TypeCode.DateTime => Column<DateTime>(field, DateCell),
            TypeCode.SByte => Numbers<sbyte>(field),
            TypeCode.Byte => Numbers<byte>(field),
            TypeCode.Int16 => Numbers<short>(field),
            TypeCode.UInt16 => Numbers<ushort>(field),
            TypeCode.Int32 => Numbers<int>(field),
            TypeCode.UInt32 => Numbers<uint>(field),
            TypeCode.Int64 => Numbers<long>(field),
            TypeCode.UInt64 => Numbers<ulong>(field),
            TypeCode.Single => Column<float>(field, number => NumberCell((double)number), number => number),
            TypeCode.Double => Numbers<double>(field),
            TypeCode.Decimal => Numbers<decimal>(field),
            _ => null,
        };

    private ColumnSource Texts(DataField field)
    {
        var texts = new Lazy<string?[]>(() => Read<string?>(field, (group, own, cells) => group.ReadAsync(own, cells)));
        return new([field.Name], row => new(CellText.Clean(texts.Value[row] ?? "")));
    }

    private ColumnSource Numbers<T>(DataField field)
        where T : struct, System.Numerics.INumber<T> => Column<T>(field, NumberCell, double.CreateTruncating);

    private ColumnSource Column<T>(DataField field, Func<T, Cell> toCell, Func<T, double>? toNumber = null)
        where T : struct
    {
        var values = new Lazy<T?[]>(
            () =>
                field.IsNullable
                    ? Read<T?>(field, (group, own, cells) => group.ReadAsync(own, cells))
                    : Array.ConvertAll(Read<T>(field, (group, own, cells) => group.ReadAsync(own, cells)), value => (T?)value)
        );
        double[]? Plain()
        {
            double[]? numbers = toNumber is null
                ? null
                : Array.ConvertAll(values.Value, value => value is { } own ? toNumber(own) : double.NaN);
            return numbers is null || Array.Exists(numbers, double.IsInfinity) ? null : numbers;
        }
        return new([field.Name], row => values.Value[row] is { } value ? toCell(value) : Cell.Empty) { PlainNumbers = Plain };
    }

    private T[] Read<T>(DataField field, Func<ParquetRowGroupReader, DataField, Memory<T>, ValueTask> read)
    {
        async Task<T[]> ReadGroups()
        {
            var cells = new T[groupRows.Sum()];
            int start = 0;
            for (int index = 0; index < groupRows.Length; index++)
            {
                using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
                if (groupRows[index] > 0)
                    await read(group, field, cells.AsMemory(start, groupRows[index])).ConfigureAwait(false);
                start += groupRows[index];
            }
            return cells;
        }
        lock (gate)
            return InputFile.Guard(path, "Parquet file", () => Wait(ReadGroups));
    }
}
