using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>Checks that scores are as widely spread in all parts of the map, by Brown and Forsythe's test on compact blocks.</summary>
internal static class NoiseEvenness
{
    public const double Level = 0.05;

    // Blocks of up to 2√n areas are large enough to show their spread, and many enough to find a noisy part.
    private const double BlockPerRoot = 2;

    /// <summary>The p-value; 1 where the map is too small to tell.</summary>
    public static double P(double[] scores, Space space)
    {
        List<int[]> blocks = [];
        Halve(Vectors.Range(scores.Length), space, BlockPerRoot * Math.Sqrt(scores.Length), blocks);
        double[][] spreads = [.. blocks.Select(block => DistancesFromMedian(Vectors.Pick<double>(scores, block)))];
        double overall = spreads.Sum(block => Vectors.Sum(block)) / scores.Length;
        double between = 0;
        double within = 0;
        foreach (double[] block in spreads)
        {
            double mean = block.Average();
            between += block.Length * Math.Pow(mean - overall, 2);
            within += block.Sum(spread => Math.Pow(spread - mean, 2));
        }
        if (blocks.Count < 2 || blocks.Count == scores.Length || within == 0)
            return 1;

        // The upper tail of F, as an incomplete beta function.
        return SpecialFunctions.BetaRegularized(
            (scores.Length - blocks.Count) / 2.0,
            (blocks.Count - 1) / 2.0,
            within / (within + between)
        );
    }

    private static double[] DistancesFromMedian(double[] scores)
    {
        Array.Sort(scores);
        double median = (scores[scores.Length / 2] + scores[(scores.Length - 1) / 2]) / 2;
        return Array.ConvertAll(scores, score => Math.Abs(score - median));
    }

    /// <summary>Cuts across the longer side. Areas with one position along it stay together, so the rows' order plays no part.</summary>
    private static void Halve(int[] areas, Space space, double largest, List<int[]> blocks)
    {
        double[] positions = areas.Length > largest ? AlongLongerSide(areas, space) : [];
        if (positions.Length == 0 || Vectors.AllEqual(positions))
        {
            blocks.Add(areas);
            return;
        }
        int[] order = RadixSort.Order(positions);
        int cut = Vectors
            .Where(order.Length, rank => rank > 0 && positions[order[rank]] > positions[order[rank - 1]])
            .MinBy(rank => Math.Abs(2 * rank - order.Length));
        int[] sorted = Vectors.Pick<int>(areas, order);
        Halve(sorted[..cut], space, largest, blocks);
        Halve(sorted[cut..], space, largest, blocks);
    }

    private static double[] AlongLongerSide(int[] areas, Space space)
    {
        if (space is PointSpace points)
        {
            IEnumerable<double[]> axes = Vectors.Range(3).Select(axis => Array.ConvertAll(areas, area => points.PointAt(area).Along(axis)));
            return axes.MaxBy(positions => positions.Max() - positions.Min()) ?? [];
        }

        // Without coordinates, the longer side runs from the most remote area to the one farthest from it.
        int start = areas.MaxBy(area => areas.Sum(other => space.Distance(area, other)));
        int end = areas.MaxBy(area => space.Distance(start, area));
        return Array.ConvertAll(areas, area => space.Distance(start, area) - space.Distance(end, area));
    }
}
