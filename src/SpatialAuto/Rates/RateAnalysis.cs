using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>The <c>rates</c> command: each area's observed and expected counts, and the single areas that stand out. Geography plays no part.</summary>
public static class RateAnalysis
{
    // The set of outliers nearly always stays after two or three fits.
    private const int MostFits = 20;
    private const int AreasPerTask = 1024;
    private const int FewestAreas = 4;

    // However lenient the level, only clear outliers leave the fit.
    private const double LargestScreeningLevel = 0.05;

    /// <summary>Judges each area against the variation between the areas, and not against Poisson noise alone.</summary>
    /// <param name="sample">Whole counts, <see cref="Variable.Per"/> a population or expected counts. It needs no neighbors.</param>
    /// <param name="options">The level, the alternative and the adjustment.</param>
    /// <example><code>RateResults rates = RateAnalysis.Run(data.RegionWithoutNeighbors().Select(deaths));</code></example>
    /// <exception cref="InvalidOptionException">The variable is not a count with its population.</exception>
    /// <exception cref="SpatialDataException">A count is not whole, or there are no events or too few areas.</exception>
    public static RateResults Run(StudySample sample, TestOptions? options = null) =>
        Require.NotNull(sample).WithNames(() => Analyze(sample, options ?? new()));

    private static RateResults Analyze(StudySample sample, TestOptions options)
    {
        EventCounts counts = CountsOf(sample);
        Variable variable = sample.Variable;
        double[] observed = counts.Events;
        bool isGiven = variable.IsPerExpected || sample.PoissonRegression is not null;
        double[] expected = isGiven ? counts.Populations : Array.ConvertAll(counts.Populations, people => people * counts.OverallRate);
        Column? people = variable.AtRisk ?? (variable.IsPerExpected ? null : variable.Per);

        (RiskModel model, Tails[] tails, double[] adjusted) = FindOutliers(observed, expected, options);
        double[] smoothed = Smooth(observed, expected);
        Dictionary<double, Extremes> limits = observed.Distinct().ToDictionary(count => count, count => ExactLimits(count, options.Alpha));
        var rates = new AreaRate?[sample.Ids.Count];
        for (int area = 0; area < observed.Length; area++)
        {
            Outlier side = tails[area].IsUpper(options.Alternative) ? Outlier.High : Outlier.Low;
            rates[sample.Areas[area]] = new()
            {
                Observed = observed[area],
                Population = people?.Values.Span[sample.Areas[area]],
                Expected = expected[area],
                RatioLow = limits[observed[area]].Low / expected[area],
                RatioHigh = limits[observed[area]].High / expected[area],
                SmoothedRatio = smoothed[area],
                P = tails[area].P(options.Alternative),
                AdjustedP = adjusted[area],
                Outlier = adjusted[area] < options.Alpha ? side : Outlier.None,
            };
        }
        return new(sample, rates, model, options.Alpha);
    }

    private static EventCounts CountsOf(StudySample sample)
    {
        InvalidOptionException.ThrowUnless(
            sample
                is { Kind: InputKind.OneColumn, Variable: { Per: not null, Populations: null, StandardErrors: null, HasResiduals: false } },
            Code.ConflictingOptions,
            $"Rates need counts as the value and {Setting.Per} for their population or expected counts. {Setting.Covariates} need a Poisson {Setting.Regression}."
        );
        EventCounts counts = sample.Models.Counts();
        counts.RequireSimulable(TestMethod.Poisson);
        if (counts.Events.Length < FewestAreas)
        {
            throw new SpatialDataException(
                Code.TooFewAreas,
                $"Rates need at least {FewestAreas} areas; there are {counts.Events.Length:@count}."
            );
        }
        return counts.OverallRate > 0
            ? counts
            : throw new SpatialDataException(Code.ConstantValues, $"There are no events, so there are no rates to compare.");
    }

    /// <summary>Outliers widen the fit that they are judged by, so it is made again without them until their set stays.</summary>
    private static (RiskModel Model, Tails[] Tails, double[] Adjusted) FindOutliers(
        double[] observed,
        double[] expected,
        TestOptions options
    )
    {
        int[] usual = Vectors.Range(observed.Length);
        var tails = new Tails[observed.Length];
        for (int fit = 1; ; fit++)
        {
            RiskModel model = RiskModel.Fit(
                Vectors.Pick<double>(observed, usual),
                Vectors.Pick<double>(expected, usual),
                options.CancellationToken
            );
            Work.ForRanges(
                observed.Length,
                AreasPerTask,
                options,
                (start, end) =>
                {
                    for (int area = start; area < end; area++)
                        tails[area] = model.TailsOf(observed[area], expected[area]);
                }
            );

            // Without an adjustment, one area in twenty would leave at each fit, and the fit would shrink without end.
            double[] p = Array.ConvertAll(tails, each => each.P(options.Alternative));
            double[] screened = MultipleTesting.AdjustPresent(
                p,
                options.Adjustment == Adjustment.None ? Adjustment.Fdr : options.Adjustment
            );
            int[] remaining = Vectors.Where(observed.Length, area => screened[area] >= Math.Min(options.Alpha, LargestScreeningLevel));
            if (fit == MostFits || remaining.SequenceEqual(usual) || !remaining.Any(area => observed[area] > 0))
                return (model, tails, MultipleTesting.AdjustPresent(p, options.Adjustment));
            usual = remaining;
        }
    }

    /// <summary>Marshall: m + (r − m) A / (A + m / E), where m is the overall ratio and A the moment estimate of the variance between areas.</summary>
    private static double[] Smooth(double[] observed, double[] expected)
    {
        double total = Vectors.Sum(expected);
        double overall = Vectors.Sum(observed) / total;
        double[] deviations = [.. observed.Zip(expected, (count, mean) => count / mean - overall)];
        double spread = deviations.Zip(expected, (deviation, mean) => mean * deviation * deviation).Sum();
        double between = Math.Max(0, (spread - overall * expected.Length) / total);
        return [.. deviations.Zip(expected, (deviation, mean) => overall + deviation * between / (between + overall / mean))];
    }

    /// <summary>Garwood's limits of a Poisson mean, which are gamma quantiles.</summary>
    private static Extremes ExactLimits(double count, double alpha) =>
        new(count == 0 ? 0 : GammaQuantile(count, alpha / 2), GammaQuantile(count + 1, 1 - alpha / 2));

    private static double GammaQuantile(double shape, double probability)
    {
        // From here on Wilson and Hilferty's cube is good to 1e-10, and the incomplete gamma function is slow.
        const double CubeFrom = 1e6;
        const double Accuracy = 1e-12;
        if (shape >= CubeFrom)
            return shape * Math.Pow(1 - 1 / (9 * shape) - Normal.UpperQuantile(probability) / (3 * Math.Sqrt(shape)), 3);

        // Math.NET's inverse fails on some large shapes, so bisect on the logarithm. No quantile lies 40 deviations out.
        double reach = 40 * Math.Sqrt(shape);
        double low = shape > reach ? Math.Log(shape - reach) : Math.Log(probability / 2);
        double high = Math.Log(shape + reach + 40);
        while (high - low > Accuracy)
        {
            double middle = (low + high) / 2;
            if (SpecialFunctions.GammaLowerRegularized(shape, Math.Exp(middle)) < probability)
                low = middle;
            else
                high = middle;
        }
        return Math.Exp((low + high) / 2);
    }
}
