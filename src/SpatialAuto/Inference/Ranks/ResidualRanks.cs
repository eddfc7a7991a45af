namespace SpatialAuto;

/// <summary>
/// The rank test's scores for regression residuals. Least squares lets a few wild values tilt the fit, and the tilt would paint the
/// covariates' own geography onto the ranks of the precise areas. So the fit is first made robust, and weighted by size.
/// </summary>
internal static class ResidualRanks
{
    private const int Rounds = 15;

    // Huber's limit of 1.345 standard deviations, in median absolute residuals.
    private const double HuberLimit = 2;

    // No run of sizes counts as more precise than this, relative to the whole map's residuals.
    private const double SmallestSpread = 1e-6;

    /// <summary>Scores residuals, given the orthonormal columns that the fit removed.</summary>
    public static double[] Of(double[] residuals, double[][] basis, SizeOrder? sizes, TieBreaker ties, RunOptions options)
    {
        int[] order = sizes?.Areas ?? Vectors.Range(residuals.Length);
        int runs = sizes is null ? 1 : Math.Max(1, (int)(Math.Sqrt(order.Length) / 2));
        double floor = SmallestSpread * Vectors.Norm(residuals) / Math.Sqrt(residuals.Length);
        for (int round = 0; round < Rounds; round++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            double[] roots = RootWeights(residuals, order, runs, floor);
            residuals = new WeightedFit(roots, basis).WeightedResiduals(residuals);
            for (int area = 0; area < residuals.Length; area++)
                residuals[area] /= roots[area];
        }

        // Ranking bends the residuals, which leaves a trace of the covariates in the scores.
        double[] scores = SizeMatchedRanks.Of(residuals, sizes, ties, options);
        foreach (double[] column in basis)
            Vectors.AddScaled(scores, -Vectors.Dot(scores, column), column);
        return scores;
    }

    /// <summary>
    /// What to add to tied values to spread them over the gaps to the next ones. Left tied, they would be ranked by their fitted
    /// values alone.
    /// </summary>
    public static double[] SpreadOfTies(double[] values, TieBreaker ties)
    {
        double[] shifts = new double[values.Length];
        int[] order = RadixSort.Order(values);
        foreach (Range run in RadixSort.TiedRuns(values, order))
        {
            double value = values[order[run.Start]];
            double gapBelow = run.Start.Value > 0 ? value - values[order[run.Start.Value - 1]] : 0;
            double gapAbove = run.End.Value < order.Length ? values[order[run.End]] - value : 0;
            foreach (int area in order[run])
                shifts[area] = (ties.Uniform(area, TieUse.Values) - 0.5) * Math.Max(gapBelow, gapAbove);
        }
        return shifts;
    }

    /// <summary>Huber's weights, with a scale of its own for each run of sizes.</summary>
    private static double[] RootWeights(double[] residuals, int[] order, int runs, double floor)
    {
        double[] roots = new double[residuals.Length];
        for (int run = 0; run < runs; run++)
        {
            int[] areas = order[(int)((long)run * order.Length / runs)..(int)((run + 1L) * order.Length / runs)];
            double[] distances = Array.ConvertAll(areas, area => Math.Abs(residuals[area]));
            Array.Sort(distances);
            double spread = Math.Max(floor, distances[distances.Length / 2]);
            foreach (int area in areas)
                roots[area] = 1 / (spread * Math.Sqrt(Math.Max(1, Math.Abs(residuals[area]) / (HuberLimit * spread))));
        }
        return roots;
    }
}
