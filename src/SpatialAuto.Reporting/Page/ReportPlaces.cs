namespace SpatialAuto.Reporting;

/// <summary>A report's answer to "where": its scan and its outliers. Islands take part in both.</summary>
/// <param name="Scan">Null if the variable is not one column of numbers, or no window fits its map.</param>
/// <param name="Rates">Null unless it is a count with its population.</param>
internal sealed record ReportPlaces(ScanResults? Scan, RateResults? Rates)
{
    // Fewer draws than this are given only to save time, so the scan keeps to them. More are meant for the local test.
    private const int FewDraws = 999;

    public static ReportPlaces None { get; } = new(null, null);

    /// <summary>The scan to go by: the automatic one, if the data reject the model of the one that was asked for.</summary>
    public ScanResults? Advised => Scan?.GetAutoResults() ?? Scan;

    public static ReportPlaces Of(StudySample tested, LocalAnalysisOptions options)
    {
        // The other tests have already said all that there is to say of the variable.
        var quiet = new TestOptions(options)
        {
            OnNotice = null,
            Alternative = Alternative.TwoSided,
            GivenPermutations = options.Permutations < FewDraws ? options.Permutations : null,
        };
        StudySample sample = Attempt(tested.WithIslands) ?? tested;
        var scan = new ScanOptions(quiet) { Test = options.Test is { } test && ScanOptions.Tests.Contains(test) ? test : TestMethod.Auto };
        return new(Attempt(() => ScanAnalysis.Run(sample, scan)), sample.AreEvents ? Attempt(() => RateAnalysis.Run(sample, quiet)) : null);
    }

    /// <summary>What these cannot be had for, such as a map of six areas, still gets the rest of its report.</summary>
    private static T? Attempt<T>(Func<T>? work)
        where T : class
    {
        try
        {
            return work?.Invoke();
        }
        catch (SpatialDataException)
        {
            return null;
        }
    }
}
