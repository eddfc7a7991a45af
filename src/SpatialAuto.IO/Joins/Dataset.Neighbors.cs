using SpatialAuto.Numerics;

namespace SpatialAuto.IO;

// How near the areas are: geography, other spaces and weights.
public sealed partial class Dataset
{
    /// <summary>The distances between their centroids.</summary>
    /// <exception cref="SpatialDataException">A coordinate does not suit the metric.</exception>
    public PointSpace Geography => field ??= Locate();

    /// <summary>The distances between the areas' profiles in the given columns. Areas with a missing value are left out.</summary>
    /// <exception cref="SpatialDataException">A column or profile cannot be used.</exception>
    public NamedSpace Profiles(IReadOnlyList<string> columns, ProfileOptions? profile = null)
    {
        profile ??= new(options);
        Column[] classes = [.. columns.Select(Values)];
        int[] complete = Complete(classes, $"{Tables[0].Source}: part of the profile");
        DistanceMatrix distances = SpatialDataException.WithIds(
            i => Ids[complete[i]],
            $"{Tables[0].Source:@file}",
            () =>
                ProfileDistances.Compute(
                    [.. classes.Select(column => column with { Values = Vectors.Pick(column.Values.Span, complete) })],
                    profile
                )
        );
        return new(Path.GetFileNameWithoutExtension(Tables[0].Source), distances) { Distance = profile.Distance, Areas = complete };
    }

    /// <summary>The distances in a square matrix, such as travel times, whose labels are matched like those of a weights file.</summary>
    /// <exception cref="SpatialDataException">The file is no matrix, lacks an area, or gives a pair two distances.</exception>
    public NamedSpace Distances(string path)
    {
        // The relative difference that two spellings of one distance can have.
        const double Rounding = 1e-9;
        SpatialWeights links = ReadWeights(Require.NotNull(path), null, new(AreDistances: true));
        double[][] rows = [.. Ids.Select(_ => new double[Ids.Count])];
        foreach (Link link in links.Links)
            rows[link.From][link.To] = link.Weight;
        for (int area = 0; area < rows.Length; area++)
        {
            if (links.NeighborsOf(area).IsEmpty)
                throw new SpatialDataException(Code.UnmatchedIds, $"{path:@file} has no distances for the area {Ids[area]:@id}.");
            for (int other = 0; other < area; other++)
            {
                if (Math.Abs(rows[area][other] - rows[other][area]) > Rounding * rows[area][other])
                {
                    throw new SpatialDataException(
                        Code.InvalidValue,
                        $"{path:@file}: the distance between {Ids[other]} and {Ids[area]} differs by direction. Average the matrix with its transpose."
                    );
                }
            }
        }
        return new(Path.GetFileNameWithoutExtension(path), DistanceMatrix.Compute(rows.Length, (i, j) => rows[i][j], options))
        {
            Areas = Vectors.Range(rows.Length),
        };
    }

    /// <summary>The rule used when none is given: queen for polygons, lines and rasters, and 8 nearest neighbors for points or another space.</summary>
    public WeightsSpec DefaultRule(NamedSpace? space = null) =>
        WeightsSpec.DefaultFor(arePoints: space is not null || (Map.Shapes is not { HasPoints: false } && !Map.IsRaster));

