using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Unicode;

namespace SpatialAuto.IO;

/// <summary>The flat columns of a Parquet file as a table. Each is decoded when it is first used.</summary>
internal sealed class ParquetTable(ParquetFile file, TableOptions options)
{
    // Decimals have at most 76 digits in any writer.
    private const int MostScale = 100;
    private const int SecondsPerDay = 86_400;
    private const int JulianDayOfEpoch = 2_440_588;

    private readonly PandasMetadata pandas = new(file.Metadata("pandas"));

    public static Table Read(ParquetFile file, TableOptions options) =>
        InputFile.Guard(file.Path, "Parquet file", () => new ParquetTable(file, options).ToTable());

    private static Cell Numeral<T>(T number)
        where T : IFormattable => Cell.OfNumeral(number.ToString(null, CultureInfo.InvariantCulture));

    private static Cell TextCell(ReadOnlyMemory<byte> bytes) => new(CellText.Clean(Encoding.UTF8.GetString(bytes.Span)));

    private static Cell DecimalCell(BigInteger unscaled, int scale)
    {
        string digits = BigInteger.Abs(unscaled).ToString(CultureInfo.InvariantCulture).PadLeft(scale + 1, '0');
        string magnitude = scale == 0 ? digits : digits.Insert(digits.Length - scale, ".");
        return new(unscaled.Sign < 0 ? $"-{magnitude}" : magnitude, IsNumber: true);
    }

    private static Cell TimeCell(long units, long unitsPerSecond, TimeZoneInfo? zone = null)
    {
        (long seconds, long fraction) = Math.DivRem(units, unitsPerSecond);
        seconds -= fraction < 0 ? 1 : 0;
        if (seconds < DateTimeOffset.MinValue.ToUnixTimeSeconds() || seconds > DateTimeOffset.MaxValue.ToUnixTimeSeconds())
            return new(seconds < 0 ? "before 0001" : "after 9999");
        DateTime time = TimeZoneInfo.ConvertTimeFromUtc(DateTimeOffset.FromUnixTimeSeconds(seconds).UtcDateTime, zone ?? TimeZoneInfo.Utc);
        return fraction == 0 ? Cell.Of(time) : new(time.ToString("s", CultureInfo.InvariantCulture));
    }

    /// <summary>A period as pandas prints it. The numbers of weeks and fiscal years depend on where they start, and are not read.</summary>
    private static Func<long, Cell>? PeriodCells(string unit)
    {
        static long Year(long count, int perYear) => 1970 + (long)Math.Floor((double)count / perYear);
        static long Part(long count, int perYear) => (count % perYear + perYear) % perYear + 1;
        return unit switch
        {
            "Y-DEC" or "A-DEC" => count => Numeral(Year(count, 1)),
            "Q-DEC" => count => new(Invariant($"{Year(count, 4)}Q{Part(count, 4)}")),
            "M" => count => new(Invariant($"{Year(count, 12):0000}-{Part(count, 12):00}")),
            "D" => count => TimeCell(count * SecondsPerDay, 1),
            _ => null,
        };
    }

    /// <summary>Binary data, such as shapes, are no UTF-8, or have control characters below the tab.</summary>
    private static bool IsText(ReadOnlyMemory<byte> bytes) => Utf8.IsValid(bytes.Span) && !bytes.Span.ContainsAnyInRange((byte)0, (byte)8);

    /// <summary>Spark's old timestamps: the nanoseconds of the day, then the Julian day.</summary>
    private static Cell JulianCell(ReadOnlyMemory<byte> bytes)
    {
        long days = (long)BinaryPrimitives.ReadInt32LittleEndian(bytes.Span[8..]) - JulianDayOfEpoch;
        return TimeCell(days * SecondsPerDay * 1_000 + BinaryPrimitives.ReadInt64LittleEndian(bytes.Span) / 1_000_000, 1_000);
    }

    private Table ToTable()
    {
        List<ColumnSource> sources = [];
        Dictionary<string, string> unread = [];
        foreach (ParquetLeaf leaf in file.Leaves)
        {
            if (!leaf.IsFlat)
            {
                unread[CellText.Key(leaf.Name)] = "holds lists or nested values";
            }
            else if (SourceOf(leaf) is not { } source)
            {
                unread[CellText.Key(leaf.Name)] = pandas.PeriodOf(leaf.Name) is { } unit
                    ? $"holds pandas periods of the kind {unit}"
                    : "holds neither numbers, text nor dates";
            }
            else if (file.Obstacle(leaf) is { } obstacle)
            {
                unread[CellText.Key(leaf.Name)] = obstacle;
                options.Warn(Code.ColumnsSkipped, $"{file.Path:@file}: the column '{leaf.Name:@column}' {obstacle}, and is not read.");
            }
            else
            {
                sources.Add(source);
            }
        }
        sources.AddRange(pandas.CountedIndexes(file.RowCount).Where(index => !file.Leaves.Exists(leaf => leaf.Name == index.Labels[0])));
        return new(file.Path, file.RowCount, sources, options) { UnreadColumns = unread };
    }

    private ColumnSource? SourceOf(ParquetLeaf leaf) => leaf.HoldsBlobs ? OfBlobs(leaf) : OfWords(leaf);

