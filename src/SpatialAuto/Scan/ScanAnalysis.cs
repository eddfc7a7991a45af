namespace SpatialAuto;

/// <summary>The <c>scan</c> command: finds the regions that stand out, and pays once for the search.</summary>
public static class ScanAnalysis
{
    // Each search costs as much as the first, and takes all the regions that it can see. A large map has top ranks to spare.
    private const int MostSearches = 3;
    private const int MostAreasSearchedAgain = 20_000;

    /// <summary>Scans circles around every area, or without distances, rings of links.</summary>
    /// <param name="sample">The variable. It needs no neighbors, so take it from a region that keeps its islands.</param>
    /// <param name="options">The test and the largest region.</param>
    /// <returns>The regions, best first.</returns>
    /// <example><code>ScanResults found = ScanAnalysis.Run(data.RegionWithoutNeighbors().Select(deaths));</code></example>
    /// <exception cref="InvalidOptionException">The test does not apply to the sample, or there are neither distances nor links.</exception>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static ScanResults Run(StudySample sample, ScanOptions? options = null) =>
        Require.NotNull(sample).WithNames(() => Scan(sample, options ?? new()));

    private static ScanResults Scan(StudySample sample, ScanOptions options)
    {
        var plan = new ScanPlan(sample, options);
        options = options with
        {
            Direction = options.Direction ?? (sample.AreRatesOfCounts || plan.Test.IsCountTest() ? ScanDirection.High : ScanDirection.Both),
        };
        InvalidOptionException.ThrowUnless(
            (sample.Places is not null && !options.ByLinks) || sample.Weights.LinkCount > 0,
            Code.ConflictingOptions,
            $"A scan needs distances or links: a map, {Setting.X} and {Setting.Y}, or {Setting.WeightsFile}."
        );
        var search = new ScanSearch(sample, plan.Test, options);
        var figures = new RegionFigures(sample);
        List<ScanRegion> regions = search.Regions.ConvertAll(figures.Describe);
        if (!plan.Test.IsCountTest() && sample.Areas.Length <= MostAreasSearchedAgain)
        {
            // A later region is high or low among the rest. If it is not so on the whole map, it would only mislead.
            IEnumerable<ScanRegion> hidden = HiddenRegions(search.Regions, sample, plan.Test, options with { OnNotice = null });
            regions.AddRange(hidden.Select(figures.Describe).Where(region => region.Dissent is null));
        }

        options = options with { AutomaticPermutations = search.Draws };
        Deferred<ScanResults> By(TestMethod test) =>
            new(token => Run(sample, RunOptions.Afterward(options, token) with { Test = test, FollowsAuto = options.GuardsNoise }));
        return new(sample, RunOptions.Afterward(options, CancellationToken.None))
        {
            Test = plan.Test,
            Regions = Require.Frozen(regions),
            FlipsSigns = search.FlipsSigns,
            Choice = plan.Choice,
            FailedChecks = plan.FailedChecks,
            AutoResults = plan.FailedChecks.Count > 0 ? By(TestMethod.Auto) : null,
            OtherRankResults = plan.Test.IsRanked() && sample.Scores.HasTrend ? By(plan.Test.OtherRankTest()) : null,
            PoissonResults = plan.LeftPoissonForDispersion ? By(TestMethod.Poisson) : null,
        };
    }

    /// <summary>
    /// A strong region takes the top ranks, and so hides a second. Searching again without it finds that three times as often. A later
    /// region is tested only because the earlier ones were significant, so its p-value is at least theirs.
    /// </summary>
    private static List<ScanRegion> HiddenRegions(List<ScanRegion> first, StudySample sample, TestMethod test, ScanOptions options)
    {
        List<ScanRegion> regions = [.. first];
        for (int search = 1; search < MostSearches && regions.Count > 0 && regions[^1].P < options.Alpha; search++)
        {
            HashSet<int> taken = [.. regions.SelectMany(region => region.Areas)];
            int[] rest = Vectors.Where(sample.Areas.Length, position => !taken.Contains(sample.Areas[position]));
            List<ScanRegion> found;
            try
            {
                found = new ScanSearch(sample.Subset(rest), test, options).Regions.FindAll(region => region.P < options.Alpha);
            }
            catch (SpatialDataException)
            {
                // What is left is too small, or too even, to hold another region.
                break;
            }
            if (found.Count == 0)
                break;
            double earlier = regions[^1].P;
            regions.AddRange(found.Select(region => region with { P = Math.Max(earlier, region.P) }));
        }
        return regions[first.Count..];
    }
}
