using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace SpatialAuto.IO;

/// <summary>Reads a workbook's cell by its format, where that makes a date or an id. All other formats only decorate a number.</summary>
internal static partial class CellFormat
{
    // ExcelDataReader takes this color for minutes, as in [mm]:ss.
    private const string Magenta = "[Magenta]";

    // Beyond this, not every digit of an id is stored.
    private const double LargestId = 1e15;

    public static Cell Read(IExcelDataReader reader, int column)
    {
        string Format() => reader.GetNumberFormatString(column, CultureInfo.InvariantCulture) ?? "";
        return reader.GetValue(column) switch
        {
            // An error such as #N/A also comes as null.
            null => Cell.Empty,
            double number => AsId(number, Format()) ?? Cell.Of(number),
            int number => AsId(number, Format()) ?? Cell.Of(number),
            DateTime date when Format().Split(';')[0].Equals("yyyy", StringComparison.OrdinalIgnoreCase) => Cell.Of(date.Year),
            DateTime date => Cell.Of(date),
            DateTimeOffset date => Cell.Of(date.DateTime),

            // The formats of an .xls file cannot be mended beforehand.
            TimeSpan span when Format().Contains(Magenta, StringComparison.OrdinalIgnoreCase) => Cell.Of(span.TotalDays),
            var other => new(CellText.Clean(Convert.ToString(other, CultureInfo.InvariantCulture) ?? "")),
        };
    }

    /// <summary>A format, as XML has it, without what ExcelDataReader would take for a date: units as in 0 kg, and General's other names.</summary>
    public static string Mend(string format)
    {
        string codes = Literals().Replace(System.Net.WebUtility.HtmlDecode(format), "");
        bool hasUnit = codes.AsSpan().ContainsAny('0', '#') && codes.Any(char.IsAsciiLetter);
        bool isGeneral = codes is ['G', '/', ..] or "Standard" or "Geral";
        return hasUnit || isGeneral ? "General" : format.Replace(Magenta, "", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>Under a format such as 00000, 000-0000 or "R"000, a whole number is the id that it shows.</summary>
    private static Cell? AsId(double number, string format)
    {
        if (!double.IsInteger(number) || number is < 0 or >= LargestId)
            return null;

        // A format such as [<=99999]00000;00000-0000 shows the short and the long postal code.
        if (UpperLimit().Match(format) is { Success: true } limited)
        {
            bool isShort = number <= double.Parse(limited.Groups["limit"].Value, CultureInfo.InvariantCulture);
            format = limited.Groups[isShort ? "short" : "long"].Value;
        }
        Group digits = IdFormat().Match(format).Groups["digits"];
        return digits.Success ? new(((long)number).ToString(digits.Value, CultureInfo.InvariantCulture), IsNumber: true) : null;
    }

    // Quoted and escaped text, brackets, and the fractions of a second.
    [GeneratedRegex(@"""[^""]*""|[\\_*].|\[[^\]]*\]|s\]?\.0+", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Literals();

    [GeneratedRegex(@"^\[<=(?<limit>\d+)\](?<short>[^;]*);(?<long>[^;]*)")]
    private static partial Regex UpperLimit();

    // A color or a language may come first. Padding, and the formats of negative numbers, may follow.
    [GeneratedRegex(
        @"^(\[[^\]<=>]*\])*(?<digits>(""[A-Z]+-?""|\\[A-Z])*0(0|\\?-|""-""|\\\.)*0|(""[A-Z]-?""|\\[A-Z])0)(_.)*(;|$)",
        RegexOptions.ExplicitCapture
    )]
    private static partial Regex IdFormat();
}
