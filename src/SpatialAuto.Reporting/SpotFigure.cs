namespace SpatialAuto.Reporting;

/// <summary>Lays out the static map of hot spots: the values under their outlines, a legend beside them, and a caption.</summary>
internal static class SpotFigure
{
    private const double MapWidth = 660;
    private const double LegendWidth = 250;
    private const double Margin = 16;
    private const double TitleHeight = 40;
    private const double RowHeight = 21;
    private const double ScaleHeight = 36;

    public static Svg Draw(Basemap map, HotSpotResults results, IReadOnlyList<string>? labels)
    {
        var outline = new MapOutline(map, SpotCaptions.Frame(results.Local, results));
        var values = new ShownValues(results);
        Classes classes = values.Classify(values.Smoothed ?? values.Raw);
        SpotMark[] marks = SpotMark.Of(results, map, outline, labels);
        SpotMark[] named = Array.FindAll(marks, mark => mark.IsNamed);
        SpotMark[] sides = Array.FindAll(marks, mark => mark.Rank == 0);

        double width = Margin + MapWidth + LegendWidth;
        string beyond = outline.Outside > 0 ? $" Beyond the frame: {Phrase.Count(outline.Outside, "area")}." : "";
        string caption = $"{new SpotWords(results, labels).Where()} {SpotCaptions.Marks(marks)} {SpotCaptions.Level(results)}{beyond}";
        string[] captionLines = Svg.Wrap(caption, width - 2 * Margin, size: 12);
        double legendHeight = RowHeight * (classes.Used.Count() + sides.Length + 2 * named.Length + 1);
        double height = Math.Max(legendHeight, Math.Min(MapWidth, MapWidth * outline.Height / outline.Width));
        var window = new Box(Margin, TitleHeight, Margin + MapWidth, TitleHeight + height);
        var svg = new Svg(width, window.Top + ScaleHeight + Svg.LineHeight * captionLines.Length, values.FirstName);

        svg.Text(Margin, TitleHeight - 14, values.FirstName, size: 14);
        outline.Draw(svg, window, classes);
        var overlay = new SpotOverlay(svg, window, outline);
        overlay.Draw(marks);
        overlay.ScaleBar();
        svg.Lines(Margin, window.Top + ScaleHeight, captionLines, Svg.Muted);

        double x = window.Right + Margin;
        double y = svg.Legend(x, window.Bottom + 18, classes.Used) + 6;
        foreach (SpotMark side in sides)
        {
            SpotOverlay.Line(svg, [(x, y - 4), (x + 22, y - 4)], side.IsHot, isBold: true);
            svg.Text(x + 28, y, SpotCaptions.Side(side.IsHot, marks));
            y += RowHeight;
        }
        foreach (SpotMark mark in named)
        {
            HotSpot spot = results.Spots[mark.Number - 1];
            SpotOverlay.Badge(svg, x + 9, y + 8, mark.IsHot, Invariant($"{mark.Number}"));
            svg.Text(x + 28, y + 5, mark.Name);
            svg.Text(
                x + 28,
                y + 20,
                $"{values.Figure(spot.Value)} in {SpotCaptions.Size(spot.Areas.Count, results)}",
                color: Svg.Muted,
                size: 11
            );
            y += 2 * RowHeight - 6;
        }
        return svg;
    }
}
