namespace SpatialAuto.Reporting;

/// <summary>Everything that one variable's report shows.</summary>
public sealed class Report
{
    // Beyond this, the correlogram's exact tests would take longer than all the rest.
    private const int LargestExactCorrelogram = 1_000;

    // Beyond this, what is only shown for comparison gets fewer draws and steps.
    private const int LargeMap = 50_000;

    private Report(StudySample sample, LocalResults local, IReadOnlyList<TestResult> global)
    {
        Sample = sample;
        Local = local;
        Global = global;
    }

    /// <summary>The local test.</summary>
    public LocalResults Local { get; }

    /// <summary>The global tests.</summary>
    public IReadOnlyList<TestResult> Global { get; }

    /// <summary>The variable that was tested.</summary>
    public StudySample Sample { get; }
    internal (double Lower, double Upper)? Bounds { get; private init; }

    /// <summary>The hot and cold spots, by tests that the data choose. Null for categories and for several variables.</summary>
    public HotSpotResults? HotSpots { get; private set; }

    /// <summary>
    /// The scan of the whole map, in which islands take part: the first of the spots', or that search by the test that was named. Null for
    /// categories, several variables, or a map too small for a window.
    /// </summary>
    public ScanResults? Scan { get; private set; }

    /// <summary>For counts with their population, each area's expected count and the outliers; otherwise null.</summary>
    public RateResults? Rates => HotSpots?.Rates;

    /// <summary>The scan, if it is not one of the spots'.</summary>
    internal ScanResults? NamedScan => HotSpots?.Scans.Any(scan => ReferenceEquals(scan, Scan)) == true ? null : Scan;

    /// <summary>What was said from the reading of the files to the end of the tests.</summary>
    internal IReadOnlyList<Notice> Notices { get; private set; } = [];

    /// <summary>The values, or in a rank test their scores.</summary>
    internal StatisticInput Tested => field ??= Sample.InputOf(Local.Test, Local.Options);

    /// <summary>For a regression, the tests of which spatial model it needs.</summary>
    internal IReadOnlyList<TestResult> Diagnostics { get; private init; } = [];

    internal double[] Permutations { get; private init; } = [];
    internal IReadOnlyList<CorrelogramStep> Steps { get; private init; } = [];

    /// <summary>
    /// Runs the local test as the options say, and the global tests, hot spots, bounds and correlogram that go with it. With neither a test nor
    /// a variance model given, the test is <see cref="TestMethod.Auto"/>.
    /// </summary>
    /// <param name="sample">The variable, from <see cref="StudyRegion.Select"/>.</param>
    /// <param name="options">The local statistic and test.</param>
    /// <returns>The results, ready for <see cref="ToHtml()"/>.</returns>
    /// <example><code>string page = Report.Analyze(sample).ToHtml();</code></example>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static Report Analyze(StudySample sample, LocalAnalysisOptions? options = null) => AnalyzeFor(sample, new(), options);

    /// <summary>The same as <see cref="Analyze"/>, for hot spots or cold ones alone, or with another limit to their size.</summary>
    /// <param name="sample">The variable, from <see cref="StudyRegion.Select"/>.</param>
    /// <param name="spots">Gives the direction and the largest share. The level, the seed and the rest come from <paramref name="options"/>.</param>
    /// <param name="options">The local statistic and test.</param>
    /// <returns>The results, ready for <see cref="ToHtml()"/>.</returns>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static Report AnalyzeFor(StudySample sample, HotSpotOptions spots, LocalAnalysisOptions? options = null)
    {
        var said = new System.Collections.Concurrent.ConcurrentQueue<Notice>();
        options = (options ?? new()) with { OnNotice = said.Enqueue + options?.OnNotice };
        Report report = Run(Require.NotNull(sample), options, Require.NotNull(spots));
        report.Notices = [.. sample.History(), .. said];
        return report;
    }

