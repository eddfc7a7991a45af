namespace SpatialAuto.Reporting;

/// <summary>Draws spots and a scale bar over a static map. Hot is a solid line and a disc, and cold a dashed line and a square.</summary>
internal sealed class SpotOverlay
{
    private const double BadgeRadius = 9;

    // In pixels. A smaller spot gets a ring, and only a larger one has room for its number.
    private const double Tiny = 9;
    private const double Roomy = 70;

    private readonly Svg svg;
    private readonly Box window;
    private readonly MapOutline outline;
    private readonly double scale;
    private readonly List<Box> taken = [];

    public SpotOverlay(Svg svg, Box window, MapOutline outline)
    {
        this.svg = svg;
        this.window = window;
        this.outline = outline;
        scale = Math.Min(window.Width / outline.Width, window.Height / outline.Height);
    }

    public static void Badge(Svg svg, double x, double y, bool isHot, string number)
    {
        if (isHot)
            svg.Circle(x, y, BadgeRadius, SpotMark.HotColor, "white", 1.2);
        else
            svg.Rectangle(x - BadgeRadius, y - BadgeRadius, 2 * BadgeRadius, 2 * BadgeRadius, "white", SpotMark.ColdColor, 1.5);
        svg.Text(x, y + 4, number, "middle", isHot ? "white" : SpotMark.ColdColor, number.Length > 2 ? 9 : 11);
    }

    public static void Line(Svg svg, (double X, double Y)[] points, bool isHot, bool isBold)
    {
        if (isBold)
            svg.Polyline(points, "white", 3.6);
        svg.Polyline(points, isHot ? "black" : SpotMark.ColdColor, isBold ? 1.8 : 0.8, dashed: !isHot);
    }

    public void Draw(SpotMark[] marks)
    {
        foreach (SpotMark mark in marks.OrderBy(mark => mark.IsLeading))
            Outline(mark);
        foreach (SpotMark mark in marks.Where(mark => mark.IsLeading).OrderBy(mark => mark.Rank))
            Label(mark);
    }

    /// <summary>Under the map's left corner.</summary>
    public void ScaleBar()
    {
        (double steps, string label) = outline.Scale.Bar(window.Width / scale);
        double y = window.Top + 10;
        double end = window.Left + steps * scale;
        svg.Polyline([(window.Left, y - 5), (window.Left, y), (end, y), (end, y - 5)], Svg.Ink, 1.2);
        svg.Text(end + 6, y + 1, label, size: 11);
    }

    private (double X, double Y) Place(double x, double y) =>
        (
            window.Left + window.Width / 2 + scale * (x - outline.Width / 2),
            window.Bottom + window.Height / 2 + scale * (y - outline.Height / 2)
        );

    private double SizeOf(SpotMark mark) => scale * Math.Max(mark.Extent.Width, mark.Extent.Height);

    private void Outline(SpotMark mark)
    {
        if (mark.IsLeading && SizeOf(mark) < Tiny)
        {
            const int Corners = 24;
            (double x, double y) = Place(mark.Anchor.X, mark.Anchor.Y);
            (double, double) Corner(int i) => (x + Tiny * double.CosPi(2.0 * i / Corners), y + Tiny * double.SinPi(2.0 * i / Corners));
            Line(svg, [.. Enumerable.Range(0, Corners + 1).Select(Corner)], mark.IsHot, isBold: true);
            return;
        }
        if (SizeOf(mark) < Tiny)
            return;
        foreach (int[] line in mark.Lines)
            Line(svg, [.. MapOutline.Vertices(line).Select(vertex => Place(vertex.X, vertex.Y))], mark.IsHot, mark.IsLeading);
    }

    /// <summary>Takes the nearest free place around the spot's first area, and points to that.</summary>
    private void Label(SpotMark mark)
    {
        (double X, double Y) anchor = Place(mark.Anchor.X, mark.Anchor.Y);
        double nameWidth = mark.IsNamed ? Svg.WidthOf(mark.Name, 12) + 4 : 0;
        foreach ((double x, double y) in Candidates(anchor, SizeOf(mark)))
        {
            bool isLeft = x < anchor.X - 1;
            Box box = Box.Around(new Vertex(x, y)).Grown(BadgeRadius + 1);
            box = isLeft ? box with { Left = box.Left - nameWidth } : box with { Right = box.Right + nameWidth };
            if (!window.Contains(box) || taken.Exists(box.Meets))
                continue;
            taken.Add(box);
            svg.Line(anchor.X, anchor.Y, x, y, "white", 2.5);
            svg.Line(anchor.X, anchor.Y, x, y, Svg.Ink);
            Badge(svg, x, y, mark.IsHot, Invariant($"{mark.Number}"));
            if (mark.IsNamed)
                svg.HaloText(x + (isLeft ? -1 : 1) * (BadgeRadius + 3), y + 4, mark.Name, isLeft ? "end" : "start");
            return;
        }
    }

    private static IEnumerable<(double X, double Y)> Candidates((double X, double Y) anchor, double size)
    {
        if (size > Roomy)
            yield return anchor;
        double nearest = Math.Clamp(size / 2, Tiny, Roomy / 3) + 1.5 * BadgeRadius;
        for (int ring = 0; ring < 3; ring++)
        {
            double distance = nearest + 2 * BadgeRadius * ring;
            for (int turn = 0; turn < 8; turn++)
                yield return (anchor.X + distance * double.CosPi((turn - 1) / 4.0), anchor.Y + distance * double.SinPi((turn - 1) / 4.0));
        }
    }
}
