using MathNet.Numerics.LinearAlgebra;

namespace SpatialAuto.IO;

/// <summary>Proposes labels that are the sum of only some others, as "65+" is of "65-79" and "80+".</summary>
internal static class Subtotals
{
    // Several groups to each label settle the fit, and more only cost time.
    private const int GroupsUsed = 500;

    // Keeps the equations solvable where labels are proportional, and is too small to move a coefficient.
    private const double Ridge = 1e-11;

    /// <summary>Regresses each label on those that never exceed it. A subtotal has the coefficient 1 on its parts, and 0 on the rest.</summary>
    public static IEnumerable<(int Label, int[] Parts)> Propose(LabelSums sums)
    {
        double[][] groups = [.. sums.Shares().Take(GroupsUsed)];
        if (groups.Length == 0)
            yield break;
        double[][] shares = [.. Enumerable.Range(0, groups[0].Length).Select(label => Array.ConvertAll(groups, group => group[label]))];
        int[] ascending = [.. sums.Labels.Where(label => shares[label].Sum() > 0).OrderBy(label => shares[label].Sum())];
        double[][]? products = null;
        foreach ((int position, int label) in ascending.Index())
        {
            int[] smaller = Array.FindAll(ascending[..position], other => NeverExceeds(shares[other], shares[label]));
            if (smaller.Length < 2)
                continue;
            products ??= Array.ConvertAll(shares, one => Array.ConvertAll(shares, other => Dot(one, other)));
            Vector<double> coefficients = Regress(products, label, smaller);
            int[] parts = [.. smaller.Where((_, index) => Math.Round(coefficients[index]) == 1)];
            if (parts.Length > 1)
                yield return (label, parts);
        }
    }

    private static Vector<double> Regress(double[][] products, int label, int[] others)
    {
        double ridge = Ridge * products[label][label];
        Matrix<double> normal = Matrix<double>.Build.Dense(
            others.Length,
            others.Length,
            (row, column) => products[others[row]][others[column]] + (row == column ? ridge : 0)
        );
        return normal.LU().Solve(Vector<double>.Build.Dense(others.Length, row => products[others[row]][label]));
    }

    private static bool NeverExceeds(double[] part, double[] whole)
    {
        for (int group = 0; group < part.Length; group++)
        {
            if (part[group] > (1 + TotalEvidence.Rounding) * whole[group])
                return false;
        }
        return true;
    }

    private static double Dot(double[] one, double[] other)
    {
        double sum = 0;
        for (int group = 0; group < one.Length; group++)
            sum += one[group] * other[group];
        return sum;
    }
}
