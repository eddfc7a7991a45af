namespace SpatialAuto.Numerics;

/// <summary>The factor L of a positive definite matrix LL'.</summary>
internal sealed class Cholesky
{
    private readonly double[][] rows;

    private Cholesky(double[][] rows) => this.rows = rows;

    public double LogDeterminant => 2 * rows.Sum(row => Math.Log(row[^1]));

    /// <summary>Factors a lower triangle in place; null if a pivot falls below the given share of its diagonal entry.</summary>
    public static Cholesky? Factor(double[][] lower, double tolerance = 0, CancellationToken cancellation = default)
    {
        var factor = new Cholesky(lower);
        foreach (double[] row in lower)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> left = row.AsSpan(..^1);
            factor.Whiten(left);
            double pivot = row[^1] - Vectors.Dot(left, left);
            if (!(pivot > tolerance * Math.Abs(row[^1])))
                return null;
            row[^1] = Math.Sqrt(pivot);
        }
        return factor;
    }

    public static double[][] Triangle(int size, Func<int, int, double> entry)
    {
        double[][] lower = new double[size][];
        for (int i = 0; i < size; i++)
        {
            lower[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
                lower[i][j] = entry(i, j);
        }
        return lower;
    }

    /// <summary>Replaces x by L⁻¹x, whose squared length is x'(LL')⁻¹x.</summary>
    public void Whiten(Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
            x[i] = (x[i] - Vectors.Dot(x[..i], rows[i])) / rows[i][i];
    }
}
