using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>Checks the count tests' model, in which everyone runs one risk.</summary>
internal sealed class CountModelChecks
{
    // The usual rule for a normal approximation to counts.
    private const double FewExpected = 5;
    private const double ManyAreas = 0.2;

    private readonly EventCounts counts;
    private readonly double[] means;

    // A binomial count's variance is its mean times one minus this. It is 0 for a Poisson count.
    private readonly double risk;

    private CountModelChecks(EventCounts counts, TestMethod model)
    {
        this.counts = counts;
        means = Array.ConvertAll(counts.Populations, population => population * counts.OverallRate);
        risk = model == TestMethod.Binomial ? counts.OverallRate : 0;
    }

    public static List<ModelCheck> Run(EventCounts counts, TestMethod model)
    {
        var checks = new CountModelChecks(counts, model);

        // Extra variance in proportion to the mean shows in all areas alike; a risk that varies shows most in the large ones.
        Tails even = checks.Dispersion(mean => 1 / mean);
        Tails byLarge = checks.Dispersion(_ => 1);
        double dispersionP = ModelCheck.Smallest(even.P(Alternative.TwoSided), byLarge.Greater);
        bool varyLess = even.Less < Math.Min(even.Greater, byLarge.Greater);
        string direction = varyLess ? "less" : "more";
        return
        [
            new(model, Assumption.Dispersion, dispersionP, $"the counts vary {direction} than one common risk would make them")
            {
                IsOverdispersion = !varyLess,
            },
            new(model, Assumption.Shape, checks.OutlierP(), "a count is an outlier"),
            new(model, Assumption.ConstantMean, checks.TrendP(), "the risk changes with size"),
        ];
    }

    /// <summary>For the exact test on rates of whole events.</summary>
    public static ModelCheck EnoughEvents(EventCounts counts)
    {
        int areas = counts.Events.Length;
        int few = counts.Populations.Count(population => population * counts.OverallRate < FewExpected);
        string problem = Invariant($"{few:N0} of {areas:N0} areas expect fewer than {FewExpected} events");
        return new(TestMethod.Exact, Assumption.EnoughEvents, null, problem, failed: few > ManyAreas * areas);
    }

    /// <summary>The upper tail of a sum with the given cumulants, by the gamma distribution that has the same three.</summary>
    private static Tails GammaTails(double deviation, double variance, double third)
    {
        if (!(variance > 0))
            return Tails.Tied;
        double z = deviation / Math.Sqrt(variance);
        double skewness = third / Math.Pow(variance, 1.5);

        // Wilson and Hilferty's cube root turns a gamma into a normal. The gamma has no mass beyond its start; the sum may.
        const double NoSkew = 1e-6;
        const double NearStart = 0.1;
        if (Math.Abs(skewness) < NoSkew)
            return Tails.FromZ(z);
        double root = Math.Cbrt(Math.Max(NearStart, 1 + skewness * z / 2));
        return Tails.FromZ(6 / skewness * (root - 1) + skewness / 6);
    }

    /// <summary>
    /// A weighted sum of d² − (1 − 2 risk) d − v, for a count's deviation d and variance v. That polynomial is uncorrelated with the
    /// count, so fixing the total hardly changes its variance 2v² and third cumulant 8v³ + 4v².
    /// </summary>
    private Tails Dispersion(Func<double, double> weightOf)
    {
        double totalMean = Vectors.Sum(means);
        double sum = 0;
        double variance = 0;
        double third = 0;
        for (int area = 0; area < means.Length; area++)
        {
            double weight = weightOf(means[area]);
            double deviation = counts.Events[area] - means[area];
            double own = means[area] * (1 - risk);

            // Estimating the risk takes away each area's share of its own variance.
            double left = own * (1 - means[area] / totalMean);
            sum += weight * (deviation * deviation - (1 - 2 * risk) * deviation - left);
            variance += 2 * Math.Pow(weight * left, 2);
            third += weight * Math.Pow(weight * left, 2) * (8 * left + 4);
        }
        return GammaTails(sum, variance, third);
    }

    /// <summary>Bonferroni's p-value of the count that lies farthest in either tail.</summary>
    private double OutlierP()
    {
        double smallest = 1;
        for (int area = 0; area < means.Length; area++)
            smallest = Math.Min(smallest, SmallerTail(area));
        return Math.Min(1, 2 * means.Length * smallest);
    }

    private double SmallerTail(int area)
    {
        // Past this variance a count is as good as normal, and the incomplete gamma and beta functions are slow to converge.
        const double NormalFrom = 1_000;
        const double Unremarkable = 2;
        double events = counts.Events[area];
        double variance = means[area] * (1 - risk);
        double z = (events - means[area]) / Math.Sqrt(variance);
        if (Math.Abs(z) < Unremarkable || variance > NormalFrom)
            return Math.Abs(z) < Unremarkable ? 0.5 : Normal.UpperTail(Math.Abs(z));
        double people = counts.Populations[area];
        return (risk > 0, z > 0) switch
        {
            (false, true) => SpecialFunctions.GammaLowerRegularized(events, means[area]),
            (false, false) => SpecialFunctions.GammaUpperRegularized(events + 1, means[area]),
            (true, true) => SpecialFunctions.BetaRegularized(events, people - events + 1, risk),
            (true, false) => SpecialFunctions.BetaRegularized(people - events, events + 1, 1 - risk),
        };
    }

    /// <summary>The Cochran-Armitage test of a trend in log population.</summary>
    private double TrendP()
    {
        if (Vectors.AllEqual(means))
            return 1;
        double[] sizes = Array.ConvertAll(means, mean => Math.Log(mean));
        double center = Vectors.Dot(sizes, means) / Vectors.Sum(means);
        double sum = 0;
        double variance = 0;
        double third = 0;
        for (int area = 0; area < means.Length; area++)
        {
            double size = sizes[area] - center;
            double own = means[area] * (1 - risk);
            sum += size * (counts.Events[area] - means[area]);
            variance += size * size * own;
            third += size * size * size * own * (1 - 2 * risk);
        }
        return GammaTails(sum, variance, third).P(Alternative.TwoSided);
    }
}
