using System.Numerics;

namespace SpatialAuto;

/// <summary>One tail's probability as a logarithm, and how far it can be trusted.</summary>
/// <param name="LogProbability">The natural logarithm of the tail's probability.</param>
/// <param name="IsUpper">Whether it is the upper tail.</param>
/// <param name="RelativeError">A cautious error estimate; infinite when the probability is only an upper bound.</param>
/// <param name="Approximation">If the determinant was incomplete, the estimated error that this causes.</param>
internal readonly record struct ExactTail(double LogProbability, bool IsUpper, double RelativeError = 0, double? Approximation = null)
{
    public Tails Tails => Tails.FromSmaller(Math.Exp(LogProbability), IsUpper);

    public double Z => (IsUpper ? 1 : -1) * Normal.UpperQuantileOfLog(Math.Min(LogProbability, -Vectors.Epsilon));

    public string? Caveat =>
        RelativeError <= TailIntegral.Tolerance ? null
        : double.IsFinite(RelativeError) ? Invariant($"The exact p-value reached a relative accuracy of only {RelativeError:0e0}.")
        : "The exact p-value is only an upper bound: its integral did not converge, as happens when the statistic is at its attainable limit.";
}

/// <summary>The minimum of the integrand on the real axis, the width of its peak across it, and about the tail's logarithm.</summary>
internal readonly record struct SaddlePoint(double Center, double Width, double Height);

/// <summary>
/// P(Σ λ χ²₁ ≥ 0) from D(t) = Π(1 − tλ) alone: the integral of D^(−1/2) / (2πi t) along a path through the saddle point,
/// where the integrand has the size of the result, so that far tails keep their digits.
/// </summary>
/// <param name="logDeterminant">ln D, continuous from t = 0, at points of the upper half plane.</param>
internal sealed class TailIntegral(Func<Complex[], Complex[]> logDeterminant)
{
    /// <summary>
    /// The largest accepted change when the step is halved. Halving about squares the error, so the result is far better.
    /// </summary>
    public const double Tolerance = 1e-6;

    // Points are evaluated in rounds of a fixed size, so that the result does not depend on the thread count.
    private const int Round = 16;
    private const int MaxNodes = 3000;

    // A point this far off the real axis gives the value and, by the complex step, the slope.
    private const double Lift = 1e-9;
    private const double Negligible = 1e-13;

    /// <summary>Where the last integral was taken.</summary>
    public SaddlePoint LastSaddle { get; private set; }

    /// <summary>The saddle point if the sum were normal.</summary>
    public static double Guess(double mean, double deviation) => 2 / (mean + double.Hypot(mean, 2 * deviation));

    /// <summary>The saddle point alone, or null if none is found.</summary>
    public SaddlePoint? Saddle(double mean, double deviation, double limit)
    {
        (Probe low, Probe high) = BracketSaddle(Guess(mean, deviation), 1, limit);
        return IsNarrow(low, high) ? Between(low, high) : null;
    }

    /// <summary>Returns the logarithm of the probability and its relative error.</summary>
    /// <param name="mean">About Σλ / 2.</param>
    /// <param name="deviation">About √(Σλ² / 2).</param>
    /// <param name="limit">The t beyond which rounding would hide a positive λ.</param>
    /// <param name="near">About where the saddle point lies, if that is known.</param>
    public (double LogProbability, double RelativeError) Compute(double mean, double deviation, double limit, double? near = null)
    {
        (Probe low, Probe high) = BracketSaddle(near ?? Guess(mean, deviation), near is null ? 1 : 0.05, limit);

        // Chernoff's bound, P ≤ D(t)^(−1/2), holds at every t short of the pole.
        (double, double) bound = (Math.Min(0, low.Height + Math.Log(low.T)), double.PositiveInfinity);
        if (!IsNarrow(low, high))
            return low.T > 0 ? bound : (0, double.PositiveInfinity);

        LastSaddle = Between(low, high);
        var path = new Path(LastSaddle.Center, LastSaddle.Width, 0, low.Height);
        (double sum, double error) = Integrate(ChooseBend(path));
        if (!(error <= Tolerance))
        {
            // The straight path may do better than the bent one.
            (double straightSum, double straightError) = Integrate(path);
            if (straightError < error)
            {
                sum = straightSum;
                error = straightError;
            }
        }
        return error < 0.01 ? (Math.Min(0, path.Height + Math.Log(sum / Math.PI)), error) : bound;
    }

    private static SaddlePoint Between(Probe low, Probe high)
    {
        double curvature = (high.Slope - low.Slope) / (high.T - low.T);
        double width = 1 / Math.Sqrt(curvature);
        return new(low.T - low.Slope / curvature, width, low.Height + Math.Log(width));
    }

    private static bool IsNarrow(Probe low, Probe high) => (high.T - low.T) * (high.Slope - low.Slope) is > 0 and <= 1;

