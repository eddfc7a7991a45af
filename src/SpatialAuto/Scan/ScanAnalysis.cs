namespace SpatialAuto;

/// <summary>The <c>scan</c> command: finds the regions that stand out, and pays once for the search.</summary>
public static class ScanAnalysis
{
    // The default is 9,999 draws up to this many windows, counting so many for drawing each area, and otherwise 999.
    private const long MostWindowsForFinerP = 3_000_000;
    private const int WindowsPerAreaDrawn = 200;
    private const int FewerDraws = 999;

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
            Direction = options.Direction ?? (sample.AreEvents || plan.Test.IsCountTest() ? ScanDirection.High : ScanDirection.Both),
        };
        InvalidOptionException.ThrowUnless(
            (sample.Places is not null && !options.ByLinks) || sample.Weights.LinkCount > 0,
            Code.ConflictingOptions,
            $"A scan needs distances or links: a map, {Setting.X} and {Setting.Y}, or {Setting.WeightsFile}."
        );
        (List<ScanRegion> regions, int draws) = Search(sample, plan.Test, options);
        options = options with { AutomaticPermutations = draws };
        if (!plan.Test.IsCountTest() && sample.Areas.Length <= MostAreasSearchedAgain)
            AddHiddenRegions(regions, sample, plan.Test, options with { OnNotice = null });

        ScanOptions later = RunOptions.Afterward(options);
        Deferred<ScanResults> By(TestMethod test) => new(() => Run(sample, later with { Test = test }));
        return new(sample, later)
        {
            Test = plan.Test,
            Regions = Require.Frozen(regions.Select(new RegionFigures(sample).Describe)),
            Choice = plan.Choice,
            FailedChecks = plan.FailedChecks,
            AutoResults = plan.FailedChecks.Count > 0 ? By(TestMethod.Auto) : null,
            OtherRankResults = plan.Test.IsRanked() && sample.Scores.HasTrend ? By(plan.Test.OtherRankTest()) : null,
            PoissonResults = plan.LeftPoissonForDispersion ? By(TestMethod.Poisson) : null,
        };
    }

    /// <summary>The best region, and the further significant ones, against one set of random maps.</summary>
    private static (List<ScanRegion> Regions, int Draws) Search(StudySample sample, TestMethod test, ScanOptions options)
    {
        Space? space = options.ByLinks ? null : sample.Places?.Value;
        int[] areaOfSlot = space?.SearchOrder() ?? sample.Weights.Derived.LocalOrder;
        ScanStatistic statistic = StatisticOf(sample, test, areaOfSlot, options);
        var windows = new ScanWindows(
            areaOfSlot,
            () => space is null ? new LinkGrowth(sample.Weights) : new DistanceGrowth(space),
            statistic,
            options
        );
        NoteWindows(windows, sample, options);

        if (windows.Count + (long)WindowsPerAreaDrawn * areaOfSlot.Length > MostWindowsForFinerP)
            options = options with { AutomaticPermutations = FewerDraws };
        double[] maxima = ScanMaxima.Draw(windows, statistic, options);
        ScanRegion Test(FoundWindow window) =>
            new()
            {
                Areas = Require.Frozen(window.Slots.Select(slot => sample.Areas[areaOfSlot[slot]])),
                Direction = window.IsHigh ? ScanDirection.High : ScanDirection.Low,
                Statistic = window.Statistic,
                P = Tails.Among(window.Statistic, maxima, statistic.Tolerance * window.Statistic).Greater,
            };
        IEnumerable<ScanRegion> regions = RegionSearch.Disjoint(windows, statistic, options).Select(Test);
        return ([.. regions.TakeWhile((region, index) => index == 0 || region.P < options.Alpha)], options.Permutations);
    }

    /// <summary>
    /// A strong region takes the top ranks, and so hides a second. Searching again without it finds that three times as often. A later
    /// region is tested only because the earlier ones were significant, so its p-value is at least theirs.
    /// </summary>
    private static void AddHiddenRegions(List<ScanRegion> regions, StudySample sample, TestMethod test, ScanOptions options)
    {
        for (int search = 1; search < MostSearches && regions.Count > 0 && regions[^1].P < options.Alpha; search++)
        {
            HashSet<int> taken = [.. regions.SelectMany(region => region.Areas)];
            int[] rest = Vectors.Where(sample.Areas.Length, position => !taken.Contains(sample.Areas[position]));
            List<ScanRegion> found;
            try
            {
                found = Search(sample.Subset(rest), test, options).Regions.FindAll(region => region.P < options.Alpha);
            }
            catch (SpatialDataException)
            {
                // What is left is too small, or too even, to hold another region.
                return;
            }
            if (found.Count == 0)
                return;
            double earlier = regions[^1].P;
            regions.AddRange(found.Select(region => region with { P = Math.Max(earlier, region.P) }));
        }
    }

    private static ScanStatistic StatisticOf(StudySample sample, TestMethod test, int[] areaOfSlot, ScanOptions options)
    {
        ScanDirection direction = options.Direction ?? ScanDirection.Both;
        double[] BySlot(double[] column) => Vectors.Pick<double>(column, areaOfSlot);
        double[] ones = Vectors.Filled(areaOfSlot.Length, 1);
        if (test.IsCountTest())
        {
            EventCounts counts = sample.Models.Counts();
            return new CountScan(BySlot(counts.Events), BySlot(counts.Populations), test, direction);
        }
        if (test == TestMethod.Permutation)
        {
            double[] values = BySlot(sample.Centered.Z);
            return new ScoreScan(values, ones, ones, new ShuffleSource(values), direction);
        }

        SampleScores.Scored scored = sample.Scores.Of(test, options);
        ScoredColumn column = scored.Columns[0];
        double[] z = BySlot(column.Values.Z);
        // A precise area's score says more than a noisy one's. But a kept trend ties the scores to precision, and the random maps do not.
        double[] emphases = column.Shifts is not null
            ? ones
            : Array.ConvertAll(BySlot(sample.Scores.Noise.Variances), variance => 1 / Math.Sqrt(variance));
        return scored.Redraws is { } redraws
            ? new ScoreScan(
                z,
                emphases,
                Array.ConvertAll(areaOfSlot, column.NullVariance),
                new RedrawSource(redraws, areaOfSlot),
                direction
            )
            : new ScoreScan(z, emphases, ones, new ShuffleSource(z), direction);
    }

    private static void NoteWindows(ScanWindows windows, StudySample sample, ScanOptions options)
    {
        if (!windows.Centers.Any(center => center.Scales.Any(scale => scale > 0)))
        {
            throw new SpatialDataException(
                Code.TooFewAreas,
                $"No window of these {sample.Areas.Length:@count:N0} areas fits within {Setting.MaxShare} and {Setting.MaxAreas}. Raise them."
            );
        }
        if (windows.IsCutByAreas)
        {
            options.Note(
                Code.WindowsLimited,
                $"Regions stop at {options.MaxAreas:@limit:N0} areas, short of the largest share. {Setting.MaxAreas} raises that."
            );
        }
        if (windows.IsThinned)
            options.Note(Code.WindowsLimited, $"On a map this large, big windows are centered on only some of the areas.");
    }
}
