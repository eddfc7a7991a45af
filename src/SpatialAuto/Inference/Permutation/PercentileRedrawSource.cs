using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace SpatialAuto;

/// <summary>Maps of the percentiles of redrawn scores, each scaled to the observed sum of products over all pairs of linked areas.</summary>
/// <param name="Source">The scores.</param>
/// <param name="Weights">Which areas are linked.</param>
/// <param name="PairProducts">The observed sum.</param>
internal sealed record PercentileRedrawSource(RedrawSource Source, SpatialWeights Weights, double PairProducts) : IMapSource
{
    // Interpolating in this table is ten times as quick as the error function, and good to 1e-6. No score with its shift lies beyond it.
    private const int Reach = 12;
    private const int StepsPerUnit = 256;
    private static readonly double[] Percentiles =
    [
        .. Enumerable.Range(0, 2 * Reach * StepsPerUnit + 2).Select(step => Normal.UpperTail(Reach - (double)step / StepsPerUnit)),
    ];

    public int Count => Source.Count;

    [MethodImpl(Kernel.Hot)]
    public void Draw(long seed, int first, Span<Lanes> maps)
    {
        Source.DrawColumn(column: 0, seed, first, maps);
        CenteredValues scores = Source.Redraws.Columns[0].Values;
        foreach (ref double value in MemoryMarshal.Cast<Lanes, double>(maps))
        {
            double steps = (Math.Clamp(scores.Mean + value * scores.Deviation, -Reach, Reach) + Reach) * StepsPerUnit;
            int step = (int)steps;
            value = Percentiles[step] + (steps - step) * (Percentiles[step + 1] - Percentiles[step]);
        }

        Lanes sum = Lanes.Zero;
        Lanes squares = Lanes.Zero;
        for (int place = 0; place < maps.Length; place++)
        {
            Lanes value = Weights.Degree(Source.Order[place]) > 0 ? maps[place] : Lanes.Zero;
            sum += value;
            squares += value * value;
        }
        Lanes scale = Vector512.Sqrt(Vectors.Spread(PairProducts) / (sum * sum - squares));
        foreach (ref Lanes value in maps)
            value *= scale;
    }
}
