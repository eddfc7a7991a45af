namespace SpatialAuto.IO;

/// <summary>Finds the pair of columns by which a table joins a map, or says why none is certain.</summary>
internal static class JoinFinder
{
    // A rival that matches this share of the best pair's areas could be the true one, with a few ids out of date.
    private const double CloseShare = 0.75;

    // Names and codes of the same areas may be at odds in a few, as after a merger.
    private const int AreasForOneDispute = 100;

    // Names are shared by far-off places, so codes that match nearly as many areas are the safer join.
    private const double ShareForCodes = 0.9;

    private const int DigitsOfYears = 4;
    private const int Listed = 4;

    /// <summary>The options with the columns of ids, and any pattern, filled in.</summary>
    public static DatasetOptions Complete(MapRecords map, Table table, DatasetOptions options)
    {
        InvalidOptionException.ThrowUnless(
            map.Raster is null,
            Code.ConflictingOptions,
            $"A raster has no ids to join {Setting.Data} by. Points are joined to its cells with {Setting.Aggregate}."
        );
        IdCandidate[] ofMap = IdCandidate.AllOf(map.Attributes);
        IdCandidate[] ofTable = IdCandidate.AllOf(table, options.DataId);

        JoinCandidate[] matching = Rank(
            Finest(ofMap, map.Attributes.RowCount),
            Array.FindAll(ofTable, each => each.LooksLikeIds || options.DataId is not null),
            (one, other) => options.IdPattern is null ? Patterns(one, other) : [options.IdPattern]
        );
        JoinCandidate[] likely = Array.FindAll(matching, each => !each.MayBeChance);
        if (likely.Length == 0)
            throw NoJoin(map, table, [.. matching, .. Rank(ofMap, ofTable, (_, _) => [options.IdPattern])]);

        JoinCandidate best = Array.Find(likely, each => each.IsOfCodes && each.Matched >= ShareForCodes * likely[0].Matched) ?? likely[0];
        JoinCandidate[] rivals = Rivals(best, likely);
        if (rivals.Length > 0)
        {
            throw new SpatialDataException(
                Code.AmbiguousJoin,
                $"{table.Source:@file} joins the map in several ways that give its rows to different areas. Give one of:{List([best, .. rivals])}"
            );
        }
        options.Note(
            Code.JoinFound,
            $"{table.Source:@file} was joined as with {best.AsOptions()}, which matches {best.Matched:@count:N0} of the map's {best.Map.Values.Length:N0} ids."
        );
        if (Doubt(best, matching, options) is { } doubt)
        {
            options.Warn(
                Code.JoinFound,
                $"{table.Source:@file}: that join may be wrong, since {doubt}. To confirm it, give {best.AsOptions()}."
            );
        }
        return options with { Id = best.Map.Name, DataId = best.Table.Name, IdPattern = best.Pattern };
    }

    /// <summary>The column of a table of populations that has the map's ids under another name.</summary>
    public static TableColumn IdsOf(Table table, TableColumn mapIds, DatasetOptions options)
    {
        IdCandidate[] ofTable = Array.FindAll(IdCandidate.AllOf(table), each => each.LooksLikeIds);
        JoinCandidate[] likely = Rank([new(mapIds, mapIds.Name)], ofTable, (_, _) => [options.IdPattern]);
        likely = Array.FindAll(likely, each => !each.MayBeChance);
        if (likely.Length == 0 || Rivals(likely[0], likely).Length > 0)
        {
            throw new SpatialDataException(
                Code.AmbiguousJoin,
                $"{table.Source:@file}: no one column clearly has the areas' ids. Call the one that does '{mapIds.Name:@column}'."
            );
        }
        options.Note(Code.JoinFound, $"{table.Source:@file} was joined by its column '{likely[0].Table.Name:@column}'.");
        return likely[0].Table.Column;
    }

    private static Message? Doubt(JoinCandidate best, JoinCandidate[] matching, DatasetOptions options)
    {
        bool Contradicts(JoinCandidate other) =>
            other is { Pattern: null, Map.IsText: true } && 2 * best.Disagreements(other) > other.Matched;
        if (Array.Find(matching, Contradicts) is { } names)
            return Message.Of($"'{names.Table.Name:@column}' would give many of its rows to other areas");
        if (best.DropsRivalLetters)
            return Message.Of($"the two kinds of id have different letters");
        bool hasOtherPlaces = best.Matches.Count < best.Table.Values.Length;
        if (!best.IsOfCodes && hasOtherPlaces && options.Combining is not null)
            return Message.Of($"the table also has other places, and any that share a name with an area are combined with it");
        return null;
    }