    private ColumnSource? OfWords(ParquetLeaf leaf)
    {
        bool isNarrow = leaf.Storage == ParquetStorage.Int32;
        long Signed(long word) => isNarrow ? (int)word : word;
        ulong Unsigned(long word) => isNarrow ? (uint)word : (ulong)word;
        ColumnSource Cells(Func<long, Cell> toCell, Func<long, double>? toNumber = null) => Column(leaf, file.Words, toCell, toNumber);
        ColumnSource Floats(Func<long, double> toNumber) => Cells(word => Numeral(toNumber(word)), toNumber);
        if (leaf.Storage == ParquetStorage.Int64 && pandas.PeriodOf(leaf.Name) is { } unit)
            return PeriodCells(unit) is { } toCell ? Cells(toCell) : null;
        long scale = leaf.Scale;
        return (leaf.Storage, leaf.Meaning) switch
        {
            (ParquetStorage.Boolean, ParquetMeaning.Plain) => Cells(word => new(word == 0 ? "false" : "true")),
            (ParquetStorage.Float, ParquetMeaning.Plain) => Floats(word => BitConverter.Int32BitsToSingle((int)word)) with
            {
                AsStored = mark => (float)mark,
            },
            (ParquetStorage.Double, ParquetMeaning.Plain) => Floats(BitConverter.Int64BitsToDouble),
            (not (ParquetStorage.Int32 or ParquetStorage.Int64), _) => null,
            (_, ParquetMeaning.Plain) => Cells(word => Numeral(Signed(word)), word => Signed(word)),
            (_, ParquetMeaning.Unsigned) => Cells(word => Numeral(Unsigned(word)), word => Unsigned(word)),
            (_, ParquetMeaning.Decimal) when scale is >= 0 and <= MostScale => Cells(word => DecimalCell(Signed(word), (int)scale)),
            (ParquetStorage.Int32, ParquetMeaning.Date) => Cells(word => TimeCell(Signed(word) * SecondsPerDay, 1)),
            (ParquetStorage.Int64, ParquetMeaning.Timestamp) => OfTimes(leaf),
            _ => null,
        };
    }

    private ColumnSource OfTimes(ParquetLeaf leaf)
    {
        long unitsPerSecond = leaf.TimestampUnitsPerSecond;
        TimeZoneInfo? zone = leaf.IsInUtc ? pandas.ZoneOf(leaf.Name) : null;
        void NoteZone() =>
            options.Note(
                Code.TimeZone,
                $"{file.Path:@file}, column '{leaf.Name:@column}': the times are read in UTC, and so are their days. For local days, save a column of dates."
            );
        ColumnSource times = Column(leaf, file.Words, word => TimeCell(word, unitsPerSecond, zone), null);
        return leaf.IsInUtc && zone is null ? times with { OnFirstUse = NoteZone } : times;
    }

    /// <summary>Older writers do not mark text, so the values must tell. GeoParquet is newer, and its shapes are spared the decoding.</summary>
    private bool HoldsUnmarkedText(ParquetLeaf leaf)
    {
        if (file.Metadata("geo") is not null)
            return false;
        try
        {
            return Array.TrueForAll(file.Blobs(leaf).Values, IsText);
        }
        catch (SpatialDataException)
        {
            // One odd column must not refuse the file. It is refused by name if it is used.
            return false;
        }
    }

    private ColumnSource? OfBlobs(ParquetLeaf leaf)
    {
        ColumnSource Cells(Func<ReadOnlyMemory<byte>, Cell> toCell) => Column(leaf, file.Blobs, toCell, null);
        long scale = leaf.Scale;
        return (leaf.Meaning, leaf.Size) switch
        {
            _ when leaf.Storage == ParquetStorage.Int96 => Cells(JulianCell),
            (ParquetMeaning.Text, _) => Cells(TextCell),
            (ParquetMeaning.Plain, _) when HoldsUnmarkedText(leaf) => Cells(TextCell),
            (ParquetMeaning.Decimal, _) when scale is >= 0 and <= MostScale => Cells(bytes =>
                DecimalCell(new(bytes.Span, isBigEndian: true), (int)scale)
            ),
            (ParquetMeaning.Uuid, 16) => Cells(bytes => new(new Guid(bytes.Span, bigEndian: true).ToString())),
            (ParquetMeaning.Half, 2) => Cells(bytes => Numeral((double)BinaryPrimitives.ReadHalfLittleEndian(bytes.Span))) with
            {
                AsStored = mark => (double)(Half)mark,
            },
            _ => null,
        };
    }

    private static ColumnSource Column<T>(
        ParquetLeaf leaf,
        Func<ParquetLeaf, ParquetEntries<T>> read,
        Func<T, Cell> toCell,
        Func<T, double>? toNumber
    )
    {
        var entries = new Lazy<ParquetEntries<T>>(() => read(leaf));
        bool IsPresent(int row) => entries.Value.Definitions[row] == leaf.MostDefinition;
        double[]? Plain()
        {
            if (toNumber is null)
                return null;
            double[] numbers = [.. entries.Value.Values.Select((value, row) => IsPresent(row) ? toNumber(value) : double.NaN)];
            return Array.Exists(numbers, double.IsInfinity) ? null : numbers;
        }
        return new([leaf.Name], row => IsPresent(row) ? toCell(entries.Value.Values[row]) : Cell.Empty) { PlainNumbers = Plain };
    }
}
