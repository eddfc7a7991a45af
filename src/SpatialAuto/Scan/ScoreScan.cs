using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>The scan of rank scores or of shuffled values: a window's Σ a z over its standard deviation, where a is an area's emphasis.</summary>
internal sealed class ScoreScan : ScanStatistic
{
    // One area has no geography: some area has the highest score on every map.
    private const int FewestAreas = 2;

    // A window of areas that are always tied cannot vary. Its share of the largest variance is only rounding.
    private const double LeastVariance = 1e-9;

    private readonly IMapSource source;
    private readonly double[] emphases;
    private readonly double[] variances;
    private readonly double meanVariance;

    /// <summary>Takes each slot's standardized value, its emphasis and its variance on the source's maps.</summary>
    public ScoreScan(double[] z, double[] emphases, double[] variances, IMapSource source, ScanDirection direction)
        : base(direction)
    {
        this.source = source;
        this.variances = variances;
        double largest = Vectors.MaxAbs(emphases);
        this.emphases = Array.ConvertAll(emphases, emphasis => emphasis / largest);
        meanVariance = Vectors.Sum(variances) / z.Length;
        Sizes = Vectors.Filled(z.Length, 1);
        Terms = [.. z.Zip(this.emphases, (value, emphasis) => value * emphasis)];
    }

    public override double[] Sizes { get; }
    public override double[] Terms { get; }

    // Random maps are summed in single precision.
    public override double Tolerance => 1e-5;
    public override bool NeedsSize => false;
    public override long MostWindowsInFull => 5_000_000;

    /// <summary>With A = Σ a, removing the map's mean leaves a variance of Σ a²v − 2A Σ av / n + A² mean(v) / n.</summary>
    [MethodImpl(Kernel.Hot)]
    public override void FillScales(ReadOnlySpan<int> slots, Span<float> scales)
    {
        double perArea = 1.0 / Terms.Length;
        double total = 0;
        double squares = 0;
        double linear = 0;
        double quadratic = 0;
        for (int index = 0; index < slots.Length; index++)
        {
            double emphasis = emphases[slots[index]];
            double weighted = emphasis * variances[slots[index]];
            total += emphasis;
            squares += emphasis * emphasis;
            linear += weighted;
            quadratic += emphasis * weighted;
            double variance = quadratic + total * perArea * (total * meanVariance - 2 * linear);
            scales[index] = index + 1 >= FewestAreas && variance > LeastVariance * squares ? 1 / MathF.Sqrt((float)variance) : 0;
        }
    }

    public override float BoundFor(double statistic) => (float)statistic;

    public override double Of(double sum, double size, float scale) => IsSought(sum) ? Math.Abs(sum) * scale : 0;

    [MethodImpl(Kernel.Hot)]
    public override void Draw(long seed, int first, LaneBuffer scratch, Span<float> table, int stride)
    {
        source.Draw(seed, first, scratch.Vectors);
        ReadOnlySpan<double> maps = scratch.Values;
        for (int slot = 0; slot < emphases.Length; slot++)
        {
            for (int lane = 0; lane < LaneBuffer.Width; lane++)
                table[slot * stride + lane] = (float)(maps[slot * LaneBuffer.Width + lane] * emphases[slot]);
        }
    }
}
