using static SpatialAuto.Reporting.Svg;

namespace SpatialAuto.Reporting;

/// <summary>Lays out one variable of the report. The text, legends and axes are written here; the scripts draw the areas and link them.</summary>
internal sealed class PanelView
{
    // The layers' positions, which the scripts know too. The raw one exists only beside smoothed values.
    private const int ValueLayer = 0;
    private const int ClusterLayer = 1;
    private const int SignificanceLayer = 2;
    private const int RawLayer = 3;

    private readonly ReportPanel panel;
    private readonly Report report;
    private readonly StudySample sample;
    private readonly LocalResults local;
    private readonly LocalResult[] rows;
    private readonly ShownValues values;
    private readonly IReadOnlyList<string> names;
    private readonly SpotMark[] marks;
    private readonly Classes[] classes;
    private readonly Scatter? moran;
    private readonly Scatter? funnel;

    public PanelView(ReportPanel panel)
    {
        this.panel = panel;
        report = panel.Report;
        sample = report.Sample;
        local = report.Local;
        rows = [.. local];
        values = report.HotSpots is null ? new(sample, rows) : new(report.HotSpots);
        names = Findings.Names(sample, panel.Labels);
        Outline = new(panel.Map, SpotCaptions.Frame(local, report.HotSpots));
        marks = report.HotSpots is null ? [] : SpotMark.Of(report.HotSpots, panel.Map, Outline, panel.Labels);
        classes =
        [
            IsCategorical ? Classes.Categories([.. rows.Select(row => row.Category)]) : values.Classify(values.Smoothed ?? values.Raw),
            Classes.Clusters(local),
            Classes.Significance(local),
            .. values.Smoothed is null ? [] : new[] { values.Classify(values.Raw) },
        ];
        moran = IsCategorical ? null : Charts.MoranScatter(sample, report.Tested, titled: false);
        funnel = IsCategorical ? null : Charts.Funnel(sample);
    }

    public MapOutline Outline { get; }

    public string Subject => Findings.Subject(sample) + (panel.Group is null ? "" : $", {panel.Group}");

    public string Title => panel.Title is null ? Question : $"{panel.Title}{(panel.Group is null ? "" : $" ({panel.Group})")}";

    private string Question =>
        $"{Subject}: {(sample.Input == InputKind.SeveralColumns ? "are they related" : "is it clustered")}, and where?";

    private bool IsCategorical => sample.Input == InputKind.Categories;

    public string Data(int outline) => PageData.Serialize(panel, rows, values, outline, marks, classes, moran, funnel);

    public string Render(IReadOnlyList<Notice> notices)
    {
        var noticeList = new NoticeList([.. notices, .. panel.Notices], panel);
        return $"""
            <header>
            <h1>{Escape(Title)}</h1>
            <p class="answer">{Escape(string.Join(' ', report.Answer(panel.Labels)))}</p>
            {noticeList.Warnings()}
            </header>
            <section class="where">
            {MapFigure()}
            <aside>{Lists()}</aside>
            </section>
            {noticeList.Notes()}
            <section>
            <h2>The statistics</h2>
            {string.Concat(report.GlobalFindings().Append(report.LocalFinding()).Concat(SearchFindings()).Select(Finding))}
            <div class="charts">
            {(
                moran is null
                    ? ""
                    : Html.Chart("scatter", "Moran scatter plot", "Each area against its neighbors, colored by cluster.", moran.Svg)
            )}
            {(report.Bounds is { } bounds ? MoranFigures(bounds) : "")}
            {(funnel is null ? "" : Html.Chart("funnel", "Does the variance model fit?", ModelCaption(), funnel.Svg))}
            </div>
            {GlobalTable()}
            {CoefficientTable()}
            </section>
            <section>
            <div class="heading"><h2>Areas</h2><div class="controls">
            <button id="all-areas" hidden></button>
            <input id="search" type="search" placeholder="Find an id, name or cluster" aria-label="Find an area">
            <button id="previous" aria-label="Previous page">‹</button><span id="page"></span><button id="next" aria-label="Next page">›</button>
            </div></div>
            <div class="scroll"><table id="areas"><thead><tr></tr></thead><tbody></tbody></table></div>
            </section>
            {MethodsSection()}
            """;
    }

