namespace SpatialAuto.IO;

/// <summary>Tables whose cells are parted by runs of blanks, as SaTScan and Stata write them.</summary>
internal static class BlankSeparated
{
    public static IEnumerable<SheetRow> Rows(string text)
    {
        using var lines = new StringReader(text);
        int number = 0;
        while (lines.ReadLine() is { } line)
            yield return new(++number, Words(line));
    }

    /// <summary>How many of these rows of words make a table with numbers in it. None, if they are prose or a list of names.</summary>
    public static int TableRows(List<SheetRow> rows)
    {
        List<SheetRow> filled = rows.FindAll(row => row.Filled > 0);
        if (filled.Count == 0 || filled[0].Count < 2)
            return 0;
        SheetRow[] alike = OfUsualWidth(filled);
        string[] words = [.. Enumerable.Range(0, alike[^1].Count).Select(column => alike[^1][column])];
        bool hasDelimiters = Array.Exists(words, word => word is [.., ',' or ';' or '|']);
        bool hasNumbers = Array.Exists(words, NumberText.IsNumber);
        return words.Length > 1 && hasNumbers && !hasDelimiters && 2 * alike.Length > filled.Count ? alike.Length : 0;
    }

    /// <summary>The rows of words, unless each single space parts two cells, as where pandas and R leave a missing one empty.</summary>
    public static List<SheetRow>? IfAligned(string text, List<SheetRow> bySingleSpaces, CancellationToken cancellation)
    {
        List<SheetRow> filled = bySingleSpaces.FindAll(row => row.Filled > 0);
        if (filled.TrueForAll(row => row.Filled == row.Count) && !text.Contains('\t'))
            return null;
        List<SheetRow> byRuns = [];
        foreach (SheetRow row in Rows(text))
        {
            cancellation.ThrowIfCancellationRequested();
            byRuns.Add(row);
        }
        return OfUsualWidth(byRuns).Length >= OfUsualWidth(filled).Length ? byRuns : null;
    }

    private static SheetRow[] OfUsualWidth(List<SheetRow> rows) =>
        [.. rows.Where(row => row.Filled > 0).GroupBy(row => row.Count).MaxBy(group => group.Count()) ?? Enumerable.Empty<SheetRow>()];

    /// <summary>What lies between quotes is one word, spaces and all.</summary>
    private static string[] Words(string line) =>
        [
            .. line.Split('"')
                .SelectMany((part, index) => index % 2 == 1 ? [part] : part.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)),
        ];
}
