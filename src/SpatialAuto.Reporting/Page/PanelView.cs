using static SpatialAuto.Reporting.Svg;

namespace SpatialAuto.Reporting;

/// <summary>Lays out one variable of the report. The text, legends and axes are written here; the scripts draw the areas and link them.</summary>
internal sealed class PanelView
{
    private static readonly string[] Layers = ["Values", "Clusters", "Significance"];

    private readonly ReportPanel panel;
    private readonly Report report;
    private readonly StudySample sample;
    private readonly LocalResults local;
    private readonly LocalResult[] rows;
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
        Outline = new(panel.Map, sample.Areas);
        classes =
        [
            IsCategorical ? Classes.Categories([.. rows.Select(row => row.Category)]) : Classes.Quantiles([.. rows.Select(row => row.Raw)]),
            Classes.Clusters(local),
            Classes.Significance(local),
        ];
        moran = IsCategorical ? null : Charts.MoranScatter(sample, report.Tested, titled: false);
        funnel = IsCategorical ? null : Charts.Funnel(sample);
    }

    public MapOutline Outline { get; }

    public string Subject => Findings.Subject(sample) + (panel.Group is null ? "" : $", {panel.Group}");

    public string Title => $"{Subject}: {(sample.Kind == InputKind.SeveralColumns ? "are they related" : "is it clustered")}, and where?";

    private bool IsCategorical => sample.Kind == InputKind.Categories;

    public string Data(int outline) => PageData.Serialize(panel, rows, outline, classes, moran, funnel);

    public string Render(IReadOnlyList<Notice> notices)
    {
        var noticeList = new NoticeList([.. notices, .. panel.Notices], panel);
        return $"""
            <header>
            <h1>{Escape(Title)}</h1>
            {string.Concat(report.GlobalFindings().Append(report.LocalFinding()).Select(Finding))}
            {noticeList.Warnings()}
            </header>
            <section class="where">
            {MapFigure()}
            <aside>{new PlaceList(sample, rows, panel.Labels ?? sample.Ids, classes[1]).Render()}</aside>
            </section>
            {noticeList.Notes()}
            <section>
            <h2>How strongly</h2>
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
            <input id="search" type="search" placeholder="Find an id, name or cluster" aria-label="Find an area">
            <button id="previous" aria-label="Previous page">‹</button><span id="page"></span><button id="next" aria-label="Next page">›</button>
            </div></div>
            <div class="scroll"><table id="areas"><thead><tr></tr></thead><tbody></tbody></table></div>
            </section>
            """;
    }

    private static string Finding(string text) => Html.Paragraph("finding", text);

    private string MapFigure()
    {
        // A map of no clusters is blank, so the values come first then.
        int first = local.Significant > 0 ? 1 : 0;
        string[] captions =
        [
            IsCategorical
                ? ""
                : $"{sample.Variable.Name}{(sample.Variable.Per is { } per ? $" per {per.Name}" : "")}, in classes of about equal numbers of areas.",
            Invariant(
                $"Areas with {(local.Options.Adjustment == Adjustment.None ? "" : "adjusted ")}p < {local.Options.Alpha}. A dot marks a cluster too small to see."
            ),
            "Each area's own p-value, before adjustment.",
        ];
        string Choice(string name, int layer) =>
            Invariant(
                $"<label><input type=\"radio\" name=\"layer\" value=\"{layer}\"{(layer == first ? " checked" : "")}><span>{name}</span></label>"
            );
        string Legend(Classes own, int layer) =>
            $"<div class=\"key\"{(layer == first ? "" : " hidden")}><ul class=\"legend\">"
            + string.Concat(
                own.Used.Select(entry =>
                    Invariant($"<li>{Html.Swatch(entry.Color)}{Escape(entry.Label)} <span>({entry.Count:N0})</span></li>")
                )
            )
            + $"</ul>{Html.Paragraph("aside", captions[layer])}</div>";
        string aspect = Invariant($"{Math.Clamp(Outline.Width / Outline.Height, 0.9, 2.4):0.###}");
        string outside = Outline.Outside > 0 ? $" Beyond the frame: {Phrase.Count(Outline.Outside, "untested area")}." : "";
        return $"""
            <figure>
            <div class="heading"><div class="switch" role="radiogroup" aria-label="What the map shows">{string.Concat(
                Layers.Select(Choice)
            )}</div>
            <div class="controls"><button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-out" aria-label="Zoom out">−</button><button id="zoom-reset">Reset</button></div></div>
            <div class="view" id="map" tabindex="0" role="application" aria-label="Map. The arrow keys pan it, and plus and minus zoom." style="aspect-ratio: {aspect}"></div>
            {string.Concat(classes.Select(Legend))}
            <p class="hint">Point at an area to see it and its neighbors; click to keep it. Drag to pan, double-click to zoom.{outside}</p>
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
