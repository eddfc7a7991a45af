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

    /// <summary>The number of areas that tie with another, and the share of the ranks' variance that breaking the ties decides.</summary>
    public static (int Areas, double VarianceShare) Ties(double[] values)
    {
        // t consecutive ranks have a sum of squares of (t³ − t) / 12.
        static double Squares(double count) => count * count * count - count;
        int[] lengths = [.. RadixSort.TiedRuns(values, RadixSort.Order(values)).Select(run => run.End.Value - run.Start.Value)];
        return (lengths.Sum(), lengths.Sum(length => Squares(length)) / Squares(values.Length));
    }
}
