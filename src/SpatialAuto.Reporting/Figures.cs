namespace SpatialAuto.Reporting;

/// <summary>Each command's main figure, as the text of an SVG file.</summary>
public static class Figures
{
    private const double MapWidth = 620;
    private const double LegendWidth = 190;
    private const double Margin = 16;
    private const double TitleHeight = 40;

    /// <summary>Standardized values against their lags; the slope is Moran's I on row-standardized weights.</summary>
    /// <exception cref="SpatialDataException">The sample cannot be tested.</exception>
    public static string MoranScatter(StudySample sample) =>
        ScatterOf(sample, Require.NotNull(sample).InputOf(TestMethod.Permutation, new())).Document();

    /// <summary>The same for what a result tested: in a rank test, the scores. It gives the p-value, and a caution if the data reject the test.</summary>
    /// <inheritdoc cref="MoranScatter(StudySample)"/>
    public static string MoranScatter(StudySample sample, TestResult result) => TestedScatter(sample, result, alpha: null);

    /// <summary>The same, which also says whether the result is significant at this level.</summary>
    /// <inheritdoc cref="MoranScatter(StudySample)"/>
    public static string MoranScatter(StudySample sample, TestResult result, double alpha) => TestedScatter(sample, result, alpha);

    private static string TestedScatter(StudySample sample, TestResult result, double? alpha)
    {
        TestMethod test = Require.NotNull(result).Test;
        Svg svg = ScatterOf(sample, Require.NotNull(sample).InputOf(test, new() { Seed = result.Seed ?? 1 }));
        svg.Footnote(TestCaptions.Caution(test, result.FailedChecks), Svg.Accent);
        svg.Footnote(TestCaptions.Level(result, alpha));
        return svg.Document();
    }

    private static Svg ScatterOf(StudySample sample, StatisticInput input)
    {
        InvalidOptionException.ThrowUnless(
            sample.Input != InputKind.Categories,
            Code.ConflictingOptions,
            $"Categories have no scatter plot."
        );
        (Svg svg, (double X, double Y)[] points) = Charts.MoranScatter(sample, input, titled: true);
        foreach ((double x, double y) in points.DistinctBy(point => (Math.Round(point.X), Math.Round(point.Y))))
            svg.Circle(x, y, points.Length > 2000 ? 1.2 : 2.6, "#92c5de", Svg.Cool);
        return svg;
    }

    /// <summary>The areas colored by cluster, with a legend, counts, the level and adjustment, and a caution if the data reject the test.</summary>
    public static string ClusterMap(string variable, Basemap map, LocalResults results)
    {
        ArgumentNullException.ThrowIfNull(variable);
        ArgumentNullException.ThrowIfNull(map);
        ArgumentNullException.ThrowIfNull(results);
        Svg svg = Map(
            $"{variable}: local {results.Definition.Name}, {Labels.Of(results.Test)} test",
            map,
            [.. Enumerable.Range(0, results.Count).Where(area => results[area].P is not null)],
            Classes.Clusters(results)
        );
        svg.Footnote(TestCaptions.Caution(results.Test, results.FailedChecks), Svg.Accent);
        svg.Footnote(TestCaptions.Level(results));
        return svg.Document();
    }

    /// <summary>The areas colored by their regions in a scan.</summary>
    /// <exception cref="SpatialDataException">The shapes are not one for each area.</exception>
    public static string RegionMap(Basemap map, ScanResults results)
    {
        StudySample sample = Require.NotNull(results).Sample;
        Numerics.Vectors.RequireLength(Require.NotNull(map).Geometries.Count, sample.Ids.Count, "shapes");
        return Map(
                $"{Findings.Subject(sample)}: regions by the {Labels.Of(results.Test)} scan",
                map,
                sample.Areas.ToArray(),
                Classes.Regions(results)
            )
            .Document();
    }

    /// <summary>The values, with the hot and cold spots outlined and numbered, a legend and a scale bar.</summary>
    /// <exception cref="SpatialDataException">The shapes or labels are not one for each area.</exception>
    public static string HotSpotMap(Basemap map, HotSpotResults results, IReadOnlyList<string>? labels = null)
    {
        Findings.Names(Require.NotNull(results).Sample, labels);
        Numerics.Vectors.RequireLength(Require.NotNull(map).Geometries.Count, results.Sample.Ids.Count, "shapes");
        return SpotFigure.Draw(map, results, labels).Document();
    }

    /// <summary>Each area's ratio against its expected count, with the outliers named.</summary>
    /// <exception cref="SpatialDataException">The labels are not one for each area.</exception>
    public static string Funnel(RateResults results, IReadOnlyList<string>? labels = null) =>
        RateFunnel.Draw(Findings.Subject(Require.NotNull(results).Sample), results, Findings.Names(results.Sample, labels)).Document();

    /// <summary>Moran's I at each step, with the range that chance allows.</summary>
    public static string Correlogram(string variable, IReadOnlyList<CorrelogramStep> steps, double alpha)
    {
        ArgumentNullException.ThrowIfNull(variable);
        ArgumentNullException.ThrowIfNull(steps);
        return Charts.Correlogram(variable, steps, alpha, titled: true).Document();
    }

