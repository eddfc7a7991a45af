using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>Beta-binomial counts: each area's true proportion is a beta variable, and its count is binomial around that.</summary>
internal sealed record BetaRisks : RiskModel
{
    private readonly double mapShare;
    private readonly double share;

    /// <summary>Fits the shape by maximum likelihood, and the mean by weighting each area with its precision.</summary>
    /// <param name="observed">The counts.</param>
    /// <param name="people">Their populations.</param>
    /// <param name="mapShare">The proportion that expected counts are taken at.</param>
    /// <param name="earlier">A fit to start from, which makes this one rough.</param>
    /// <param name="givenShape">A shape to take instead of fitting one.</param>
    /// <param name="cancellation">Stops the fit.</param>
    public BetaRisks(
        double[] observed,
        double[] people,
        double mapShare,
        RiskModel? earlier,
        double? givenShape,
        CancellationToken cancellation
    )
    {
        // The gamma functions each depend on one count alone, and often few counts differ.
        KeyValuePair<double, int>[] cases = [.. observed.CountBy(count => count)];
        KeyValuePair<double, int>[] others = [.. people.Zip(observed, (all, count) => all - count).CountBy(count => count)];
        KeyValuePair<double, int>[] sizes = [.. people.CountBy(count => count)];
        static double LogRising(KeyValuePair<double, int>[] tallies, double start)
        {
            double first = SpecialFunctions.GammaLn(start);
            return tallies.Sum(tally => tally.Value * (SpecialFunctions.GammaLn(tally.Key + start) - first));
        }
        double Deviance(double shape)
        {
            cancellation.ThrowIfCancellationRequested();
            double mean = WeightedRatio(observed, people, shape, slope: 1);
            return LogRising(sizes, shape) - LogRising(cases, mean * shape) - LogRising(others, (1 - mean) * shape);
        }
        this.mapShare = mapShare;
        Shape = givenShape ?? BestShape(Deviance, earlier?.Shape);
        LogLikelihood = givenShape is null ? null : -Deviance(Shape);
        share = WeightedRatio(observed, people, Shape, slope: 1);
    }

    public override double MeanRatio => share / mapShare;

    /// <summary>The sum of the beta distribution's two shapes.</summary>
    public override double Shape { get; }
    public override double Variation => Math.Sqrt((1 - share) / share / (Shape + 1));

    public override Tails TailsOf(double count, double expected, double people)
    {
        (double atLeast, double atMost) = BetaFunctions.BetaBinomialTails(count, people, share * Shape, (1 - share) * Shape);
        return new(atLeast, atMost);
    }

    /// <summary>The arcsine of a proportion's root is near normal, and keeps the limits within 0 and 100%.</summary>
    public override double Limit(double expected, double z, bool betweenAreas)
    {
        double people = expected / mapShare;
        double inflation = betweenAreas ? (Shape + people) / (Shape + 1) : 1;
        double angle = Math.Asin(Math.Sqrt(share)) + z * Math.Sqrt(inflation / people) / 2;
        return Math.Pow(Math.Sin(Math.Clamp(angle, 0, Math.PI / 2)), 2) / mapShare;
    }
}
