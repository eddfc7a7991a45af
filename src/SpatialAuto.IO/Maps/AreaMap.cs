using NetTopologySuite.Geometries;

namespace SpatialAuto.IO;

/// <summary>Areas with their ids, shapes and attributes.</summary>
public sealed class AreaMap
{
    private readonly string[] ids;
    private readonly int[] firstRecords;

    // The further records of the areas that have several, by first record.
    private readonly ILookup<int, int> moreRecords;

    private AreaMap(MapRecords records, string? idField, string[] ids, int[] firstRecords, ILookup<int, int> moreRecords)
    {
        Records = records;
        IdField = idField;
        this.ids = ids;
        this.firstRecords = firstRecords;
        this.moreRecords = moreRecords;
        Shapes =
            ids.Length == records.Shapes?.Count
                ? records.Shapes
                : records.Shapes?.Regroup(Enumerable.Range(0, ids.Length).Select(RecordsOf));
    }

    /// <summary>The areas' ids, in the map's order.</summary>
    public IReadOnlyList<string> Ids => field ??= Array.AsReadOnly(ids);

    /// <summary>The areas' shapes.</summary>
    /// <exception cref="InvalidOptionException">The map is a table without coordinates.</exception>
    public IReadOnlyList<Geometry> Geometries => RequireShapes();

    /// <summary>Whether the areas have shapes or coordinates.</summary>
    public bool HasGeometry => Shapes is not null;

    /// <summary>Whether all shapes are polygons.</summary>
    public bool HasPolygons => Shapes is { HasPolygonsOnly: true };

    /// <summary>Whether some shapes are lines.</summary>
    public bool HasLines => Shapes is { HasLines: true };

    /// <summary>Whether the areas are a raster's cells. Their shapes are then the centers, and their ids count all cells row by row from 1.</summary>
    public bool IsRaster => Records.Raster is not null;

    /// <summary>The shapes to draw: a raster's cells as squares, and otherwise <see cref="Geometries"/>.</summary>
    /// <exception cref="InvalidOptionException">The map is a table without coordinates.</exception>
    public IReadOnlyList<Geometry> Outlines =>
        field ??=
            Records.Raster?.Outlines(firstRecords)
            ?? Shapes
            ?? throw new InvalidOptionException(
                Code.ConflictingOptions,
                $"{Attributes.Source:@file} has no shapes to draw. Give a map, or coordinates with {Setting.X} and {Setting.Y}."
            );

    /// <summary>The coordinate system, if the file states one.</summary>
    public CoordinateSystem? Crs => Records.Crs;

    /// <summary>Whether the coordinates are longitude and latitude, or for want of a stated system look like them.</summary>
    public bool LooksGeographic => Crs?.IsGeographic ?? (Shapes is { } shapes && Degrees.LookLike(shapes));

    /// <summary>The file's format, such as <c>shapefile</c>.</summary>
    public string Format => Records.Format;

    /// <summary>The attributes, with one row for each record of the file. <see cref="Numbers"/> has one for each area.</summary>
    public Table Attributes => Records.Attributes;

    internal MapRecords Records { get; }
    internal string? IdField { get; }
    internal ShapeList? Shapes { get; }

    /// <summary>A grid of unit squares, numbered row by row from 1, with the columns <c>id</c>, <c>row</c> and <c>column</c>.</summary>
    public static AreaMap Grid(int columns, int rows)
    {
        Contiguity.CheckGrid(columns, rows);
        (ShapeList? shapes, _) = BuiltShapes.Of(
            "the grid",
            columns * rows,
            5 * columns * rows,
            new(),
            (builder, cell) =>
            {
                double x = cell % columns;
                double y = rows - cell / columns;
                builder.AddRing([new(x, y), new(x, y - 1), new(x + 1, y - 1), new(x + 1, y)], hole: false);
            }
        );
        ColumnSource[] attributes =
        [
            new(["id"], cell => Cell.Of(cell + 1)),
            new(["row"], cell => Cell.Of(cell / columns + 1)),
            new(["column"], cell => Cell.Of(cell % columns + 1)),
        ];
        return From(
            new(shapes, new("the grid", columns * rows, attributes, new()), new(null, null, IsGeographic: false), "grid"),
            "id",
            []
        );
    }

    /// <summary>An attribute as one number for each area, with NaN where it is missing.</summary>
    /// <exception cref="SpatialDataException">There is no such column, it holds text, or an area's records disagree.</exception>
    public double[] Numbers(string column)
    {
        ArgumentNullException.ThrowIfNull(column);
        TableColumn source = Attributes.Column(column);
        double[] values = source.Numbers(firstRecords);
        for (int area = 0; moreRecords.Count > 0 && area < values.Length; area++)
        {
            double[] stated = [.. RecordsOf(area).Select(source.Number).Where(value => !double.IsNaN(value)).Distinct()];
            if (stated.Length > 1)
            {
                throw new SpatialDataException(
                    Code.ConflictingRecords,
                    $"{Attributes.Source:@file}: the records of area {ids[area]:@id} disagree on '{source.Name:@column}' ({stated[0]} and {stated[1]}). "
                        + $"Give one value for each area with {Setting.Data}, or pick records with {Setting.Where}."
                );
            }
            if (stated.Length == 1)
                values[area] = stated[0];
        }
        return values;
    }

