using static SpatialAuto.Reporting.Svg;

namespace SpatialAuto.Reporting;

/// <summary>Small pieces of markup. They escape all the text that they are given.</summary>
internal static class Html
{
    public const string SaveButton = "<button class=\"save\" title=\"Save this figure as an SVG file\">Save SVG</button>";

    public static string Figure(double? value) => value is { } number ? Classes.Brief(number) : "";

    public static string Paragraph(string kind, string text) => $"<p class=\"{kind}\">{Escape(text)}</p>";

    public static string Swatch(string color) => $"<i class=\"swatch\" style=\"background: {color}\"></i>";

    public static string Chart(string? id, string title, string caption, Svg? svg) =>
        $"<figure><figcaption><b>{title}</b> <span>{Escape(caption)}</span></figcaption>{SaveButton}<div class=\"view\"{(id is null ? "" : $" id=\"{id}\"")}>{svg?.Inline()}</div></figure>";

    public static string Table(string[] head, IEnumerable<string[]> rows, int textColumns)
    {
        string Row(string[] cells, string tag) =>
            $"<tr>{string.Concat(cells.Select((cell, column) => $"<{tag}{(column < textColumns ? "" : " class=\"number\"")}>{Escape(cell)}</{tag}>"))}</tr>";
        return $"<div class=\"scroll\"><table><thead>{Row(head, "th")}</thead><tbody>{string.Concat(rows.Select(row => Row(row, "td")))}</tbody></table></div>";
    }
}
