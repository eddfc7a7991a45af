namespace SpatialAuto;

/// <summary>One search of a sample: its best region and the further significant ones, against one set of random maps.</summary>
internal sealed class ScanSearch
{
    // The default is 9,999 draws up to this many windows, counting so many for drawing each area, and otherwise 999.
    private const long MostWindowsForFinerP = 3_000_000;
    private const int WindowsPerAreaDrawn = 200;
    private const int FewerDraws = 999;

    private readonly StudySample sample;

    public ScanSearch(StudySample sample, TestMethod test, ScanOptions options)
    {
        this.sample = sample;
        var ground = new ScanGround(sample, options.ByLinks);
        int[] areaOfSlot = ground.AreaOfSlot;
        (ScanStatistic statistic, double? unevenNoiseP) = ScanNull.Of(sample, test, areaOfSlot, options);
        var windows = new ScanWindows(ground, statistic, options);
        NoteWindows(windows, options);
        if (unevenNoiseP is { } p)
            NoteUnevenNoise(p, options);
        FlipsSigns = unevenNoiseP is not null && options.GuardsNoise;

        bool isQuick = windows.Count + (long)WindowsPerAreaDrawn * areaOfSlot.Length <= MostWindowsForFinerP;
        Draws =
            options.GivenPermutations
            ?? Math.Max(isQuick ? TestOptions.DefaultPermutations : FewerDraws, options.FewestDrawsToPass(sides: 1));
        IEnumerable<FoundWindow> found = RegionSearch.Disjoint(windows, statistic, options);
        double P(FoundWindow window, double[] among) =>
            Tails.Among(window.Statistic, among, statistic.Tolerance * window.Statistic).Greater;
        bool mayStop = options is { StopsEarly: true, GivenPermutations: null } && Draws > FewerDraws;
        double[] maxima = ScanMaxima.Draw(windows, statistic, options with { Permutations = mayStop ? FewerDraws : Draws });
        if (mayStop && found.Take(1).Any(best => IsInDoubt(P(best, maxima), options)))
            maxima = ScanMaxima.Draw(windows, statistic, options with { Permutations = Draws });
        Draws = maxima.Length;
        ScanRegion Test(FoundWindow window) =>
            new()
            {
                Areas = Require.Frozen(window.Slots.Select(slot => sample.Areas[areaOfSlot[slot]])),
                Direction = window.IsHigh ? ScanDirection.High : ScanDirection.Low,
                Statistic = window.Statistic,
                P = P(window, maxima),
            };
        IEnumerable<ScanRegion> regions = found.Select(Test);
        Regions = [.. regions.TakeWhile((region, index) => index == 0 || region.P < options.Alpha)];
    }

    public List<ScanRegion> Regions { get; }
    public int Draws { get; }

    /// <summary>Whether the random maps allowed for noise that differs by region.</summary>
    public bool FlipsSigns { get; }

    /// <summary>Whether a p-value from the first draws lies within Monte Carlo error of a level that it will be compared with.</summary>
    private static bool IsInDoubt(double p, ScanOptions options)
    {
        const double Deviations = 3;
        const double Step = 1.0 / (FewerDraws + 1);
        bool IsNear(double level) => Math.Abs(p - level) <= Deviations * Math.Sqrt(level * Step) + Step;
        return IsNear(options.Alpha) || IsNear(options.StrictestLevel);
    }

    private void NoteUnevenNoise(double p, ScanOptions options)
    {
        Message treatment = options.GuardsNoise
            ? Message.Of($"The scan allows for that: its random maps keep each score in place, and flip its sign.")
            : Message.Of($"This test can mistake a noisy part for a region. {Setting.Test.To(TestMethod.Auto)} allows for that.");
        options.Note(
            Code.UnevenNoise,
            $"'{sample.Variable.Name:@variable}': the values are more widely spread in some parts of the map (p = {Math.Max(p, Limits.SmallestShownP):@p:g2}). {treatment}"
        );
    }

    private void NoteWindows(ScanWindows windows, ScanOptions options)
    {
        if (!windows.Centers.Any(center => center.Scales.Any(scale => scale > 0)))
        {
            throw new SpatialDataException(
                Code.TooFewAreas,
                $"No window of these {sample.Areas.Length:@count:N0} areas fits within {Setting.MaxShare} and {Setting.MaxAreas}. Raise them."
            );
        }
        if (windows.Oversized.Length > 0)
        {
            Phrase names = Phrase.List([.. windows.Oversized.Select(area => sample.Ids[sample.Areas[area]])]);
            options.Note(
                Code.WindowsLimited,
                $"An area that alone exceeds {Setting.MaxShare} of the expected cases is in no window, so this scan cannot find it: {names:@areas}."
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
