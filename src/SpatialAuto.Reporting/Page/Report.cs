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

    /// <summary>The scan for regions, in which islands take part. Null for categories, several variables, or a map too small for a window.</summary>
    public ScanResults? Scan => Places.Scan;

    /// <summary>For counts with their population, each area's expected count and the outliers; otherwise null.</summary>
    public RateResults? Rates => Places.Rates;

    internal ReportPlaces Places { get; private init; } = ReportPlaces.None;

    /// <summary>What was said from the reading of the files to the end of the tests.</summary>
    internal IReadOnlyList<Notice> Notices { get; private set; } = [];

    /// <summary>The values, or in a rank test their scores.</summary>
    internal StatisticInput Tested => field ??= Sample.InputOf(Local.Test, Local.Options);

    /// <summary>For a regression, the tests of which spatial model it needs.</summary>
    internal IReadOnlyList<TestResult> Diagnostics => Sample.Regression is { } fit ? RaoScores.Test(fit, Sample.Weights) : [];

    internal double[] Permutations { get; private init; } = [];
    internal IReadOnlyList<CorrelogramStep> Steps { get; private init; } = [];

    /// <summary>
    /// Runs the local test as the options say, and the global tests, scan, outliers, bounds and correlogram that go with it. With neither a test nor
    /// a variance model given, the test is <see cref="TestMethod.Auto"/>.
    /// </summary>
    /// <param name="sample">The variable, from <see cref="StudyRegion.Select"/>.</param>
    /// <param name="options">The local statistic and test.</param>
    /// <returns>The results, ready for <see cref="ToHtml"/>.</returns>
    /// <example><code>string page = Report.Analyze(sample).ToHtml(new(data.Map.Outlines, data.Map.LooksGeographic));</code></example>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static Report Analyze(StudySample sample, LocalAnalysisOptions? options = null)
    {
        var said = new System.Collections.Concurrent.ConcurrentQueue<Notice>();
        Report report = Run(Require.NotNull(sample), (options ?? new()) with { OnNotice = said.Enqueue + options?.OnNotice });
        report.Notices = [.. sample.History(), .. said];
        return report;
    }

    private static Report Run(StudySample sample, LocalAnalysisOptions options)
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
        LocalResults local = LocalAnalysis.Run(sample, options);
        if (sample.Input != InputKind.OneColumn)
            return new(sample, local, OfSeveral(sample, options));
        IReadOnlyList<TestResult> global = GlobalAnalysis.Run(sample, GlobalOptions(sample, local, options));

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
            Places = ReportPlaces.Of(sample, options),
            Bounds = bounds,
            Permutations = sample.Regression is null || ranked ? tested.PermutationDistribution(MoranDefinition.Instance) : [],
            Steps = steps,
        };
    }

    /// <summary>The answer in at most three plain sentences: whether the map is clustered, which regions stand out, and which single areas.</summary>
    /// <param name="labels">The areas' names. When null, they go by their ids.</param>
    /// <exception cref="SpatialDataException">The labels are not one for each area.</exception>
    public IReadOnlyList<string> Summary(IReadOnlyList<string>? labels = null)
    {
        const int MostPairs = 2;
        IReadOnlyList<string> names = Findings.Names(Sample, labels);
        return
        [
            .. Sample
                .Pairs()
                .Take(MostPairs)
                .Zip(GlobalConclusions(), (pair, conclusion) => Opening.Whether(Findings.Subject(pair), conclusion)),
            Places.Advised is { } scan ? Opening.Regions(scan, names) : Opening.Neighborhoods(Local),
            .. Rates is null ? [] : new[] { Opening.Areas(Rates, names) },
        ];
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

    /// <summary>The default global tests of categories, or of the variable with each of its partners.</summary>
    private static TestResult[] OfSeveral(StudySample sample, TestOptions options) =>
        [.. sample.Pairs().SelectMany(each => GlobalAnalysis.Run(each, new(options)))];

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