    /// <summary>Closes in on the minimum of ψ(t) = −ln D / 2 − ln t. Past the pole, the jump in phase reads as a huge slope.</summary>
    private (Probe Low, Probe High) BracketSaddle(double guess, double spread, double limit)
    {
        Probe low = new(0, 0, double.NegativeInfinity);
        Probe high = new(double.PositiveInfinity, 0, double.PositiveInfinity);
        double[] points = [0.05, 0.2, 0.4, 0.55, 0.7, 0.8, 0.88, 0.96, 1.04, 1.13, 1.25, 1.45, 1.8, 2.5, 5, 20];
        points = Array.ConvertAll(points, factor => guess * Math.Pow(factor, spread));
        for (int round = 0; round < 20 && !IsNarrow(low, high) && low.T < limit; round++)
        {
            Complex[] psi = Psi(Array.ConvertAll(points, t => new Complex(t, Lift * t)));
            for (int i = 0; i < Round && points[i] < high.T && low.T < limit; i++)
            {
                var probe = new Probe(points[i], psi[i].Real, psi[i].Imaginary / (Lift * points[i]));
                if (probe.Slope < 0)
                    low = probe;
                else
                    high = probe;
            }
            for (int i = 0; i < Round; i++)
            {
                points[i] =
                    low.T == 0 ? high.T / Math.Pow(2, Round - i)
                    : double.IsInfinity(high.T) ? low.T * Math.Pow(2, i + 1)
                    : low.T + (high.T - low.T) * (i + 1) / (Round + 1);
            }
        }
        return (low, high);
    }

    /// <summary>
    /// When a few eigenvalues dominate, the integrand oscillates and dies slowly on the vertical line, but quickly on a
    /// path bent to the proper side. A few probes of each path show which dies first without swelling.
    /// </summary>
    private Path ChooseBend(Path vertical)
    {
        double[] stops = [2, 3, 4, 5.5, 7.5];
        Path[] paths = [vertical, vertical with { Bend = 0.35 }, vertical with { Bend = -0.35 }];
        Complex[] terms = Terms(paths.Length * stops.Length, i => paths[i / stops.Length], i => stops[i % stops.Length]);
        double Cost(int path)
        {
            double cost = 0;
            foreach (Complex term in terms.AsSpan(path * stops.Length, stops.Length))
            {
                double size = term.Magnitude / vertical.Width;
                if (size < Negligible)
                    break;
                cost += size < 10 ? Math.Log(size / Negligible) : double.PositiveInfinity;
            }
            return cost;
        }
        return paths[Enumerable.Range(0, paths.Length).MinBy(path => Cost(path) + (path == 0 ? 0 : 10))];
    }

    /// <summary>The trapezoid rule, halving its step until two steps agree.</summary>
    private (double Sum, double Error) Integrate(Path path)
    {
        double step = 0.1;
        double fine = 0;
        double coarse = 0;
        double magnitude = 0;
        int nodes = 0;
        bool ended = false;
        while (!ended)
        {
            foreach (Complex term in Terms(Round, _ => path, i => (nodes + i) * step))
            {
                double share = term.Imaginary * (nodes == 0 ? 0.5 : 1);
                double size = term.Magnitude;
                if (!(size < 1e3 * path.Width) || nodes > MaxNodes)
                    return (0, double.PositiveInfinity);
                fine += share;
                coarse += nodes % 2 == 0 ? share : 0;
                magnitude += size;
                nodes++;
                ended = nodes > 1 && size < Negligible * path.Width;
                if (ended)
                    break;
            }
        }
        while (true)
        {
            double error = fine > 0 ? (Math.Abs(fine - 2 * coarse) + Negligible * magnitude) / fine : double.PositiveInfinity;
            if (error <= Tolerance || nodes > MaxNodes / 2)
                return (fine * step, error);
            coarse = fine;
            fine += Vectors.Sum(Array.ConvertAll(Terms(nodes, _ => path, node => (node + 0.5) * step), term => term.Imaginary));
            step /= 2;
            nodes *= 2;
        }
    }

    /// <summary>The integrand times dt/dv at several nodes, each given by its path and its v.</summary>
    private Complex[] Terms(int count, Func<int, Path> pathOf, Func<int, double> vOf)
    {
        Complex[] terms = Psi(Array.ConvertAll(Vectors.Range(count), node => pathOf(node).At(vOf(node))));
        for (int node = 0; node < count; node++)
            terms[node] = Complex.Exp(terms[node] - pathOf(node).Height) * pathOf(node).Velocity(vOf(node));
        return terms;
    }

    private Complex[] Psi(Complex[] points)
    {
        Complex[] psi = logDeterminant(points);
        for (int i = 0; i < psi.Length; i++)
            psi[i] = -psi[i] / 2 - Complex.Log(points[i]);
        return psi;
    }

    private readonly record struct Probe(double T, double Height, double Slope);

    /// <summary>A hyperbola through the saddle point. Terms are scaled by exp(−Height) to stay in range.</summary>
    private readonly record struct Path(double Center, double Width, double Bend, double Height)
    {
        public Complex At(double v) => new(Center + Width * Bend * (Math.Cosh(v) - 1), Width * Math.Max(Lift, Math.Sinh(v)));

        public Complex Velocity(double v) => new(Width * Bend * Math.Sinh(v), Width * Math.Cosh(v));
    }
}
