using static SpatialAuto.Reporting.Svg;

namespace SpatialAuto.Reporting;

/// <summary>The page around the panels. The first stands in it; the others wait as templates, and equal maps are stored once.</summary>
internal static class ReportPage
{
    private static readonly string[] Scripts = ["views.js", "spots.js", "save.js", "table.js", "report.js"];

    public static string Render(IReadOnlyList<ReportPanel> panels, IReadOnlyList<Notice> notices, string? provenance)
    {
        List<string> outlines = [];
        List<(string Subject, string Title, string Markup, string Data)> views = [];
        foreach (PanelView view in panels.Select(panel => new PanelView(panel)))
        {
            string outline = PageData.Serialize(view.Outline);
            if (!outlines.Contains(outline))
                outlines.Add(outline);
            views.Add((view.Subject, view.Title, view.Render(notices), view.Data(outlines.IndexOf(outline))));
        }
        string options = string.Concat(views.Select(view => $"<option>{Escape(view.Subject)}</option>"));
        return $$"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{{Escape(views[0].Title)}}</title>
            <style>{{Resource("report.css")}}</style>
            </head>
            <body>
            {{(views.Count > 1 ? $"<nav><label>Show <select id=\"selector\" autocomplete=\"off\">{options}</select></label></nav>" : "")}}
            <noscript><p>The map, points and table need JavaScript.</p></noscript>
            <main>{{views[0].Markup}}</main>
            {{string.Concat(views.Skip(1).Select(view => $"<template>{view.Markup}</template>"))}}
            <footer><h2>How this was made</h2><pre>{{string.Join(
                '\n',
                (provenance ?? "SpatialAuto").Split('\n').Select(Escape)
            )}}</pre></footer>
            <div id="details" role="status" hidden></div>
            <script id="data" type="application/json">{"outlines": [{{string.Join(',', outlines)}}], "panels": [{{string.Join(
                ',',
                views.Select(view => view.Data)
            )}}]}</script>
            <script>{{string.Concat(Scripts.Select(Resource))}}</script>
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
}
