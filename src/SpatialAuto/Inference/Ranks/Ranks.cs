namespace SpatialAuto;

/// <summary>Plain ranks, for describing a column.</summary>
internal static class Ranks
{
    /// <summary>Ranks from 0, with equal values sharing the mean of theirs.</summary>
    public static double[] Midranks(double[] values)
    {
        int[] order = RadixSort.Order(values);
        double[] ranks = Array.ConvertAll(Vectors.Invert(order), rank => (double)rank);
        foreach (Range run in RadixSort.TiedRuns(values, order))
        {
            foreach (int area in order[run])
                ranks[area] = (run.Start.Value + run.End.Value - 1) / 2.0;
        }
        return ranks;
    }

    /// <summary>Spearman's correlation of two columns that are not constant.</summary>
    public static double Correlation(double[] first, double[] second) =>
        Vectors.Dot(new CenteredValues(Midranks(first)).Z, new CenteredValues(Midranks(second)).Z) / first.Length;

    /// <summary>Each value's number among the distinct ones, from 0 for the lowest.</summary>
    public static int[] Levels(double[] values)
    {
        int[] order = RadixSort.Order(values);
        int[] levels = new int[values.Length];
        for (int rank = 1; rank < order.Length; rank++)
            levels[order[rank]] = levels[order[rank - 1]] + (values[order[rank]] > values[order[rank - 1]] ? 1 : 0);
        return levels;
    }
}
