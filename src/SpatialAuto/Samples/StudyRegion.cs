namespace SpatialAuto;

/// <summary>The areas of a study and their neighbors. It applies the missing-value and island policies to each variable.</summary>
public sealed partial class StudyRegion
{
    private readonly SpatialWeights neighbors;
    private readonly RegionOptions options;

    // Consecutive variables usually lack the same areas, and then share their weights and all that derives from them.
    private Selection? last;

    /// <summary>Takes the areas' ids and their neighbors, before any standardization.</summary>
    /// <exception cref="SpatialDataException">There is not one id for each area.</exception>
    public StudyRegion(IReadOnlyList<string> ids, SpatialWeights neighbors, RegionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(ids);
        ArgumentNullException.ThrowIfNull(neighbors);
        Vectors.RequireLength(ids.Count, neighbors.Count, "ids");
        Ids = Require.Frozen(ids);
        this.neighbors = neighbors;
        this.options = options ?? new();
    }

    /// <summary>The ids of all areas.</summary>
    public IReadOnlyList<string> Ids { get; }

    /// <summary>The weights when no value is missing, and the positions of the areas that they cover.</summary>
    /// <exception cref="SpatialDataException">The island policy refuses the map.</exception>
    public (SpatialWeights Weights, IReadOnlyList<int> Areas) SelectAll()
    {
        Selection selection = SelectAreas(Excluded(), options.Style);
        return (selection.Weights, Array.AsReadOnly(selection.Areas));
    }

    /// <summary>Prepares a variable for testing.</summary>
    /// <param name="variable">The values of all areas, with what is known of their reliability.</param>
    /// <returns>The areas that remain, with their weights and the values to test.</returns>
    /// <example><code>StudySample sample = region.Select(new("deaths", deaths) { Per = new("births", births) });</code></example>
    /// <exception cref="SpatialDataException">A policy refuses it, or its values cannot be used. Areas are named by id.</exception>
    public StudySample Select(Variable variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        List<Notice> said = [];
        RunOptions noting = options with { OnNotice = said.Add + options.OnNotice };
        WarnOfIdleLogarithms(variable, noting);
        variable = WithOwnNumbers(variable);
        if (options.Missing == MissingPolicy.Zero && variable is { Categories: null, IsChange: false })
        {
            variable = variable with
            {
                Values = Policies.Filled(new(variable.Name, variable.Values), options.Missing, noting).Values,
                With = [.. variable.With.Select(partner => Policies.Filled(partner, options.Missing, noting))],
            };
        }
        bool[] missing = Excluded();
        void Drop(Column column, Message what, bool dropsZeros = false)
        {
            Vectors.RequireLength(column.Values.Length, Ids.Count, $"values of '{column.Name}'");
            List<string> dropped = [];
            ReadOnlySpan<double> values = column.Values.Span;
            for (int area = 0; area < values.Length; area++)
            {
                bool isMissing = dropsZeros ? values[area] == 0 : double.IsNaN(values[area]);
                if (!isMissing || missing[area])
                    continue;
                missing[area] = true;
                dropped.Add(Ids[area]);
            }
            if (dropped.Count > 0)
                Policies.ReportMissing(what, dropped, options.Missing, noting, options.AdviceOnGaps?.Invoke(column.Name));
        }
        Column?[] columns = [variable.Per, variable.Populations, variable.StandardErrors, .. variable.Covariates, .. variable.With];
        foreach (Column column in columns.OfType<Column>())
            Drop(column, $"'{column.Name:@column}'");
        foreach (Column column in columns[..2].OfType<Column>())
            Drop(column, $"'{column.Name:@column}' is zero, so the value", dropsZeros: true);
        Drop(new(variable.Name, variable.Values), $"'{variable.Name:@variable}'");

        WeightsStyle style = options.GivenStyle ?? (variable.IsCategorical ? WeightsStyle.Binary : WeightsStyle.Row);
        Selection selection = SelectAreas(missing, style);
        Func<Space>? places = options.Space is { } space ? () => SpaceOf(space(), selection.Areas) : null;
        bool hasLostIslands = selection.Areas.Length < missing.AsSpan().Count(false);
        StudySample sample = SpatialDataException.WithIds(
            i => Ids[selection.Areas[i]],
            $"'{variable.Name:@variable}'",
            () =>
                new StudySample(variable, Ids, selection.Areas, selection.Missing, selection.Weights, style, places)
                {
                    History = () => [.. options.EarlierNotices.Where(notice => IsAbout(variable, notice)), .. said, .. selection.Notices],
                    Map = options.Map,
                    WithIslands = places is not null && hasLostIslands ? () => WithIslands(variable, missing, style) : null,
                }
        );
        RateErrorNotes.Give(sample, noting);
        KindNotes.Give(sample, noting);
        TotalAreaNotes.Give(sample, noting);
        return sample;
    }

    /// <summary>Results read these again later, and the caller may fill the same arrays with the next variable.</summary>
    private static Variable WithOwnNumbers(Variable variable)
    {
        static Column? Copy(Column? column) => column is null ? null : column with { Values = column.Values.ToArray() };
        return variable with
        {
            Values = variable.Values.ToArray(),
            Per = Copy(variable.Per),
            Populations = Copy(variable.Populations),
            StandardErrors = Copy(variable.StandardErrors),
        };
    }

    private static void WarnOfIdleLogarithms(Variable variable, RunOptions options)
    {
        string[] names = [variable.Name, .. variable.With.Concat(variable.Covariates).Select(column => column.Name)];
        foreach (string idle in variable.Logarithms.Except(names))
        {
            options.Warn(
                Code.UnusedOption,
                $"'{idle:@value}' in {Setting.Logarithms} has no effect on '{variable.Name:@variable}'. It can name only: {Phrase.List(names):@names}."
            );
        }
    }

