using System.Text;
using System.Text.RegularExpressions;

namespace SpatialAuto.IO;

// The column that names the areas.
public sealed partial class Dataset
{
    // Names repeat now and then. Under a heading that says so they may repeat often, as those of US counties do.
    private const double DistinctNames = 0.9;
    private const double DistinctHeadedNames = 0.5;

    // Up to this many capitals are an abbreviation, and text beyond the longest name is a description.
    private const int LongestAbbreviation = 3;
    private const int LongestName = 80;

    // Names come early in a wide table.
    private const int ColumnsTriedForNames = 100;

    /// <summary>Finds the column that best names the areas: text that differs between nearly all of them, and is not a code.</summary>
    /// <returns>A name that <see cref="Texts(string)"/> takes, or null if no column is like that.</returns>
    public string? FindNameColumn()
    {
        List<(string Label, bool IsHeaded, int Distinct)> found = [];
        foreach (TableColumn column in Tables.SelectMany(table => table.Columns.Take(ColumnsTriedForNames)))
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            string? label = column.Labels.FirstOrDefault(label => IsReachedBy(column, label));
            if (label is null || column.Source.PlainNumbers?.Invoke() is not null)
                continue;
            string[] texts = Texts(column);
            bool isHeaded = column.Labels.Any(NameHeading().IsMatch);
            int distinct = texts.Where(text => IsName(text, isHeaded) && !column.IsMissing(text)).Distinct().Count();
            int areasWithRow = JoinOf(column)?.Rows.Count(row => row >= 0) ?? Ids.Count;
            bool isEnough = distinct >= (isHeaded ? DistinctHeadedNames : DistinctNames) * areasWithRow && 2 * distinct >= Ids.Count;
            if (isEnough && IsOfWholeAreas(column, texts))
                found.Add((label, isHeaded, distinct));
        }
        return found
            .OrderByDescending(each => each.IsHeaded)
            .ThenByDescending(each => each.Distinct)
            .Select(each => each.Label)
            .FirstOrDefault();
    }

    /// <summary>A name may have a number, as "District 9" does, but a code has digits or capitals and no word.</summary>
    private static bool IsName(string text, bool isHeaded)
    {
        if (text.Length > LongestName || !text.Any(char.IsLetter) || text.Contains("://", StringComparison.Ordinal))
            return false;
        if (text.Any(char.IsAsciiDigit))
            return !Ascii.IsValid(text) || (text.Contains(' ') && Word().IsMatch(text));
        return isHeaded || text.Length > LongestAbbreviation || !text.All(char.IsAsciiLetterUpper);
    }

    [GeneratedRegex("name|^(nom|nombre|nome|naam|label)([_ ].*)?$|名称?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NameHeading();

    [GeneratedRegex("[A-Za-z]{4}")]
    private static partial Regex Word();

    /// <summary>A column of the table hides one of the map that has its name.</summary>
    private bool IsReachedBy(TableColumn column, string label) =>
        column.Table.IsUnique(label)
        && Tables.TakeWhile(table => table != column.Table).All(table => !table.Columns.Any(other => other.Labels.Contains(label)));

    /// <summary>Whether all of an area's rows have the text, which those of patients or shops do not.</summary>
    private bool IsOfWholeAreas(TableColumn column, string[] texts) =>
        JoinOf(column)?.Groups is not { } groups
        || groups.Rows.Zip(groups.Areas).All(pair => column.Text(pair.First) == texts[pair.Second]);
}
