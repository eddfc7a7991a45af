using System.Collections.Concurrent;
using System.Numerics;

namespace SpatialAuto;

/// <summary>
/// The tail on a large map, where I − tT is close to diagonal along the contour. Ever smaller entries of its factor are kept until
/// two factors agree there, and the finer one gives the integral.
/// </summary>
internal sealed class IncompleteRoute(QuadraticRatio ratio, int[] order, RunOptions options)
{
    /// <summary>The largest accepted estimate of p's relative error, or of z's where p underflows.</summary>
    public const double Tolerance = 1e-4;

    private const int Width = LaneBuffer.Width;
    private const int MostRefinements = 8;
    private const double Refinement = 4;
    private const double LogOfUnderflow = -745;

    // Entries below this matter little to where the saddle point lies.
    private const double RoughThreshold = 4e-3;

    private readonly BandedForm form = new(ratio, order);
    private readonly ConcurrentBag<IncompleteFactor> idle = [];

    /// <summary>One tail, or null if the factors grow too full before they agree.</summary>
    public ExactTail? Tail(int sign, double mean, double deviation, double limit)
    {
        // An imaginary t keeps the entries that a real one would, and has no pole to run into.
        FactorPattern? rough = Patterns(
            Enumerable.Repeat(new Complex(0, TailIntegral.Guess(mean, deviation)), Width).ToArray(),
            RoughThreshold
        )[0]?.Pattern;
        if (rough is null || Integral(rough, sign).Saddle(mean, deviation, limit) is not { } saddle)
            return null;

        // An entry's error is its square, and an area drops a few dozen.
        double threshold = Math.Min(RoughThreshold, Math.Sqrt(Tolerance * ErrorUnit(saddle.Height) / form.Count));
        for (int attempt = 0; attempt < MostRefinements; attempt++)
        {
            if (Patterns(Nodes(saddle, sign), threshold, threshold / Refinement) is not [{ } coarse, { } fine])
                return null;
            double error = Difference(coarse.Logarithms, fine.Logarithms) / ErrorUnit(saddle.Height);
            if (!(error <= Tolerance))
            {
                threshold /= Refinement;
                continue;
            }
            TailIntegral integral = Integral(fine.Pattern, sign);
            (double log, double integralError) = integral.Compute(mean, deviation, limit, saddle.Center);
            if (!(integralError <= TailIntegral.Tolerance))
                return null;

            // The factors were compared near the rough saddle point, which says nothing of one that lies elsewhere.
            if (Math.Abs(integral.LastSaddle.Center - saddle.Center) <= Math.Max(saddle.Width, 0.01 * saddle.Center))
                return new(log, sign > 0, integralError, Math.Max(error, integralError));
            saddle = integral.LastSaddle;
        }
        return null;
    }

    /// <summary>What an error in ln p is divided by: 1 for the relative error of p, and z² for that of z.</summary>
    private static double ErrorUnit(double logProbability) => logProbability < LogOfUnderflow ? -2 * logProbability : 1;

    /// <summary>Points half a width apart, up the contour.</summary>
    private static Complex[] Nodes(SaddlePoint saddle, int sign) =>
        [.. Enumerable.Range(0, Width).Select(node => sign * new Complex(saddle.Center, saddle.Width * (node + 0.5) / 2))];

    /// <summary>The mean change in the integrand's logarithm, weighted by its roughly normal shape.</summary>
    private static double Difference(Complex[] first, Complex[] second)
    {
        double[] weights = [.. Enumerable.Range(0, Width).Select(node => Math.Exp(-Math.Pow(node + 0.5, 2) / 8))];
        return weights.Select((weight, node) => weight * Complex.Abs(first[node] - second[node]) / 2).Sum() / weights.Sum();
    }

    private Factored?[] Patterns(Complex[] points, params double[] thresholds)
    {
        var found = new Factored?[thresholds.Length];
        Work.For(
            thresholds.Length,
            options with
            {
                Progress = null,
            },
            index =>
            {
                var pattern = new FactorPattern(form.Count);
                found[index] = Factor(points, pattern, thresholds[index]) is { } logarithms ? new(pattern, logarithms) : null;
            }
        );
        return found;
    }

    private TailIntegral Integral(FactorPattern pattern, int sign) =>
        new(points =>
            SparseDeterminant.InBatches(
                points,
                sign,
                options,
                batch => Factor(batch, pattern, null) ?? throw new InvalidOperationException("A pattern that fitted no longer does.")
            )
        );

    private Complex[]? Factor(Complex[] points, FactorPattern pattern, double? threshold)
    {
        IncompleteFactor factor = idle.TryTake(out IncompleteFactor? free) ? free : new(form, options.CancellationToken);
        Complex[]? logarithms = factor.Logarithms(points, pattern, threshold);
        if (logarithms is not null)
            idle.Add(factor);
        return logarithms;
    }

    private sealed record Factored(FactorPattern Pattern, Complex[] Logarithms);
}
