namespace SpatialAuto.Reporting;

/// <summary>Each area's ratio against its expected count, within the limits of counting noise and of the variation between areas.</summary>
internal static class RateFunnel
{
    private const int OutliersNamed = 8;

    public static Svg Draw(string title, RateResults results, IReadOnlyList<string> names)
    {
        int[] areas = results.Sample.Areas.ToArray();
        AreaRate[] rates = [.. results.Areas.OfType<AreaRate>()];
        double[] logs = Array.ConvertAll(rates, rate => Math.Log10(rate.Expected));
        double[] ratios = Array.ConvertAll(rates, rate => rate.Ratio);
        var chart = new Chart(
            title,
            Axis.Over("Expected count (log scale)", logs) with
            {
                Logarithmic = true,
            },
            Axis.Over("Observed per expected", [0, .. ratios]),
            titled: true
        );
        double z = Numerics.Normal.UpperQuantile(results.Alpha / 2);
        foreach (int side in new[] { -1, 1 })
        {
            chart.Curve(log => results.Model.Limit(Math.Pow(10, log), side * z, betweenAreas: false), Svg.Muted, dashed: true);
            chart.Curve(log => results.Model.Limit(Math.Pow(10, log), side * z, betweenAreas: true), Svg.Cool, 1.5);
        }
        string share = Classes.Figure(100 * (1 - results.Alpha), 4);
        chart.Key(0, $"about {share}% of areas, as they vary", Svg.Cool);
        chart.Key(1, $"{(results.Model is BetaRisks ? "binomial" : "Poisson")} noise alone (dashed)", Svg.Muted);

        (double X, double Y)[] points = chart.Place(logs, ratios);
        foreach ((double x, double y) in points.DistinctBy(point => (Math.Round(point.X), Math.Round(point.Y))))
            chart.Svg.Circle(x, y, points.Length > 2000 ? 1.2 : 2.4, "#d9d9d9");
        foreach ((int rank, int area) in results.Outliers.Index())
        {
            (double x, double y) = points[Array.BinarySearch(areas, area)];
            chart.Svg.Circle(x, y, 3.5, results.Areas[area]?.Outlier == Outlier.High ? Svg.Accent : Svg.Cool);
            if (rank < OutliersNamed)
                chart.Svg.Text(x - 6, y + 4, names[area], "end", size: 11);
        }
        return chart.Svg;
    }
}
