namespace SpatialAuto;

/// <summary>The areas from the least reliable to the most, in groups of equal size. A group's areas share one window.</summary>
internal sealed class SizeOrder
{
    // Wider windows blur how real columns change with size, and narrower ones cost power.
    private const double WidthPerRoot = 3.5;

    // Beyond this, ranks gain nothing and only the time grows.
    private const int WidestWindow = 401;
    private const int GroupsPerTask = 512;

    private readonly int[] groupStarts;
    private readonly int[] groupOfPosition;

    /// <summary>Without variances, all areas are one group.</summary>
    public SizeOrder(int count, ErrorVariances? variances)
    {
        double[] logSizes = variances?.LogSizes ?? new double[count];
        Areas = RadixSort.Order(logSizes);
        LogSizes = Vectors.Pick<double>(logSizes, Areas);
        groupStarts = [.. Vectors.Where(count, position => position == 0 || LogSizes[position] != LogSizes[position - 1]), count];
        groupOfPosition = new int[count];
        for (int group = 0; group < GroupCount; group++)
            groupOfPosition.AsSpan(groupStarts[group]..groupStarts[group + 1]).Fill(group);
        int oddWidth = (int)(WidthPerRoot * Math.Sqrt(count)) | 1;
        Width = Math.Min(count, Math.Min(WidestWindow, oddWidth));
    }

    /// <summary>The area at each position.</summary>
    public int[] Areas { get; }

    /// <summary>At each position, the logarithm of the population or of one over the variance, up to a constant.</summary>
    public double[] LogSizes { get; }

    /// <summary>The positions that a window spans, before it takes in the whole of the groups at its edges.</summary>
    public int Width { get; }
    public int GroupCount => groupStarts.Length - 1;
    public bool AreEqual => GroupCount == 1;

    /// <summary>The first position of the group that holds this one.</summary>
    public int GroupStart(int position) => groupStarts[groupOfPosition[position]];

    /// <summary>One past its last.</summary>
    public int GroupEnd(int position) => groupStarts[groupOfPosition[position] + 1];

    public T[] ToPositions<T>(T[] byArea) => Vectors.Pick<T>(byArea, Areas);

    public T[] ToAreas<T>(T[] byPosition) => Vectors.Pick<T>(byPosition, Vectors.Invert(Areas));

    /// <summary>Visits each group's window. Each thread makes its own visitor.</summary>
    public void ForEachWindow(RunOptions options, Func<Action<SizeWindow>> createVisitor) =>
        Work.For(
            (GroupCount + GroupsPerTask - 1) / GroupsPerTask,
            options with
            {
                Progress = null,
            },
            () => (Window: new SizeWindow(this), Visit: createVisitor()),
            (worker, task) =>
            {
                for (int group = task * GroupsPerTask; group < Math.Min(GroupCount, (task + 1) * GroupsPerTask); group++)
                {
                    worker.Window.MoveTo(groupStarts[group], groupStarts[group + 1]);
                    worker.Visit(worker.Window);
                }
            }
        );
}
