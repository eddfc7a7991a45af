using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>A local statistic of several columns that depends on the neighbors only through their weighted sums of some features.</summary>
internal interface IRowStatistic
{
    /// <summary>Each feature's value in every area.</summary>
    double[][] Features { get; }

    /// <summary>How far rounding can move an area's statistic.</summary>
    double Tolerance(int area);

    /// <summary>The statistic, up to a constant, of some draws. The sums hold a run as long as the results for each feature.</summary>
    void Combine(int area, ReadOnlySpan<Lanes> sums, Span<Lanes> results);
}

/// <summary>
/// The kernel of the local tests that hold an area's row and draw whole rows for its neighbors. As in <see cref="VectorPass"/>, all
/// areas read one table of draws, and those with equal weights share its running sums.
/// </summary>
internal sealed class RowPass : IBlockTally
{
    private readonly IRowStatistic statistic;
    private readonly SpatialWeights weights;
    private readonly DrawBlock block;
    private readonly int height;
    private readonly int stride;

    // Column by column of the table, then feature by feature: the drawn features, and their sums up to that column.
    private readonly LaneBuffer drawn;
    private readonly LaneBuffer running;
    private readonly LaneBuffer sums;
    private readonly LaneBuffer results;
    private readonly bool[] isDrawn;
    private readonly Target[] targets;

    public RowPass(IRowStatistic statistic, SpatialWeights weights, Target[] targets, DrawBlock block)
    {
        this.statistic = statistic;
        this.weights = weights;
        this.targets = targets;
        this.block = block;
        height = block.Rows / LaneBuffer.Width;
        stride = statistic.Features.Length * height;
        drawn = new(block.Width * stride);
        running = new(block.Width * stride);
        sums = new(stride);
        results = new(height);
        isDrawn = new bool[weights.Count];
    }

    public static Target[] Targets(IRowStatistic statistic, SpatialWeights weights, int[] areas)
    {
        double[][] lags = Array.ConvertAll(statistic.Features, feature => weights.Lag(feature));
        var observedSums = new Lanes[lags.Length];
        var observed = new Lanes[1];
        Target TargetOf(int area)
        {
            for (int feature = 0; feature < lags.Length; feature++)
                observedSums[feature] = Vector512.Create(lags[feature][area]);
            statistic.Combine(area, observedSums, observed);
            double tolerance = statistic.Tolerance(area);
            return new(area, observed[0][0] - tolerance, observed[0][0] + tolerance);
        }
        return Array.ConvertAll(areas, TargetOf);
    }

    /// <summary>Unused rows hold NaN, which counts in neither tail.</summary>
    private void Gather()
    {
        Span<double> cells = drawn.Values;
        cells.Fill(double.NaN);
        Array.Clear(isDrawn);
        for (int column = 0; column < block.Width; column++)
        {
            for (int row = 0; row < block.UsedRows; row++)
            {
                int area = block.Areas[column * block.Rows + row];
                isDrawn[area] = true;
                for (int feature = 0; feature < statistic.Features.Length; feature++)
                    cells[(column * stride + feature * height) * LaneBuffer.Width + row] = statistic.Features[feature][area];
            }
        }
        drawn.Vectors.CopyTo(running.Vectors);
        Span<Lanes> totals = running.Vectors;
        for (int cell = stride; cell < totals.Length; cell++)
            totals[cell] += totals[cell - stride];
    }

    [MethodImpl(Kernel.Hot)]
    public void AddBlock(TailCounts counts)
    {
        Gather();
        Span<Lanes> own = sums.Vectors;
        Span<Lanes> values = results.Vectors;
        bool[] equalRows = weights.Derived.EqualRows;
        foreach ((int area, double low, double high) in targets)
        {
            ReadOnlySpan<double> row = weights.WeightsOf(area);
            bool isEqual = equalRows[area];
            ReadOnlySpan<Lanes> start = isEqual ? running.Vectors.Slice((row.Length - 1) * stride, stride) : drawn.Vectors[..stride];
            for (int cell = 0; cell < own.Length; cell++)
                own[cell] = start[cell] * row[0];
            for (int column = 1; !isEqual && column < row.Length; column++)
                Vectors.AddScaled(sums.Values, row[column], drawn.Values[(column * stride * LaneBuffer.Width)..]);
            if (isDrawn[area])
                ReplaceOwnDraws(area, row);

            statistic.Combine(area, own, values);
            int atLeast = 0;
            int atMost = 0;
            foreach (Lanes value in values)
            {
                atLeast += (int)ulong.PopCount(Vector512.GreaterThanOrEqual(value, Vector512.Create(low)).ExtractMostSignificantBits());
                atMost += (int)ulong.PopCount(Vector512.LessThanOrEqual(value, Vector512.Create(high)).ExtractMostSignificantBits());
            }
            counts.AtLeast[area] += atLeast;
            counts.AtMost[area] += atMost;
        }
    }

    /// <summary>Where an area drew itself, the area drawn after its last neighbor stands in.</summary>
    private void ReplaceOwnDraws(int area, ReadOnlySpan<double> row)
    {
        for (int column = 0; column < row.Length; column++)
        {
            ReadOnlySpan<int> areas = block.Areas.AsSpan(column * block.Rows, block.UsedRows);
            for (int draw = areas.LastIndexOf(area); draw >= 0; draw = areas[..draw].LastIndexOf(area))
            {
                int standIn = block.Areas[row.Length * block.Rows + draw];
                for (int feature = 0; feature < statistic.Features.Length; feature++)
                {
                    sums.Values[feature * block.Rows + draw] +=
                        row[column] * (statistic.Features[feature][standIn] - statistic.Features[feature][area]);
                }
            }
        }
    }

    /// <summary>An area, and the values of its statistic that tie with the observed one.</summary>
    public readonly record struct Target(int Area, double Low, double High);
}
