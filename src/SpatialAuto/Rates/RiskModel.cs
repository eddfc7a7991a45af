using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>Negative binomial counts: each area's risk is a gamma variable, and its count is Poisson around that times its expected count.</summary>
/// <param name="MeanRatio">The mean of the risks.</param>
/// <param name="Shape">One over their squared coefficient of variation.</param>
internal sealed record RiskModel(double MeanRatio, double Shape)
{
    // From risks that are nearly all zero, to risks within 0.03% of each other.
    private const double LeastShape = 1e-3;
    private const double MostShape = 1e7;

    // In the logarithm of the shape. The likelihood is flat at its peak, so a closer search would find only rounding.
    private const double SearchWidth = 1e-4;
    private const double SettledMean = 1e-10;
    private const int MostMeanSteps = 100;

    /// <summary>By maximum likelihood.</summary>
    public static RiskModel Fit(double[] observed, double[] expected, CancellationToken cancellation)
    {
        // The gamma functions depend on the count alone, and few counts differ.
        KeyValuePair<double, int>[] tallies = [.. observed.CountBy(count => count)];
        double mean = Vectors.Sum(observed) / Vectors.Sum(expected);
        double Deviance(double logShape)
        {
            cancellation.ThrowIfCancellationRequested();
            double shape = Math.Exp(logShape);
            mean = BestMean(observed, expected, shape, mean);
            double likelihood = tallies.Sum(tally =>
                tally.Value * (SpecialFunctions.GammaLn(tally.Key + shape) - SpecialFunctions.GammaLn(shape))
            );
            for (int area = 0; area < observed.Length; area++)
            {
                double odds = mean * expected[area] / shape;
                likelihood += observed[area] * Math.Log(odds) - (observed[area] + shape) * Vectors.LogOnePlus(odds);
            }
            return -likelihood;
        }
        double best = Math.Exp(GoldenSection.Minimize(Deviance, Math.Log(LeastShape), Math.Log(MostShape), SearchWidth));
        return new(BestMean(observed, expected, best, mean), best);
    }

    /// <summary>The chances of a count at least, and at most, this one. Each is an incomplete beta function.</summary>
    public Tails TailsOf(double count, double expected)
    {
        double mean = MeanRatio * expected;
        double atLeast = count == 0 ? 1 : SpecialFunctions.BetaRegularized(count, Shape, mean / (mean + Shape));
        return new(atLeast, SpecialFunctions.BetaRegularized(Shape, count + 1, Shape / (mean + Shape)));
    }

    /// <summary>At the best mean, the ratios' weighted mean is that mean, with weights E / (shape + mean × E).</summary>
    private static double BestMean(double[] observed, double[] expected, double shape, double mean)
    {
        for (int step = 0; step < MostMeanSteps; step++)
        {
            double counts = 0;
            double weights = 0;
            for (int area = 0; area < observed.Length; area++)
            {
                double precision = 1 / (shape + mean * expected[area]);
                counts += precision * observed[area];
                weights += precision * expected[area];
            }
            double next = counts / weights;
            if (Math.Abs(next - mean) <= SettledMean * mean)
                return next;
            mean = next;
        }
        return mean;
    }
}
