using System.Net;
using System.Text;

namespace SpatialAuto.Reporting;

/// <summary>Builds an SVG picture. All text passes through <see cref="Escape"/>.</summary>
internal sealed class Svg(double width, double height, string title)
{
    public const string Ink = "#222222";
    public const string Muted = "#666666";
    public const string Accent = "#b2182b";
    public const string Cool = "#2166ac";

    private readonly StringBuilder body = new();

    public double Width => width;
    public double Height => height;

    /// <summary>Makes text safe in XML and HTML, where control characters are not allowed at all.</summary>
    public static string Escape(string text) =>
        WebUtility.HtmlEncode(string.Concat(text.Select(letter => char.IsControl(letter) || letter >= '\uFFFE' ? ' ' : letter)));

    public void Line(double x1, double y1, double x2, double y2, string color, double thickness = 1, bool dashed = false) =>
        Polyline([(x1, y1), (x2, y2)], color, thickness, dashed);

    public void Polyline(IEnumerable<(double X, double Y)> points, string color, double thickness = 1, bool dashed = false) =>
        body.Append(
            Invariant(
                $"<polyline points=\"{string.Join(' ', points.Select(point => Invariant($"{point.X:0.#},{point.Y:0.#}")))}\" fill=\"none\" "
            ) + Invariant($"stroke=\"{color}\" stroke-width=\"{thickness}\"{(dashed ? " stroke-dasharray=\"5 3\"" : "")}/>\n")
        );

    public void Rectangle(double x, double y, double w, double h, string fill, string stroke = "none") =>
        body.Append(
            Invariant(
                $"<rect x=\"{x:0.#}\" y=\"{y:0.#}\" width=\"{w:0.#}\" height=\"{h:0.#}\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"0.5\"/>\n"
            )
        );

    public void Circle(double x, double y, double radius, string fill, string stroke = Muted, double thickness = 0.5) =>
        body.Append(
            Invariant(
                $"<circle cx=\"{x:0.#}\" cy=\"{y:0.#}\" r=\"{radius:0.#}\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{thickness}\"/>\n"
            )
        );

    public void Shape(string path, string fill, string stroke, double thickness) =>
        body.Append(
            Invariant(
                $"<path d=\"{path}\" fill=\"{fill}\" fill-rule=\"evenodd\" stroke=\"{stroke}\" stroke-width=\"{thickness:0.##}\" stroke-linejoin=\"round\"/>\n"
            )
        );

    public void Text(
        double x,
        double y,
        string text,
        string anchor = "start",
        string color = Ink,
        double size = 12,
        bool vertical = false
    ) =>
        body.Append(
            Invariant($"<text x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\" fill=\"{color}\" font-size=\"{size}\"")
                + (vertical ? Invariant($" transform=\"rotate(-90 {x:0.#} {y:0.#})\"") : "")
                + $">{Escape(text)}</text>\n"
        );

    /// <summary>Draws within a window of the picture, in coordinates that run from 0 to the given sizes; the rest is clipped.</summary>
    public void Window(Box window, double innerWidth, double innerHeight, Action draw)
    {
        body.Append(
                Invariant(
                    $"<svg x=\"{window.Left:0.#}\" y=\"{window.Bottom:0.#}\" width=\"{window.Width:0.#}\" height=\"{window.Height:0.#}\" "
                )
            )
            .Append(Invariant($"viewBox=\"0 0 {innerWidth:0.#} {innerHeight:0.#}\">\n"));
        draw();
        body.Append("</svg>\n");
    }

    public void Legend(double x, double y, IEnumerable<LegendEntry> entries)
    {
        foreach (LegendEntry entry in entries)
        {
            Rectangle(x, y - 11, 13, 13, entry.Color, Muted);
            Text(x + 19, y, Invariant($"{entry.Label} ({entry.Count:N0})"));
            y += 19;
        }
    }

    /// <summary>The picture for a page, where it sits on the page's background.</summary>
    public string Inline() => Wrap("", body.ToString());

    /// <summary>The picture as a file of its own.</summary>
    public string Document() =>
        Wrap(
            Invariant($" xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:0}\" height=\"{height:0}\""),
            $"<title>{Escape(title)}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}"
        );

    private string Wrap(string attributes, string content) =>
        Invariant($"<svg{attributes} viewBox=\"0 0 {width:0} {height:0}\" role=\"img\" aria-label=\"{Escape(title)}\" ")
        + $"font-family=\"Helvetica, Arial, 'Noto Sans CJK JP', sans-serif\">\n{content}</svg>\n";
}
