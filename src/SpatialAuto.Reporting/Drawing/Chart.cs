namespace SpatialAuto.Reporting;

/// <summary>A range of values with round ticks. A logarithmic axis holds base-10 logarithms.</summary>
internal sealed record Axis(string Title, double Low, double High, bool Logarithmic = false, double LeastStep = 0)
{
    public static Axis Over(string title, IEnumerable<double> values)
    {
        double[] all = [.. values.DefaultIfEmpty()];
        double low = all.Min();
        double high = all.Max();

        // Equal values still need an axis of some length.
        const double SmallestMargin = 1e-3;
        double margin = high > low ? 0.05 * (high - low) : Math.Max(SmallestMargin, 0.1 * Math.Abs(high));
        return new(title, low - margin, high + margin);
    }

    /// <summary>The same without values so far out that they would flatten the rest.</summary>
    public static Axis OverMost(string title, IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        int tail = (sorted.Length + 49) / 50;
        double span = sorted[^(tail + 1)] - sorted[tail];
        return Over(title, span > 0 ? sorted.Where(value => value >= sorted[tail] - span && value <= sorted[^(tail + 1)] + span) : sorted);
    }

    public double Share(double value) => (value - Low) / (High - Low);

    public IEnumerable<(double Value, string Label)> Ticks()
    {
        double rough = (High - Low) / 5;
        double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = Math.Max(
            Logarithmic && High - Low > 1.5 ? 1 : LeastStep,
            power
                * (rough / power) switch
                {
                    < 1.5 => 1,
                    < 3.5 => 2,
                    < 7.5 => 5,
                    _ => 10,
                }
        );
        return Enumerable
            .Range(0, 12)
            .Select(tick => (Math.Ceiling(Low / step) + tick) * step + 0.0)
            .Where(value => value <= High)
            .Select(value => (value, Logarithmic ? Classes.Figure(Math.Pow(10, value), 2) : Classes.Figure(value, 8)));
    }
}

/// <summary>A picture with two axes.</summary>
internal sealed class Chart
{
    private const double Left = 64;
    private const double Right = 466;
    private const double Bottom = 296;

    private readonly Axis x;
    private readonly Axis y;
    private readonly double top;

    /// <summary>A picture for a file carries its title; on a page, the caption does.</summary>
    public Chart(string title, Axis x, Axis y, bool titled, double extraHeight = 0)
    {
        this.x = x;
        this.y = y;
        top = titled ? 52 : 24;
        Svg = new(480, 350 + extraHeight, title);
        if (titled)
            Svg.Text(Left, 22, title, size: 14);
        foreach ((double value, string label) in x.Ticks())
        {
            Svg.Line(X(value), Bottom, X(value), Bottom + 4, Svg.Muted);
            Svg.Text(X(value), Bottom + 17, label, "middle", Svg.Muted, 11);
        }
        foreach ((double value, string label) in y.Ticks())
        {
            Svg.Line(Left, Y(value), Right, Y(value), "#eeeeee");
            Svg.Text(Left - 6, Y(value) + 4, label, "end", Svg.Muted, 11);
        }
        Svg.Polyline([(Left, top), (Left, Bottom), (Right, Bottom)], Svg.Muted);
        Svg.Text((Left + Right) / 2, Bottom + 36, x.Title, "middle");
        Svg.Text(13, (top + Bottom) / 2, y.Title, "middle", vertical: true);
    }

    public Svg Svg { get; }

    public double X(double value) => Left + (Right - Left) * x.Share(value);

    public double Y(double value) => Bottom - (Bottom - top) * y.Share(value);

    /// <summary>Draws the part of a function that lies within the axes.</summary>
    public void Curve(Func<double, double> function, string color, double thickness = 1, bool dashed = false)
    {
        (double X, double Y)[] inside =
        [
            .. Enumerable
                .Range(0, 201)
                .Select(step => x.Low + (x.High - x.Low) * step / 200)
                .Select(value => (X: value, Y: function(value)))
                .Where(point => y.Share(point.Y) is >= 0 and <= 1),
        ];
        Svg.Polyline(inside.Select(point => (X(point.X), Y(point.Y))), color, thickness, dashed);
    }

    public void Vertical(double value, string color, double thickness = 1, bool dashed = false) =>
        Svg.Line(X(value), top, X(value), Bottom, color, thickness, dashed);

    /// <summary>Where points belong. Those beyond the axes are put on their edge, and a line under the chart counts them.</summary>
    public (double X, double Y)[] Place(double[] across, double[] up)
    {
        int beyond = across.Zip(up).Count(point => x.Share(point.First) is < 0 or > 1 || y.Share(point.Second) is < 0 or > 1);
        if (beyond > 0)
            Svg.Text(Right, Bottom + 50, $"{Phrase.Count(beyond, "outlier")} drawn on the edge", "end", Svg.Muted, 10);
        return [.. across.Zip(up, (first, second) => (X(Math.Clamp(first, x.Low, x.High)), Y(Math.Clamp(second, y.Low, y.High))))];
    }

    /// <summary>Writes the first or second entry of the key, above the data so that it covers none.</summary>
    public void Key(int entry, string text, string color) =>
        Svg.Text(entry == 0 ? Left : Right, top - 9, text, entry == 0 ? "start" : "end", color, 11);
}
