namespace SpatialAuto;

/// <summary>Options of a <see cref="StudyRegion"/>.</summary>
public sealed record RegionOptions : RunOptions
{
    /// <summary>Creates the defaults.</summary>
    public RegionOptions() { }

    /// <summary>Starts from the settings that all work shares.</summary>
    public RegionOptions(RunOptions common)
        : base(Require.NotNull(common))
    {
        if (common is not RegionOptions same)
            return;
        GivenStyle = same.GivenStyle;
        Islands = same.Islands;
        Missing = same.Missing;
        Space = same.Space;
        SpaceAreas = same.SpaceAreas;
        Excluded = same.Excluded;
        IgnoreIslands = same.IgnoreIslands;
        SuggestSnap = same.SuggestSnap;
        EarlierNotices = same.EarlierNotices;
        AdviceOnGaps = same.AdviceOnGaps;
    }

    /// <summary>How weights are scaled, after areas are dropped. Unless it is set, categories get binary weights.</summary>
    public WeightsStyle Style
    {
        get => GivenStyle ?? WeightsStyle.Row;
        init => GivenStyle = InvalidOptionException.RequireDefined(value);
    }

    internal WeightsStyle? GivenStyle { get; init; }

    /// <summary>What to do with areas that have no neighbor.</summary>
    public IslandPolicy Islands
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>What to do with areas that have no value.</summary>
    public MissingPolicy Missing
    {
        get;
        init => field = InvalidOptionException.RequireDefined(value);
    }

    /// <summary>Supplies distances when they are needed: for <see cref="IslandPolicy.Nearest"/> and Dutilleul's test.</summary>
    public Func<Space>? Space { get; init; }

    /// <summary>Areas that count as missing for every variable, and were already reported.</summary>
    internal IReadOnlyList<int> Excluded { get; init; } = [];

    internal bool IgnoreIslands { get; init; }

    /// <summary>The areas that <see cref="Space"/> covers, ascending, when it does not cover all.</summary>
    internal IReadOnlyList<int>? SpaceAreas { get; init; }

    /// <summary>A snap distance that would link some of the given islands.</summary>
    internal Func<IReadOnlyList<int>, double?>? SuggestSnap { get; init; }

    /// <summary>What was said while the files were read.</summary>
    internal IEnumerable<Notice> EarlierNotices { get; init; } = [];

    /// <summary>What to add to the warning that a column has missing values, from the file that it was read from.</summary>
    internal Func<string, Message>? AdviceOnGaps { get; init; }
}

/// <summary>The areas of a study and their neighbors. It applies the missing-value and island policies to each variable.</summary>
public sealed class StudyRegion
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
        StudySample sample = SpatialDataException.WithIds(
            i => Ids[selection.Areas[i]],
            $"'{variable.Name:@variable}'",
            () =>
                new StudySample(variable, Ids, selection.Areas, selection.Missing, selection.Weights, style, places)
                {
                    History = () => [.. options.EarlierNotices.Where(notice => IsAbout(variable, notice)), .. said, .. selection.Notices],
                    WithIslands =
                        places is not null && selection.Areas.Length < missing.AsSpan().Count(false)
                            ? () => WithoutLinks(variable, missing)
                            : null,
                }
        );
        RateErrorNotes.Give(sample, noting);
        KindGuess.Announce(sample, noting);
        return sample;
    }

    private StudySample WithoutLinks(Variable variable, bool[] missing)
    {
        int[] areas = Vectors.Where(Ids.Count, area => !missing[area]);
        Func<Space>? places = options.Space is { } space ? () => SpaceOf(space(), areas) : null;
        return new(variable, Ids, areas, missing, SpatialWeights.FromLinks(areas.Length, []), WeightsStyle.Raw, places);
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
        List<int> islands = options.IgnoreIslands ? [] : [.. weights.Islands.Select(i => areas[i])];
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
                    $"The map has {subject}: {names:@areas}. Use {Setting.Islands} drop, keep or nearest.{hint}"
                );
            case IslandPolicy.Drop:
                noting.Warn(Code.Islands, $"{subject} left out: {names:@areas}. See {Setting.Islands} for other choices.{hint}");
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