    /// <summary>Builds or reads the neighbors, ready for <see cref="StudyRegion.Select"/>.</summary>
    /// <param name="neighbors">The rule or file, the style, and the policy for islands.</param>
    /// <returns>The region. Keep it for many variables, and they share the weights.</returns>
    /// <example><code>StudyRegion region = data.Region(new() { Rule = WeightsSpec.Parse("knn:6") });</code></example>
    /// <exception cref="SpatialDataException">The weights cannot be built or read.</exception>
    public StudyRegion Region(NeighborOptions? neighbors = null)
    {
        neighbors ??= new();
        InvalidOptionException.ThrowUnless(
            neighbors.File is null || neighbors.Space is null,
            Code.ConflictingOptions,
            $"Give a weights file or {Setting.Space}, not both."
        );
        InvalidOptionException.ThrowUnless(
            neighbors is not { File: not null, Rule: { Order: > 1 } or { Snap: > 0 } or { Cutoff: not null } },
            Code.ConflictingOptions,
            $"{Setting.Order}, {Setting.Snap} and {Setting.Cutoff} do not go with {Setting.WeightsFile}."
        );
        WeightsSpec rule = neighbors.Rule ?? DefaultRule(neighbors.Space);
        int[] covered = neighbors.Space is null ? Vectors.Range(Ids.Count) : [.. neighbors.Space.Areas];
        bool byBorders = neighbors.File is null && neighbors.Space is null && rule.IsContiguity;
        InvalidOptionException.ThrowUnless(
            neighbors.FileIds is null || neighbors.File is not null,
            Code.ConflictingOptions,
            $"{Setting.WeightsIds} goes with {Setting.WeightsFile}."
        );
        if (neighbors is { File: null, Space: null })
            OverlayCheck.Warn(Map, options);

        // A half turn is 180 only in degrees.
        bool inDegrees = byBorders && Map.LooksGeographic && (Map.Crs?.DegreesPerUnit ?? 1) == 1;
        SpatialWeights Build() =>
            rule.BlockColumn is { } block && neighbors.Space is null ? rule.BuildFromGroups(CategoryTexts(block), options)
            : byBorders && Map.Records.Raster is { } raster ? rule.BuildOnGrid(raster.Columns, raster.Rows, Map.Cells(), options)
            : byBorders ? (rule with { IsGeographic = inDegrees }).BuildFromPolygons(Map.Geometries, options)
            : rule.BuildInSpace(neighbors.Space?.Space ?? Geography, options);
        var use = new WeightsFile.Use(neighbors.Style is WeightsStyle.Binary or WeightsStyle.Equal, neighbors.Symmetric);
        SpatialWeights Obtain() =>
            neighbors.File is { } file
                ? ReadWeights(file, neighbors.FileIds, use)
                : SpatialDataException.WithIds(i => Ids[covered[i]], null, Build);

        // A column of blocks may differ from group to group.
        SpatialWeights weights = rule.BlockColumn is null ? files.Weights(Map, neighbors, Obtain) : Obtain();
        return new(
            Ids,
            (neighbors.Symmetric ? weights.Symmetric() : weights).Embed(covered, Ids.Count),
            Policy(neighbors) with
            {
                SuggestSnap = byBorders ? islands => HairlineGaps.SnapForIslands(Map.RequireShapes(), islands) : null,
            }
        );
    }

    /// <summary>A region in which no area is an island, for <see cref="Correlogram.ByDistance"/>, which makes its own links.</summary>
    public StudyRegion RegionWithoutNeighbors(NeighborOptions? neighbors = null)
    {
        if (neighbors?.Space is null)
            OverlayCheck.Warn(Map, options);
        return new(Ids, SpatialWeights.FromLinks(Ids.Count, []), Policy(neighbors ?? new()) with { IgnoreIslands = true });
    }

    private RegionOptions Policy(NeighborOptions neighbors) =>
        new(options)
        {
            EarlierNotices = NoticeRecord.Of(options),
            AdviceOnGaps = AdviceOnGaps,
            GivenStyle = neighbors.GivenStyle,
            Islands = neighbors.Islands,
            Missing = options.Missing ?? MissingPolicy.Drop,
            Space = neighbors.Space is null && !Map.HasGeometry ? null : () => neighbors.Space?.Space ?? Geography,
            Map = Map.HasGeometry ? () => new(Map.Outlines, Map.LooksGeographic, Map.Crs?.MetersPerUnit, neighbors.Rule) : null,
            SpaceAreas = neighbors.Space?.Areas,
            Excluded =
            [
                .. options.Missing == MissingPolicy.Zero ? [] : Vectors.Where(Ids.Count, LacksRow),
                .. neighbors.Space is { } space ? Enumerable.Range(0, Ids.Count).Except(space.Areas) : [],
            ],
        };

    private SpatialWeights ReadWeights(string path, WeightsIds? fileIds, WeightsFile.Use use)
    {
        // The file may cover areas that a condition or a missing shape has removed.
        Table records = Map.Attributes;
        TableColumn? idColumn = options.Id is null ? null : records.IdColumn(options.Id);
        string[] all = [.. Enumerable.Range(0, records.RowCount).Select(record => idColumn?.Text(record) ?? Map.Records.NumberOf(record))];
        string[] ids = [.. Ids.Union(all)];
        var target = new WeightsTarget(ids, all)
        {
            Attributes = records,
            IdColumn = idColumn,
            IdPattern = options.IdPattern,
            Given = fileIds,
        };
        SpatialWeights weights = WeightsFile.Read(path, target, use, options);
        return ids.Length == Ids.Count ? weights : weights.Subset(Vectors.Range(Ids.Count));
    }

    private PointSpace Locate()
    {
        if (options.Metric is null && Map.Crs is null && Map.LooksGeographic)
        {
            Message remedy = $"Give {Setting.Metric.To(Metric.GreatCircle)}, or {Setting.Metric.To(Metric.Euclidean)} to confirm.";
            Degrees.WarnUnstated($"{Map.Records.Path:@file} has no coordinate system", remedy, options);
        }
        Metric metric = options.Metric ?? (Map.Crs is { IsGeographic: true } ? Metric.GreatCircle : Metric.Euclidean);
        ShapeList shapes = metric == Metric.GreatCircle ? Map.ShapesInDegrees() : Map.RequireShapes();
        return SpatialDataException.WithIds(area => Ids[area], $"{Map.Records.Path:@file}", () => PointSpace.FromCentroids(shapes, metric));
    }
}
