using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace SpatialAuto.IO;

/// <summary>The flat columns of a Parquet file as a table. Each is decoded when it is first used.</summary>
internal sealed class ParquetTable(ParquetFile file)
{
    // Decimals have at most 76 digits in any writer.
    private const int MostScale = 100;
    private const int SecondsPerDay = 86_400;
    private const int JulianDayOfEpoch = 2_440_588;

    public static Table Read(ParquetFile file, TableOptions options) =>
        InputFile.Guard(file.Path, "Parquet file", () => new ParquetTable(file).ToTable(options));

    private static Cell Numeral<T>(T number)
        where T : IFormattable => Cell.OfNumeral(number.ToString(null, CultureInfo.InvariantCulture));

    private static Cell DecimalCell(BigInteger unscaled, int scale)
    {
        string digits = BigInteger.Abs(unscaled).ToString(CultureInfo.InvariantCulture).PadLeft(scale + 1, '0');
        string magnitude = scale == 0 ? digits : digits.Insert(digits.Length - scale, ".");
        return new(unscaled.Sign < 0 ? $"-{magnitude}" : magnitude, IsNumber: true);
    }

    private static Cell TimeCell(long units, long unitsPerSecond)
    {
        (long seconds, long fraction) = Math.DivRem(units, unitsPerSecond);
        seconds -= fraction < 0 ? 1 : 0;
        if (seconds < DateTimeOffset.MinValue.ToUnixTimeSeconds() || seconds > DateTimeOffset.MaxValue.ToUnixTimeSeconds())
            return new(seconds < 0 ? "before 0001" : "after 9999");
        bool isMidnight = fraction == 0 && seconds % SecondsPerDay == 0;
        return new(DateTimeOffset.FromUnixTimeSeconds(seconds).ToString(isMidnight ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture));
    }

    /// <summary>Spark's old timestamps: the nanoseconds of the day, then the Julian day.</summary>
    private static Cell JulianCell(ReadOnlyMemory<byte> bytes)
    {
        long days = (long)BinaryPrimitives.ReadInt32LittleEndian(bytes.Span[8..]) - JulianDayOfEpoch;
        return TimeCell(days * SecondsPerDay * 1_000 + BinaryPrimitives.ReadInt64LittleEndian(bytes.Span) / 1_000_000, 1_000);
    }

    private Table ToTable(TableOptions options)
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
                unread[CellText.Key(leaf.Name)] = "holds neither numbers, text nor dates";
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
        long unitsPerSecond = leaf.TimestampUnitsPerSecond;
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
            (ParquetStorage.Int64, ParquetMeaning.Timestamp) => Cells(word => TimeCell(word, unitsPerSecond)),
            _ => null,
        };
    }

    private ColumnSource? OfBlobs(ParquetLeaf leaf)
    {
        ColumnSource Cells(Func<ReadOnlyMemory<byte>, Cell> toCell) => Column(leaf, file.Blobs, toCell, null);
        long scale = leaf.Scale;
        return (leaf.Meaning, leaf.Size) switch
        {
            _ when leaf.Storage == ParquetStorage.Int96 => Cells(JulianCell),
            (ParquetMeaning.Text, _) => Cells(bytes => new(CellText.Clean(Encoding.UTF8.GetString(bytes.Span)))),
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
