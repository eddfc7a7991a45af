using MathNet.Numerics;

namespace SpatialAuto.Numerics;

/// <summary>Beta quantiles and beta-binomial tails, at a cost that does not grow with the population.</summary>
internal static class BetaFunctions
{
    private const int MostSteps = 100;
    private const double Settled = 1e-10;

    // A count with a wider standard deviation has too many terms to sum.
    private const double WidestSummed = 100;
    private const double NegligibleTerm = 1e-16;

    // This near the center the saddlepoint's correction is all rounding, and the tail is about a half.
    private const double NearCenter = 0.05;

    /// <summary>The x at which the beta distribution with these shapes has this lower tail.</summary>
    public static double LowerQuantile(double a, double b, double probability)
    {
        // The logarithm of the tail is concave in the logit of x, so Newton's method converges from any start.
        double logit = Math.Log(a / b) - Normal.UpperQuantile(probability) * Math.Sqrt(1 / a + 1 / b);
        double logBeta = SpecialFunctions.BetaLn(a, b);
        for (int round = 0; round < MostSteps; round++)
        {
            double x = SpecialFunctions.Logistic(logit);
            double logTail = Math.Log(SpecialFunctions.BetaRegularized(a, b, x));
            double logSlope = a * Math.Log(x) + b * Math.Log(SpecialFunctions.Logistic(-logit)) - logBeta;
            double step = (logTail - Math.Log(probability)) * Math.Exp(logTail - logSlope);
            logit -= step;
            if (Math.Abs(step) < Settled)
                break;
        }
        return SpecialFunctions.Logistic(logit);
    }

    /// <summary>The chances of at least, and at most, so many of so many people, when their risk has a beta distribution.</summary>
    public static (double AtLeast, double AtMost) BetaBinomialTails(double count, double people, double a, double b)
    {
        double mean = a / (a + b);
        if (count < people * mean)
        {
            (double atMost, double atLeast) = AboveMean(people - count, people, b, a);
            return (atLeast, atMost);
        }
        return AboveMean(count, people, a, b);
    }

    private static (double AtLeast, double AtMost) AboveMean(double count, double people, double a, double b)
    {
        double mass = Math.Exp(
            SpecialFunctions.BetaLn(count + a, people - count + b)
                - SpecialFunctions.BetaLn(a, b)
                - SpecialFunctions.BetaLn(count + 1, people - count + 1)
                - Math.Log(people + 1)
        );
        double variance = people * a * b * (a + b + people) / ((a + b) * (a + b) * (a + b + 1));
        bool isShort = variance <= WidestSummed * WidestSummed || people - count <= WidestSummed;
        double atLeast = Math.Min(1, isShort ? SumUpward(mass, count, people, a, b) : BySaddlepoint(count, people - count + 1, a, b));
        return (atLeast, Math.Min(1, 1 - atLeast + mass));
    }

    private static double SumUpward(double first, double count, double people, double a, double b)
    {
        double term = first;
        double sum = first;

        // With b below 1 the terms rise again toward the end.
        for (double k = count; k < people && term > 0 && (b < 1 || term > NegligibleTerm * sum); k++)
        {
            term *= (people - k) * (k + a) / ((k + 1) * (people - k - 1 + b));
            sum += term;
        }
        return sum;
    }

    /// <summary>
    /// A count is at least c when the risk, which is Beta(a, b), exceeds the c-th least of the people's uniform draws, which is Beta(c, d).
    /// The difference of their logits is a sum of four log-gamma variables, and this is Barndorff-Nielsen's tail of that sum at 0.
    /// </summary>
    private static double BySaddlepoint(double c, double d, double a, double b)
    {
        double low = -Math.Min(a, d);
        double high = Math.Min(b, c);
        double Curvature(double t) => Trigamma(a + t) + Trigamma(b - t) + Trigamma(c - t) + Trigamma(d + t);

        // The root if each digamma function were a logarithm.
        double t = (b * c - a * d) / (a + b + c + d);
        for (int round = 0; round < MostSteps; round++)
        {
            double slope =
                SpecialFunctions.DiGamma(a + t)
                - SpecialFunctions.DiGamma(b - t)
                - SpecialFunctions.DiGamma(c - t)
                + SpecialFunctions.DiGamma(d + t);
            double next = Math.Clamp(t - slope / Curvature(t), (low + t) / 2, (high + t) / 2);
            bool isSettled = Math.Abs(next - t) <= Settled * (1 + Math.Abs(t));
            t = next;
            if (isSettled)
                break;
        }
        static double Shift(double shape, double by) => SpecialFunctions.GammaLn(shape + by) - SpecialFunctions.GammaLn(shape);
        double cumulant = Shift(a, t) + Shift(b, -t) + Shift(c, -t) + Shift(d, t);
        double w = Math.Sign(t) * Math.Sqrt(Math.Max(0, -2 * cumulant));
        double u = t * Math.Sqrt(Curvature(t));
        return Normal.UpperTail(Math.Abs(w) < NearCenter ? w : w + Math.Log(u / w) / w);
    }

    /// <summary>By its recurrence up to 6, and from there by its asymptotic series, to about 1e-7.</summary>
    private static double Trigamma(double x)
    {
        const double SeriesFrom = 6;
        double sum = 0;
        while (x < SeriesFrom)
        {
            sum += 1 / (x * x);
            x++;
        }
        return sum + 1 / x + 1 / (2 * x * x) + 1 / (6 * Math.Pow(x, 3)) - 1 / (30 * Math.Pow(x, 5));
    }
}
