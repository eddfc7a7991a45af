using System.Text.RegularExpressions;

namespace SpatialAuto.IO;

/// <summary>Finds areas by id: as written, or failing that in the loose form of <see cref="CellText.IdKey"/> if only one fits.</summary>
internal sealed class IdIndex
{
    public const int Ambiguous = -2;

    private readonly IReadOnlyList<string> ids;
    private readonly Regex? pattern;
    private readonly Dictionary<string, int> exact;

    public IdIndex(IReadOnlyList<string> ids, string? idPattern = null)
    {
        this.ids = ids;
        try
        {
            pattern = idPattern is null ? null : new(idPattern, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(1));
        }
        catch (ArgumentException error)
        {
            throw new InvalidOptionException(Code.InvalidOption, $"{Setting.IdPattern} is not a regular expression: {error.Message}");
        }
        exact = Build(id => id);
    }

    private Dictionary<string, int> Loose => field ??= Build(LooseKey);

    public static SpatialDataException Repeated(TableColumn ids, int firstRow, int secondRow, bool mayAggregate = false)
    {
        Table table = ids.Table;
        int[][] groups =
        [
            .. Enumerable.Range(0, table.RowCount).GroupBy(ids.Text).Select(rows => rows.ToArray()).Where(rows => rows.Length > 1),
        ];
        Message condition =
            groups.Length > 0 && TellingColumn.Find(table, groups) is { } telling
                ? Message.Of($"{Setting.Where.To(telling.Condition)}, say")
                : Message.Of($"{Setting.Where} COL=VALUE");
        Message combining = mayAggregate
            ? Message.Of($" If the rows are records, combine them with {Setting.Aggregate.To(Aggregation.Mean)}, sum or count.")
            : Message.Empty;
        if (StrataColumns.Find(table, groups) is { } strata)
            combining = $" For cases {Setting.Per} a population, adjust for the strata with {Setting.Strata.To(strata)}.{combining}";
        return new(
            Code.RepeatedId,
            $"{table.Source:@file}: the id '{ids.Text(secondRow):@id}' is repeated, in {table.Place(firstRow)} and {table.Place(secondRow)}. "
                + $"Keep one row for each area with {condition}, or take each group in turn with {Setting.By}.{combining}"
        );
    }

    /// <summary>The area's position, or −1.</summary>
    public int Find(string id, string source)
    {
        int area = TryFind(id);
        return area != Ambiguous
            ? area
            : throw new SpatialDataException(
                Code.AmbiguousId,
                $"{source:@file}: "
                    + $"the id '{id:@id}' could be any of the map's {Phrase.List([.. ids.Where(other => LooseKey(other) == LooseKey(id))]):@names}. Write it exactly as the map does."
            );
    }

    public bool HasExactly(string id) => exact.ContainsKey(id);

    /// <summary>The area's position, −1, or <see cref="Ambiguous"/>.</summary>
    public int TryFind(string id) => exact.TryGetValue(id, out int area) ? area : Loose.GetValueOrDefault(LooseKey(id), -1);

    /// <summary>A spreadsheet drops the zeros at both ends of a tract's number, so that 05350001.10 becomes 5350001.1.</summary>
    private static string KeyOfPart(string part)
    {
        string key = CellText.IdKey(part);
        return key is [not '-', ..] && NumberText.PlainDecimals(key) > 0 ? CellText.IdKey(key.Trim('0').TrimEnd('.')) : key;
    }

    private string LooseKey(string id)
    {
        try
        {
            string compared = pattern?.Match(id) is { Success: true } match ? match.Groups[match.Groups.Count > 1 ? 1 : 0].Value : id;
            return compared.Contains(CompoundId.Separator)
                ? string.Join(CompoundId.Separator, compared.Split(CompoundId.Separator).Select(KeyOfPart))
                : KeyOfPart(compared);
        }
        catch (RegexMatchTimeoutException)
        {
            throw new InvalidOptionException(
                Code.InvalidOption,
                $"{Setting.IdPattern} takes too long on '{CellText.Shorten(id):@id}'. Simplify it."
            );
        }
    }

    private Dictionary<string, int> Build(Func<string, string> keyOf)
    {
        Dictionary<string, int> positions = new(ids.Count);
        for (int area = 0; area < ids.Count; area++)
        {
            if (keyOf(ids[area]) is var key && !positions.TryAdd(key, area))
                positions[key] = Ambiguous;
        }

        return positions;
    }
}
