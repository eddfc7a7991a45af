using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace SpatialAuto;

/// <summary>
/// One area's Poisson or binomial count: inversion for a small mean, otherwise Hörmann's transformed rejection (PTRS and
/// BTRS, whence the constants). Math.NET's binomial sampler takes time in proportion to the population.
/// </summary>
internal readonly struct CountSampler
{
    private const double RejectionFrom = 10;
    private static readonly double[] Reciprocals = [.. Enumerable.Range(1, 128).Select(k => 1.0 / k)];
    private static readonly double[] LogFactorials = [.. Enumerable.Range(0, 128).Select(SpecialFunctions.FactorialLn)];

    // P(k + 1) / P(k) = (growth − k × odds) / (k + 1), where odds is 0 for a Poisson count.
    private readonly double mean;
    private readonly double growth;
    private readonly double odds;
    private readonly double people;
    private readonly double zeroChance;
    private readonly double a;
    private readonly double b;
    private readonly double squeeze;
    private readonly double envelope;
    private readonly double logRate;
    private readonly double logOffset;

    public CountSampler(double population, double risk, bool binomial)
    {
        people = binomial ? population : double.PositiveInfinity;
        mean = population * risk;
        odds = binomial ? risk / (1 - risk) : 0;
        growth = binomial ? population * odds : mean;
        zeroChance = Math.Exp(binomial ? -population * Vectors.LogOnePlus(odds) : -mean);
        if (mean < RejectionFrom)
            return;

        double deviation = Math.Sqrt(binomial ? mean * (1 - risk) : mean);
        double mode = Math.Floor(mean + risk);
        b = binomial ? 1.15 + 2.53 * deviation : 0.931 + 2.53 * deviation;
        a = binomial ? -0.0873 + 0.0248 * b + 0.01 * risk : -0.059 + 0.02483 * b;
        squeeze = binomial ? 0.92 - 4.2 / b : 0.9277 - 3.6224 / (b - 2);
        envelope = binomial ? (2.83 + 5.1 / b) * deviation : 1.1239 + 1.1328 / (b - 3.4);
        logRate = Math.Log(binomial ? odds : mean);
        logOffset = binomial ? LogFactorial(mode) + LogFactorial(people - mode) - mode * logRate : -mean;
    }

    [MethodImpl(Kernel.Hot)]
    public double Draw(ref Rng rng)
    {
        while (mean < RejectionFrom)
        {
            double left = rng.Uniform();
            double chance = zeroChance;
            double[] reciprocals = Reciprocals;
            for (int k = 0; k < reciprocals.Length && k <= people; k++)
            {
                left -= chance;
                if (left < 0)
                    return k;
                chance *= (growth - k * odds) * reciprocals[k];
            }
        }
        while (true)
        {
            double u = rng.Uniform() - 0.5;
            double v = rng.Uniform();
            double edge = 0.5 - Math.Abs(u);
            double k = Math.Floor((2 * a / edge + b) * u + mean + (odds > 0 ? 0.5 : 0.43));
            if (k < 0 || k > people)
                continue;
            if (edge >= 0.07 && v <= squeeze)
                return k;
            double logChance = logOffset + k * logRate - LogFactorial(k) - (odds > 0 ? LogFactorial(people - k) : 0);
            if (Math.Log(v * envelope / (a / (edge * edge) + b)) <= logChance)
                return k;
        }
    }

    private static double LogFactorial(double k) =>
        k < 128 ? LogFactorials[(int)k] : (k + 0.5) * Math.Log(k) - k + Constants.LogSqrt2Pi + (1.0 / 12 - 1 / (360 * k * k)) / k;
}
