using System.Text.RegularExpressions;

namespace SpatialAuto.IO;

/// <summary>
/// Eurostat's text files pack several codes into the first column, under a name like <c>freq,unit,geo\TIME_PERIOD</c>, and put flags
/// after their numbers. Elsewhere a letter after a number may be a unit, so flags are dropped only here.
/// </summary>
internal static partial class EurostatLayout
{
    /// <summary>The rows with their flags dropped and a last column for each packed code; other tables stay as they are.</summary>
    public static List<SheetRow> Unpack(List<SheetRow> rows, string path, TableOptions options)
    {
        if (rows.Count < 2 || PackedName().Match(rows[0][0]) is not { Success: true } packed)
            return rows;
        string[] parts = packed.Groups[1].Value.Split(',');
        int width = rows[0].Count;
        int flagged = 0;
        string WithoutFlag(string cell)
        {
            Match match = Flagged().Match(cell);
            flagged += match.Success ? 1 : 0;
            return match.Success ? match.Groups[1].Value : cell;
        }
        SheetRow Unpack(SheetRow row, string[] codes)
        {
            // A row of another shape is left for the usual checks to report.
            if (row.Count != width || codes.Length != parts.Length)
                return row;
            return new(row.Line, [row[0], .. Enumerable.Range(1, width - 1).Select(column => WithoutFlag(row[column])), .. codes]);
        }

        List<SheetRow> unpacked = [Unpack(rows[0], parts), .. rows.Skip(1).Select(row => Unpack(row, row[0].Split(',')))];
        if (flagged > 0)
        {
            options.Note(
                Code.FlagsDropped,
                $"{path:@file}: Eurostat's flags, such as p for provisional, were dropped from {Phrase.Count(flagged, "cell"):@count}."
            );
        }
        return unpacked;
    }

    [GeneratedRegex(@"^(\w+(?:,\w+)*)\\\w+$")]
    private static partial Regex PackedName();

    [GeneratedRegex(@"^(:|-?[0-9.]+(?:[eE][-+]?[0-9]+)?) +[a-z]{0,5}(?:@[A-Z])?$")]
    private static partial Regex Flagged();
}
