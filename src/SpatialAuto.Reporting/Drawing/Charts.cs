using SpatialAuto.Numerics;

namespace SpatialAuto.Reporting;

/// <summary>A chart without its points, and where each of a sample's areas belongs in it.</summary>
internal sealed record Scatter(Svg Svg, (double X, double Y)[] Points);

/// <summary>The charts that the report and the SVG figures share.</summary>
internal static class Charts
{
    public static Scatter MoranScatter(StudySample sample, StatisticInput input, bool titled)
    {
        string tested = sample.Regression is null ? sample.Variable.Name : "Residual";
        double[] z = input.Values.Z;
        bool isPair = input.Partners.Count > 0;
        double[] lags = sample.Weights.Lag(isPair ? input.Partners[0].Z : z);
        double moran = (isPair ? BivariateMoranDefinition.Instance : (GlobalDefinition)MoranDefinition.Instance).Bind(input).Value;
        double slope = Vectors.Dot(z, lags) / z.Length;
        double intercept = lags.Average();
        var chart = new Chart(
            $"Moran scatter plot of {sample.Variable.Name}",
            Axis.OverMost(input.AreScores ? $"{tested}, as a rank score" : $"{tested}, standardized", z),
            Axis.OverMost(
                isPair ? $"Lag: the neighbors' {sample.Variable.With[0].Name}" : "Lag: the neighbors' weighted values",
                lags.Append(0)
            ),
            titled
        );
        chart.Vertical(0, Svg.Muted, dashed: true);
        chart.Curve(_ => 0, Svg.Muted, dashed: true);
        chart.Curve(x => intercept + slope * x, Svg.Ink, 1.5);
        chart.Key(0, Invariant($"{(isPair ? "Bivariate " : "")}Moran's I = {moran:0.000}"), Svg.Ink);
        return new(chart.Svg, chart.Place(z, lags));
    }

    /// <summary>Values against reliability, with the 95% limits of the sampling and fitted variance models.</summary>
    public static Scatter? Funnel(StudySample sample)
    {
        if (sample.SamplingVariances is not { } sampling || sample.VarianceFit is not { } fit)
            return null;
        Column? population = sample.Variable.StandardErrors is null ? sample.Variable.Populations ?? sample.Variable.Per : null;
        double[] sizes = population is null ? Array.ConvertAll(sampling.Values, variance => 1 / variance) : sample.Take(population.Values);
        double[] logs = Array.ConvertAll(sizes, Math.Log10);
        double[] values = sample.Values.ToArray();
        double[] z = sample.Centered.Z;
        var chart = new Chart(
            "Values against population",
            Axis.Over($"{population?.Name ?? "Precision"} (log scale)", logs) with
            {
                Logarithmic = true,
            },
            Axis.OverMost(sample.Regression is null ? "Value" : "Residual", values),
            titled: false
        );
        foreach ((ErrorVariances model, string color, int line) in new[] { (sampling, Svg.Accent, 0), (fit.Variances, Svg.Cool, 1) })
        {
            double mean = z.Zip(model.Values, (value, variance) => value / variance).Sum() / model.Values.Sum(variance => 1 / variance);
            double Variance(double log) => model.Floor + (1 - model.Floor) * sampling.Values[0] * sizes[0] / Math.Pow(10, log);
            double scale = z.Zip(model.Values, (value, variance) => (value - mean) * (value - mean) / variance).Sum() / (z.Length - 1);
            foreach (int side in new[] { -1, 1 })
            {
                chart.Curve(
                    log => sample.Centered.Mean + sample.Centered.Deviation * (mean + side * 1.96 * Math.Sqrt(scale * Variance(log))),
                    color,
                    1.5,
                    dashed: line == 0
                );
            }

            chart.Key(line, line == 0 ? "sampling noise only (dashed)" : Invariant($"fitted, floor {fit.Floor:0.###}"), color);
        }
        return new(chart.Svg, chart.Place(logs, values));
    }