    private static string Finding(string text) => Html.Paragraph("finding", text);

    private string ScanFinding(ScanResults scan) => Findings.Scan(scan, panel.Labels);

    private IEnumerable<string> SearchFindings()
    {
        if (report.HotSpots is not { } spots)
            yield break;
        foreach (ScanResults scan in spots.Scans)
        {
            string opening = scan.Sample == spots.Sample ? "Scan" : "Scan of the rest of the map, without the spots of the other side";
            yield return $"{opening}: {ScanFinding(scan)}";
        }
        if (report.NamedScan is { } named)
        {
            string caution = TestCaptions.Caution(named.Test, named.FailedChecks);
            yield return $"Scan by the {Labels.Of(named.Test)} test, which the spots do not go by: {ScanFinding(named)} {caution}";
        }
        if (spots.Rates is { } rates)
            yield return Opening.Areas(rates, names);
    }

    /// <summary>The spots go with the layers of values, and the local clusters with those of their test.</summary>
    private string Lists()
    {
        string clusters = new PlaceList(sample, rows, names, classes[ClusterLayer], values).Render();
        return report.HotSpots is { } spots
            ? $"<div id=\"spot-list\">{new SpotList(spots, panel.Labels, values).Render()}</div><div id=\"cluster-list\" hidden>{clusters}</div>"
            : clusters;
    }

    private string MethodsSection()
    {
        Notice methods = Methods.OfReport(report, panel.Weights);
        IEnumerable<string> references = (IEnumerable<string>)methods.Facts["references"];
        string items = string.Concat(references.Select(entry => $"<li>{Escape(entry)}</li>"));
        return $"<section><h2>Methods</h2>{Html.Paragraph("methods", methods.Message)}<ul class=\"references\">{items}</ul></section>";
    }

    private string SpotLegend()
    {
        string Entry(SpotMark first)
        {
            string side = first.IsHot ? "hot" : "cold";
            return $"<li data-side=\"{side}\"><i class=\"badge {side}\"></i><i class=\"line {side}\"></i>{Escape(SpotCaptions.Side(first.IsHot, marks))}</li>";
        }
        return string.Concat(marks.Where(mark => mark.Rank == 0).Select(Entry));
    }

    private string MapFigure()
    {
        // Without spots, the clusters are the answer to where.
        int first = report.HotSpots is null && local.Significant > 0 ? ClusterLayer : ValueLayer;
        string caution = TestCaptions.Caution(local.Test, local.FailedChecks);
        string test = $"Local {local.Definition.Name}, {Labels.Of(local.Test)} test";
        string[] titles = [IsCategorical ? Findings.Subject(sample) : values.FirstName, test, test, $"{values.Name}, as counted"];
        string[] captions =
        [
            SpotCaptions.Marks(marks),
            $"{caution} {TestCaptions.Level(local)} A dot marks a cluster too small to see.",
            $"{caution} Each area's own p-value, before adjustment.",
            SpotCaptions.Marks(marks),
        ];
        string Choice(string name, int layer) =>
            Invariant(
                $"<label><input type=\"radio\" name=\"layer\" value=\"{layer}\"{(layer == first ? " checked" : "")}><span>{name}</span></label>"
            );
        string choices =
            (values.Smoothed is null ? Choice("Values", ValueLayer) : Choice("Smoothed", ValueLayer) + Choice("Raw", RawLayer))
            + Choice("Clusters", ClusterLayer)
            + Choice("Significance", SignificanceLayer);
        string Legend(Classes own, int layer) =>
            $"<div class=\"key\"{(layer == first ? "" : " hidden")}>{Html.Paragraph("name", titles[layer])}<ul class=\"legend\">"
            + string.Concat(
                own.Used.Select(entry =>
                    Invariant($"<li>{Html.Swatch(entry.Color)}{Escape(entry.Label)} <span>({entry.Count:N0})</span></li>")
                )
            )
            + (layer is ValueLayer or RawLayer ? SpotLegend() : "")
            + $"</ul>{Html.Paragraph("aside", captions[layer].Trim())}</div>";
        string aspect = Invariant($"{Math.Clamp(Outline.Width / Outline.Height, 0.9, 2.4):0.###}");
        string outside = Outline.Outside > 0 ? Html.Paragraph("aside", $"Beyond the frame: {Phrase.Count(Outline.Outside, "area")}.") : "";
        return $"""
            <figure>
            <div class="heading"><div class="switch" role="radiogroup" aria-label="What the map shows">{choices}</div>
            <div class="controls"><button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-out" aria-label="Zoom out">−</button><button id="zoom-reset">Reset</button>{Html.SaveButton}</div></div>
            <div class="view" id="map" tabindex="0" role="application" aria-label="Map. The arrow keys pan it, and plus and minus zoom." style="aspect-ratio: {aspect}"></div>
            {string.Concat(classes.Select(Legend))}
            <p class="aside" id="chosen-key" hidden></p>{outside}
            <p class="hint">Point at an area to see it and its neighbors; click to keep it. Drag to pan, double-click to zoom.</p>
            </figure>
            """;
    }

