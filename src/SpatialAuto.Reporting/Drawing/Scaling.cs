using SpatialAuto.Numerics;

namespace SpatialAuto.Reporting;

/// <summary>Classical multidimensional scaling: the layout in a plane that best keeps a space's distances.</summary>
internal static class Scaling
{
    private const int Iterations = 100;

    /// <summary>The two leading eigenvectors of the doubly centered −d²/2, by power iteration, each scaled by its root.</summary>
    public static double[][] Layout(Space space)
    {
        int n = space.Count;
        double[][] squares = Cholesky.Triangle(n, (i, j) => -Math.Pow(space.Distance(i, j), 2) / 2);
        List<double[]> found = [.. Vectors.ConstantBasis(n)];
        double[][] axes = new double[2][];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            var rng = new Rng(0, RandomStream.Lanczos, axis);
            double[] vector = new double[n];
            for (int i = 0; i < n; i++)
                vector[i] = rng.Normal();
            double eigenvalue = 0;
            for (int iteration = 0; iteration <= Iterations; iteration++)
            {
                if (iteration > 0)
                    vector = Multiply(squares, vector);
                foreach (double[] earlier in found)
                    Vectors.AddScaled(vector, -Vectors.Dot(vector, earlier), earlier);
                eigenvalue = Vectors.Norm(vector);
                Vectors.Scale(vector, eigenvalue > 0 ? 1 / eigenvalue : 0);
            }
            found.Add(vector);
            axes[axis] = Array.ConvertAll(vector, value => value * Math.Sqrt(eigenvalue));
        }
        return axes;
    }

    private static double[] Multiply(double[][] lower, double[] vector)
    {
        double[] product = new double[vector.Length];
        for (int i = 0; i < vector.Length; i++)
        {
            product[i] = Vectors.Dot(lower[i], vector);
            Vectors.AddScaled(product.AsSpan(0, i), vector[i], lower[i]);
        }
        return product;
    }
}
