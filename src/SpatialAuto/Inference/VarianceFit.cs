using System.Runtime.CompilerServices;

namespace SpatialAuto;

/// <summary>
/// The check of the variance model: variance = floor + (1 − floor) × sampling variance, with the floor estimated by
/// restricted maximum likelihood. Get one from <see cref="ErrorVariances.Fit(ReadOnlySpan{double})"/>.
/// </summary>
public sealed class VarianceFit
{
    // The relative rounding of a deviance, which is a sum over all areas.
    private const double DevianceRounding = 1e-12;

    // A running product is folded into its logarithm well before it could overflow.
    private const double LargestProduct = 1e200;

    // In log odds. The deviance is flat at its lowest, so a closer search would find only rounding.
    private const double SearchWidth = 1e-6;

    private const double WarningLevel = 0.01;

    private VarianceFit(ErrorVariances variances, double samplingP, double equalP)
    {
        Variances = variances;
        SamplingP = samplingP;
        EqualP = equalP;
    }

    /// <summary>The fitted variances, ready for an exact test.</summary>
    public ErrorVariances Variances { get; }

    /// <summary>The estimated floor, from 0 (sampling noise alone) to 1 (equal variances).</summary>
    public double Floor => Variances.Floor;

    /// <summary>The likelihood-ratio p-value of the sampling model against the fitted one.</summary>
    public double SamplingP { get; }

    /// <summary>The likelihood-ratio p-value of equal variances against the fitted model.</summary>
    public double EqualP { get; }

    /// <summary>Whether the data reject a model at the 1% level.</summary>
    public bool Rejects(VarianceModel model) =>
        InvalidOptionException.RequireDefined(model) != VarianceModel.Fitted
        && (model == VarianceModel.Sampling ? SamplingP : EqualP) < WarningLevel;

    internal static VarianceFit Estimate(CenteredValues values, ErrorVariances sampling)
    {
        Vectors.RequireLength(sampling.Values.Length, values.Count, "variances");
        if (Vectors.AllEqual(sampling.Values))
            return new(sampling.WithFloor(0), 1, 1);
        double[] precision = new double[values.Count];
        double[] scratch = new double[values.Count];
        double Deviance(double floor) => RestrictedDeviance(values, sampling.Values, floor, precision, scratch);
        static double Logistic(double x) => 1 / (1 + Math.Exp(-x));

        // A scan of the log odds first, because the likelihood can have more than one peak.
        const double Step = 2;
        double best = Enumerable.Range(-11, 19).Select(i => i * Step).MinBy(x => Deviance(Logistic(x)));
        double inner = Logistic(GoldenSection.Minimize(x => Deviance(Logistic(x)), best - Step, best + Step, SearchWidth));
        double atZero = Deviance(0);
        double atOne = Deviance(1);
        double atInner = Deviance(inner);
        double lowest = Math.Min(atInner, Math.Min(atZero, atOne));

        // The null value lies on the boundary, so the ratio is half zero and half chi-square with one degree of freedom.
        double noise = DevianceRounding * Math.Abs(lowest);
        double P(double deviance) => deviance <= lowest + noise ? 1 : Normal.UpperTail(Math.Sqrt(deviance - lowest));
        return new(
            sampling.WithFloor(
                atZero <= lowest + noise ? 0
                : atOne <= lowest + noise ? 1
                : inner
            ),
            P(atZero),
            P(atOne)
        );
    }

    /// <summary>(n − p) ln RSS + ln det Σ + ln det Q'Σ⁻¹Q, where RSS is that of the weighted fit on the basis Q.</summary>
    private static double RestrictedDeviance(CenteredValues values, double[] sampling, double floor, double[] precision, double[] scratch)
    {
        double logDeterminant = Precisions(sampling, floor, precision);
        double[][] columns = [.. values.Basis, values.Z];
        double[][] products = new double[columns.Length][];
        for (int i = 0; i < columns.Length; i++)
        {
            double[] column = columns[i];
            for (int area = 0; area < scratch.Length; area++)
                scratch[area] = precision[area] * column[area];
            products[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
                products[i][j] = Vectors.Dot(scratch, columns[j]);
        }

        // The last pivot of the bordered cross-products is the square root of RSS.
        if (Cholesky.Factor(products) is not { } factor)
            return double.PositiveInfinity;
        return logDeterminant + factor.LogDeterminant + 2 * (values.Count - columns.Length) * Math.Log(products[^1][^1]);
    }

    [MethodImpl(Kernel.Hot)]
    private static double Precisions(double[] sampling, double floor, double[] precision)
    {
        double logSum = 0;
        double product = 1;
        for (int i = 0; i < sampling.Length; i++)
        {
            double variance = floor + (1 - floor) * sampling[i];
            precision[i] = 1 / variance;
            product *= variance;
            if (product is < 1 / LargestProduct or > LargestProduct)
            {
                logSum += Math.Log(product);
                product = 1;
            }
        }
        return logSum + Math.Log(product);
    }
}
