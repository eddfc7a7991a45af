namespace SpatialAuto;

/// <summary>Runs the tests behind one variable's spots, and turns their significant results into findings.</summary>
internal sealed class SpotTests
{
    // Beyond this, the global test draws 999 maps. It only has to fall on one side of alpha.
    private const int LargeMap = 20_000;
    private const int FewerDraws = 999;

    // The single tests' other notes offer options that hot spots do not have.
    private static readonly string[] NotesOfLocal = [Labels.Of(Code.TestChosen), Labels.Of(Code.CoarsePValues)];
    private static readonly string[] NotesOfScan = [Labels.Of(Code.UnevenNoise), Labels.Of(Code.CoarsePValues)];

    private readonly TestOptions common;

    public SpotTests(StudySample given, HotSpotOptions options, LocalResults? local, TestResult? global)
    {
        Options = options;
        common = new(options) { Alternative = Alternative.TwoSided, OnNotice = null };
        if (options.Alternative != Alternative.TwoSided)
            options.Note(Code.UnusedOption, $"{Setting.Alternative} has no effect on hot spots, which take {Setting.Direction} instead.");
        StudySample linked = given.WithNames(() => SpotLinks.WithoutIslands(given, options));

        // Among many variables the scan draws enough to pass. An area's own test would need millions of draws for that.
        Local = local ?? LocalAnalysis.Run(linked, new(Noting(NotesOfLocal)) { Test = TestMethod.Auto, Comparisons = 1 });
        Global = global ?? TestWholeMap(linked);
        if (local is null && linked.TrendIn is { } trendIn && Local.Test.IsRanked())
        {
            options.Note(
                Code.SizeTrend,
                $"'{given.Variable.Name:@variable}': the values have a trend with {trendIn}, and hot spots keep it."
            );
        }

        Sample = given.WithIslands?.Invoke() ?? given;
        Links = SpotLinks.Of(Sample, linked, options);
        if (Sample.AreEvents)
            Rates = Attempt("outliers were not sought", () => RateAnalysis.Run(Sample.WithLinks(Links), common));
    }

    public HotSpotOptions Options { get; }

    /// <summary>The variable with its islands.</summary>
    public StudySample Sample { get; }

    /// <summary>Which of its areas an outline can step between.</summary>
    public SpatialWeights Links { get; }
    public TestResult Global { get; }
    public LocalResults Local { get; }
    public RateResults? Rates { get; }
    public List<ScanResults> Scans { get; } = [];

    /// <summary>Whether any finding has counted, with or without an outline.</summary>
    public bool HasFindings { get; private set; }

    public bool IsClustered => Global.P < Options.Alpha && Global.IsUpperTail;

    /// <summary>The scan and the local test, and for counts the outliers.</summary>
    public int KindsOfFinding => Rates is null ? 2 : 3;

    /// <summary>Scans the map without some areas, given as positions among the ids. Null if what is left cannot be scanned.</summary>
    public ScanResults? Scan(ScanDirection direction, HashSet<int> without)
    {
        bool isFirst = Scans.Count == 0 && without.Count == 0;
        var options = new ScanOptions(isFirst ? Noting(NotesOfScan) : common)
        {
            Direction = direction,
            MaxShare = Options.MaxShare,
            StopsEarly = true,
            Comparisons = (int)Math.Min(int.MaxValue, (long)Options.Comparisons * KindsOfFinding),
        };
        int[] rest = Vectors.Where(Sample.Areas.Length, position => !without.Contains(Sample.Areas[position]));
        ScanResults? scan = Attempt(
            isFirst ? "regions were not sought" : null,
            () => ScanAnalysis.Run(without.Count == 0 ? Sample : Sample.Subset(rest), options)
        );
        if (scan is not null)
            Scans.Add(scan);
        return scan;
    }

    public SpotFinding[] Findings(ScanDirection side, ScanResults? scan, bool withLocal)
    {
        IEnumerable<SpotFinding> regions = (scan?.Regions ?? [])
            .Where(region => region.Direction == side && region.P < Options.Alpha)
            .Select(region => new SpotFinding(FindingKind.Scan, region.Areas, region.P));
        SpotFinding[] findings = [.. regions, .. withLocal ? Clusters(side) : [], .. Outliers(side)];
        HasFindings |= findings.Length > 0;
        return findings;
    }

    /// <summary>A finding's p-value as if it were the only one. The false discovery rate lets true findings ease the way of false ones.</summary>
    public double LoneP(SpotFinding finding) =>
        finding.Kind == FindingKind.Local ? Bonferroni(finding.Areas.Min(area => Local[area].P) ?? 1, Local.Tested) : finding.P;

    private double Bonferroni(double p, int tests) => Options.Adjustment == Adjustment.None ? p : Math.Min(1, tests * p);

    private IEnumerable<SpotFinding> Clusters(ScanDirection side)
    {
        if (Local.Significant == 0)
            return [];
        Cluster wanted = side == ScanDirection.High ? Cluster.HighHigh : Cluster.LowLow;
        return Local
            .Index()
            .Where(area => area.Item.Cluster == wanted)
            .GroupBy(area => area.Item.ClusterId)
            .Select(cluster => new SpotFinding(
                FindingKind.Local,
                cluster.Select(area => area.Index),
                cluster.Min(area => area.Item.AdjustedP) ?? 1
            ));
    }

    /// <summary>Only those that would pass alone. Otherwise the many high outliers of one hot spot would let false cold ones through.</summary>
    private IEnumerable<SpotFinding> Outliers(ScanDirection side)
    {
        Outlier wanted = side == ScanDirection.High ? Outlier.High : Outlier.Low;
        foreach (int area in Rates?.Outliers ?? [])
        {
            if (Rates?.Areas[area] is not { } rate || rate.Outlier != wanted)
                continue;
            double p = Bonferroni(rate.P, Sample.Areas.Length);
            if (p < Options.Alpha)
                yield return new(FindingKind.Outlier, [area], p);
        }
    }

    private TestResult TestWholeMap(StudySample linked)
    {
        var options = new GlobalAnalysisOptions(common)
        {
            Statistics = [GlobalStatistic.Moran],
            Tests = [TestMethod.Auto],
            Comparisons = 1,
        };
        if (linked.Areas.Length > LargeMap)
            options = options with { AutomaticPermutations = Math.Max(FewerDraws, options.FewestDrawsToPass(sides: 2)) };
        return GlobalAnalysis.Run(linked, options)[0];
    }

    private TestOptions Noting(string[] codes)
    {
        void PassOn(Notice notice)
        {
            if (codes.Contains(notice.Code))
                Options.OnNotice?.Invoke(notice);
        }
        return common with { OnNotice = PassOn };
    }

    /// <summary>What one test cannot be had for, such as a map of six areas, still gets the others.</summary>
    private T? Attempt<T>(string? omission, Func<T> work)
        where T : class
    {
        try
        {
            return work();
        }
        catch (SpatialDataException error)
        {
            Message cause =
                error.Code == Labels.Of(Code.TooFewAreas)
                    ? Message.Of($"the areas are too few, or {Setting.MaxShare} is too small")
                    : Message.Of($"the values do not allow that test");
            if (omission is not null)
                Options.Note(Code.StepSkipped, $"'{Sample.Variable.Name:@variable}': {omission}, since {cause}.");
            return null;
        }
    }
}
