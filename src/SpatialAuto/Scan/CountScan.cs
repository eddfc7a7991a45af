using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>Kulldorff's log likelihood ratios for Poisson and binomial counts. An area's term is its count less its expected count.</summary>
internal sealed class CountScan : ScanStatistic
{
    // The bound is summed in single precision.
    private const float BoundSlack = 0.999f;

    // One case is no cluster, however small its area.
    private const double FewestHigh = 2;

    private readonly CountSource source;
    private readonly bool isBinomial;
    private readonly double cases;
    private readonly double people;
    private readonly double risk;

    public CountScan(double[] events, double[] populations, TestMethod model, ScanDirection direction)
        : base(direction)
    {
        cases = Vectors.Sum(events);
        people = Vectors.Sum(populations);
        risk = cases / people;
        isBinomial = model == TestMethod.Binomial;
        source = new(populations, cases, model);
        Sizes = populations;
        Terms = [.. events.Zip(populations, (count, population) => count - risk * population)];
    }

    public override double[] Sizes { get; }
    public override double[] Terms { get; }
    public override double Tolerance => 1e-9;
    public override bool NeedsSize => true;

    // All the windows that other programs try, while they fit in 400 MB.
    public override long MostWindowsInFull => 50_000_000;

    /// <summary>
    /// The ratio is a sum over the cells of a table of O ln(O/E) − (O − E), which is at most d²/2E for an excess d and d²/E for a
    /// shortfall. So it is at most the square of the scaled sum.
    /// </summary>
    [MethodImpl(Kernel.Hot)]
    public override void FillScales(ReadOnlySpan<int> slots, Span<float> scales)
    {
        double ofInsideCases = Direction == ScanDirection.High ? 0.5 : 1;
        double ofOutsideCases = Direction == ScanDirection.Low ? 0.5 : 1;
        double ofInside = ofInsideCases / risk + (isBinomial ? ofOutsideCases / (1 - risk) : 0);
        double ofOutside = ofOutsideCases / risk + (isBinomial ? ofInsideCases / (1 - risk) : 0);
        double size = 0;
        for (int index = 0; index < slots.Length; index++)
        {
            size += Sizes[slots[index]];
            double outside = people - size;
            scales[index] = MathF.Sqrt((float)((ofInside * outside + ofOutside * size) / (size * outside)));
        }
    }

    public override float BoundFor(double statistic) => BoundSlack * (float)Math.Sqrt(statistic);

    [MethodImpl(Kernel.Hot)]
    public override double Of(double sum, double size, float scale)
    {
        // Rounding restores the whole count from a sum in single precision.
        double expected = risk * size;
        double inside = Math.Round(sum + expected);
        if (!IsSought(inside - expected) || (inside > expected && inside < FewestHigh))
            return 0;
        double ratio = Cell(inside, expected) + Cell(cases - inside, cases - expected);
        if (isBinomial)
            ratio += Cell(size - inside, size - expected) + Cell(people - size - (cases - inside), people - size - (cases - expected));
        return ratio;
    }

    [MethodImpl(Kernel.Hot)]
    public override void Draw(long seed, int first, LaneBuffer scratch, Span<float> table, int stride)
    {
        int count = Sizes.Length;
        Span<double> maps = scratch.Values;
        for (int lane = 0; lane < LaneBuffer.Width; lane++)
        {
            var rng = new Rng(seed, RandomStream.Maps, first + lane);
            source.DrawCounts(ref rng, maps.Slice(lane * count, count));
        }
        for (int slot = 0; slot < count; slot++)
        {
            for (int lane = 0; lane < LaneBuffer.Width; lane++)
                table[slot * stride + lane] = (float)(maps[lane * count + slot] - risk * Sizes[slot]);
        }
    }

    private static double Cell(double observed, double expected) => observed > 0 ? observed * Math.Log(observed / expected) : 0;
}
