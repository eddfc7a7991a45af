using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>Exact confidence limits of a count's mean. Areas with equal counts share the work.</summary>
internal sealed class CountLimits(AreaCounts counts, double alpha)
{
    private readonly Dictionary<(double Count, double People), Extremes> known = [];

    public Extremes Of(int area)
    {
        double count = counts.Observed[area];
        double people = counts.AreProportions ? counts.Denominators[area] : 0;
        if (!known.TryGetValue((count, people), out Extremes limits))
        {
            limits = counts.AreProportions ? Binomial(count, people) : Poisson(count);
            known[(count, people)] = limits;
        }
        return limits;
    }

    /// <summary>Garwood's limits, which are gamma quantiles.</summary>
    private Extremes Poisson(double count) =>
        new(count == 0 ? 0 : GammaQuantile(count, alpha / 2), GammaQuantile(count + 1, 1 - alpha / 2));

    /// <summary>Clopper and Pearson's limits, which are beta quantiles.</summary>
    private Extremes Binomial(double count, double people)
    {
        double Lower(double cases) => cases == 0 ? 0 : people * BetaFunctions.LowerQuantile(cases, people - cases + 1, alpha / 2);
        return new(Lower(count), people - Lower(people - count));
    }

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
