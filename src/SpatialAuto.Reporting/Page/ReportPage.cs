using static SpatialAuto.Reporting.Svg;

namespace SpatialAuto.Reporting;

/// <summary>Lays out the report. The text, legends and axes are written here; the scripts draw the areas and link them.</summary>
internal sealed class ReportPage(Report report, Basemap map, IReadOnlyList<string>? labels)
{
    private readonly StudySample sample = report.Sample;
    private readonly LocalResults local = report.Local;
    private readonly MapOutline outline = new(map, report.Sample.Areas);

    public string Render(IReadOnlyList<Notice> notices, string? provenance)
    {
        string name = sample.Variable.Name;
        string subject = Findings.Subject(sample);
        bool isCategorical = sample.Kind == InputKind.Categories;
        Classes[] classes =
        [
            isCategorical
                ? Classes.Categories([.. local.Select(result => result.Category)])
                : Classes.Quantiles([.. local.Select(result => result.Raw)]),
            Classes.Clusters(local),
            Classes.Significance(local),
        ];
        Scatter? moran = isCategorical ? null : Charts.MoranScatter(sample, report.Tested, titled: false);
        Scatter? funnel = isCategorical ? null : Charts.Funnel(sample);

        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{Escape(subject)}: is it clustered, and where?</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <header>
            <h1>{Escape(subject)}: is it clustered, and where?</h1>
            {string.Concat(report.GlobalFindings().Select(finding => $"<p class=\"finding\">{Escape(finding)}</p>"))}
            <p class="finding">{Escape(Findings.Local(subject, local))}</p>
            <ul class="notices">{string.Concat(notices.OrderBy(notice => !notice.IsWarning).Select(NoticeItem))}</ul>
            </header>
            <main>
            <section>
            <div class="heading"><h2>Where</h2><div class="controls">
            <button id="zoom-in" aria-label="Zoom in">+</button><button id="zoom-out" aria-label="Zoom out">−</button><button id="zoom-reset">Reset</button>
            </div></div>
            <p class="hint">Point at an area to see it and its neighbors everywhere; click to keep it. Drag to pan, double-click to zoom.</p>
            <noscript><p>The maps, points and table need JavaScript.</p></noscript>
            <div class="maps{(outline.Width > 2 * outline.Height ? " wide" : "")}">
            {MapFigure(0, "Values", isCategorical ? "" : $"{name}, in classes of about equal numbers of areas.", classes[0])}
            {MapFigure(
                1,
                "Clusters",
                Invariant($"Areas with {(local.Options.Adjustment == Adjustment.None ? "" : "adjusted ")}p < {local.Options.Alpha}."),
                classes[1]
            )}
            {MapFigure(2, "Significance", "Each area's own p-value, before adjustment.", classes[2])}
            </div>
            {(outline.Outside > 0 ? $"<p class=\"aside\">Beyond the frame: {Phrase.Count(outline.Outside, "untested area")}.</p>" : "")}
            </section>
            <section>
            <h2>How strongly</h2>
            <div class="charts">
            {(
                moran is null
                    ? ""
                    : ChartFigure("scatter", "Moran scatter plot", "Each area against its neighbors, colored by cluster.", moran.Svg)
            )}
            {(report.Bounds is { } bounds ? MoranFigures(bounds) : "")}
            {(
                isCategorical
                    ? ""
                    : ChartFigure(funnel is null ? null : "funnel", "Does the variance model fit?", ModelCaption(), funnel?.Svg)
            )}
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
            </main>
            <footer><h2>How this was made</h2><pre>{string.Join(
                '\n',
                (provenance ?? "SpatialAuto").Split('\n').Select(Escape)
            )}</pre></footer>
            <div id="details" role="status" hidden></div>
            <script id="data" type="application/json">{PageData.Serialize(report, outline, labels, classes, moran, funnel)}</script>
            <script>{Resource("views.js")}{Resource("table.js")}{Resource("report.js")}</script>
            </body>
            </html>
            
            """;
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(
            typeof(ReportPage).Assembly.GetManifestResourceStream(name) ?? throw new InvalidOperationException($"{name} is not embedded.")
        );
        return reader.ReadToEnd();
    }

    private static string NoticeItem(Notice notice) =>
        $"<li class=\"{(notice.IsWarning ? "warning" : "note")}\"><b>{(notice.IsWarning ? "Warning" : "Note")}</b> "
        + $"{Escape(notice.Message)}</li>";

    private static string ChartFigure(string? id, string title, string caption, Svg? svg) =>
        $"<figure><figcaption><b>{title}</b> {Escape(caption)}</figcaption><div "
        + $"class=\"view\"{(id is null ? "" : $" id=\"{id}\"")}>{svg?.Inline()}</div></figure>";

    private static string Table(string[] head, IEnumerable<string[]> rows, int textColumns)
    {
        string Row(string[] cells, string tag) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{(column < textColumns ? "" : " class=\"number\"")}>{Escape(cell)}</{tag}>"))}</tr>";
        return $"<div class=\"scroll\"><table><thead>{Row(head, "th")}</thead><tbody>{string.Concat(rows.Select(row => Row(row, "td")))}</tbody></table></div>";
    }

    private static string Figure(double? value) => value is { } number ? Classes.Figure(number, 4) : "";

    private string MapFigure(int index, string title, string caption, Classes classes) =>
        Invariant(
            $"<figure><figcaption><b>{title}</b> {Escape(caption)}</figcaption><div class=\"view\" id=\"map{index}\" role=\"img\" aria-label=\"Map of {title}\" "
        )
        + Invariant($"style=\"aspect-ratio: {Math.Clamp(outline.Width / outline.Height, 0.75, 4):0.###}\"></div><ul class=\"legend\">")
        + string.Concat(
            classes.Used.Select(entry =>
                Invariant($"<li><i style=\"background: {entry.Color}\"></i>{Escape(entry.Label)} <span>({entry.Count:N0})</span></li>")
            )
        )
        + "</ul></figure>";

    private string MoranFigures((double Lower, double Upper) bounds)
    {
        string test = Labels.Of(
            report.Steps.Select(step => step.Result?.Test).FirstOrDefault(method => method is not null) ?? TestMethod.Randomization
        );
        Svg histogram = Charts.Permutations(report.Permutations, Moran.Statistic(report.Tested.Values.Z, sample.Weights), bounds);
        Svg correlogram = Charts.Correlogram(sample.Variable.Name, report.Steps, local.Options.Alpha, titled: false);
        string shuffles =
            report.Permutations.Length > 0 ? ShuffleCaption() : "Residuals cannot be shuffled, so only the attainable range is shown.";
        return ChartFigure(null, "Permutation distribution", shuffles, histogram)
            + ChartFigure(null, "Correlogram", $"Moran's I between areas further and further apart, by the {test} test.", correlogram);
    }

    private string ShuffleCaption() =>
        local.Test == TestMethod.Rank
            ? Invariant($"Moran's I of {report.Permutations.Length:N0} shuffles of the rank scores.")
            : Invariant($"Moran's I of {report.Permutations.Length:N0} shuffled maps. Shuffling treats all areas as equally reliable.");

    private string ModelCaption() =>
        sample.VarianceFit is not { } fit
            ? "No populations or standard errors are in use, so all areas are taken as equally reliable."
            : "About 95% of areas should lie between a model's limits at every size. "
                + $"The data {(fit.Rejects(VarianceModel.Sampling) ? "reject" : "do not reject")} sampling noise alone "
                + $"({Findings.P(fit.SamplingP)}).";

    private string GlobalTable() =>
        Table(
            ["Global statistic", "Test", "Variances", "Value", "Expected", "z", "p"],
            report
                .Global.Concat(report.Diagnostics)
                .Select(result =>
                    new[]
                    {
                        $"{result.Pair} {GlobalRegistry.Of(result.Statistic).Name}{(result.With is null ? "" : $" with {result.With}")}".TrimStart(),
                        Labels.Of(result.Test),
                        result.VarianceModel is { } model ? Labels.Of(model) : "",
                        Figure(result.Value),
                        Figure(result.Expected),
                        Figure(result.Z),
                        result.P < 1e-300 ? "< 1e-300" : Figure(result.P),
                    }
                ),
            textColumns: 3
        );

    private string CoefficientTable() =>
        sample.Regression is not { } fit
            ? ""
            : Table(
                ["Regression term", "Estimate", "Standard error"],
                fit.Coefficients.Select(term => new[] { term.Name, Figure(term.Estimate), Figure(term.StandardError) }),
                textColumns: 1
            );
}
