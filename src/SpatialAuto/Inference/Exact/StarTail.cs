using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// The exact test of one area's local Moran, at a cost that depends on its neighbors only. For a ratio r ≥ 0, T has one
/// positive eigenvalue 1/t*, and the contour of <see cref="TailIntegral"/> collapses onto the real axis (Craig's formula):
/// P = (2/π) ∫ tanh v / √(−D(t* cosh² v)) dv, with D(t) = det(I + trC)(1 − tμ₊)(1 − tμ₋) and μ± from <see cref="StarForm"/>.
/// </summary>
internal sealed class StarTail(SpatialWeights weights, double[][] basis, double[] variances, VarianceSums table)
{
    // With weights of at most 1, an inner product or eigenvalue below this is rounding error.
    private const double Vanishing = 1e-12;

    // The trapezoid rule's step, where the strip of analyticity limits it, and as a share of the bell's width. Each leaves about 1e-13.
    private const double StripStep = 0.16;
    private const double BellStep = 0.7;

    // The sum ends at a term this small beside it, and at the latest where cosh² v could soon overflow.
    private const double NegligibleTerm = 1e-13;
    private const double LargestPower = 1e30;

    // A few units in the last place: how closely the pole can be found, and so how near to it the integrand can be told.
    private const double PoleRounding = 1e-15;

    // A secant that has not converged by then gives way to bisection.
    private const int MostSecants = 40;
    private const int MostSteps = 200;

    // At the attainable limit the tail is zero and has no z; a ratio is held this far inside it.
    private const double Inside = 1 - 1e-7;

    private readonly StarForm form = new(weights, basis);
    private readonly double[] sums = new double[table.Length];

    /// <summary>The tail on the side of the ratio's sign, or null when the statistic cannot vary.</summary>
    /// <param name="area">An area with neighbors.</param>
    /// <param name="ratio">z_i (Wz)_i / z'z.</param>
    [MethodImpl(Kernel.Hot)]
    public ExactTail? Compute(int area, double ratio)
    {
        // The scale of the weights cancels, and a negative ratio is a positive one of the negated form.
        double factor = (ratio >= 0 ? 1 : -1) / Vectors.MaxAbs(weights.WeightsOf(area));
        form.Load(area, factor, variances);
        if (Math.Min(form.Projected.Own, form.Projected.Lag) < Vanishing)
            return null;
        double limit = StarForm.Eigenvalues(form.Projected).Positive;
        double r = Math.Min(ratio * factor, limit * Inside);
        if (limit < Vanishing)
            return new(Math.Log(Vectors.Epsilon), ratio >= 0);

        double pole = 1 / PositiveEigenvalue(r);
        double baseline = sums[0];

        // The integrand is a bell of width at least 1/√baseline, and analytic within π/4 of the axis.
        double step = 1 / Math.Sqrt(1 / (StripStep * StripStep) + Math.Abs(baseline) / (BellStep * BellStep));
        double sum = 0;

        // The nodes are v = (k + ½) × step, and the power is e^v.
        double growth = Math.Exp(step);
        for (double power = Math.Sqrt(growth); power < LargestPower; power *= growth)
        {
            double inverse = 1 / power;
            double cosh = (power + inverse) / 2;
            double t = pole * cosh * cosh;
            (double positive, double negative) = Eigenvalues(t * r);
            double product = Math.Max(PoleRounding, t * positive - 1) * (1 - t * Math.Min(0, negative));
            double term = (power - inverse) * Math.Exp((baseline - sums[0]) / 2) / (cosh * Math.Sqrt(product));
            sum += term;
            if (term <= NegligibleTerm * sum)
                break;
        }
        return new(Math.Min(0, Math.Log(sum * step / Math.PI) - baseline / 2), ratio >= 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Positive, double Negative) Eigenvalues(double u)
    {
        table.Evaluate(u, sums);
        return StarForm.Eigenvalues(form.Damped(u, sums));
    }

    /// <summary>Solves y = μ₊(r / y) by a guarded secant: y / μ₊ is increasing, and linear when variances are equal.</summary>
    [MethodImpl(Kernel.Hot)]
    private double PositiveEigenvalue(double r)
    {
        double low = 0;
        double high = Eigenvalues(0).Positive;
        double y = high;
        double lastY = 0;
        double lastExcess = 0;
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            double image = Eigenvalues(r / y).Positive;
            double excess = image > 0 ? y / image - 1 : double.MaxValue;
            if (excess > 0)
                high = y;
            else
                low = y;
            if (Math.Abs(excess) < 2 * PoleRounding || high - low < PoleRounding * high)
                break;

            double next = iteration == 0 ? image : y - excess * (y - lastY) / (excess - lastExcess);
            if (!(next > low && next < high) || iteration > MostSecants)
                next = low > 0 ? Math.Sqrt(low * high) : high / 8;
            lastY = y;
            lastExcess = excess;
            y = next;
        }
        return y;
    }
}