    internal static AreaMap From(MapRecords records, string? idField, IReadOnlyList<RowFilter> filters, IReadOnlySet<int>? only = null)
    {
        InvalidOptionException.ThrowUnless(
            idField is null || records.Raster is null,
            Code.ConflictingOptions,
            $"A raster's ids are its cells' numbers, so it takes no {Setting.Id}."
        );
        Table table = records.Attributes;
        TableColumn? idColumn = idField is null ? null : table.IdColumn(idField);

        List<string> ids = new(table.RowCount);
        List<string> deleted = [];
        List<string> nameless = [];
        List<string> shapeless = [];
        List<int> firsts = new(table.RowCount);
        List<(int First, int Record)> more = [];
        var seen = new SeenIds(ids, table.RowCount);
        for (int record = 0; record < table.RowCount; record++)
        {
            table.Options.CancellationToken.ThrowIfCancellationRequested();
            string id = idColumn?.Text(record) ?? records.NumberOf(record);
            if (only?.Contains(record) == false)
                continue;
            if (records.IsDeleted(record))
            {
                deleted.Add(table.Place(record));
            }
            else if (!RowFilter.KeepAll(filters, record))
            {
                continue;
            }
            else if (!id.AsSpan().ContainsAnyExcept('*'))
            {
                nameless.Add(table.Place(record));
            }
            else if (records.Shapes?.IsEmpty(record) == true)
            {
                shapeless.Add(idColumn is null ? table.Place(record) : id);
            }
            else if (idColumn is not null && seen.Find(id) is >= 0 and var area)
            {
                if (records is { IsTable: true, HoldsStrata: false })
                    throw IdIndex.Repeated(idColumn, firsts[area], record);
                more.Add((firsts[area], record));
            }
            else
            {
                ids.Add(id);
                firsts.Add(record);
            }
        }
        foreach (
            (List<string> left, string why) in new[]
            {
                (deleted, "marked as deleted"),
                (nameless, $"with no '{idField}'"),
                (shapeless, "with no shape or coordinates"),
            }
        )
        {
            if (left.Count > 0)
            {
                table.Options.Warn(
                    Code.RecordsLeftOut,
                    $"{records.Path:@file}: {Phrase.Count(left.Count, "record"):@count} {why} left out: {Phrase.List(left):@records}."
                );
            }
        }

        if (more.Count > 0 && !records.HoldsStrata)
        {
            table.Options.Note(
                Code.RecordsMerged,
                $"{records.Path:@file}: {Phrase.Count(ids.Count + more.Count, "record"):@count} were merged by '{idField:@column}' into {Phrase.Count(ids.Count, "area")}."
            );
        }

        if (ids.Count == 0)
        {
            Message condition = filters.Count > 0 ? Message.Of($" that passes {Setting.Where}") : Message.Empty;
            throw new SpatialDataException(Code.NoRows, $"{table.Source:@file} has no usable record{condition}.");
        }
        return new(records, idField, [.. ids], [.. firsts], more.ToLookup(pair => pair.First, pair => pair.Record));
    }

    internal ShapeList RequireShapes()
    {
        if (Records.WhyNoShapes is { } problem && Shapes is null)
            throw new SpatialDataException(Code.UnsuitableShapes, $"{problem} Give its neighbors with {Setting.WeightsFile}.");
        return Shapes
            ?? throw new InvalidOptionException(
                Code.ConflictingOptions,
                $"{Attributes.Source:@file} is a table without shapes. Give its coordinates with {Setting.X} and {Setting.Y}, or neighbors with {Setting.WeightsFile}."
            );
    }

    /// <summary>The shapes with any longitudes and latitudes in degrees.</summary>
    internal ShapeList ShapesInDegrees() => RequireShapes().Scaled(Crs?.DegreesPerUnit ?? 1);

    internal IEnumerable<int> RecordsOf(int area) => moreRecords[firstRecords[area]].Prepend(firstRecords[area]);

    /// <summary>The areas' cells in the raster, ascending.</summary>
    internal int[] Cells() => Array.ConvertAll(firstRecords, record => Records.Raster?.Cells[record] ?? record);

    internal AreaMap Subset(int[] areas) =>
        new(Records, IdField, Array.ConvertAll(areas, area => ids[area]), Array.ConvertAll(areas, area => firstRecords[area]), moreRecords);

    /// <summary>Whether another selection from the same file has the same areas with the same shapes.</summary>
    internal bool HasAreasOf(AreaMap other) =>
        ids.SequenceEqual(other.ids)
        && (Shapes, other.Shapes) switch
        {
            ({ } own, { } theirs) => own.RingStarts.SequenceEqual(theirs.RingStarts)
                && own.Vertices.AsSpan(0, own.VertexCount).SequenceEqual(theirs.Vertices.AsSpan(0, theirs.VertexCount)),
            _ => true,
        };
}
