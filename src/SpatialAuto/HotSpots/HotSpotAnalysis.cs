namespace SpatialAuto;

/// <summary>The <c>hotspots</c> command: the tests say that something is there, and the values say where it ends.</summary>
public static class HotSpotAnalysis
{
    /// <summary>Tests the whole map, its regions, its neighborhoods and its single areas, and outlines what they find.</summary>
    /// <param name="sample">The variable. Its islands take part, even if its region left them out of the tests on neighbors.</param>
    /// <param name="options">The sides to look for, the level and the seed.</param>
    /// <returns>The spots, and the tests behind them.</returns>
    /// <example><code>HotSpotResults found = HotSpotAnalysis.Run(data.Region().Select(deaths));</code></example>
    /// <exception cref="InvalidOptionException">The sample is not one column of numbers, or has neither distances nor links.</exception>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static HotSpotResults Run(StudySample sample, HotSpotOptions? options = null) =>
        Run(Require.NotNull(sample), options ?? new(), local: null, global: null);

    /// <summary>The same with the automatic tests of Moran's I, where the caller has already made them.</summary>
    internal static HotSpotResults Run(StudySample sample, HotSpotOptions options, LocalResults? local, TestResult? global)
    {
        InvalidOptionException.ThrowUnless(
            sample.Input == InputKind.OneColumn,
            Code.ConflictingOptions,
            $"Hot spots are of one column of numbers. For one category, give {Setting.OfCategory}."
        );
        var tests = new SpotTests(sample, options, local, global);
        var surface = new SpotSurface(tests.Sample);
        var outliner = new Lazy<SpotOutliner>(() => new(surface, tests.Links, options));
        List<HotSpot> Outline(ScanDirection side, ScanResults? scan, bool withLocal, IEnumerable<HotSpot> others)
        {
            SpotFinding[] findings = tests.Findings(side, scan, withLocal);
            return findings.Length == 0 ? [] : outliner.Value.Spots(side, findings, others);
        }

        ScanResults? first = tests.Scan(FirstSides(tests.Sample, options), without: []);
        bool hasRegion = first?.Significant > 0;
        bool hasGeography = hasRegion || tests.IsClustered;
        ScanDirection firstSide = FirstSide(first, options);
        List<HotSpot> spots = Outline(firstSide, first, withLocal: hasGeography, others: []);
        if (options.Direction == ScanDirection.Both)
        {
            // A hot spot raises the map's level, so that everything else looks cold beside it. The other side is tested without it.
            ScanDirection otherSide = firstSide == ScanDirection.High ? ScanDirection.Low : ScanDirection.High;
            ScanResults? second = hasGeography ? tests.Scan(otherSide, without: [.. spots.SelectMany(spot => spot.Areas)]) : null;
            bool withLocal = second?.Significant > 0 || (hasGeography && spots.Count == 0);
            spots.AddRange(Outline(otherSide, second, withLocal, spots));
        }
        return new(tests, spots.OrderBy(spot => spot.Direction), surface);
    }

    /// <summary>Rare events can hardly be low, so a search of both sides would only cost them power.</summary>
    private static ScanDirection FirstSides(StudySample sample, HotSpotOptions options)
    {
        bool areEvents =
            sample.AreRatesOfCounts && (sample.Kind != VariableKind.Proportion || sample.Counts?.OverallRate < KindGuess.LeastProportion);
        return options.Direction == ScanDirection.Both && areEvents ? ScanDirection.High : options.Direction;
    }

    private static ScanDirection FirstSide(ScanResults? scan, HotSpotOptions options)
    {
        if (options.Direction != ScanDirection.Both)
            return options.Direction;
        return scan?.Significant > 0 ? scan.Regions[0].Direction : ScanDirection.High;
    }
}
