namespace SpatialAuto.IO;

/// <summary>Overrides of what is detected in a table or a map's attributes.</summary>
public sealed record TableOptions
{
    /// <summary>The text encoding, such as <c>shift_jis</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary>The character between cells.</summary>
    public char? Delimiter
    {
        get;
        init =>
            field = value is null or (> '\0' and < '\x7F' and not ('"' or '\r' or '\n'))
                ? value
                : throw new InvalidOptionException(
                    Code.InvalidOption,
                    $"A delimiter is one ASCII character other than a quote or a line break."
                );
    }

    /// <summary>The decimal mark: a point or a comma.</summary>
    public char? DecimalMark
    {
        get;
        init =>
            field = value is null or '.' or ','
                ? value
                : throw new InvalidOptionException(Code.InvalidOption, $"The decimal mark is '.' or ','.");
    }

    /// <summary>The line or spreadsheet row, from 1, that holds the column names. With 0 they are <c>column1</c> and so on.</summary>
    public int? HeaderRow
    {
        get;
        init =>
            field = value is null or >= 0
                ? value
                : throw new InvalidOptionException(Code.InvalidOption, $"Header rows are counted from 1, and 0 means none.");
    }

    /// <summary>The worksheet's name or its number from 1; or the name of a table in an archive or a GeoPackage.</summary>
    public string? Sheet { get; init; }

    /// <summary>Further texts or numbers that mean "missing", such as <c>-9999</c>.</summary>
    public IReadOnlyList<string> MissingMarks
    {
        get;
        init => field = Require.Frozen(value);
    } = Require.Frozen<string>([]);

    /// <summary>Texts that mean zero, such as <c>-</c> in many national tables. None may be among <see cref="MissingMarks"/>.</summary>
    public IReadOnlyList<string> ZeroMarks
    {
        get;
        init => field = Require.Frozen(value);
    } = Require.Frozen<string>([]);

    /// <summary>Whether a raster's values are multiplied by their band's scale, and its offset is added. Otherwise they are as stored.</summary>
    public bool ApplyScale { get; init; }

    /// <summary>Receives warnings and notes about what was read.</summary>
    public Action<Notice>? OnNotice { get; init; }

    /// <summary>Stops the reading with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; init; }

    /// <summary>These are a map's options, and another table has options of its own.</summary>
    internal bool IsBesideData { get; init; }

    internal bool IsInArchive { get; init; }

    /// <summary>The threads that may read a file. A reader that is given no <see cref="RunOptions"/> keeps to one.</summary>
    internal int Threads { get; init; } = 1;

    internal RunOptions Run =>
        new()
        {
            Threads = Threads,
            CancellationToken = CancellationToken,
            OnNotice = OnNotice,
        };

    internal bool AreOfPopulations { get; init; }

    internal Setting SheetSetting => AreOfPopulations ? Setting.PopulationSheet : Setting.Sheet;

    internal Setting EncodingSetting => IsBesideData ? Setting.MapEncoding : Setting.Encoding;

    internal void Warn(Code code, Message message) => Run.Warn(code, message);

    internal void Note(Code code, Message message) => Run.Note(code, message);
}