    private StudySample WithIslands(Variable variable, bool[] missing, WeightsStyle style)
    {
        int[] areas = Vectors.Where(Ids.Count, area => !missing[area]);
        Func<Space>? places = options.Space is { } space ? () => SpaceOf(space(), areas) : null;
        return new(variable, Ids, areas, missing, Policies.Styled(neighbors.Subset(areas), style), style, places) { Map = options.Map };
    }

    /// <summary>Whether a notice is not about the values of some other column.</summary>
    private static bool IsAbout(Variable variable, Notice notice)
    {
        Column?[] others = [variable.Per, variable.Populations, variable.StandardErrors, .. variable.Covariates, .. variable.With];
        IEnumerable<string> names = others.OfType<Column>().Select(column => column.Name).Append(variable.Name);
        return notice.Facts.GetValueOrDefault("column") is not string column
            || notice.Code == Labels.Of(Code.RecordsMerged)
            || names.Any(name => name.Contains(column, StringComparison.OrdinalIgnoreCase));
    }

    private bool[] Excluded()
    {
        bool[] excluded = new bool[Ids.Count];
        foreach (int area in options.Excluded)
            excluded[area] = true;
        return excluded;
    }

    private Selection SelectAreas(bool[] missing, WeightsStyle style)
    {
        if (last is { } known && known.Style == style && known.Missing.AsSpan().SequenceEqual(missing))
            return known;
        int[] areas = Vectors.Where(Ids.Count, area => !missing[area]);
        SpatialWeights weights = areas.Length == Ids.Count ? neighbors : neighbors.Subset(areas);

        // Weights without a single link only stand in for none, as a scan needs none. Nothing is dropped from them.
        bool isStandIn = neighbors.LinkCount == 0 && options is { Islands: IslandPolicy.Drop, SuggestSnap: null };
        List<int> islands = options.IgnoreIslands || isStandIn ? [] : [.. weights.Islands.Select(i => areas[i])];
        if (islands.Count > 0 && options.Islands == IslandPolicy.Nearest && areas.Length > 1)
            weights = LinkToNearest(weights, areas);

        int firstIslands = islands.Count;

        // With one-way links, dropping an island can leave another area without neighbors.
        while (options.Islands == IslandPolicy.Drop && weights.Islands.Count > 0 && weights.LinkCount > 0)
        {
            int[] linked = Vectors.Where(areas.Length, i => weights.Degree(i) > 0);
            weights = weights.Subset(linked);
            areas = Vectors.Pick<int>(areas, linked);
            islands.AddRange(weights.Islands.Select(i => areas[i]));
        }
        List<Notice> said = [];
        if (islands.Count > 0)
            ReportIslands(islands, islands.Count - firstIslands, options with { OnNotice = said.Add + options.OnNotice });
        return last = new(missing, areas, Policies.Styled(weights, style), style, said);
    }

    private void ReportIslands(List<int> islands, int stranded, RunOptions noting)
    {
        Message subject = $"{Phrase.Count(islands.Count, "island"):@count} (no neighbor)";
        Phrase names = Phrase.List([.. islands.Select(area => Ids[area])]);
        Message hint = options.SuggestSnap?.Invoke(islands.FindAll(area => neighbors.Degree(area) == 0)) is { } snap
            ? Message.Of($" Hairline gaps cut some off: {Setting.Snap.To(snap)} would link them.")
            : Message.Empty;
        if (stranded > 0)
            hint = $"{hint} {stranded:N0} of them had only one-way links to the others: {Setting.Symmetric} would keep those.";
        switch (options.Islands)
        {
            case IslandPolicy.Error:
                throw new SpatialDataException(
                    Code.Islands,
                    $"The map has {subject}: {names:@areas}. See {Setting.Islands} for other choices.{hint}"
                );
            case IslandPolicy.Drop:
                noting.Warn(
                    Code.Islands,
                    $"{subject} left out of the tests on neighbors: {names:@areas}. See {Setting.Islands} for other choices.{hint}"
                );
                break;
            default:
                noting.Note(
                    Code.Islands,
                    $"{subject} {(options.Islands == IslandPolicy.Keep ? "kept" : "linked to the nearest area")}: {names:@areas}.{hint}"
                );
                break;
        }
    }

    private Space SpaceOf(Space space, int[] areas)
    {
        int[] covered = [.. options.SpaceAreas ?? Vectors.Range(Ids.Count)];
        Vectors.RequireLength(space.Count, covered.Length, "places");
        return space.Subset(Array.ConvertAll(areas, area => Array.BinarySearch(covered, area)));
    }

    private SpatialWeights LinkToNearest(SpatialWeights weights, int[] areas)
    {
        Space space =
            options.Space?.Invoke()
            ?? throw new InvalidOptionException(
                Code.ConflictingOptions,
                $"Linking islands to the nearest area needs distances: a map, or {Setting.X} and {Setting.Y}."
            );
        Action<int, List<int>> findNearest = SpaceOf(space, areas).NearestFinder(1);
        double weight = weights.Values.DefaultIfEmpty(1).Min();
        HashSet<Link> added = [];
        foreach (int island in weights.Islands)
        {
            List<int> nearest = [];
            findNearest(island, nearest);
            added.Add(new(island, nearest[0], weight));
            if (!weights.NeighborsOf(nearest[0]).Contains(island))
                added.Add(new(nearest[0], island, weight));
        }
        return SpatialWeights.FromLinks(weights.Count, weights.Links.Concat(added));
    }

    private sealed record Selection(bool[] Missing, int[] Areas, SpatialWeights Weights, WeightsStyle Style, List<Notice> Notices);
}
