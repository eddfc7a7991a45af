using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// The exact test of one area's local Moran, at a cost that depends on its neighbors only. For a ratio r ≥ 0, T has one
/// positive eigenvalue 1/t*, and the contour of <see cref="TailIntegral"/> collapses onto the real axis (Craig's formula):
/// P = (2/π) ∫ tanh v / √(−D(t* cosh² v)) dv, with D(t) = det(I + trC)(1 − tμ₊)(1 − tμ₋) and μ± from <see cref="StarForm"/>.
/// </summary>
internal sealed class StarTail(SpatialWeights weights, double[][] basis, double[] variances, VarianceSums table)
{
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
        if (Math.Min(form.Projected.Own, form.Projected.Lag) < 1e-12)
            return null;
        double limit = StarForm.Eigenvalues(form.Projected).Positive;
        double r = Math.Min(ratio * factor, limit * Inside);
        if (limit < 1e-12)
            return new(Math.Log(Vectors.Epsilon), ratio >= 0);

        double pole = 1 / PositiveEigenvalue(r);
        double baseline = sums[0];

        // The integrand is a bell of width at least 1/√baseline, and analytic within π/4 of the axis.
        double step = 1 / Math.Sqrt(1 / (0.16 * 0.16) + Math.Abs(baseline) / (0.7 * 0.7));
        double sum = 0;
        for (double growth = Math.Exp(step), power = Math.Sqrt(growth); power < 1e30; power *= growth)
        {
            double inverse = 1 / power;
            double cosh = (power + inverse) / 2;
            double t = pole * cosh * cosh;
            (double positive, double negative) = Eigenvalues(t * r);
            double product = Math.Max(1e-15, t * positive - 1) * (1 - t * Math.Min(0, negative));
            double term = (power - inverse) * Math.Exp((baseline - sums[0]) / 2) / (cosh * Math.Sqrt(product));
            sum += term;
            if (term <= 1e-13 * sum)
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
        for (int iteration = 0; iteration < 200; iteration++)
        {
            double image = Eigenvalues(r / y).Positive;
            double excess = image > 0 ? y / image - 1 : double.MaxValue;
            if (excess > 0)
                high = y;
            else
                low = y;
            if (Math.Abs(excess) < 2e-15 || high - low < 1e-15 * high)
                break;

            double next = iteration == 0 ? image : y - excess * (y - lastY) / (excess - lastExcess);
            if (!(next > low && next < high) || iteration > 40)
                next = low > 0 ? Math.Sqrt(low * high) : high / 8;
            lastY = y;
            lastExcess = excess;
            y = next;
        }
        return y;
    }
}
