using System.Globalization;

namespace SpatialAuto.IO;

/// <summary>One column of a <see cref="Table"/>.</summary>
public sealed class TableColumn
{
    private bool? holdsTruths;
    private bool wasUsed;

    internal TableColumn(Table table, ColumnSource source)
    {
        Table = table;
        Source = source;
    }

    /// <summary>The column's name.</summary>
    public string Name => Source.Labels[0];

    /// <summary>Its labels from all header rows, the name first.</summary>
    public IReadOnlyList<string> Labels => field ??= Require.Frozen(Source.Labels);

    internal Table Table { get; }
    internal ColumnSource Source { get; }
    internal ColumnSpelling Spelling => field ??= new(this);

    /// <summary>What a warning of missing values should add about the rows that were last read.</summary>
    internal Message AdviceOnGaps { get; private set; } = Message.Empty;

    /// <summary>A cell's text, trimmed.</summary>
    public string Text(int row) => Use().Cell(Require.Index(row, Table.RowCount)).Text;

    /// <summary>The cells as numbers, with NaN for the missing ones. A column of true and false is 1 and 0.</summary>
    /// <exception cref="SpatialDataException">A cell holds other text, or the decimal mark is ambiguous.</exception>
    public double[] Numbers() => Numbers(Numerics.Vectors.Range(Table.RowCount));

    /// <summary>The given rows as numbers, with NaN for a negative row. It warns of values that are not what they seem.</summary>
    internal double[] Numbers(int[] rows)
    {
        Table.Options.CancellationToken.ThrowIfCancellationRequested();
        Use().OnAmounts?.Invoke(rows);
        double[]? plain = PlainNumbers();
        double[] values = plain is not null ? Pick(plain, rows) : ReadWithCare(rows);
        MissingCodes.Warn(this, values);
        if (plain is not null)
            return values;
        AdviceOnGaps = MissingCodes.AdviceOnDashes(this, rows, values);
        Spelling.WarnOfDoubt();
        return values;
    }

    /// <summary>The cells as coordinates, which rows may share.</summary>
    internal double[] Coordinates() => new TableColumn(Table, Use() with { OnFirstUse = null, OnAmounts = null }).Numbers();

    private ColumnSource Use()
    {
        if (!wasUsed)
        {
            wasUsed = true;
            Source.OnFirstUse?.Invoke();
        }
        return Source;
    }

    private static double[] Pick(double[] all, int[] rows)
    {
        double[] values = GC.AllocateUninitializedArray<double>(rows.Length);
        for (int i = 0; i < rows.Length; i++)
            values[i] = rows[i] < 0 ? double.NaN : all[rows[i]];
        return values;
    }

    private double[] ReadWithCare(int[] rows)
    {
        double[] values = new double[rows.Length];
        List<string> limits = [];
        for (int i = 0; i < rows.Length; i++)
        {
            Table.Options.CancellationToken.ThrowIfCancellationRequested();
            Cell cell = rows[i] < 0 ? Cell.Empty : Source.Cell(rows[i]);
            values[i] = Number(cell, rows[i]);
            if (cell.Text is [.., '+' or '-'] && !double.IsNaN(values[i]) && !IsZeroMark(cell.Text))
                limits.Add(cell.Text);
        }
        if (limits.Count > 0)
        {
            Table.Options.Warn(
                Code.CensoredValues,
                $"{Table.Source:@file}, column '{Name:@column}': {Phrase.Count(limits.Count, "value"):@count} known only to lie beyond a limit, "
                    + $"such as '{limits[0]:@value}', were read as that limit. To leave them out, give {Setting.MissingMarks.To(limits[0])}."
            );
        }
        return values;
    }

    internal double Number(int row) => Number(Use().Cell(row), row);

    private bool MayBePlain => Table.Options is { DecimalMark: not ',', MissingMarks.Count: 0, ZeroMarks.Count: 0 };