    /// <summary>One map for each test, of how often it rejected in each area.</summary>
    /// <param name="map">The shapes of all areas.</param>
    /// <param name="areas">The position on the map of each simulated area.</param>
    /// <param name="rates">The result of the simulation.</param>
    /// <param name="alpha">The level of the tests.</param>
    public static string RejectionMaps(Basemap map, ReadOnlySpan<int> areas, IReadOnlyList<RejectionRate> rates, double alpha)
    {
        ArgumentNullException.ThrowIfNull(map);
        const double Width = 420;
        Require.Indices(areas, map.Geometries.Count);
        var outline = new MapOutline(map, areas);
        double height = Math.Clamp(Width * outline.Height / outline.Width, 135, Width);
        double across = Width + LegendWidth;
        SimulatedTest[] tests = [.. rates.Select(rate => rate.Test).Distinct()];
        var svg = new Svg(
            2 * across + Margin,
            (tests.Length + 1) / 2 * (height + TitleHeight) + Margin,
            "Rejection rates of the local tests"
        );
        foreach ((int panel, SimulatedTest test) in tests.Index())
        {
            double?[] shares = new double?[map.Geometries.Count];
            foreach (RejectionRate rate in rates)
            {
                if (rate.Test == test && rate.Area is { } area)
                    shares[areas[area]] = rate.Rate;
            }

            double x = Margin + panel % 2 * across;
            double y = TitleHeight + panel / 2 * (height + TitleHeight);
            DrawMap(
                svg,
                $"{Labels.Of(test)}: share of maps on which each area is flagged",
                new(x, y, x + Width, y + height),
                outline,
                Classes.Rates(shares, alpha)
            );
        }
        return svg.Document();
    }

    /// <summary>Each critical value's mean and range over the data sets, beside its normal-theory point.</summary>
    public static string CriticalValues(IReadOnlyList<CriticalValue> points, double? moran = null)
    {
        CriticalValue[] ordered = [.. points.OrderBy(point => point.NormalTheory)];
        var chart = new Chart(
            "Critical values of Moran's I",
            Axis.Over(
                "Moran's I",
                ordered.SelectMany(point => new[] { point.Minimum, point.Maximum, point.NormalTheory, moran ?? point.Mean })
            ),
            new("", 0.4, ordered.Length + 1.6, LeastStep: 1e9),
            titled: true
        );
        foreach ((int index, CriticalValue point) in ordered.Index())
        {
            double y = chart.Y(index + 1);
            double theory = chart.X(point.NormalTheory);
            chart.Svg.Text(60, y + 4, Invariant($"{Labels.Of(point.Tail)} {100 * point.Level:0.##}%"), "end", size: 11);
            chart.Svg.Line(chart.X(point.Minimum), y, chart.X(point.Maximum), y, "#92c5de", 6);
            chart.Svg.Circle(chart.X(point.Mean), y, 4, Svg.Cool);
            chart.Svg.Line(theory, y - 10, theory, y + 10, Svg.Accent, 2);
        }
        chart.Key(0, moran is null ? "dot and band: permutation mean and range" : "dot: permutation; dashed: observed", Svg.Cool);
        chart.Key(1, "stroke: normal theory", Svg.Accent);
        if (moran is { } observed)
            chart.Vertical(observed, Svg.Ink, dashed: true);
        return chart.Svg.Document();
    }

    /// <summary>The areas of a space laid out by multidimensional scaling, and colored by a variable of all the study's areas.</summary>
    public static string SpaceLayout(NamedSpace space, Column variable)
    {
        ArgumentNullException.ThrowIfNull(space);
        ArgumentNullException.ThrowIfNull(variable);
        double[][] axes = Scaling.Layout(space.Space);
        double?[] values =
        [
            .. space.Areas.Select(area => variable.Values.Span[area] is var value && double.IsNaN(value) ? (double?)null : value),
        ];
        var points = new Basemap([.. axes[0].Zip(axes[1], (x, y) => new NetTopologySuite.Geometries.Point(x, y))], IsGeographic: false);
        return Map(
                $"{variable.Name} in {space.Label} (multidimensional scaling)",
                points,
                Numerics.Vectors.Range(values.Length),
                Classes.Quantiles(values)
            )
            .Document();
    }

    private static Svg Map(string title, Basemap map, int[] focus, Classes classes)
    {
        var outline = new MapOutline(map, focus);
        double height = Math.Clamp(MapWidth * outline.Height / outline.Width, 170, MapWidth);
        var svg = new Svg(Margin + MapWidth + LegendWidth, height + TitleHeight + Margin, title);
        DrawMap(svg, title, new(Margin, TitleHeight, Margin + MapWidth, TitleHeight + height), outline, classes);
        return svg;
    }

    private static void DrawMap(Svg svg, string title, Box window, MapOutline outline, Classes classes)
    {
        svg.Text(window.Left, window.Bottom - 14, title, size: 14);
        outline.Draw(svg, window, classes);
        svg.Legend(window.Right + Margin, window.Bottom + 18, classes.Used);
        if (outline.Outside > 0)
            svg.Text(window.Right + Margin, window.Top, Invariant($"{outline.Outside:N0} beyond the frame"), color: Svg.Muted, size: 11);
    }
}
