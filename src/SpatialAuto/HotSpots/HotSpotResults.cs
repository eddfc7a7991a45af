using System.Globalization;
using NetTopologySuite.Geometries;

namespace SpatialAuto;

/// <summary>The whole answer for one variable: whether it is clustered, its hot and cold spots, and the tests behind them.</summary>
public sealed class HotSpotResults
{
    private readonly SpotTests tests;
    private bool? idsAreRowNumbers;

    internal HotSpotResults(SpotTests tests, IEnumerable<HotSpot> spots, SpotSurface surface)
    {
        this.tests = tests;
        Spots = Require.Frozen(spots);
        Scans = Require.Frozen(tests.Scans);
        Surface = surface;
    }

    /// <summary>The variable, with its islands.</summary>
    public StudySample Sample => tests.Sample;

    /// <summary>The options that it ran with.</summary>
    public HotSpotOptions Options => tests.Options;

    /// <summary>The hot spots and then the cold ones, each the strongest first.</summary>
    public IReadOnlyList<HotSpot> Spots { get; }

    /// <summary>What spots are compared with: the map's pooled rate or weighted mean, without the pull of a few wild values.</summary>
    public double MapValue => Surface.Level;

    /// <summary>The test of Moran's I for the whole map.</summary>
    public TestResult Global => tests.Global;

    /// <summary>The local test of Moran's I. Its clusters count only where the global test or a scan bears them out.</summary>
    public LocalResults Local => tests.Local;

    /// <summary>The scan of the whole map, and then any of the other side without the first spots. Empty if no window fits the map.</summary>
    public IReadOnlyList<ScanResults> Scans { get; }

    /// <summary>For whole counts, each area's expected count and the outliers; otherwise null.</summary>
    public RateResults? Rates => tests.Rates;

    /// <summary>Whether the global test finds neighbors more alike than chance would make them.</summary>
    public bool IsClustered => tests.IsClustered;

    /// <summary>The earlier spots that share no area with one of these; null unless the results come from <see cref="Since"/>.</summary>
    public IReadOnlyList<EarlierSpot>? Gone => History is null ? null : Require.Frozen(History.Gone);

    internal SpotSurface Surface { get; }

    /// <summary>Whether the areas are points that have no shape.</summary>
    internal bool ArePoints => Sample.Places?.Value is PointSpace { ArePoints: true };

    /// <summary>Whether a test pointed to some place, even if that gave no outline.</summary>
    internal bool HasFindings => tests.HasFindings;

    /// <summary>In any order, so that the order of the rows does not change a name.</summary>
    private bool IdsAreRowNumbers =>
        idsAreRowNumbers ??= Sample.Ids.All(id =>
            id is not ['0', ..]
            && int.TryParse(id, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number <= Sample.Ids.Count
        );

    private SpotHistory? History { get; init; }

    /// <summary>The same results compared with an earlier run's spots. Each spot then has a status, and only new ones count in the conclusion.</summary>
    /// <param name="earlier">The spots of the same variable on the same areas.</param>
    public HotSpotResults Since(IReadOnlyList<EarlierSpot> earlier)
    {
        var history = new SpotHistory(this, Require.Frozen(earlier));
        return new(tests, history.Spots, Surface) { History = history };
    }

    /// <summary>Whether there is any spot, or any new one. Its p-value is Bonferroni's over the kinds of finding that ran, with outliers as in <see cref="RateResults.GetCautiousP"/>.</summary>
    public Conclusion Conclude()
    {
        IEnumerable<SpotFinding> findings = History?.News ?? Spots.SelectMany(spot => spot.Findings);
        double GateP(SpotFinding finding) => History is null ? finding.P : tests.LoneP(finding);
        double CautiousP(SpotFinding finding) =>
            finding.Kind == FindingKind.Outlier && Rates is { } rates ? finding.P * rates.Inflation(finding.Areas[0]) : GateP(finding);
        double least = findings.OrderBy(GateP).DistinctBy(finding => finding.Kind).Select(CautiousP).DefaultIfEmpty(1).Min();
        return new(
            Scans.Count > 0 ? Scans[0].Test : Local.Test,
            Spots.Any(spot => spot.Status != SpotStatus.Ongoing) ? Verdict.StandsOut : Verdict.NoPattern,
            Math.Min(1, tests.KindsOfFinding * least),
            Scans.Count > 0 ? Scans[0].Choice : Local.Choice
        );
    }

    /// <summary>For each of the sample's ids, its spot's position in <see cref="Spots"/>, or null.</summary>
    public int?[] SpotOfEachArea()
    {
        int?[] spots = new int?[Sample.Ids.Count];
        foreach ((int index, HotSpot spot) in Spots.Index())
        {
            foreach (int area in spot.Areas)
                spots[area] = index;
        }
        return spots;
    }

    /// <summary>One shape for each spot: its polygons dissolved, its lines together, or a polygon around its points.</summary>
    /// <param name="shapes">The shapes of all the sample's ids.</param>
    /// <exception cref="SpatialDataException">The shapes are not one for each id.</exception>
    public IReadOnlyList<Geometry> Outlines(IReadOnlyList<Geometry> shapes)
    {
        Vectors.RequireLength(Require.NotNull(shapes).Count, Sample.Ids.Count, "shapes");
        var dissolver = new SpotShapes(ShapeList.From(shapes), Sample, tests.Links);
        return Require.Frozen(Spots.Select(dissolver.Of));
    }

    /// <summary>The label or id of a spot's first area. A point whose id is only its row's number goes by its coordinates.</summary>
    internal string NameOf(HotSpot spot, IReadOnlyList<string>? labels)
    {
        if (labels?[spot.Areas[0]] is { Length: > 0 } label)
            return label;
        return ArePoints && IdsAreRowNumbers ? CoordinatesOf(spot) : spot.Ids[0];
    }

    /// <summary>With seven digits, which place a point to about ten meters in degrees, and to one in meters.</summary>
    internal static string CoordinatesOf(HotSpot spot)
    {
        static string Brief(double? value) =>
            double.Parse(Invariant($"{value:g7}"), CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture);
        return $"({Brief(spot.X)}, {Brief(spot.Y)})";
    }
}