    private static Report Run(StudySample sample, LocalAnalysisOptions options, HotSpotOptions spots)
    {
        if (sample.Ids.Count > Limits.ReportAreas)
        {
            throw new SpatialDataException(
                Code.LimitExceeded,
                $"A report holds up to {Limits.ReportAreas:@limit:N0} areas, and there are {sample.Ids.Count:@count:N0}. "
                    + $"Write the local test or the scan as a map instead: .gpkg, .parquet, .shp, .geojson, or .tif for a raster."
            );
        }
        if (options is { Test: null, VarianceModel: null })
            options = options with { Test = TestMethod.Auto };

        // Among many variables it is the spots that are compared, so only their search needs the further draws.
        spots = spots with
        {
            Comparisons = options.Comparisons,
        };
        if (sample.Input == InputKind.OneColumn)
            options = options with { Comparisons = 1 };
        LocalResults local = LocalAnalysis.Run(sample, options);
        Conclusion.Of(local).RunFollowUpTests(options.CancellationToken);
        if (sample.Input != InputKind.OneColumn)
            return new(sample, local, [.. sample.Pairs().SelectMany(pair => TestWholeMap(pair, PairOptions(options)))]);
        Report report = WithCharts(sample, local, TestWholeMap(sample, GlobalOptions(sample, local, options)), options);
        report.HotSpots = ReportSearch.Spots(report, options, spots);
        report.Scan = ReportSearch.Scan(report.HotSpots, options.Test);
        return report;
    }

    private static Report WithCharts(StudySample sample, LocalResults local, TestResult[] global, LocalAnalysisOptions options)
    {
        // A million draws make no better histogram than ten thousand.
        TestOptions fewer = options with
        {
            Permutations = Math.Min(options.Permutations, sample.Weights.Count > LargeMap ? 999 : 9_999),
            OnNotice = null,
        };
        bool ranked = local.Test.IsRanked();
        bool matching = ranked || (local.Test.HasModel() && sample.Weights.Count <= LargestExactCorrelogram);
        int orders =
            sample.Weights.LinkCount > 50L * sample.Weights.Count ? 2
            : sample.Weights.Count > LargeMap ? 3
            : 6;
        var tested = new GlobalTests(sample.InputOf(local.Test, options), fewer);
        var correlogram = new CorrelogramOptions(fewer)
        {
            Test = matching ? local.Test : null,
            VarianceModel = local.Variances?.Model,
            Permutations = sample.Weights.Count <= LargestExactCorrelogram ? fewer.Permutations : Math.Min(fewer.Permutations, 999),
        };
        (double, double) bounds = default;
        IReadOnlyList<CorrelogramStep> steps = [];
        Numerics.Work.Beside(
            options,
            () => bounds = AttainableBounds.RoughMoran(sample.Weights, options.CancellationToken),
            () => steps = Correlogram.ByOrder(sample, orders, correlogram)
        );
        return new(sample, local, global)
        {
            Diagnostics = sample.Regression is { } fit ? RaoScores.Test(fit, sample.Weights) : [],
            Bounds = bounds,
            Permutations = sample.Regression is null || ranked ? tested.PermutationDistribution(MoranDefinition.Instance) : [],
            Steps = steps,
        };
    }

    /// <summary>The answer in at most three plain parts: whether the map is clustered, its hot and cold spots, and which single areas stand out.</summary>
    /// <param name="labels">The areas' names. When null, they go by their ids.</param>
    /// <exception cref="SpatialDataException">The labels are not one for each area.</exception>
    public IReadOnlyList<string> Summary(IReadOnlyList<string>? labels = null)
    {
        IReadOnlyList<string> names = Findings.Names(Sample, labels);
        return Rates is null ? Answer(labels) : [.. Answer(labels), Opening.Areas(Rates, names)];
    }

    /// <summary>What the page opens with: whether, and where.</summary>
    internal string[] Answer(IReadOnlyList<string>? labels)
    {
        const int MostPairs = 2;
        IReadOnlyList<Conclusion> conclusions = GlobalConclusions();
        string Whether(StudySample pair, Conclusion conclusion) => Opening.Whether(Findings.Subject(pair), conclusion);
        string[] whether = [.. Sample.Pairs().Take(MostPairs).Zip(conclusions, Whether)];
        if (HotSpots is null)
            return [.. whether, Opening.Neighborhoods(Local)];
        string verdicts = $"{whether[0]} {Opening.OtherVerdict(conclusions[0], HotSpots)}".TrimEnd();
        return [verdicts, new SpotWords(HotSpots, labels).Where()];
    }

    /// <summary>What the global tests conclude: once, or for each second variable.</summary>
    public IReadOnlyList<Conclusion> GlobalConclusions() =>
        [.. Global.GroupBy(result => result.With).Select(results => Conclusion.Of([.. results], Local.Options.Alpha))];

    /// <summary>The conclusions of the global tests: one sentence, or one for each second variable.</summary>
    public IReadOnlyList<string> GlobalFindings() =>
        [
            .. Sample
                .Pairs()
                .Zip(
                    Global.GroupBy(result => result.With),
                    (pair, results) => Findings.Global(Findings.Subject(pair), [.. results, .. Diagnostics], Local.Options.Alpha)
                ),
        ];

