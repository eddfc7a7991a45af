using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace SpatialAuto.Tests;

/// <summary>Textbook formulas on full matrices, sharing no code with the library.</summary>
internal static class Dense
{
    public static Matrix<double> Of(SpatialWeights weights) =>
        Matrix<double>.Build.DenseOfIndexed(weights.Count, weights.Count, weights.Links.Select(link => (link.From, link.To, link.Weight)));

    public static Matrix<double> Symmetric(Matrix<double> w) => (w + w.Transpose()) / 2;

    public static Matrix<double> Laplacian(Matrix<double> w) =>
        Matrix<double>.Build.DenseOfDiagonalVector(Symmetric(w).RowSums()) - Symmetric(w);

    public static Matrix<double> Star(Matrix<double> w, int area) =>
        Symmetric(Matrix<double>.Build.Dense(w.RowCount, w.RowCount, (i, j) => i == area ? w[i, j] : 0));

    public static Matrix<double> Projection(int n, params double[][] covariates)
    {
        Matrix<double> q = Matrix<double>.Build.Dense(n, covariates.Length + 1, (i, j) => j == 0 ? 1 : covariates[j - 1][i]).QR().Q;
        return Matrix<double>.Build.DenseIdentity(n) - q * q.Transpose();
    }

    public static double Moran(double[] x, SpatialWeights w) =>
        Enumerable.Range(0, x.Length).Sum(i => LocalMoran(x, w, i)) / w.Links.Sum(link => link.Weight);

    public static double Geary(double[] x, SpatialWeights w) =>
        Enumerable.Range(0, x.Length).Sum(i => LocalGeary(x, w, i)) / (2 * w.Links.Sum(link => link.Weight));

    public static double GlobalG(double[] x, SpatialWeights w) =>
        w.Links.Sum(link => link.Weight * x[link.From] * x[link.To]) / (x.Sum() * x.Sum() - x.Sum(v => v * v));

    public static double LocalMoran(double[] x, SpatialWeights w, int i) =>
        x.Average() is var mean ? x.Length * (x[i] - mean) * Lag(w, i, j => x[j] - mean) / Squares(x) : 0;

    public static double LocalGeary(double[] x, SpatialWeights w, int i) =>
        (x.Length - 1) * Lag(w, i, j => (x[i] - x[j]) * (x[i] - x[j])) / Squares(x);

    public static double LocalG(double[] x, SpatialWeights w, int i) => Lag(w, i, j => x[j]) / (x.Sum() - x[i]);

    public static double Losh(double[] x, SpatialWeights w, int i)
    {
        double[] scatter = [.. x.Select((own, area) => Math.Pow(own - Lag(w, area, j => x[j]) / Lag(w, area, _ => 1), 2))];
        return Lag(w, i, j => scatter[j]) / Lag(w, i, _ => 1) / scatter.Average();
    }

    /// <summary>Both tails of z'Az / z'z from a full eigendecomposition.</summary>
    public static (double Greater, double Less) Tails(Matrix<double> form, double[] x, double[] populations, params double[][] covariates)
    {
        int n = x.Length;
        Matrix<double> m = Projection(n, covariates);
        Matrix<double> root = Matrix<double>.Build.DenseOfDiagonalArray([.. populations.Select(p => 1 / Math.Sqrt(p))]) * m;
        MathNet.Numerics.LinearAlgebra.Vector<double> z = m * CreateVector.Dense(x);
        Matrix<double> t = root * (form - z * form * z / (z * z) * Matrix<double>.Build.DenseIdentity(n)) * root.Transpose();
        double[] lambda =
        [
            .. Symmetric(t)
                .Evd(Symmetricity.Symmetric)
                .EigenValues.Select(value => value.Real)
                .OrderBy(Math.Abs)
                .Skip(covariates.Length + 1),
        ];
        return (Positive(lambda), Positive([.. lambda.Select(value => -value)]));
    }

    /// <summary>P(Σ λ χ² ≥ 0) by a fine trapezoid rule on the vertical line through the saddle point, found by bisection.</summary>
    public static double Positive(double[] lambda)
    {
        double low = 0;
        double high = 1 / lambda.Max();
        if (high < 0)
            return 0;
        for (int i = 0; i < 100; i++)
        {
            double middle = (low + high) / 2;
            (low, high) = lambda.Sum(l => l / (1 - middle * l)) / 2 < 1 / middle ? (middle, high) : (low, middle);
        }
        double width = 1 / Math.Sqrt(lambda.Sum(l => Math.Pow(l / (1 - low * l), 2)) / 2 + 1 / (low * low));
        double sum = 0;
        for (double v = 0.005; v < 60; v += 0.01)
        {
            var t = new Complex(low, width * Math.Sinh(v));
            Complex term =
                Complex.Exp(-lambda.Aggregate(Complex.Zero, (log, l) => log + Complex.Log(1 - t * l)) / 2) / t * width * Math.Cosh(v);
            sum += term.Real;
            if (term.Magnitude < 1e-15 * sum)
                break;
        }
        return sum * 0.01 / Math.PI;
    }

    private static double Squares(double[] x) => x.Average() is var mean ? x.Sum(v => (v - mean) * (v - mean)) : 0;

    private static double Lag(SpatialWeights w, int i, Func<int, double> value) =>
        w.NeighborsOf(i).ToArray().Zip(w.WeightsOf(i).ToArray(), (j, weight) => weight * value(j)).Sum();
}
