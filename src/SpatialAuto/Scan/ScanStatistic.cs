namespace SpatialAuto;

/// <summary>
/// What a scan measures in a window, as a function of the window's size and of a sum of one term for each area. All arrays go by slot.
/// A larger statistic is stronger evidence, and one of 0 is none.
/// </summary>
internal abstract class ScanStatistic(ScanDirection direction)
{
    public ScanDirection Direction => direction;

    /// <summary>What the largest share is a share of.</summary>
    public abstract double[] Sizes { get; }

    /// <summary>The observed terms. Their sum is positive in a high window.</summary>
    public abstract double[] Terms { get; }

    /// <summary>The relative difference within which a random map's statistic ties with an observed one.</summary>
    public abstract double Tolerance { get; }

    /// <summary>With more windows than this, the large ones get fewer centers.</summary>
    public abstract long MostWindowsInFull { get; }

    /// <summary>Whether <see cref="Of"/> needs the window's size.</summary>
    public abstract bool NeedsSize { get; }

    /// <summary>For each prefix, a factor that turns its sum into a cheap bound: the statistic is at most what <see cref="BoundFor"/> inverts.</summary>
    public abstract void FillScales(ReadOnlySpan<int> slots, Span<float> scales);

    /// <summary>The size that a scaled sum must pass for its window to beat this statistic.</summary>
    public abstract float BoundFor(double statistic);

    public abstract double Of(double sum, double size, float scale);

    /// <summary>Writes the terms of eight random maps into eight columns of a table with a row for each slot.</summary>
    /// <param name="seed">The seed.</param>
    /// <param name="first">The index of the first map.</param>
    /// <param name="scratch">Room for eight maps.</param>
    /// <param name="table">The table, from the first of those columns on.</param>
    /// <param name="stride">The length of its rows.</param>
    public abstract void Draw(long seed, int first, LaneBuffer scratch, Span<float> table, int stride);

    protected bool IsSought(double sum) => direction == ScanDirection.Both || (direction == ScanDirection.High ? sum > 0 : sum < 0);
}
