namespace SpatialAuto.Reporting;

/// <summary>Fits the search for hot spots to a report's options, and hands it the tests that the report has already made.</summary>
internal static class ReportSearch
{
    // Fewer draws than this are given only to save time, so the search keeps to them. More are meant for the local test.
    private const int FewDraws = 999;

    // The report's own tests have said all the rest.
    private static readonly string[] NewNotes = [Labels.Of(Code.StepSkipped), Labels.Of(Code.UnevenNoise)];

    /// <summary>Null if the variable allows the named test but not the automatic ones.</summary>
    public static HotSpotResults? Spots(Report report, LocalAnalysisOptions options, HotSpotOptions sought)
    {
        void PassOn(Notice notice)
        {
            if (NewNotes.Contains(notice.Code))
                options.OnNotice?.Invoke(notice);
        }
        var own = new HotSpotOptions(options)
        {
            OnNotice = PassOn,
            Alternative = Alternative.TwoSided,
            GivenPermutations = options.Permutations < FewDraws ? options.Permutations : null,
            Direction = sought.Direction,
            MaxShare = sought.MaxShare,
            Comparisons = sought.Comparisons,
        };
        bool isShared = AreAutomaticMoran(report, options);
        LocalResults? local = isShared ? report.Local : null;
        TestResult? global = isShared ? GlobalAnalysis.Preferred(report.Global) : null;
        try
        {
            return HotSpotAnalysis.Run(report.Sample, own, local, global);
        }
        catch (SpatialDataException)
        {
            options.Note(
                Code.StepSkipped,
                $"'{report.Sample.Variable.Name:@variable}': hot spots were not sought, since the values do not allow their tests."
            );
            return null;
        }
    }

    /// <summary>The scan of the whole map that the spots rest on, or the same search by a test that was named.</summary>
    public static ScanResults? Scan(HotSpotResults? spots, TestMethod? named)
    {
        ScanResults? first = spots?.Scans.FirstOrDefault(scan => scan.Sample == spots.Sample);
        if (spots is null || first is null)
            return null;
        if (named is not { } test || test == first.Test || test == TestMethod.Auto || !ScanOptions.Tests.Contains(test))
            return first;
        var options = new ScanOptions(spots.Options)
        {
            OnNotice = null,
            Test = test,
            Direction = first.Options.Direction,
            MaxShare = first.Options.MaxShare,
        };
        try
        {
            return ScanAnalysis.Run(spots.Sample, options);
        }
        catch (SpatialDataException)
        {
            // A count test sizes its windows by expected cases, and none may fit.
            return null;
        }
    }

    private static bool AreAutomaticMoran(Report report, LocalAnalysisOptions options) =>
        options is { Statistic: LocalStatistic.Moran, Test: TestMethod.Auto, VarianceModel: null, Alternative: Alternative.TwoSided }
        && options is { Null: LocalNull.Conditional, Quadrants: QuadrantRule.Zero }
        && report.Sample.Weights.Islands.Count == 0;
}
