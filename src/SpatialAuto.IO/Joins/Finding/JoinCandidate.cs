namespace SpatialAuto.IO;

/// <summary>A column of the map and one of the table whose values match.</summary>
/// <param name="Map">The map's column.</param>
/// <param name="Table">The table's column.</param>
/// <param name="Pattern">The part of each that is compared.</param>
/// <param name="Matches">For each of the table's values that has one, the map's.</param>
internal sealed record JoinCandidate(IdCandidate Map, IdCandidate Table, string? Pattern, Dictionary<string, string> Matches)
{
    // If a pair can qualify, so many tries find no match less than once in 10¹² times.
    private const int TriesForEachMatch = 30;

    // Where the map's numbers fill more of their range than this, other numbers hit them by chance.
    private const double DenseShare = 0.1;
    private const double NearlyAll = 0.9;

    /// <summary>The number of the map's ids that get a row.</summary>
    public int Matched { get; } = Matches.Values.Distinct().Count();

    public bool HasOneName => CellText.Key(Map.Name) == CellText.Key(Table.Name);

    /// <summary>Whether the match could be chance, or come from the order of the rows.</summary>
    public bool MayBeChance => AreNumberedAlike || AreNamesakes || AreStrayNumbers || DropsDigitsOfMap;

    public bool IsOfCodes => Map.UsualDigits > 0 && Table.UsualDigits > 0;

    /// <summary>Whether both ids lose letters to the pattern, and those differ, as in N003 and S003.</summary>
    public bool DropsRivalLetters =>
        Pattern is not null
        && Matches.All(match =>
            Letters(match.Key) is [_, ..] own
            && Letters(match.Value) is [_, ..] other
            && !own.EndsWith(other, StringComparison.OrdinalIgnoreCase)
            && !other.EndsWith(own, StringComparison.OrdinalIgnoreCase)
        );

    /// <summary>Without the state's digits, the counties of any state would match.</summary>
    private bool DropsDigitsOfMap => Pattern is not null && Map.UsualDigits > Table.UsualDigits;

    /// <summary>Places of another kind or region have some of the same names.</summary>
    private bool AreNamesakes => Map.IsText && !IsOfCodes && Matched < NearlyAll * Math.Min(Map.Values.Length, Table.Values.Length);

    private bool AreStrayNumbers => IsDense && Matched < NearlyAll * Map.Values.Length && !Table.HasIdName && !HasOneName;

    private bool IsDense => Map.Numbers.Length > 0 && Map.Numbers.Length > DenseShare * (Map.Numbers.Max() - Map.Numbers.Min());

    /// <summary>"Shop 1" is a row number with a word before it. A pattern would match it to "Zone 1", or to the end of the code 1001.</summary>
    private bool AreNumberedAlike =>
        Pattern is not null && ((Map.IsText && AreNumbered(Matches.Values)) || (Table.IsText && AreNumbered(Matches.Keys)));

    /// <summary>Null unless at least half of the shorter column's values match, each of one area.</summary>
    public static JoinCandidate? Try(IdCandidate map, IdCandidate table, string? pattern)
    {
        int needed = Math.Max(2, (Math.Min(map.Values.Length, table.Values.Length) + 1) / 2);
        if (Math.Min(map.Values.Length, table.Values.Length) < needed || !HasAnyMatch(map.Index(pattern), table.Values, needed))
            return null;
        IdIndex index = map.Index(pattern);
        Dictionary<string, string> matches = [];
        foreach (string value in table.Values)
        {
            int area = index.TryFind(value);
            if (area == IdIndex.Ambiguous && pattern is not null)
                return null;
            if (area >= 0)
                matches[value] = map.Values[area];
        }
        var candidate = new JoinCandidate(map, table, pattern, matches);
        bool mergesIds = pattern is not null && candidate.Matched < matches.Count;
        return candidate.Matched >= needed && !mergesIds ? candidate : null;
    }

    /// <summary>The number of the table's ids that another candidate would give to a different area.</summary>
    public int Disagreements(JoinCandidate other)
    {
        HashSet<(string Own, string Other)> ofMap =
        [
            .. Enumerable.Range(0, Map.Column.Table.RowCount).Select(row => (Map.Column.Text(row), other.Map.Column.Text(row))),
        ];
        HashSet<string> disputed = [];
        for (int row = 0; row < Table.Column.Table.RowCount; row++)
        {
            string? own = Matches.GetValueOrDefault(Table.Column.Text(row));
            string? theirs = other.Matches.GetValueOrDefault(other.Table.Column.Text(row));
            if (own is not null && theirs is not null && !ofMap.Contains((own, theirs)))
                disputed.Add(own);
        }
        return disputed.Count;
    }

    /// <summary>The options that ask for this join.</summary>
    public Message AsOptions()
    {
        Message options = $"{Setting.Id.To(Map.Name)}";
        if (Map.Name != Table.Name)
            options = $"{options} {Setting.DataId.To(Table.Name)}";
        return Pattern is null ? options : Message.Of($"{options} {Setting.IdPattern.To(Pattern)}");
    }

    private static string Letters(string id) => string.Concat(id.Where(char.IsLetter));

    private static bool AreNumbered(IEnumerable<string> ids)
    {
        IEnumerable<string> digits = ids.Select(id => string.Concat(id.Where(char.IsAsciiDigit)));
        return IdCandidate.AreSerial([.. digits.Select(IdCandidate.AsWhole).OfType<long>()]);
    }

    /// <summary>Most pairs of columns have nothing in common, and a few values show it.</summary>
    private static bool HasAnyMatch(IdIndex index, string[] values, int needed)
    {
        // Steps of the golden ratio spread evenly, and fall in with no period of the rows.
        const double Step = 0.6180339887498949;
        long tries = (long)TriesForEachMatch * values.Length / needed;
        return tries >= values.Length
            || Enumerable.Range(0, (int)tries).Any(turn => index.TryFind(values[(int)(turn * Step % 1 * values.Length)]) >= 0);
    }
}
