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

    public const double LineHeight = 16;

    private readonly StringBuilder body = new();

    public double Width => width;
    public double Height { get; private set; } = height;

    /// <summary>Makes text safe in XML and HTML, where control characters are not allowed at all.</summary>
    public static string Escape(string text) =>
        WebUtility.HtmlEncode(string.Concat(text.Select(letter => char.IsControl(letter) || letter >= '\uFFFE' ? ' ' : letter)));

    /// <summary>About how wide a text is. Characters from the CJK blocks on are square.</summary>
    public static double WidthOf(string text, double size) => size * text.Sum(letter => letter >= '\u2E80' ? 1 : 0.53);

    /// <summary>Breaks a text at spaces into lines of about this width.</summary>
    public static string[] Wrap(string text, double width, double size)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && WidthOf($"{lines[^1]} {word}", size) <= width)
                lines[^1] += $" {word}";
            else
                lines.Add(word);
        }
        return [.. lines];
    }

    public void Line(double x1, double y1, double x2, double y2, string color, double thickness = 1, bool dashed = false) =>
        Polyline([(x1, y1), (x2, y2)], color, thickness, dashed);

    public void Polyline(IEnumerable<(double X, double Y)> points, string color, double thickness = 1, bool dashed = false) =>
        body.Append(
            Invariant(
                $"<polyline points=\"{string.Join(' ', points.Select(point => Invariant($"{point.X:0.#},{point.Y:0.#}")))}\" fill=\"none\" "
            )
                + Invariant(
                    $"stroke=\"{color}\" stroke-linejoin=\"round\" stroke-width=\"{thickness}\"{(dashed ? " stroke-dasharray=\"5 3\"" : "")}/>\n"
                )
        );

    public void Rectangle(double x, double y, double w, double h, string fill, string stroke = "none", double thickness = 0.5) =>
        body.Append(
            Invariant(
                $"<rect x=\"{x:0.#}\" y=\"{y:0.#}\" width=\"{w:0.#}\" height=\"{h:0.#}\" fill=\"{fill}\" stroke=\"{stroke}\" stroke-width=\"{thickness}\"/>\n"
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

    /// <summary>Text with a white edge, which stays readable over a map.</summary>
    public void HaloText(double x, double y, string text, string anchor)
    {
        body.Append("<g stroke=\"white\" stroke-width=\"3.5\" stroke-linejoin=\"round\" paint-order=\"stroke\" font-weight=\"bold\">");
        Text(x, y, text, anchor);
        body.Append("</g>\n");
    }

    public void Lines(double x, double y, IEnumerable<string> lines, string color)
    {
        foreach ((int index, string line) in lines.Index())
            Text(x, y + LineHeight * index, line, color: color);
    }

    /// <summary>Makes the picture taller by a text beneath it.</summary>
    public void Footnote(string text, string color = Muted)
    {
        const double Margin = 16;
        string[] lines = Wrap(text, Width - 2 * Margin, size: 12);
        Lines(Margin, Height + 6, lines, color);
        Height += LineHeight * lines.Length;
    }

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

    /// <summary>Returns where the next entry would go.</summary>
    public double Legend(double x, double y, IEnumerable<LegendEntry> entries)
    {
        foreach (LegendEntry entry in entries)
        {
            Rectangle(x, y - 11, 13, 13, entry.Color, Muted);
            Text(x + 19, y, Invariant($"{entry.Label} ({entry.Count:N0})"));
            y += 19;
        }
        return y;
    }

    /// <summary>The picture for a page, where it sits on the page's background.</summary>
    public string Inline() => Enclose("", body.ToString());

    /// <summary>The picture as a file of its own.</summary>
    public string Document() =>
        Enclose(
            Invariant($" xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:0}\" height=\"{Height:0}\""),
            $"<title>{Escape(title)}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}"
        );

    private string Enclose(string attributes, string content) =>
        Invariant($"<svg{attributes} viewBox=\"0 0 {width:0} {Height:0}\" role=\"img\" aria-label=\"{Escape(title)}\" ")
        + $"font-family=\"Helvetica, Arial, 'Noto Sans CJK JP', sans-serif\">\n{content}</svg>\n";
}
