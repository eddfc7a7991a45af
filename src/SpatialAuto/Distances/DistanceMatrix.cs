namespace SpatialAuto;

/// <summary>The distances between all pairs of up to 15,000 areas.</summary>
public sealed class DistanceMatrix : Space
{
    private readonly double[][] below;

    private DistanceMatrix(double[][] below) => this.below = below;

    /// <inheritdoc/>
    public override int Count => below.Length;

    internal override double Extent => below.Max(row => Vectors.MaxAbs(row));

    /// <summary>Calls a symmetric distance function once for each pair, from several threads.</summary>
    /// <exception cref="SpatialDataException">A distance is negative or not finite, or there are too many areas.</exception>
    public static DistanceMatrix Compute(int count, Func<int, int, double> distance, RunOptions? options = null)
    {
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
                    if (!((below[i][j] = distance(j, i)) is >= 0 and < double.PositiveInfinity))
                        throw new SpatialDataException(Code.InvalidValue, $"A distance is negative or not finite", j, i);
                }
            }
        );
        return new(below);
    }

    /// <inheritdoc/>
    public override double Distance(int first, int second) => first == second ? 0 : below[Math.Max(first, second)][Math.Min(first, second)];

    /// <inheritdoc/>
    public override Space Subset(ReadOnlySpan<int> areas)
    {
        int[] kept = areas.ToArray();
        return Compute(kept.Length, (i, j) => Distance(kept[i], kept[j]));
    }

    internal override Action<int, List<int>> NearestFinder(int k) =>
        (area, found) =>
            found.AddRange(Enumerable.Range(0, Count).Where(other => other != area).OrderBy(other => Distance(area, other)).Take(k));

    internal override void FindWithin(int area, double distance, List<int> found) =>
        found.AddRange(Enumerable.Range(0, Count).Where(other => other != area && Distance(area, other) <= distance));
}
