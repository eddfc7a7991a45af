namespace SpatialAuto.IO;

/// <summary>Labels of one column that some areas use in place of others, so that each set of areas becomes its own standard.</summary>
/// <param name="Column">The column.</param>
/// <param name="AreasOfLabels">The areas that use each label.</param>
/// <param name="Pairs">The labels that no area has together, the rarer first.</param>
internal sealed record UnevenLabels(LabelColumn Column, int[][] AreasOfLabels, (int Rare, int Usual)[] Pairs)
{
    // Unrelated labels that should share this many areas share none about once in 20,000 times, which allows for many pairs.
    private const double TellingOverlap = 10;

    // The pairs grow with the square of the labels.
    private const int LabelsTried = 300;

    public static UnevenLabels? Find(LabelColumn column, int[][] areasOfLabels, int areaCount)
    {
        int[] partial =
        [
            .. Enumerable
                .Range(0, areasOfLabels.Length)
                .Where(label => areasOfLabels[label].Length > 0 && areasOfLabels[label].Length < areaCount)
                .OrderByDescending(label => areasOfLabels[label].Length)
                .ThenBy(label => column.Labels[label], StringComparer.Ordinal)
                .Take(LabelsTried),
        ];
        List<(int Rare, int Usual)> pairs = [];
        foreach ((int position, int usual) in partial.Index())
        {
            HashSet<int> areas = [.. areasOfLabels[usual]];
            foreach (int rare in partial[(position + 1)..].Where(rare => !areas.Overlaps(areasOfLabels[rare])))
            {
                int rareCount = areasOfLabels[rare].Length;
                bool coverAllAreas = areas.Count + rareCount == areaCount;
                bool shouldOverlap = (double)areas.Count * rareCount / areaCount >= TellingOverlap;
                if (coverAllAreas || shouldOverlap || Gist(column.Labels[rare]) == Gist(column.Labels[usual]))
                    pairs.Add((rare, usual));
            }
        }
        return pairs.Count > 0 ? new(column, areasOfLabels, [.. pairs]) : null;
    }

    public bool Involves(int label) => Array.Exists(Pairs, pair => pair.Rare == label || pair.Usual == label);

    public void Report(string source, RunOptions options)
    {
        Phrase Quoted(IEnumerable<int> labels) => Phrase.List([.. labels.Distinct().Select(label => $"'{Column.Labels[label]}'")], 5);
        int areas = Pairs.SelectMany(pair => AreasOfLabels[pair.Rare]).Distinct().Count();
        options.Warn(
            Code.UnevenStrata,
            $"{source:@file}: '{Column.Name:@column}' has {Quoted(Pairs.Select(pair => pair.Rare)):@names} in {Phrase.Count(areas, "area"):@count}, "
                + $"where others have {Quoted(Pairs.Select(pair => pair.Usual))}. Areas are compared only with those that share a label, "
                + $"so give all the same labels. Rows that then share one are summed."
        );
    }

    /// <summary>What two spellings of one label have in common: the digits of "40-64" and "40 to 64", or else the letters.</summary>
    private static string Gist(string label)
    {
        string key = CellText.Key(label);
        return string.Concat(key.Any(char.IsDigit) ? key.Where(char.IsDigit) : key.Where(char.IsLetter));
    }
}