    private double[]? PlainNumbers() => MayBePlain ? Source.PlainNumbers?.Invoke() : null;

    private double Number(Cell cell, int row)
    {
        if (IsZeroMark(cell.Text))
            return 0;
        if (cell.Text is [>= 'A' and <= 'z', ..] && TruthOf(cell.Text) is { } truth && HoldsTruths)
            return truth;
        if (IsMissing(cell.Text) || NumberText.IsSuppressed(cell.Text))
            return double.NaN;
        double value = Stored(cell) ?? NumberText.LimitOf(cell.Text) ?? Spelling.Read(cell.Text, row);
        if (MissingNumbers.Count == 0 || !MissingNumbers.Contains(value))
            return value;
        foreach (string mark in MissingNumbers[value])
            Table.MarksMet.GetOrAdd(mark, true);
        return double.NaN;
    }

    private ILookup<double?, string> MissingNumbers => field ??= Table.Options.MissingMarks.ToLookup(StoredMark);

    private double? StoredMark(string mark)
    {
        if (NumberText.Read(mark, '.') is not { } number)
            return null;
        double stored = Source.AsStored(number);
        return Source.Scaled?.Invoke(stored) ?? stored;
    }

    private bool IsZeroMark(string text) => IsMark(text, Table.Options.ZeroMarks);

    private bool IsMark(string text, IReadOnlyList<string> marks)
    {
        if (marks.Count == 0 || !marks.Contains(text))
            return false;
        Table.MarksMet.GetOrAdd(text, true);
        return true;
    }

    /// <summary>Whether every cell that is not missing says true or false.</summary>
    internal bool HoldsTruths
    {
        get
        {
            IEnumerable<string> cells = Enumerable.Range(0, Table.RowCount).Select(Text).Where(text => !IsMissing(text));
            holdsTruths ??= cells.All(text => TruthOf(text) is not null) && cells.Any(text => text != "N");
            return holdsTruths.Value;
        }
    }

    private static double? TruthOf(string text) =>
        text.ToUpperInvariant() switch
        {
            "TRUE" or "T" or "YES" or "Y" => 1,
            "FALSE" or "F" or "NO" or "N" => 0,
            _ => null,
        };

    internal bool IsMissing(string text) => (IsMark(text, Table.Options.MissingMarks) || CellText.IsMissingMark(text)) && !IsZeroMark(text);

    /// <summary>The different texts that stand neither for a number nor for a missing one.</summary>
    internal string[] StrayTexts() =>
        [
            .. Enumerable
                .Range(0, Table.RowCount)
                .Select(Text)
                .Distinct()
                .Where(text => !IsMissing(text) && !IsZeroMark(text) && !NumberText.StandsForNumber(text)),
        ];

    /// <summary>Whether more of the given rows hold a number than other text.</summary>
    internal bool IsMostlyNumbers(int[] rows)
    {
        // With fewer gaps in all than there are rows here, one of these holds a number.
        if (MayBePlain && Source.PlainGaps?.Invoke() < rows.Length)
            return true;
        if (PlainNumbers() is { } plain)
            return Array.Exists(rows, row => !double.IsNaN(plain[row]));
        (int numbers, int texts) = Census(rows);
        return numbers > texts;
    }

    /// <summary>How many of the given rows hold a number, and how many other text.</summary>
    internal (int Numbers, int Texts) Census(IEnumerable<int> rows)
    {
        int numbers = 0;
        int texts = 0;
        int suppressed = 0;
        foreach (string text in rows.Select(Text).Where(text => !IsMissing(text)))
        {
            if (NumberText.IsSuppressed(text))
                suppressed++;
            else if (NumberText.StandsForNumber(text) || IsZeroMark(text))
                numbers++;
            else
                texts++;
        }
        return (numbers, numbers > 0 ? texts : texts + suppressed);
    }

    internal static double? Stored(Cell cell) =>
        cell.IsNumber
        && double.TryParse(cell.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : null;
}