    /// <summary>The histogram of shuffled I, if there is one, above the whole range that I can attain.</summary>
    public static Svg Permutations(double[] draws, double observed, (double Lower, double Upper) bounds)
    {
        const int Bins = 60;
        const string Title = "Permutation distribution of Moran's I";
        Svg svg = new(480, 64, Title);
        if (draws.Length > 0)
        {
            Axis x = Axis.Over("Moran's I", draws.Append(observed));
            int[] counts = new int[Bins];
            foreach (double draw in draws)
                counts[Math.Min(Bins - 1, (int)(x.Share(draw) * Bins))]++;
            var chart = new Chart(Title, x, new("Shuffled maps", 0, 1.12 * counts.Max(), LeastStep: 1), titled: false, extraHeight: 60);
            double left = chart.X(x.Low);
            double width = (chart.X(x.High) - left) / Bins;
            for (int bin = 0; bin < Bins; bin++)
                chart.Svg.Rectangle(left + bin * width, chart.Y(counts[bin]), width - 0.6, chart.Y(0) - chart.Y(counts[bin]), "#9ebcda");
            chart.Vertical(observed, Svg.Accent, 2);
            bool onRight = x.Share(observed) > 0.5;
            svg = chart.Svg;
            svg.Text(
                chart.X(observed) + (onRight ? -6 : 6),
                16,
                Invariant($"observed {observed:0.000}"),
                onRight ? "end" : "start",
                Svg.Accent
            );
        }
        double y = svg.Height - 34;
        const double NarrowestRange = 1e-12;
        double Along(double value) => 64 + 402 * (value - bounds.Lower) / Math.Max(NarrowestRange, bounds.Upper - bounds.Lower);
        svg.Rectangle(64, y - 5, 402, 10, "#eeeeee", Svg.Muted);
        if (draws.Length > 0)
            svg.Rectangle(Along(draws.Min()), y - 5, Math.Max(1, Along(draws.Max()) - Along(draws.Min())), 10, "#9ebcda");
        svg.Line(Along(observed), y - 9, Along(observed), y + 9, Svg.Accent, 2);
        svg.Text(64, y + 23, Invariant($"{bounds.Lower:0.000}"), size: 11);
        svg.Text(265, y + 23, "the attainable range on these weights", "middle", Svg.Muted, 11);
        svg.Text(466, y + 23, Invariant($"{bounds.Upper:0.000}"), "end", size: 11);
        return svg;
    }

    public static Svg Correlogram(string variable, IReadOnlyList<CorrelogramStep> steps, double alpha, bool titled)
    {
        bool byOrder = steps[0].From == steps[0].To;
        (double X, TestResult Result, bool Significant)[] points =
        [
            .. steps.SelectMany(step =>
                new[] { step.Result }.OfType<TestResult>().Select(result => ((step.From + step.To) / 2, result, step.AdjustedP < alpha))
            ),
        ];
        static double Limit(TestResult result, int side) => (result.Expected ?? 0) + side * 1.96 * Math.Sqrt(result.Variance ?? 0);
        var chart = new Chart(
            $"Correlogram of {variable}",
            byOrder ? new("Order: links between areas", 0.5, steps.Count + 0.5, LeastStep: 1) : Axis.Over("Distance", [0, steps[^1].To]),
            Axis.Over(
                "Moran's I",
                points.SelectMany(point => new[] { 0, 1.25 * point.Result.Value, Limit(point.Result, -1), Limit(point.Result, 1) })
            ),
            titled
        );
        foreach ((double x, TestResult result, _) in points)
            chart.Svg.Line(chart.X(x), chart.Y(Limit(result, -1)), chart.X(x), chart.Y(Limit(result, 1)), "#d5e0ec", 12);
        chart.Curve(_ => 0, Svg.Muted, dashed: true);
        chart.Svg.Polyline(points.Select(point => (chart.X(point.X), chart.Y(point.Result.Value))), Svg.Ink, 1.5);
        foreach ((double x, TestResult result, bool significant) in points)
            chart.Svg.Circle(chart.X(x), chart.Y(result.Value), 4.5, significant ? Svg.Ink : "white", Svg.Ink, 1.2);
        chart.Key(0, Invariant($"filled: adjusted p < {alpha}"), Svg.Ink);
        if (points.Any(point => point.Result.Variance is not null))
            chart.Key(1, "bars: 95% range by chance", Svg.Cool);
        return chart.Svg;
    }
}