    private string MoranFigures((double Lower, double Upper) bounds)
    {
        string test = Labels.Of(
            report.Steps.Select(step => step.Result?.Test).FirstOrDefault(method => method is not null) ?? TestMethod.Randomization
        );
        Svg histogram = Charts.Permutations(report.Permutations, Moran.Statistic(report.Tested.Values.Z, sample.Weights), bounds);
        Svg correlogram = Charts.Correlogram(sample.Variable.Name, report.Steps, local.Options.Alpha, titled: false);
        string shuffles =
            report.Permutations.Length > 0 ? ShuffleCaption() : "Residuals cannot be shuffled, so only the attainable range is shown.";
        return Html.Chart(null, "Permutation distribution", shuffles, histogram)
            + Html.Chart(null, "Correlogram", $"Moran's I between areas further and further apart, by the {test} test.", correlogram);
    }

    private string ShuffleCaption() =>
        local.Test.IsRanked()
            ? Invariant($"Moran's I of {report.Permutations.Length:N0} random maps of the rank scores.")
            : Invariant($"Moran's I of {report.Permutations.Length:N0} shuffled maps. Shuffling treats all areas as equally reliable.");

    private string ModelCaption() =>
        sample.VarianceFit is not { } fit
            ? "No populations or standard errors are in use, so all areas are taken as equally reliable."
            : "About 95% of areas should lie between a model's limits at every size. "
                + $"The data {(fit.Rejects(VarianceModel.Sampling) ? "reject" : "do not reject")} sampling noise alone "
                + $"({TestWords.P(fit.SamplingP)}).";

    private string GlobalTable() =>
        Html.Table(
            ["Global statistic", "Test", "Variances", "Value", "Expected", "z", "p"],
            report
                .Global.Concat(report.Diagnostics)
                .Select(result =>
                    new[]
                    {
                        $"{result.Pair} {GlobalRegistry.Of(result.Statistic).Name}{(result.With is null ? "" : $" with {result.With}")}".TrimStart(),
                        Labels.Of(result.Test),
                        result.VarianceModel is { } model ? Labels.Of(model) : "",
                        Html.Figure(result.Value),
                        Html.Figure(result.Expected),
                        Html.Figure(result.Z),
                        result.P < Limits.SmallestShownP ? "< 1e-300" : Html.Figure(result.P),
                    }
                ),
            textColumns: 3
        );

    private string CoefficientTable() =>
        sample.Regression is not { } fit
            ? ""
            : Html.Table(
                ["Regression term", "Estimate", "Standard error"],
                fit.Coefficients.Select(term => new[] { term.Name, Html.Figure(term.Estimate), Html.Figure(term.StandardError) }),
                textColumns: 1
            );
}