    /// <summary>The conclusion of the local test.</summary>
    public string LocalFinding() => Findings.Local(Findings.Subject(Sample), Local);

    /// <summary>One self-contained HTML page, on the shapes that the region was made from. Areas go by their ids.</summary>
    /// <returns>The text of an HTML file.</returns>
    /// <exception cref="InvalidOperationException">The region was made from weights alone, and has no shapes.</exception>
    public string ToHtml()
    {
        RegionMap map = Sample.Map?.Invoke() ?? throw new InvalidOperationException("The region has no shapes. Give ToHtml a Basemap.");
        var basemap = new Basemap(map.Outlines, map.IsGeographic) { MetersPerUnit = map.MetersPerUnit };
        return Combine([new(this, basemap) { Weights = map.Rule?.ToString() }]);
    }

    /// <summary>One self-contained HTML page that makes no network request.</summary>
    /// <param name="map">The shapes of all the region's areas.</param>
    /// <param name="labels">The areas' names, if any.</param>
    /// <param name="notices">The warnings and notes to show. When null, those that arose on the way to this report.</param>
    /// <param name="provenance">How the page was made, such as the command and version.</param>
    /// <returns>The text of an HTML file.</returns>
    /// <exception cref="SpatialDataException">The shapes or labels are not one for each area.</exception>
    public string ToHtml(
        Basemap map,
        IReadOnlyList<string>? labels = null,
        IReadOnlyList<Notice>? notices = null,
        string? provenance = null
    ) => Combine([new(this, Require.NotNull(map)) { Labels = labels }], notices, provenance);

    /// <summary>One page for several variables or groups, with a selector.</summary>
    /// <param name="panels">The selector's choices, in order.</param>
    /// <param name="notices">The warnings and notes that are about them all. When null, a panel without any shows those of its report.</param>
    /// <param name="provenance">How the page was made, such as the command and version.</param>
    /// <returns>The text of an HTML file.</returns>
    /// <exception cref="SpatialDataException">The shapes or labels are not one for each area.</exception>
    /// <exception cref="ArgumentException">There are no panels.</exception>
    public static string Combine(IReadOnlyList<ReportPanel> panels, IReadOnlyList<Notice>? notices = null, string? provenance = null)
    {
        if (Require.NotNull(panels).Count == 0)
            throw new ArgumentException("There are no panels.", nameof(panels));
        foreach (ReportPanel panel in Require.Frozen(panels))
        {
            int areas = Require.NotNull(panel.Report).Local.Count;
            Numerics.Vectors.RequireLength(Require.NotNull(panel.Map).Geometries.Count, areas, "shapes");
            Numerics.Vectors.RequireLength(panel.Labels?.Count ?? areas, areas, "labels");
        }
        ReportPanel Noted(ReportPanel panel) =>
            notices is null && panel.Notices.Count == 0 ? panel with { Notices = panel.Report.Notices } : panel;
        return ReportPage.Render([.. panels.Select(Noted)], notices ?? [], provenance);
    }

    private static TestResult[] TestWholeMap(StudySample sample, GlobalAnalysisOptions options)
    {
        TestResult[] results = [.. GlobalAnalysis.Run(sample, options)];
        Conclusion.Of(results, options.Alpha).RunFollowUpTests(options.CancellationToken);
        return results;
    }

    /// <summary>Pairs get their default tests, which the report's own test does not change. So it offers no other.</summary>
    private static GlobalAnalysisOptions PairOptions(LocalAnalysisOptions options)
    {
        void PassOn(Notice notice)
        {
            if (notice.Code != Labels.Of(Code.UnequalReliability))
                options.OnNotice?.Invoke(notice);
        }
        return new(options) { OnNotice = PassOn };
    }

    /// <summary>The global test that matches the local one, beside the usual one for comparison.</summary>
    private static GlobalAnalysisOptions GlobalOptions(StudySample sample, LocalResults local, LocalAnalysisOptions options)
    {
        TestMethod usual =
            sample.Regression is not null ? TestMethod.Normal
            : sample.Weights.Count > LargeMap ? TestMethod.Randomization
            : TestMethod.Permutation;
        TestMethod[] tests = [];
        if (local.Choice is { Test: TestMethod.Permutation })
            tests = [TestMethod.Randomization, TestMethod.Auto];
        else if (local.Test.IsRanked() || local.Test.IsCountTest())
            tests = [usual, local.Test];
        else if (local.Choice is not null)
            tests = [usual, TestMethod.Auto];
        return new(options) { VarianceModel = options.VarianceModel, Tests = tests };
    }
}
