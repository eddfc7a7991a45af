namespace SpatialAuto;

/// <summary>
/// The rank test's scores for regression residuals. Least squares lets a few wild values tilt the fit, and the tilt would paint the
/// covariates' own geography onto the ranks of the precise areas. So the fit is first made robust, and weighted by size.
/// </summary>
internal static class ResidualRanks
{
    private const int Rounds = 15;

    // Without ties the first step is exact. With them, each leaves a small part of what the one before left.
    private const int ScoringSteps = 4;

    // Huber's limit of 1.345 standard deviations, in median absolute residuals.
    private const double HuberLimit = 2;

    // No run of sizes counts as more precise than this, relative to the whole map's residuals.
    private const double SmallestSpread = 1e-6;

    /// <summary>Scores the residuals of a fit.</summary>
    public static RankScores Of(RegressionFit fit, SizeOrder order, RunOptions options)
    {
        int[][] ties = CommonTies(fit.Response, order, options);
        double[] residuals = Refitted(fit.Centered, order, ties, options);

        // Tied values stay tied, or they would be ranked by their fitted values alone.
        foreach (int[] tie in ties)
        {
            double shared = tie.Average(area => residuals[area]);
            Array.ForEach(tie, area => residuals[area] = shared);
        }

        // Ranking bends the residuals, which leaves a trace of the covariates in the scores.
        RankScores scores = SizeMatchedRanks.Of(residuals, order, options);
        for (int step = 0; step < (ties.Length == 0 ? 1 : ScoringSteps); step++)
            scores = WithoutCovariates(scores, fit.Centered.Basis);
        return scores;
    }

    /// <summary>The areas of each value that is common among places of their size.</summary>
    private static int[][] CommonTies(double[] response, SizeOrder order, RunOptions options)
    {
        NormalSpan[] spans = order.ToAreas(WindowRanks.Of(response, order, options).Own);
        HashSet<double> common = [.. response.Where((_, area) => spans[area].Low < spans[area].High)];
        return
        [
            .. Vectors
                .Where(response.Length, area => common.Contains(response[area]))
                .GroupBy(area => response[area])
                .Select(tie => tie.ToArray()),
        ];
    }

    private static double[] Refitted(CenteredValues leastSquares, SizeOrder order, int[][] ties, RunOptions options)
    {
        double[] residuals = leastSquares.Raw;
        double floor = SmallestSpread * Vectors.Norm(residuals) / Math.Sqrt(residuals.Length);
        bool[] isTied = new bool[residuals.Length];
        foreach (int area in ties.SelectMany(tie => tie))
            isTied[area] = true;
        for (int round = 0; round < Rounds; round++)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            double[] roots = RootWeights(residuals, Runs(order), isTied, floor);
            residuals = new WeightedFit(roots, leastSquares.Basis).WeightedResiduals(residuals);
            for (int area = 0; area < residuals.Length; area++)
                residuals[area] /= roots[area];
        }
        return residuals;
    }

    /// <summary>About √n / 2 runs of areas of like size. Areas of equal size are never parted.</summary>
    private static IEnumerable<int[]> Runs(SizeOrder order)
    {
        int count = order.Areas.Length;
        int runs = Math.Max(1, (int)(Math.Sqrt(count) / 2));
        int start = 0;
        for (int run = 1; run <= runs; run++)
        {
            int end = order.GroupEnd((int)((long)run * count / runs) - 1);
            if (end > start)
                yield return order.Areas[start..end];
            start = end;
        }
    }

    /// <summary>Huber's weights, with a scale of its own for each run of sizes.</summary>
    private static double[] RootWeights(double[] residuals, IEnumerable<int[]> runs, bool[] isTied, double floor)
    {
        double[] roots = new double[residuals.Length];
        foreach (int[] areas in runs)
        {
            // A fit through the zeros would leave them no spread, and so all the weight. The other values give the scale.
            double[] distances = [.. areas.Where(area => !isTied[area]).Select(area => Math.Abs(residuals[area])).Order()];
            double typical = distances.Length > 0 ? distances[distances.Length / 2] : floor / SmallestSpread;
            double spread = Math.Max(floor, typical);
            foreach (int area in areas)
                roots[area] = 1 / (spread * Math.Sqrt(Math.Max(1, Math.Abs(residuals[area]) / (HuberLimit * spread))));
        }
        return roots;
    }

    /// <summary>One step of Fisher scoring for a regression of the underlying normal variable on the covariates.</summary>
    private static RankScores WithoutCovariates(RankScores scores, double[][] basis)
    {
        int count = scores.Own.Length;
        double[] information =
        [
            .. Enumerable.Range(0, count).Select(area => Math.Max(WindowTrends.LeastInformation, scores.NullVariance(area))),
        ];
        double[] roots = Array.ConvertAll(information, Math.Sqrt);
        double[] working = [.. scores.Values.Zip(information, (score, kept) => score / kept)];
        double[] left = new WeightedFit(roots, basis).WeightedResiduals(working);
        double[] fitted = [.. working.Select((value, area) => value - left[area] / roots[area])];
        return scores.Standardized(fitted, Vectors.Filled(count, 1));
    }
}
