namespace SpatialAuto.IO;

/// <summary>
/// Decides, once for a column, whether its decimal mark is a point or a comma. Only cells like 1,234 read both ways.
/// The column's other cells decide first, then the table's other columns, then the customs of the delimiter.
/// </summary>
internal sealed class ColumnSpelling
{
    private readonly TableColumn column;
    private readonly int onlyPoint;
    private readonly int onlyComma;
    private readonly bool hasPercent;
    private readonly bool hasStoredNumbers;
    private readonly bool hasBareIntegers;
    private readonly bool hasTwoWayPoint;
    private readonly bool hasTwoWayComma;

    public ColumnSpelling(TableColumn column)
    {
        this.column = column;
        bool storesSmallIntegers = false;
        bool storesFractions = false;
        for (int row = 0; row < column.Table.RowCount; row++)
        {
            Cell cell = column.Source.Cell(row);
            if (column.IsMissing(cell.Text))
                continue;
            if (TableColumn.Stored(cell) is { } stored)
            {
                hasStoredNumbers |= stored != 0;
                storesSmallIntegers |= double.IsInteger(stored) && Math.Abs(stored) < 1000;
                storesFractions |= !double.IsInteger(stored);
                continue;
            }
            if (NumberText.PlainDecimals(cell.Text) is { } decimals and not 3)
            {
                onlyPoint += decimals > 0 ? 1 : 0;
                hasBareIntegers |= decimals == 0 && cell.Text.AsSpan().TrimStart('-').Length <= 3;
                continue;
            }
            double? point = NumberText.Read(cell.Text, '.');
            double? comma = NumberText.Read(cell.Text, ',');
            if (point is null && comma is null)
                continue;
            hasPercent |= NumberText.IsPercent(cell.Text);
            if (comma is null)
                onlyPoint++;
            else if (point is null)
                onlyComma++;
            else if (point == comma)
                hasBareIntegers |= Math.Abs(point.Value) < 1000;
            else if (Math.Abs(point.Value) < Math.Abs(comma.Value))
                hasTwoWayPoint = true;
            else
                hasTwoWayComma = true;
        }

        // A stored 950 casts the same doubt on the text 1.234 as a written one, unless the column has fractions anyway.
        hasBareIntegers |= storesSmallIntegers && !storesFractions;
    }

    public char? ProvenMark =>
        onlyPoint + onlyComma == 0 ? null
        : onlyPoint >= onlyComma ? '.'
        : ',';

    /// <summary>1.265 beside 483 is a decimal by custom alone; in much of the world it is a thousand and more.</summary>
    public void WarnOfDoubt()
    {
        Table table = column.Table;
        if (
            hasTwoWayPoint
            && hasBareIntegers
            && table.Options.DecimalMark is null
            && ProvenMark is null
            && table.ProvenDecimalMarks.Length == 0
        )
        {
            table.Options.Warn(
                Code.AmbiguousNumber,
                $"{table.Source:@file}, column '{column.Name:@column}': every point has three digits after it, and was read as a decimal point. "
                    + $"If it marks thousands, give {Setting.DecimalMark.To(",")}; if not, {Setting.DecimalMark.To(".")} confirms that."
            );
        }
    }

    private Message StrayRemedy(string text)
    {
        // More than a few different texts are no marks.
        const int MostMarks = 6;
        string[] marks = column.StrayTexts() is { Length: > 1 and <= MostMarks } all ? all : [text];
        Message flags = Message.Empty;
        foreach (string mark in marks)
            flags = $"{flags} {Setting.MissingMarks.To(mark)}";
        return marks.Length == 1
            ? Message.Of($"Correct it, or declare it missing with{flags}.")
            : Message.Of($"The column has {marks.Length} such texts. Correct them, or declare them missing with{flags}.");
    }

    /// <summary>Cases are usually fewer than controls.</summary>
    private string RarestText()
    {
        IEnumerable<string> texts = Enumerable.Range(0, column.Table.RowCount).Select(column.Text).Where(text => !column.IsMissing(text));
        return texts
                .CountBy(text => text)
                .OrderBy(tally => tally.Value)
                .ThenBy(tally => tally.Key, StringComparer.Ordinal)
                .FirstOrDefault()
                .Key ?? "";
    }

    public double Read(string text, int row)
    {
        SpatialDataException Error(Code code, Message problem) =>
            new(
                code,
                $"{column.Table.Source:@file}, {column.Table.Place(row):@place}, column '{column.Name:@column}': '{CellText.Shorten(text):@value}' {problem}"
            );
        char? mark = column.Table.Options.DecimalMark ?? ProvenMark ?? (hasTwoWayPoint || hasTwoWayComma ? CustomaryMark() : '.');
        if (NumberText.Read(text, mark ?? '.') is not { } value)
        {
            if (column.Census(Enumerable.Range(0, column.Table.RowCount)).Numbers == 0)
            {
                Message joins = Message.Offer($" To test categories, use {Setting.Statistic.To(GlobalStatistic.JoinCount)}.");
                Message cases = Message.Offer($" To take one category as the cases, give {Setting.OfCategory.To(RarestText())}.");
                throw Error(Code.NotANumber, $"is not a number, nor is any other cell.{joins}{cases}");
            }
            throw NumberText.IsNumber(text)
                ? Error(
                    Code.AmbiguousNumber,
                    $"does not fit the column's decimal mark '{mark}'. Correct it, or set the mark with {Setting.DecimalMark}."
                )
                : Error(Code.NotANumber, $"is not a number. {StrayRemedy(text)}");
        }
        if (mark is null && value != NumberText.Read(text, ','))
        {
            throw Error(
                Code.AmbiguousNumber,
                $"could have a decimal mark or a thousands separator. Say which is the decimal mark: "
                    + $"{Setting.DecimalMark.To(".")} or {Setting.DecimalMark.To(",")}"
            );
        }

        // A spreadsheet stores 14% as 0.14.
        if (hasStoredNumbers && value != 0 && NumberText.IsPercent(text))
        {
            throw Error(
                Code.AmbiguousNumber,
                $"is text with a % sign while other cells are stored as numbers, so its scale is unclear. Write them all alike."
            );
        }
        if (hasPercent && value != 0 && !NumberText.IsPercent(text))
            throw Error(Code.AmbiguousNumber, $"has no % sign while other cells do, so its scale is unclear. Write them all alike.");
        return value;
    }

    private char? CustomaryMark()
    {
        char[] proven = column.Table.ProvenDecimalMarks;
        if (hasTwoWayPoint && hasTwoWayComma)
            return null;
        if (proven.Length > 0)
            return proven.Length == 1 ? proven[0] : null;
        if (column.Table.Delimiter == ';')
            return null;

        // 1,909 beside 483 is a count; if every cell is like 1,909, it may as well be a rate.
        return hasTwoWayPoint || hasBareIntegers ? '.' : null;
    }
}
