namespace SpatialAuto.Reporting;

/// <summary>Everything that one variable's report shows.</summary>
public sealed class Report
{
    // Beyond this, the correlogram's exact tests would take longer than all the rest.
    private const int LargestExactCorrelogram = 1_000;

    private Report(StudySample sample, LocalResults local, IReadOnlyList<TestResult> global, AttainableBounds bounds)
    {
        Sample = sample;
        Local = local;
        Global = global;
        Bounds = bounds;
    }

    /// <summary>The local test.</summary>
    public LocalResults Local { get; }

    /// <summary>The global tests.</summary>
    public IReadOnlyList<TestResult> Global { get; }

    internal StudySample Sample { get; }
    internal AttainableBounds Bounds { get; }
    internal double[] Permutations { get; private init; } = [];
    internal IReadOnlyList<CorrelogramStep> Steps { get; private init; } = [];

    /// <summary>Runs the local test as the options say, and the global tests, bounds and correlogram that go with it.</summary>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static Report Analyze(StudySample sample, LocalAnalysisOptions? options = null)
    {
        options ??= new();
        LocalResults local = LocalAnalysis.Run(sample, options);
        bool counts = local.Test is TestMethod.Poisson or TestMethod.Binomial;
        IReadOnlyList<TestResult> global = GlobalAnalysis.Run(
            sample,
            new(options) { VarianceModel = options.VarianceModel, Tests = counts ? [TestMethod.Permutation, local.Test] : [] }
        );

        // A million draws make no better histogram than ten thousand.
        TestOptions fewer = options with
        {
            Permutations = Math.Min(options.Permutations, 9_999),
        };
        bool matching = (counts || local.Test == TestMethod.Exact) && sample.Weights.Count <= LargestExactCorrelogram;
        int orders =
            sample.Weights.LinkCount > 50L * sample.Weights.Count ? 2
            : sample.Weights.Count > 200_000 ? 3
            : 6;
        return new(sample, local, global, AttainableBounds.Of(sample.Weights, options))
        {
            Permutations = sample.Regression is null ? Moran.PermutationDistribution(sample.Values, sample.Weights, fewer) : [],
            Steps = Correlogram.ByOrder(
                sample,
                orders,
                new(fewer)
                {
                    Test = matching ? local.Test : null,
                    VarianceModel = options.VarianceModel,
                    OnNotice = null,
                }
            ),
        };
    }

    /// <summary>One self-contained HTML page that makes no network request.</summary>
    /// <param name="map">The shapes of all the region's areas.</param>
    /// <param name="labels">The areas' names, if any.</param>
    /// <param name="notices">The warnings and notes to show.</param>
    /// <param name="provenance">How the page was made, such as the command and version.</param>
    /// <exception cref="SpatialDataException">The shapes or labels are not one for each area.</exception>
    public string ToHtml(
        Basemap map,
        IReadOnlyList<string>? labels = null,
        IReadOnlyList<Notice>? notices = null,
        string? provenance = null
    )
    {
        Numerics.Vectors.RequireLength(map.Geometries.Count, Local.Count, "shapes");
        Numerics.Vectors.RequireLength(labels?.Count ?? Local.Count, Local.Count, "labels");
        return new ReportPage(this, map, labels).Render(notices ?? [], provenance);
    }
}