    /// <summary>The map's columns that tell most of its areas apart. A region, a class or a year matches too, but would merge them.</summary>
    private static IEnumerable<IdCandidate> Finest(IdCandidate[] ofMap, int records)
    {
        static bool IsLabel(IdCandidate each) => each.IsText || each.HasIdName || each.UsualDigits > DigitsOfYears;
        IdCandidate[] plausible = Array.FindAll(ofMap, each => each.LooksLikeIds);

        // An area may have many records, so names and codes are compared with each other, and only bare numbers with the records.
        int most = plausible.Where(IsLabel).Select(each => each.Values.Length).DefaultIfEmpty().Max();
        return plausible.Where(each => 2 * each.Values.Length > (IsLabel(each) ? most : records));
    }

    /// <summary>The whole id first, and then the patterns that may bring two kinds of code together.</summary>
    private static string?[] Patterns(IdCandidate map, IdCandidate table) =>
        [null, .. JoinAdvice.Patterns(Math.Min(map.UsualDigits, table.UsualDigits))];

    /// <summary>Each pair that matches, with its best pattern. Of equals, those that need no pattern and look most like ids come first.</summary>
    private static JoinCandidate[] Rank(
        IEnumerable<IdCandidate> ofMap,
        IdCandidate[] ofTable,
        Func<IdCandidate, IdCandidate, string?[]> patterns
    )
    {
        List<JoinCandidate> found = [];
        foreach (IdCandidate map in ofMap)
        {
            foreach (IdCandidate table in ofTable)
            {
                table.Column.Table.Options.CancellationToken.ThrowIfCancellationRequested();
                foreach (string? pattern in patterns(map, table))
                {
                    if (JoinCandidate.Try(map, table, pattern) is not { } candidate)
                        continue;
                    found.Add(candidate);
                    if (pattern is null)
                        break;
                }
            }
        }
        return
        [
            .. found
                .OrderByDescending(each => each.Matched)
                .ThenBy(each => each.Pattern is not null)
                .ThenByDescending(each => each.Map.HasIdName)
                .ThenByDescending(each => each.HasOneName),
        ];
    }

    /// <summary>The pairs that match about as well as the best, but join differently. Names beside their codes are no rivals.</summary>
    private static JoinCandidate[] Rivals(JoinCandidate best, JoinCandidate[] all)
    {
        bool JoinsDifferently(JoinCandidate other)
        {
            int disputes = best.Disagreements(other);
            return disputes > (other.Matched < best.Matched ? best.Matched / AreasForOneDispute : 0);
        }
        return [.. all.Where(other => other != best && other.Matched >= CloseShare * best.Matched && JoinsDifferently(other))];
    }

    private static SpatialDataException NoJoin(MapRecords map, Table table, JoinCandidate[] matching)
    {
        // Any column of small counts covers a few row numbers. Only pairs that mostly cover each other are worth a look.
        JoinCandidate[] doubtful = Array.FindAll(
            matching,
            each => 2 * each.Matched > Math.Max(each.Map.Values.Length, each.Table.Values.Length)
        );
        Message problem =
            $"{table.Source:@file}: no column clearly has the ids of {map.Attributes.Source}, and tables are never joined by row order.";
        if (doubtful.Length == 0)
        {
            return new(
                Code.UnmatchedIds,
                $"{problem} Name both with {Setting.Id} and {Setting.DataId}. {Setting.Inspect} lists the columns."
            );
        }
        return new(
            Code.AmbiguousJoin,
            $"{problem} These match, but may be row numbers, figures, classes or the codes of other places. If a pair is the ids, give it:{List(doubtful)}"
        );
    }

    private static Message List(JoinCandidate[] candidates)
    {
        Message list = Message.Empty;
        foreach (JoinCandidate each in candidates.DistinctBy(each => (each.Map, each.Table)).Take(Listed))
            list = $"{list}\n{each.AsOptions()} ({each.Matched:N0} of {each.Map.Values.Length:N0} ids)";
        return list;
    }
}
