using NetTopologySuite.Geometries;

namespace SpatialAuto;

/// <summary>Binary weights from shared borders. The polygons need not be valid, nor share vertices.</summary>
public static class Contiguity
{
    /// <summary>Links areas whose boundaries touch anywhere, or lines that do.</summary>
    /// <param name="polygons">One polygon or multipolygon for each area.</param>
    /// <param name="snap">The widest gap that still counts as touching, in the coordinates' units.</param>
    /// <param name="options">Threads and cancellation.</param>
    /// <exception cref="SpatialDataException">A shape is a point, or lines are mixed with polygons.</exception>
    public static SpatialWeights Queen(IReadOnlyList<Geometry> polygons, double snap = 0, RunOptions? options = null) =>
        BorderMatcher.Match(ShapeList.From(polygons), rook: false, snap, options);

    /// <summary>Links areas whose boundaries share a stretch of positive length.</summary>
    /// <inheritdoc cref="Queen"/>
    public static SpatialWeights Rook(IReadOnlyList<Geometry> polygons, double snap = 0, RunOptions? options = null) =>
        BorderMatcher.Match(ShapeList.From(polygons), rook: true, snap, options);

    /// <summary>A regular grid, numbered row by row, in which cells that share a side or a corner are neighbors.</summary>
    public static SpatialWeights QueenGrid(int columns, int rows) => Grid(columns, rows, corners: true);

    /// <summary>A regular grid, numbered row by row, in which cells that share a side are neighbors.</summary>
    public static SpatialWeights RookGrid(int columns, int rows) => Grid(columns, rows, corners: false);

    /// <summary>Links all areas of one group, such as a state. An area whose group is null is an island.</summary>
    /// <exception cref="SpatialDataException">The groups are so large that the links would not fit in memory.</exception>
    public static SpatialWeights Blocks(IReadOnlyList<string?> groups, RunOptions? options = null)
    {
        ILookup<string?, int> members = Vectors
            .Range(Require.NotNull(groups).Count)
            .Where(area => groups[area] is not null)
            .ToLookup(area => groups[area]);
        Limits.CheckLinks(members.Sum(group => (long)group.Count() * (group.Count() - 1)), $"Use smaller groups.");
        return NeighborRows.Collect(
            groups.Count,
            options,
            () => (area, found) => found.AddRange(members[groups[area]].Where(other => other != area))
        );
    }

    /// <summary>Links areas that are at most <paramref name="order"/> links apart.</summary>
    public static SpatialWeights UpToOrder(SpatialWeights neighbors, int order, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(neighbors);
        return Orders(neighbors, 1, order, options);
    }

    /// <summary>Links areas that are exactly <paramref name="order"/> links apart.</summary>
    public static SpatialWeights AtOrder(SpatialWeights neighbors, int order, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(neighbors);
        return Orders(neighbors, order, order, options);
    }

    internal static void CheckGrid(int columns, int rows)
    {
        InvalidOptionException.ThrowUnless(
            columns >= 1 && rows >= 1,
            Code.ConflictingOptions,
            $"A grid needs at least one column and one row."
        );
        Limits.CheckAreas((long)columns * rows);
    }

    /// <summary>The neighbors among some cells of a grid, given by their ascending numbers, row by row from 0.</summary>
    internal static SpatialWeights AmongCells(int columns, int rows, int[] cells, bool corners, RunOptions? options)
    {
        int[] areaAt = new int[columns * rows];
        Array.Fill(areaAt, -1);
        for (int area = 0; area < cells.Length; area++)
            areaAt[cells[area]] = area;
        void Find(int area, List<int> found)
        {
            (int row, int column) = Math.DivRem(cells[area], columns);
            for (int r = Math.Max(0, row - 1); r <= Math.Min(rows - 1, row + 1); r++)
            {
                for (int c = Math.Max(0, column - 1); c <= Math.Min(columns - 1, column + 1); c++)
                {
                    int steps = Math.Abs(r - row) + Math.Abs(c - column);
                    if ((steps == 1 || (corners && steps == 2)) && areaAt[r * columns + c] >= 0)
                        found.Add(areaAt[r * columns + c]);
                }
            }
        }
        return NeighborRows.Collect(cells.Length, options, () => Find);
    }

    private static SpatialWeights Grid(int columns, int rows, bool corners)
    {
        CheckGrid(columns, rows);
        return AmongCells(columns, rows, Vectors.Range(columns * rows), corners, null);
    }

    private static SpatialWeights Orders(SpatialWeights neighbors, int lowest, int highest, RunOptions? options)
    {
        InvalidOptionException.ThrowUnless(highest >= 1, Code.InvalidOption, $"The order of contiguity must be at least 1.");
        void Find(OrderSearch search, int area, List<int> found)
        {
            search.Start(area);
            for (int order = 1; order <= highest; order++)
            {
                ReadOnlySpan<int> reached = search.NextOrder();
                if (reached.IsEmpty)
                    return;
                if (order >= lowest)
                    found.AddRange(reached);
            }
        }
        Action<int, List<int>> CreateFinder()
        {
            var search = new OrderSearch(neighbors.Offsets, neighbors.Columns);
            return (area, found) => Find(search, area, found);
        }
        return NeighborRows.Collect(neighbors.Count, options, CreateFinder);
    }
}
