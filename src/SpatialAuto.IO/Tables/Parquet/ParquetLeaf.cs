namespace SpatialAuto.IO;

/// <summary>How Parquet stores a value. The numbers are the format's.</summary>
internal enum ParquetStorage
{
    Boolean,
    Int32,
    Int64,
    Int96,
    Float,
    Double,
    Bytes,
    FixedBytes,
}

/// <summary>What a stored value stands for.</summary>
internal enum ParquetMeaning
{
    Plain,
    Text,
    Decimal,
    Date,
    Timestamp,
    Unsigned,
    Uuid,
    Half,
    Geometry,
    Other,
}

/// <summary>A stored column of a Parquet file: a leaf of its schema.</summary>
/// <param name="Path">The names from the top down.</param>
/// <param name="Element">Its entry in the schema.</param>
/// <param name="MostDefinition">The definition level of an entry that holds a value.</param>
/// <param name="MostRepetition">The number of lists around it.</param>
internal sealed record ParquetLeaf(string[] Path, ThriftStruct Element, int MostDefinition, int MostRepetition)
{
    public string Name => Path[0];

    public bool IsFlat => Path.Length == 1 && MostRepetition == 0;

    public ParquetStorage Storage { get; } = (ParquetStorage)Element.Number(1);

    /// <summary>The bytes of a value, where they are fixed.</summary>
    public int Size { get; } =
        (ParquetStorage)Element.Number(1) switch
        {
            ParquetStorage.Int32 or ParquetStorage.Float => 4,
            ParquetStorage.Int64 or ParquetStorage.Double => 8,
            ParquetStorage.Int96 => 12,
            ParquetStorage.FixedBytes => checked((int)Element.Number(2)),
            _ => 0,
        };

    public bool HoldsBlobs => Storage is ParquetStorage.Int96 or ParquetStorage.Bytes or ParquetStorage.FixedBytes;

    /// <summary>The newer "logical type" is a union by field number. Older files have only the "converted type".</summary>
    public ParquetMeaning Meaning =>
        Logical switch
        {
            null => Converted,
            var type when type.Has(1) || type.Has(4) || type.Has(12) => ParquetMeaning.Text,
            var type when type.Has(5) => ParquetMeaning.Decimal,
            var type when type.Has(6) => ParquetMeaning.Date,
            var type when type.Has(8) => ParquetMeaning.Timestamp,
            var type when type.Child(10) is { } integer => integer.Number(2) == 0 ? ParquetMeaning.Unsigned : ParquetMeaning.Plain,
            var type when type.Has(11) => ParquetMeaning.Plain,
            var type when type.Has(14) => ParquetMeaning.Uuid,
            var type when type.Has(15) => ParquetMeaning.Half,
            var type when type.Has(17) || type.Has(18) => ParquetMeaning.Geometry,
            _ => ParquetMeaning.Other,
        };

    /// <summary>A decimal's digits after the point.</summary>
    public long Scale => Logical?.Child(5)?.Optional(1) ?? Element.Optional(7) ?? 0;

    public long TimestampUnitsPerSecond =>
        Logical?.Child(8)?.Child(2) switch
        {
            null => Element.Optional(6) == 9 ? 1_000 : 1_000_000,
            var unit when unit.Has(1) => 1_000,
            var unit when unit.Has(2) => 1_000_000,
            _ => 1_000_000_000,
        };

    /// <summary>Whether timestamps are moments in UTC, and not what a local clock showed.</summary>
    public bool IsInUtc => Logical?.Child(8)?.Optional(1) == 1;

    /// <summary>The coordinate system of a native geometry; none means WGS 84.</summary>
    public string? GeometrySystem => (Logical?.Child(17) ?? Logical?.Child(18))?.Text(1);

    private ThriftStruct? Logical => Element.Child(10);

    private ParquetMeaning Converted =>
        Element.Optional(6) switch
        {
            null or (>= 15 and <= 18) => ParquetMeaning.Plain,
            0 or 4 or 19 => ParquetMeaning.Text,
            5 => ParquetMeaning.Decimal,
            6 => ParquetMeaning.Date,
            9 or 10 => ParquetMeaning.Timestamp,
            >= 11 and <= 14 => ParquetMeaning.Unsigned,
            _ => ParquetMeaning.Other,
        };
}
