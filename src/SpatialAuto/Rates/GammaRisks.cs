using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>Negative binomial counts: each area's risk is a gamma variable, and its count is Poisson around that times its expected count.</summary>
internal sealed record GammaRisks : RiskModel
{
    /// <summary>Fits by maximum likelihood, only roughly if it starts from an earlier fit. With a given shape, only the mean is fitted.</summary>
    public GammaRisks(double[] observed, double[] expected, RiskModel? earlier, double? givenShape, CancellationToken cancellation)
    {
        // The gamma functions depend on the count alone, and few counts differ.
        KeyValuePair<double, int>[] tallies = [.. observed.CountBy(count => count)];
        double mean = earlier?.MeanRatio ?? Vectors.Sum(observed) / Vectors.Sum(expected);
        double Deviance(double shape)
        {
            cancellation.ThrowIfCancellationRequested();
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
        Shape = givenShape ?? BestShape(Deviance, earlier?.Shape);
        LogLikelihood = givenShape is null ? null : -Deviance(Shape);
        MeanRatio = BestMean(observed, expected, Shape, mean);
    }

    public override double MeanRatio { get; }
    public override double Shape { get; }
    public override double Variation => 1 / Math.Sqrt(Shape);

    /// <summary>Each tail is an incomplete beta function.</summary>
    public override Tails TailsOf(double count, double expected, double people)
    {
        double mean = MeanRatio * expected;
        double atLeast = count == 0 ? 1 : SpecialFunctions.BetaRegularized(count, Shape, mean / (mean + Shape));
        return new(atLeast, SpecialFunctions.BetaRegularized(Shape, count + 1, Shape / (mean + Shape)));
    }

    /// <summary>A quantile of the gamma distribution with the ratio's mean and variance, by Wilson and Hilferty's cube.</summary>
    public override double Limit(double expected, double z, bool betweenAreas)
    {
        double relativeVariance = 1 / (MeanRatio * expected) + (betweenAreas ? 1 / Shape : 0);
        return MeanRatio * Math.Pow(Math.Max(0, 1 - Math.Min(1, relativeVariance) / 9 + z * Math.Sqrt(relativeVariance) / 3), 3);
    }
}
