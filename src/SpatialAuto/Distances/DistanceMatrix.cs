namespace SpatialAuto;

/// <summary>The distances between all pairs of up to 15,000 areas.</summary>
public sealed class DistanceMatrix : Space
{
    private readonly double[][] below;

    // A subset reads its parent's distances, so that taking one is instant.
    private readonly int[] rows;

    private DistanceMatrix(double[][] below, int[] rows)
    {
        this.below = below;
        this.rows = rows;
    }

    /// <inheritdoc/>
    public override int Count => rows.Length;

    internal override double Extent =>
        Enumerable
            .Range(0, Count)
            .Select(first => Enumerable.Range(0, first + 1).Max(second => Distance(first, second)))
            .DefaultIfEmpty()
            .Max();

    /// <summary>Calls a symmetric distance function once for each pair, from several threads.</summary>
    /// <exception cref="SpatialDataException">A distance is negative or not finite, or there are too many areas.</exception>
    public static DistanceMatrix Compute(int count, Func<int, int, double> distance, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(distance);
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        Limits.CheckDense(count, "A distance matrix");
        double[][] below = new double[count][];
        Work.For(
            count,
            options,
            i =>
            {
                below[i] = new double[i];
                for (int j = 0; j < i; j++)
                {
                    below[i][j] = distance(j, i);
                    if (below[i][j] is not (>= 0 and < double.PositiveInfinity))
                        throw new SpatialDataException(Code.InvalidValue, $"A distance is negative or not finite", j, i);
                }
            }
        );
        return new(below, Vectors.Range(count));
    }

    /// <inheritdoc/>
    public override double Distance(int first, int second)
    {
        int firstRow = rows[Require.Index(first, rows.Length)];
        int secondRow = rows[Require.Index(second, rows.Length)];
        return firstRow == secondRow ? 0 : below[Math.Max(firstRow, secondRow)][Math.Min(firstRow, secondRow)];
    }

    /// <inheritdoc/>
    public override Space Subset(ReadOnlySpan<int> areas)
    {
        Require.Indices(areas, Count);
        return new DistanceMatrix(below, Vectors.Pick<int>(rows, areas));
    }

    internal override Action<int, List<int>> NearestFinder(int k) =>
        (area, found) =>
            found.AddRange(Enumerable.Range(0, Count).Where(other => other != area).OrderBy(other => Distance(area, other)).Take(k));

    internal override void FindWithin(int area, double distance, List<int> found) =>
        found.AddRange(Enumerable.Range(0, Count).Where(other => other != area && Distance(area, other) <= distance));
}
